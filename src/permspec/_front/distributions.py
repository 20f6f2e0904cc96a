"""Distributions as users get them: lists for one statistic, and dicts for several."""

from typing import Any, NamedTuple

from permspec._asking.question import Function
from permspec._choice.by_basis import ByBasis
from permspec._choice.refusals import Job, sized
from permspec._core.errors import InputError, LimitExceeded, whole_number
from permspec._core.limits import checkpoint, require, require_memory
from permspec._core.watching import Row
from permspec._input.perm import Perm
from permspec._input.statistic_notation import read_statistics
from permspec._perms.words import show_start
from permspec._statistics.statistic import Statistic
from permspec._text.distributions import as_list

_SURELY_SMALL = 10**5  # a value of a statistic


class Table(NamedTuple):
    """A distribution for each size, and the name of the method that gave them."""

    rows: list[Row]
    method: str
    is_joint: bool

    def shaped(self) -> list[Any]:
        """The rows as users hold them."""
        return [dict(sorted(row.items())) if self.is_joint else as_list(row) for row in self.rows]


def table_of(
    source: ByBasis, given: object, n: int, method: str | None, every_size: bool = True
) -> Table:
    """The distributions up to size n, or that at size n alone."""
    asked, is_joint = read_statistics(given)
    each = tuple(own if isinstance(own, Statistic) else _Checked(own) for own in asked)
    n, subject = whole_number(n, "the size"), source.subject
    empty = empty_row(each) if subject.has_empty and (every_size or not n) else {}
    with sized(Job.DISTRIBUTION, subject, n):
        require("terms", n, "the size")
        sizes = range(1 if every_size else n, n + 1) if n else range(1, 2)
        rows, name = source.rows(each, sizes, method)
    is_joint = is_joint or any(isinstance(own, _Checked) and own.length for own in each)
    return Table([empty, *rows][: n + 1], name, is_joint)


def empty_row(statistics: tuple[Statistic | Function, ...]) -> Row:
    """The distribution of the empty permutation alone."""
    return {sum(((0,) if isinstance(own, Statistic) else own(Perm()) for own in statistics), ()): 1}


class _Checked:
    """A user's function. A fault in it names the member on which it failed."""

    def __init__(self, function: Any) -> None:
        self._function = function
        self.length: int | None = None  # of the tuples that it gives, or 0 if it gives numbers

    def __call__(self, perm: Perm) -> tuple[int, ...]:
        checkpoint()
        try:
            value = self._function(perm)
        except Exception as error:
            if isinstance(error, LimitExceeded) and error.limit == "timeout":
                raise
            raise InputError(f"the statistic fails on {show_start(perm)}: {error!r}") from error
        length = len(value) if isinstance(value, tuple) else 0
        if self.length not in (None, length):
            raise InputError(f"the statistic changes its shape on {show_start(perm)}, to {value!r}")
        self.length = length
        return tuple([_whole(own, perm) for own in value]) if length else (_whole(value, perm),)


def _whole(value: Any, perm: Perm) -> int:
    if type(value) is not int or not 0 <= value < _SURELY_SMALL:
        value = whole_number(value, f"the statistic of {show_start(perm)}")
        require_memory(8 * value, f"the row up to the statistic of {show_start(perm)}")
    return int(value)
