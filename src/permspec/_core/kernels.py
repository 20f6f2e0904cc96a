"""Hot loops, written once: interpreted while the work is small, compiled by Numba after that.

Loading Numba costs about as much as `_PATIENCE` interpreted steps, so a process interprets
until it has been asked for that many. Both ways give the same results.
"""

import os
import threading
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from permspec._core.compiling import Compiled
from permspec._core.limits import checkpoint

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_Result = TypeVar("_Result")

_PATIENCE = 200_000
_BRIEF = 2_000_000  # so few compiled steps need no watching
_NEVER: Flags = np.zeros(1, np.bool_)

_steps_asked = 0.0


class Kernel(Generic[_Result]):
    """A decorator for a loop over arrays.

    The function's last parameter, `stop`, is supplied here. It should return soon after
    `stop[0]` turns true, which is how a timeout or Ctrl-C reaches compiled code.
    """

    def __init__(self, function: Callable[..., _Result]) -> None:
        self._function = function
        self._compiled: Compiled | None = None

    def __call__(self, steps: float, *arguments: Any) -> _Result:
        """Run once. `steps` is a rough count of the passes through the inner loop."""
        return self.map(steps, [arguments])[0]

    def map(self, steps: float, calls: Sequence[tuple[Any, ...]]) -> list[_Result]:
        """Run once for each tuple of arguments, on all cores if that pays."""
        global _steps_asked
        checkpoint()
        _steps_asked += steps
        function = self._function
        if _steps_asked >= _PATIENCE:
            function = self._compiled = self._compiled or Compiled(self._function)
            if steps >= _BRIEF or not self._compiled.is_loaded:
                return _watched(function, calls)
        return [function(*arguments, _NEVER) for arguments in calls]


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _watched(function: Callable[..., _Result], calls: Sequence[tuple[Any, ...]]) -> list[_Result]:
    """Run the calls on threads, leaving this one free to notice a deadline or Ctrl-C."""
    stop = np.zeros(1, np.bool_)
    waiting = iter(list(enumerate(calls)))
    results: dict[int, _Result] = {}
    failures: list[Exception] = []

    def work() -> None:
        try:
            for index, arguments in waiting:
                if not stop[0]:
                    results[index] = function(*arguments, stop)
        except Exception as failure:
            failures.append(failure)
            stop[0] = True

    # Not daemons: Python crashes if it shuts down around a thread that is still compiling.
    threads = [threading.Thread(target=work) for _ in range(min(cores(), len(calls)))]
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            while thread.is_alive():
                thread.join(0.05)
                checkpoint()
    finally:
        stop[0] = True
    if failures:
        raise failures[0]
    return [results[index] for index in range(len(calls))]
