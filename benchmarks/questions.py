"""Statistics, kinds and shapes. Each section yields a table's rows, the heading first."""

import statistics
import subprocess
import sys
import time

from cases import SHAPES, av

from benchmarks.timing import release, seconds, timed

FIRST_RELEASE = "cc7a80a"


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
