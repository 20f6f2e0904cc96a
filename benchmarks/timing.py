"""Timing a job in a process of its own, so that no cache carries over from another."""

import compileall
import gc
import multiprocessing
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import permspec
from permspec import Av

ROOT = Path(__file__).parents[1]


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    result: Any = None

    def __str__(self):
        return seconds(self.seconds)

    def with_memory(self):
        return f"{self}, {self.megabytes:,.0f} MB"


def seconds(value):
    if value > 120:
        return f"{value / 60:.1f} min"
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def warm_up():
    """Load every compiled kernel, on a class that is not measured."""
    compileall.compile_dir(Path(permspec.__file__).parent, quiet=1)  # as installing does
    members = Av.closure(25314)
    members.average_diagram(2000, 20)
    members.boltzmann(20_000).contains(246135)
    Av(4231, max_simple_size=8).simples()
    for other in (Av(231, 4123), Av(1234, 1243), Av(1342, 2341)):
        other.specification("placement").average_diagram(200, 20)
    Av(231, 4123).specification("placement").boltzmann(20_000)
    for other in (Av(12354), Av(2413, 3142)):
        other.counts(12, method="prefix"), sum(1 for _ in other.of_size(8))
    Av(321, 46718235, 46781235, 56718234, 56781234).specification("placement")
    if hasattr(permspec, "MeshPattern"):  # an earlier release may be warmed up too
        Av("simsun").count(8), Av(1342).samples(60, 200), Av(2143).samples(60, 200)
    Av(1324).distribution("inversions", 13)
    if hasattr(permspec, "Moments"):
        Av(1432).sample(400), Av(1342).sample(200)
    Av(123).finiteness().witness(1000).avoids(1234, 2413)
    gc.freeze()  # or each forked child would pay to copy the pages that a collection touches


def on_one_core():
    """Keep this process to one core."""
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])


def once(job, prepare=lambda: None, limit=None):
    """Time `job(prepare())` in a forked child. None if it fails or passes `limit` seconds."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def child():
        argument = prepare()
        start = time.perf_counter()
        result = job(argument)
        elapsed = time.perf_counter() - start
        kinds = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
        peak = max(resource.getrusage(kind).ru_maxrss for kind in kinds)
        sender.send(Timing(elapsed, peak / 1e3, result))

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(limit) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def timed(job, prepare=lambda: None):
    """The median of three runs, or the only run if that takes over 3 s."""
    runs = [once(job, prepare)]
    if runs[0].seconds < 3:
        runs += [once(job, prepare), once(job, prepare)]
    return statistics.median_low(runs)


@contextmanager
def release(commit):
    """The environment in which Python imports an earlier release."""
    with tempfile.TemporaryDirectory() as folder:
        tar = subprocess.check_output(["git", "archive", commit, "src"], cwd=ROOT)
        subprocess.run(["tar", "-xC", folder], input=tar, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", folder], check=True)
        yield os.environ | {"PYTHONPATH": f"{folder}/src"}


def command(line, keep=True):
    """Time the whole command, from the start of Python. Memory is that of its largest process."""
    # A small process in between, since a child's peak memory starts at its parent's.
    launcher = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        f"out = subprocess.run(sys.argv[1:], stdout=subprocess.{'PIPE' if keep else 'DEVNULL'},"
        "check=False); assert out.returncode in (0, 3), out; out = out.stdout or b'';"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss,"
        "out[:2000].decode(errors='ignore'))"
    )
    arguments = [sys.executable, "-c", launcher, sys.executable, "-m", "permspec", *line.split()]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    elapsed, kilobytes, output = done.stdout.split(" ", 2)
    return Timing(float(elapsed), int(kilobytes) / 1e3, output)
