"""Listing as a method. It takes any question about a size, by going through the members."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from permspec._asking.question import LOADING, QUICK, Function, Method, Offer, Question, Want
from permspec._core.kernels import Ints
from permspec._core.limits import current, exceeded
from permspec._core.watching import Row, Watcher, totals, watcher, watching
from permspec._input.subject import Subject
from permspec._narrowed.everything import permutations_of
from permspec._narrowed.grown import Grown
from permspec._narrowed.listed import Listed
from permspec._narrowed.on_table import OnTable
from permspec._perms.mesh import Mesh, needed
from permspec._reading.deriving import LONGEST_PATTERN
from permspec._reading.method import ByReading
from permspec._sampling.by_size import BySize
from permspec._sampling.sampler import Lister
from permspec._statistics.statistic import Statistic
from permspec._substitution.method import BySubstitution

_SMALL = 8  # a size that is listed in no time
_PER_ENTRY, _PER_CALL = 3e-8, 3e-6  # costs: of listing one entry, and of a user's function


class ByListing(Method):
    """It goes through the smallest set that another method can list."""

    name = title = "listing"

    def applies(self, question: Question) -> bool:
        is_wanted = not question.is_on_a_class or question.method == self.name
        return question.want.is_sized and is_wanted

    def offer(self, question: Question, effort: float) -> Offer | None:
        n, statistics = question.n, question.statistics
        if effort < LOADING / 3 and n > _SMALL:
            return None
        with watching(Watcher()):
            members = (
                self._grown.members_needed(n) if self._grown else self._larger_count(n, effort)
            )
        if members is None:
            return None
        run = {
            Want.COUNTS: lambda: totals(self._rows((), range(1, n + 1))),
            Want.ROWS: lambda: self._rows(statistics, range(question.first, n + 1)),
            Want.DRAWS: lambda: BySize(lambda _: self._listed),
            Want.ORDER: lambda: self._listed,
        }[question.want]
        each = _PER_ENTRY * n + (_PER_CALL if question.has_function else 0)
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

    def _rows(self, statistics: Sequence[Statistic | Function], sizes: range) -> list[Row]:
        rows = []
        for n in sizes:
            rows.append(self._listed.row(statistics, n))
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
