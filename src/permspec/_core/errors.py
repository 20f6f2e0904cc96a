"""The errors that permspec raises, and the check on whole-number arguments."""

import operator
from typing import Any


class PermspecError(Exception):
    """The root of every error that permspec raises."""


class InputError(PermspecError, ValueError):
    """The input cannot be read, or asks for something that does not exist."""


class InfinitelyManySimples(PermspecError):
    """The job needs finitely many simple permutations. `family` names those in the way."""

    def __init__(self, message: str, family: str | None = None) -> None:
        super().__init__(message)
        self.family = family


class LimitExceeded(PermspecError):
    """The job passes a limit. `limit` is its name in `permspec.limits`."""

    def __init__(self, message: str, limit: str | None = None) -> None:
        super().__init__(message)
        self.limit = limit


def whole_number(value: Any, name: str, least: int = 0) -> int:
    """Return `value` as an int, or say why it cannot be the `name`."""
    if isinstance(value, bool) or not hasattr(type(value), "__index__"):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number
