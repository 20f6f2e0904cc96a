"""Compiling a kernel with Numba, through a cache on disk that is never stale and never fatal.

Numba notices a change to a kernel's own file, but it also freezes in constants and helpers from
other files. So a fingerprint of those goes into the name under which the kernel is cached.
"""

import hashlib
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from glob import escape, glob
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])

_unregistered: list[Callable[..., Any]] = []


def helper(function: _Function) -> _Function:
    """Let kernels call `function`."""
    _unregistered.append(function)
    return function


class Compiled:
    """A function that is compiled, or loaded, when it first meets each type of arguments."""

    def __init__(self, function: Any) -> None:
        from numba.extending import register_jitable

        while _unregistered:
            register_jitable(_unregistered.pop())
        self._copy = FunctionType(
            function.__code__,
            function.__globals__,
            None,
            function.__defaults__,
            function.__closure__,
        )
        digest = hashlib.sha256(repr(list(_ingredients(function, set()))).encode()).hexdigest()
        self._copy.__qualname__ = f"{function.__name__}_{digest[:12]}"
        self._repair, self._failures = threading.Lock(), 0
        self._dispatcher = self._new_dispatcher()

    @property
    def is_loaded(self) -> bool:
        """Whether some machine code is in memory."""
        return bool(self._dispatcher.signatures)

    def __call__(self, *arguments: Any) -> Any:
        dispatcher = self._dispatcher
        try:
            return dispatcher(*arguments)
        except Exception as failure:
            import numba

            loaded = tuple(map(numba.typeof, arguments)) in dispatcher.signatures
            # An OSError with the code loaded comes from saving it, before anything has run.
            if dispatcher.stats.cache_path is None or (loaded and not isinstance(failure, OSError)):
                raise
        with self._repair:
            if dispatcher is self._dispatcher:
                name = f"*.{self._copy.__qualname__}-*"
                for path in glob(os.path.join(escape(dispatcher.stats.cache_path), name)):
                    with suppress(OSError):
                        os.remove(path)
                self._failures += 1
                self._dispatcher = self._new_dispatcher()
        return self(*arguments)

    def _new_dispatcher(self) -> Any:
        """After one failure the cache is written afresh, and after two it is done without."""
        import numba

        if self._failures < 2:
            with suppress(RuntimeError):  # no folder can hold the cache
                return numba.njit(cache=True, nogil=True)(self._copy)
        return numba.njit(nogil=True)(self._copy)


def _ingredients(function: FunctionType, seen: set[str]) -> Iterator[object]:
    """The code of a function and of its helpers, and the value of each constant that they name."""
    codes = [function.__code__]
    yield function.__defaults__
    for code in codes:  # the list grows meanwhile
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
        yield (
            code.co_code,
            code.co_names,
            [c for c in code.co_consts if not isinstance(c, CodeType)],
        )
        for value in map(function.__globals__.get, code.co_names):
            if not isinstance(value, FunctionType):
                yield None if isinstance(value, ModuleType) else value
            elif (name := f"{value.__module__}.{value.__name__}") not in seen:
                seen.add(name)
                yield from _ingredients(value, seen)
