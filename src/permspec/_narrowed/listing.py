"""Listing as a method. It takes any question about a size, by going through the members."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from permspec._asking.question import LOADING, QUICK, Method, Offer, Question, Statistic, Want
from permspec._core.errors import InputError, LimitExceeded, whole_number
from permspec._core.kernels import Ints
from permspec._core.limits import checkpoint, current, exceeded, require_memory
from permspec._core.progress import progress
from permspec._core.watching import Watcher, watcher, watching
from permspec._input.perm import Perm, as_perms
from permspec._input.subject import Subject
from permspec._narrowed.everything import permutations_of
from permspec._narrowed.grown import Grown
from permspec._narrowed.listed import Listed
from permspec._narrowed.on_table import OnTable
from permspec._perms.mesh import Mesh, needed
from permspec._perms.words import show_start
from permspec._reading.deriving import LONGEST_PATTERN
from permspec._reading.method import ByReading
from permspec._sampling.by_size import BySize
from permspec._sampling.sampler import Lister
from permspec._statistics.table import Entry
from permspec._substitution.method import BySubstitution

_SMALL = 8  # a size that is listed in no time
_SURELY_SMALL = 10**5  # a value of a statistic
_PER_ENTRY, _PER_CALL = 3e-8, 3e-6  # costs: of listing one entry, and of a user's function


class ByListing(Method):
    """It goes through the smallest set that another method can list."""

    name = title = "listing"

    def applies(self, question: Question) -> bool:
        is_wanted = not question.is_on_a_class or question.method == self.name
        return question.want.is_sized and is_wanted

    def offer(self, question: Question, effort: float) -> Offer | None:
        n, statistic = question.n, question.statistic
        if effort < LOADING / 3 and n > _SMALL:
            return None
        with watching(Watcher()):
            members = (
                self._grown.members_needed(n) if self._grown else self._larger_count(n, effort)
            )
        if members is None:
            return None
        run = {
            Want.COUNTS: lambda: [0, *map(sum, self._rows(None, range(1, n + 1)))],
            Want.ROWS: lambda: self._rows(statistic, range(question.first, n + 1)),
            Want.DRAWS: lambda: BySize(lambda _: self._listed),
            Want.ORDER: lambda: self._listed,
        }[question.want]
        each = _PER_ENTRY * n + (_PER_CALL if callable(statistic) else 0)
        return Offer(self.name, LOADING + each * members, run, goes_on=True)

    def _larger_count(self, n: int, effort: float) -> int | None:
        """The members to go through. Sizes grow in steps, so a hopeless one is never counted."""
        size = count = 0
        while size < n:
            size, known = min(size + 1 + size // 32 * 8, n), size
            if (larger := self._larger(size)) is None:
                count = math.factorial(size)
            elif (offer := self.chooser.offer(larger, effort)) and offer.cost <= QUICK * effort:
                count = offer.run().count(size)
            else:
                return None
            if count > current().listed:
                raise exceeded("listed", f"size {n:,} has too many members", reach=known)
        return count

    def _rows(self, statistic: Statistic | None, sizes: range) -> list[list[int]]:
        rows = []
        for n in sizes:
            rows.append(
                _tally(statistic, self._listed, n) if statistic else [self._listed.count(n)]
            )
            watcher().show_rows(rows)
        return rows

    @cached_property
    def _grown(self) -> Grown | None:
        growing = next((kind.growing for kind in self.subject.kinds if kind.growing), None)
        return Grown(self.subject.basis, growing) if growing else None

    @cached_property
    def _listed(self) -> Listed:
        def members(n: int) -> Iterator[Ints]:
            if self._grown:
                return self._grown.members(n)
            with watching(Watcher()):
                larger = self._larger(n)
                lister: Lister | None = larger and self.chooser.answer(larger)
                return lister.members(n) if lister else permutations_of(n)

        return Listed(members, self.subject)

    @cached_property
    def _readable(self) -> Subject | None:
        """The classical patterns with the most others that can be read from one side, if any."""
        subject, groups = self.subject, []
        for first in subject.mesh:
            group: tuple[Mesh, ...] = ()
            for own in dict.fromkeys([first, *subject.mesh]):
                question = Question(Subject(subject.basis, mesh=(*group, own)), Want.SYSTEM)
                if self.chooser.applies(question):
                    group += (own,)
            groups.append(Subject(subject.basis, mesh=needed(group)[1]))
        best = max(groups, key=lambda own: len(own.mesh), default=None)
        return best if best and best.mesh and best.longest <= LONGEST_PATTERN else None

    def _larger(self, n: int) -> Question | None:
        """A set that holds the members and can be listed quickly; None for all permutations."""
        subject = self.subject
        if self._readable:
            return Question(self._readable, Want.ORDER, n, ByReading.name)
        if not subject.basis:
            return None
        if subject.max_simple_size:
            return Question(subject._replace(only=()), Want.ORDER, n, BySubstitution.name)
        on_table = Question(subject._replace(contain=(), mesh=()), Want.ORDER, n, OnTable.name)
        if not all(kind.is_common for kind in subject.kinds) and self.chooser.applies(on_table):
            return on_table
        return Question(Subject(subject.basis), Want.ORDER, n)


def _tally(statistic: Statistic, listed: Listed, n: int) -> list[int]:
    totals: Counter[int] = Counter()
    with progress(f"going through size {n}"):
        for rows in listed.members(n):
            if isinstance(statistic, Entry):
                totals.update(dict(enumerate(np.bincount(statistic.values(rows)).tolist())))
            else:
                totals.update(value_of(statistic, perm) for perm in as_perms(rows))
    return [totals[value] for value in range(max(totals, default=-1) + 1)]


def value_of(statistic: Statistic, perm: Perm) -> int:
    """A statistic on one member. A fault in a user's own function names that member."""
    if isinstance(statistic, Entry):
        return statistic.of(perm)
    checkpoint()
    try:
        value = statistic(perm)
    except Exception as error:
        if isinstance(error, LimitExceeded) and error.limit == "timeout":
            raise
        raise InputError(f"the statistic fails on {show_start(perm)}: {error!r}") from error
    if type(value) is not int or not 0 <= value < _SURELY_SMALL:
        value = whole_number(value, f"the statistic of {show_start(perm)}")
        require_memory(8 * value, f"the row up to the statistic of {show_start(perm)}")
    return value
