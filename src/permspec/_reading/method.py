"""Reading as one method among several: a search, and then whatever its machine yields."""

from functools import cached_property

from permspec._asking.question import Method, Offer, Question
from permspec._asking.specified import offer_of
from permspec._core.errors import LimitExceeded
from permspec._core.limits import current, exceeded
from permspec._reading.deriving import LONGEST_PATTERN, patterns_of
from permspec._reading.search import WORK_PER_TERM, Search
from permspec._reading.solution import NAME

_WORK = 150_000  # that the search does in a second, while its caches are still cold


class ByReading(Method):
    """For a whole class."""

    name = title = NAME

    def applies(self, question: Question) -> bool:
        return question.is_on_a_class

    def offer(self, question: Question, effort: float) -> Offer | None:
        solution = self._search.best(_WORK * effort)
        is_over = self._search.is_over(_WORK * effort)
        if solution:
            return offer_of(solution, question, is_over)
        if is_over:
            raise self._refusal()
        return None

    @cached_property
    def _search(self) -> Search:
        return Search(patterns_of(self.subject))

    def _refusal(self) -> LimitExceeded:
        if not self._search.is_possible:
            return LimitExceeded(f"the reading method takes patterns up to size {LONGEST_PATTERN}")
        if self._search.work >= WORK_PER_TERM * current().search_terms:
            return exceeded("search_terms", "the reading method closed no machine")
        return LimitExceeded("the reading method closes no machine, from any side")
