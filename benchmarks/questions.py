"""Statistics, kinds and shapes. Each section yields a table's rows, the heading first."""

import statistics
import subprocess
import sys
import time

from cases import SEPARABLE, SHAPES, av

from benchmarks.timing import command, release, seconds, timed
from permspec import Av

FIRST_RELEASE = "cc7a80a"


def distributions():
    """Statistics and kinds of member, as whole commands"""
    yield "Command", "Time", "Target"
    for line, target in [
        ("distribution 1324 --by inversions -n 18", "10 s"),
        ("distribution 1324 --by descents -n 18", "10 s"),
        ("distribution 1234 --by descents -n 30", ""),
        (f"distribution {SEPARABLE} --by descents -n 100", "5 s, with the next"),
        (f"gf {SEPARABLE} --by descents", ""),
        (f"count {SEPARABLE} --only involution -n 1000", "5 s, with the next"),
        (f"gf {SEPARABLE} --only involution", ""),
        (f"sample {SEPARABLE} --only involution -n 1000", ""),
        ("count 4231 --only involution -n 16", "20 s"),
        ("count 4231 --only involution -n 20", ""),
    ]:
        yield line, command(line).with_memory(), target
    timing = command("distribution 1324 --by cycles -n 12")
    rate = sum(Av(1324).counts(12)) / timing.seconds
    yield "distribution 1324 --by cycles -n 12", timing.with_memory(), f"2 million/s: {rate:,.0f}"


def shapes():
    """The limit shape beside the growth, each from the basis. Target: at most twice"""
    pairs = [
        [timed(job, lambda row=row: av(row)).seconds for job in (_shape, _growth)] for row in SHAPES
    ]
    ratios = [shape / growth for shape, growth in pairs]
    yield "Classes", "Median shape", "Median growth", "Median ratio", "Largest ratio"
    medians = [seconds(statistics.median(own)) for own in zip(*pairs, strict=True)]
    yield len(pairs), *medians, f"{statistics.median(ratios):.2f}", f"{max(ratios):.2f}"


def _shape(members):
    return members.limit_shape().kind


def _growth(members):
    return members.growth().rate


def start_up():
    """count 132 -n 10, by turns with the first release. Target: no slower"""
    times = [], []
    with release(FIRST_RELEASE) as old:
        for _ in range(21):
            for own, environment in zip(times, (old, None), strict=True):
                start = time.perf_counter()
                line = [sys.executable, "-m", "permspec", "count", "132", "-n", "10"]
                subprocess.check_output(line, env=environment)
                own.append(time.perf_counter() - start)
    yield "The first release", "This one"
    yield tuple(seconds(statistics.median(own)) for own in times)
