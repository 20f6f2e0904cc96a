"""Work that cannot be interrupted, such as one long call into FLINT, run where it can be killed."""

import math
import os
import pickle
import select
import signal
import warnings
from collections.abc import Callable
from typing import NoReturn, TypeVar, cast

from permspec._core.errors import LimitExceeded
from permspec._core.limits import checkpoint, limits, time_left

_Result = TypeVar("_Result")

_in_child = False


def isolated(job: Callable[[], _Result]) -> _Result:
    """Return `job()`, computed in a forked child that a deadline or Ctrl-C kills at once.

    The result travels by pickle, so it may hold no FLINT polynomial or ball. Where there is
    no `fork`, the job runs here and stops at its next checkpoint.
    """
    if _in_child or not hasattr(os, "fork"):
        return job()
    checkpoint()
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # the child takes no thread's lock
        child = os.fork()
    if child == 0:
        os.close(reading)
        _serve(job, writing)
    os.close(writing)
    try:
        with open(reading, "rb") as pipe:
            while not select.select([pipe], [], [], 0.05)[0]:
                checkpoint()
            succeeded, result = pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):
        checkpoint()
        raise LimitExceeded("the computation died, probably out of memory", "memory_mb") from None
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    if not succeeded:
        raise result
    return cast(_Result, result)


def attempt(job: Callable[[], _Result], seconds: float, extend: bool = True) -> _Result | None:
    """Return `isolated(job)`, or None if it runs out of time or memory.

    It has `seconds`. Under a timeout it has at most 70% of what is left, so that a fallback can
    follow, and with `extend` it has all of that.
    """
    checkpoint()
    left = time_left()
    if 0.7 * left < seconds or (extend and left < math.inf):
        seconds = max(0.7 * left, 1e-3)
    try:
        with limits(timeout=seconds):
            return isolated(job)
    except LimitExceeded as refusal:
        if refusal.limit in ("timeout", "memory_mb"):
            return None
        raise


def _serve(job: Callable[[], object], writing: int) -> NoReturn:
    global _in_child
    _in_child = True
    try:
        # Should the parent be killed, hold none of its streams and end by the deadline.
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in (0, 1, 2):
            os.dup2(nowhere, stream)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        if time_left() < 10**8:
            signal.alarm(int(max(time_left(), 0)) + 2)
        try:
            outcome = (True, job())
        except Exception as failure:
            outcome = (False, failure)
        with open(writing, "wb") as pipe:
            pickle.dump(outcome, pipe)
    finally:
        os._exit(0)
