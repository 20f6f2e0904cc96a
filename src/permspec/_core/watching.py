"""Counts as they come, for whoever waits for more of them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Row = dict[tuple[int, ...], int]  # how many members have these values of some statistics; never 0


def totals(rows: list[Row]) -> list[int]:
    """The counts from size 0, given the rows from size 1."""
    return [0, *(sum(row.values()) for row in rows)]


class Watcher:
    """This one keeps the longest lists of counts and of rows that it has been shown."""

    def __init__(self) -> None:
        self.counts = [0]
        self.rows: list[Row] = []

    def show(self, counts: list[int]) -> None:
        """The counts so far, indexed by size."""
        if len(counts) > len(self.counts):
            self.counts = counts

    def show_rows(self, rows: list[Row]) -> None:
        """The distributions so far, from size 1. A row with no statistic has just the count."""
        self.rows = max(self.rows, rows[:], key=len)
        self.show(totals(rows))

    def expect(self, size: int) -> None:
        """The counts will probably stop at about this size, short of that asked for."""


class Relay(Watcher):
    """Keeps the counts, and passes everything on."""

    def __init__(self, outer: Watcher) -> None:
        super().__init__()
        self._outer = outer

    def show(self, counts: list[int]) -> None:
        super().show(counts)
        self._outer.show(counts)

    def show_rows(self, rows: list[Row]) -> None:
        super().show_rows(rows)
        self._outer.show_rows(rows)

    def expect(self, size: int) -> None:
        self._outer.expect(size)


_watcher = ContextVar[Watcher | None]("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Show this watcher the counts that the methods reach meanwhile."""
    outer = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(outer)


def watcher() -> Watcher:
    """The one in force."""
    return _watcher.get() or Watcher()
