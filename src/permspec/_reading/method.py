"""Reading as one method among several: a search, and then whatever its machine yields."""

import math

from permspec._core.errors import LimitExceeded
from permspec._core.limits import current, exceeded
from permspec._perms.subject import Subject
from permspec._reading.deriving import LONGEST_PATTERN, patterns_of
from permspec._reading.search import WORK_PER_TERM, Search
from permspec._reading.solution import NAME, Solution
from permspec._sampling.sampler import Ranker


class Reading:
    """For a whole class."""

    name = NAME

    def __init__(self, subject: Subject) -> None:
        self._search = Search(patterns_of(subject))
        self.given: Solution | None = None
        """One that was loaded, and takes the place of the search."""

    def within(self, work: float) -> Solution | None:
        """The best machine, if the search ends within so much work. Raises if it is lost."""
        if self.given:
            return self.given
        solution = self._search.best(work)
        if not self._search.is_over(work):
            return None
        if solution is None:
            raise self._refusal()
        return solution

    def solution(self) -> Solution:
        """That of the best machine."""
        solution = self.within(math.inf)
        assert solution
        return solution

    def counts(self, n: int) -> list[int]:
        """The counts from size 0 to n."""
        return self.solution().counts(n)

    def sampler(self, n: int) -> Ranker:
        """A sampler that is exact up to size n."""
        return self.solution().sampler

    def _refusal(self) -> LimitExceeded:
        if not self._search.is_possible:
            return LimitExceeded(f"the reading method takes patterns up to size {LONGEST_PATTERN}")
        if self._search.work >= WORK_PER_TERM * current().search_terms:
            return exceeded("search_terms", "the reading method closed no machine")
        return LimitExceeded("the reading method closes no machine, from any side")
