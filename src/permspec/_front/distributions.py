"""Distributions as users get them: from size 0, and each cut at its largest value."""

from collections.abc import Callable
from typing import NamedTuple

from permspec._asking.question import Statistic
from permspec._choice.by_basis import ByBasis
from permspec._choice.refusals import Job, sized
from permspec._core.errors import whole_number
from permspec._core.limits import require
from permspec._input.perm import Perm
from permspec._input.subject import Subject
from permspec._narrowed.listing import value_of
from permspec._statistics.table import statistic_named


class Table(NamedTuple):
    """A distribution for each size, and the name of the method that gave them."""

    rows: list[list[int]]
    method: str


def table_of(
    source: ByBasis,
    statistic: str | Callable[[Perm], int],
    n: int,
    method: str | None,
    every_size: bool = True,
) -> Table:
    """The distributions up to size n, or that at size n alone, and the method that gave them."""
    own = statistic if callable(statistic) else statistic_named(statistic)
    n, subject = whole_number(n, "the size"), source.subject
    empty = empty_row(subject, own) if every_size or not n else []
    with sized(Job.DISTRIBUTION, subject, n):
        require("terms", n, "the size")
        sizes = range(1 if every_size else n, n + 1) if n else range(1, 2)
        rows, name = source.rows(own, sizes, method)
    return Table([empty, *map(trimmed, rows)][: n + 1], name)


def empty_row(subject: Subject, statistic: Statistic) -> list[int]:
    """The distribution at size 0."""
    return [*[0] * value_of(statistic, Perm()), 1] if subject.has_empty else []


def trimmed(row: list[int]) -> list[int]:
    """A distribution, up to the largest value that is taken."""
    return row[: max((value + 1 for value, count in enumerate(row) if count), default=0)]
