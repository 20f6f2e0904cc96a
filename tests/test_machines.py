"""Other people's machines, by simulation: no fork, no locks, Windows, damaged caches, clusters."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import ExitStack
from types import SimpleNamespace

import flint
import pytest
from cases import QUADRUPLES, wait_for_lines

import permspec
from permspec import Av, InputError, limits
from permspec._core.isolation import attempt, isolated
from permspec._core.limits import checkpoint
from permspec._survey import locks, workers


def test_a_child_does_not_wait_for_flints_threads():
    series = flint.fmpz_poly(list(range(10**40, 10**40 + 200_000)))
    flint.ctx.threads = 2
    try:
        with limits(timeout=60):
            assert isolated(lambda: (series * series).degree()) == (series * series).degree()
        assert flint.ctx.threads == 2
    finally:
        flint.ctx.threads = 1


def test_many_open_files():
    with ExitStack() as files:
        try:
            for _ in range(1100):
                files.enter_context(open(os.devnull))
        except OSError:  # then there is no pipe to be had either
            pass
        assert isolated(lambda: 42) == 42


def test_sigchld_ignored():
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert [isolated(lambda: 42), attempt(lambda: time.sleep(100), 0.05)] == [42, None]
    finally:
        signal.signal(signal.SIGCHLD, before)


def test_a_fork_that_fails(monkeypatch):
    def fail():
        raise BlockingIOError(errno.EAGAIN, "no more processes")

    monkeypatch.setattr(os, "fork", fail)
    assert Av(321).growth().rate == 4


def test_without_fork_an_overrun_does_not_cost_the_fallback_its_time(monkeypatch):
    monkeypatch.delattr(os, "fork")
    with limits(timeout=1):
        assert attempt(lambda: time.sleep(1.2) or checkpoint(), 5) is None
        checkpoint()


def test_growth_that_was_cut_short_is_worked_out_again(monkeypatch):
    members = Av(2413, 3142)
    with monkeypatch.context() as patch, limits(memory_mb=1999):
        patch.setattr("permspec._asymptotics.growth._exact_form", lambda *_: b" " * 2**50)
        assert members.growth().exact is None
        assert members.growth() is members.growth()
    assert members.growth().exact == "3 + 2*sqrt(2)"


def test_the_kernel_cache_is_never_stale_or_fatal(tmp_path):
    (tmp_path / "kernel.py").write_text(
        "from parts import SCALE, shift\nfrom permspec._core.kernels import Kernel\n"
        "@Kernel\ndef f(x, stop): return shift(SCALE * x)\nprint(f(10**9, 1))\n"
    )

    def run(scale, offset):
        (tmp_path / "parts.py").write_text(
            f"from permspec._core.compiling import helper\nSCALE, OFFSET = {scale}, {offset}\n"
            "@helper\ndef shift(x): return x + OFFSET\n"
        )
        return int(subprocess.check_output([sys.executable, "-B", "kernel.py"], cwd=tmp_path))

    assert [run(10, 1), run(20, 1), run(20, 2)] == [11, 21, 22]
    for suffix in ("nbi", "nbc"):
        for path in tmp_path.glob(f"__pycache__/*.{suffix}"):
            path.write_bytes(b"")
        assert run(20, 2) == 22
        assert any(path.stat().st_size for path in tmp_path.glob(f"__pycache__/*.{suffix}"))


def test_a_file_system_with_no_locks(cli, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.lockf", fail)
    status, out, err = cli("survey --subsets 2 --size 3 -o", tmp_path / "out")
    assert (status, "5 counted" in out, "cannot be locked" in err) == (0, True, True)


def test_the_lock_on_windows(tmp_path, monkeypatch):
    held = set()

    def locking(descriptor, *_):
        if (place := os.lseek(descriptor, 0, os.SEEK_CUR)) in held:
            raise PermissionError(errno.EACCES, "Permission denied")
        held.add(place)

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(locks, "sys", SimpleNamespace(platform="win32"))
    with open(tmp_path / "out", "a+b") as first, open(tmp_path / "out", "a+b") as second:
        locks.lock(first, "out")
        first.write(b"a line\n")
        first.flush()
        with pytest.raises(InputError, match="another survey"):
            locks.lock(second, "out")
    assert (tmp_path / "out").read_bytes() == b"a line\n"


def test_a_wait_for_a_worker_wakes_so_that_windows_can_deliver_ctrl_c(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    pool = workers.Local(1)
    monkeypatch.setattr(pool, "_still_waiting", interrupt)
    with pytest.raises(KeyboardInterrupt):
        pool._wait(Future())


def test_a_worker_ends_with_its_parent_though_getppid_never_changes(tmp_path):
    (tmp_path / "parent.py").write_text(
        "import multiprocessing, os, time\nfrom permspec._survey import workers\n"
        "def child():\n    pid = os.getppid(); os.getppid = lambda: pid\n"
        "    workers._follow(); print('following', flush=True); time.sleep(600)\n"
        "if __name__ == '__main__':\n"
        "    multiprocessing.get_context('spawn').Process(target=child).start(); time.sleep(600)\n"
    )
    with subprocess.Popen(
        [sys.executable, "parent.py"], cwd=tmp_path, stdout=subprocess.PIPE
    ) as parent:
        assert parent.stdout.readline() == b"following\n"
        parent.kill()
        assert parent.communicate(timeout=60)[0] == b""  # the pipe closes when the worker ends


@pytest.fixture
def dask(tmp_path):
    """Start a scheduler or a worker on this machine. `stand_in` takes the place of permspec."""
    started, address = [], tmp_path / "scheduler.json"

    def start(kind, stand_in=None):
        folder = tmp_path / str(len(started))
        folder.mkdir()
        if stand_in is not None:
            (folder / "permspec.py").write_text(stand_in)
        own = ["--port", "0"] if kind == "scheduler" else ["--nthreads", "1", "--no-nanny"]
        common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", kind, *own, *common, "--scheduler-file", address]
        started.append(subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=folder))
        while not (address.exists() and address.read_text().strip().endswith("}")):
            time.sleep(0.05)
        return started[-1], json.loads(address.read_text())["address"]

    yield start
    for member in started:
        member.kill()
        member.wait()


def test_a_cluster_that_starts_empty_and_loses_a_worker_and_then_its_scheduler(
    dask, spawn, cli, tmp_path
):
    (scheduler, address), path = dask("scheduler"), tmp_path / "out"
    process = spawn(QUADRUPLES, path, "--scheduler", address)
    assert "has no workers" in process.stderr.readline()
    (worker, _), _ = dask("worker"), dask("worker")
    wait_for_lines(path, process, 100)
    worker.kill()
    wait_for_lines(path, process, 400)
    scheduler.kill()
    _, err = process.communicate(timeout=120)
    assert (process.returncode, err.count("\n")) == (2, 1), err
    assert "lost the Dask scheduler" in err
    summary = json.loads(cli(QUADRUPLES, path).out)
    assert (summary["classes"], summary["ok"], summary["sequences"]) == (1524, 939, 790)


@pytest.mark.parametrize(
    ("kind", "stand_in", "message"),
    [
        ("scheduler", "raise ImportError", "scheduler cannot import permspec"),
        ("worker", "raise ImportError", "cannot import permspec"),
        ("worker", "__version__ = '0.0.1'", "has permspec 0.0.1"),
    ],
)
def test_a_cluster_without_this_permspec(kind, stand_in, message, dask, spawn, tmp_path):
    _, address = dask("scheduler", stand_in if kind == "scheduler" else None)
    if kind == "worker":
        dask("worker", stand_in)
    process = spawn(QUADRUPLES, tmp_path / "out", "--scheduler", address)
    _, err = process.communicate(timeout=120)
    assert (process.returncode, "Traceback" in err) == (2, False)
    assert message in err
    assert f"install version {permspec.__version__}" in err
