"""The errors that permspec raises, and the checks on numeric arguments."""

import operator
from contextlib import suppress
from typing import Any


class PermspecError(Exception):
    """The root of every error that permspec raises."""


class InputError(PermspecError, ValueError):
    """The input cannot be read, or asks for something that does not exist."""


class InfinitelyManySimples(PermspecError):
    """The simples are infinitely many, and no other method does the job. `family` names them."""

    def __init__(self, message: str, family: str | None = None) -> None:
        super().__init__(message)
        self.family = family


class LimitExceeded(PermspecError):
    """The job passes a limit. `limit` is its name in `permspec.limits`.

    `reach` is the largest size that is known or expected to work, or None, and `quick` the largest
    that should take seconds. `advised` is the one of those that the message names. If the job was
    to count, `counts` has the terms that were reached, indexed by size.
    """

    def __init__(self, message: str, limit: str | None = None, reach: int | None = None) -> None:
        super().__init__(message)
        self.limit, self.reach = limit, reach
        self.quick: int | None = None
        self.advised: int | None = None
        self.counts: list[int] | None = None


class TimeIsUp(LimitExceeded):
    """A deadline has passed. Unlike the other limits, that stops every method."""


def whole_number(value: Any, name: str, least: int = 0) -> int:
    """Return `value` as an int, or say why it cannot be the `name`."""
    try:
        number = operator.index(None if isinstance(value, bool) else value)  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def real_number(value: Any, name: str) -> float:
    """Return `value` as a float, be it Python's, NumPy's or Sage's."""
    if hasattr(type(value), "__float__") and not isinstance(value, bool | str):
        with suppress(TypeError, ValueError, OverflowError):
            return float(value)
    raise InputError(f"{name} must be a number, not {value!r}")
