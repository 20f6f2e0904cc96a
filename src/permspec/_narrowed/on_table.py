"""Kinds of member and statistics on the table of prefix counting."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest

from permspec._asking.question import Asker, Method, Offer, Question, Want
from permspec._core.limits import current, exceeded
from permspec._core.progress import progress
from permspec._core.projection import expected_reach, is_unlikely, projected
from permspec._core.watching import Watcher, watcher, watching
from permspec._input.subject import Subject
from permspec._narrowed.from_classes import signed_classes
from permspec._perms.words import Basis
from permspec._prefix import following
from permspec._prefix.method import ByPrefixes, cost_within
from permspec._prefix.sampler import PrefixSampler
from permspec._prefix.states import StateTable
from permspec._prefix.tables import Prefix
from permspec._sampling.by_size import BySize
from permspec._statistics.readers import Reader
from permspec._statistics.table import INDECOMPOSABLE, Entry, Readers

_PLAIN = 100_000  # pairs, from which their growth is plain
_PER_PAIR = 6e-7  # the cost of following one

_Signed = tuple[int, StateTable, list[Reader]]  # a table to add or to subtract, with its readers
_Row = tuple[list[int], int]  # a distribution, and the most pairs that a table took for it


class OnTable(Method):
    """Readers follow the kinds and `indecomposable`. `contain` is by inclusion and exclusion."""

    name, title = ByPrefixes.name, ByPrefixes.title

    def __init__(self, subject: Subject, chooser: Asker) -> None:
        super().__init__(subject, chooser)
        self._prefixes: dict[tuple[Basis, tuple[int, ...]], Prefix] = {}
        self._known: dict[tuple[str | None, int], _Row] = {}  # by statistic and size
        self._sampler = lru_cache(1)(self._new_sampler)

    def applies(self, question: Question) -> bool:
        subject, want, statistic = self.subject, question.want, question.statistic
        if want is Want.ROWS:
            is_mine = isinstance(statistic, Entry)
        elif want is Want.COUNTS:
            is_mine = bool(subject.only)
        else:
            is_mine = want.is_sized and not (subject.contain or subject.is_whole_class)
        is_mine = is_mine and not (subject.max_simple_size or subject.mesh)
        return is_mine and bool(following.directions_for(self._wanted(_entry(question))))

    def offer(self, question: Question, effort: float) -> Offer | None:
        statistic, n, total = _entry(question), question.n, 0.0
        with watching(Watcher()):  # the counts of the classes are not those asked for
            for _, prefix in self._classes(statistic):
                if (cost := cost_within(prefix, question._replace(want=Want.ROWS), effort)) is None:
                    return None
                total += cost
        run = {
            Want.COUNTS: lambda: [0, *map(sum, self._rows(None, range(1, n + 1)))],
            Want.ROWS: lambda: self._rows(statistic, range(question.first, n + 1)),
            Want.DRAWS: lambda: BySize(self._sampler),
            Want.ORDER: lambda: self._sampler(n),
        }[question.want]
        return Offer(self.name, total + self._following_cost(statistic, n), run, goes_on=True)

    def _following_cost(self, statistic: Entry | None, n: int) -> float:
        """Projected from the first sizes, whose rows are kept."""
        needs, limit = [0], following.PAIRS_PER_STATE * current().states
        while len(needs) <= n and needs[-1] <= min(_PLAIN, limit / 16):
            needs.append(self._row(statistic, len(needs))[1])
        if is_unlikely(needs, n, limit):
            reach = expected_reach(needs, limit)
            raise exceeded("states", f"following size {n} takes too many states", reach=reach)
        if len(needs) > n:
            return 0
        if projected(needs, n) > limit:
            return math.inf
        return _PER_PAIR * sum(
            projected(needs, size) * size / 4 for size in range(len(needs), n + 1)
        )

    def _rows(self, statistic: Entry | None, sizes: range) -> list[list[int]]:
        rows = []
        for size in sizes:
            rows.append(self._row(statistic, size)[0])
            watcher().show_rows(rows)
        return rows

    def _row(self, statistic: Entry | None, size: int) -> _Row:
        if (key := (statistic.name if statistic else None, size)) not in self._known:
            tables = []
            for sign, prefix in self._classes(statistic):
                with watching(Watcher()):
                    table, symmetry = prefix.table(size)
                readers = following.readers_under(symmetry, self._wanted(statistic))
                tables.append((sign, table, readers))
            self._known[key] = _row(tables, size)
        return self._known[key]

    def _new_sampler(self, n: int) -> PrefixSampler:
        table, symmetry = self._classes(None)[0][1].table(n)
        readers = following.readers_under(symmetry, self._wanted(None))
        return PrefixSampler(following.narrowed(table, n, readers), symmetry)

    def _wanted(self, statistic: Entry | None) -> Sequence[Readers]:
        subject = self.subject
        readers = [own.readers for own in [statistic, *subject.kinds] if own]
        return (
            [*readers, INDECOMPOSABLE[subject.indecomposable]]
            if subject.indecomposable
            else readers
        )

    def _classes(self, statistic: Entry | None) -> list[tuple[int, Prefix]]:
        directions, found = following.directions_for(self._wanted(statistic)), []
        for sign, basis in signed_classes(self.subject.basis, self.subject.contain):
            if (basis, directions) not in self._prefixes:
                self._prefixes[basis, directions] = Prefix(Subject(basis), directions)
            found.append((sign, self._prefixes[basis, directions]))
        return found


def _entry(question: Question) -> Entry | None:
    return question.statistic if isinstance(question.statistic, Entry) else None


def _row(tables: list[_Signed], size: int) -> _Row:
    row, need = list[int](), 0
    with progress(f"working on size {size}"):
        for sign, table, readers in tables:
            own, work = following.distribution(table, size, readers)
            row = [a + sign * b for a, b in zip_longest(row, own, fillvalue=0)]
            need = max(need, work)
    return row, need
