"""Reading as one method among several: a search, and then whatever its machine yields."""

from functools import cached_property, partial

from permspec._asking.question import Method, Offer, Question, Want
from permspec._asking.specified import offer_of
from permspec._core.errors import LimitExceeded
from permspec._core.limits import current, exceeded
from permspec._reading.growing import grown
from permspec._reading.search import WORK_PER_TERM, Search
from permspec._reading.sizes import Sizes
from permspec._reading.sizes_sampler import SizesSampler
from permspec._reading.solution import DRAWING, NAME
from permspec._reading.starts import LONGEST_PATTERN, Problem

_PROBE = 0.3  # the effort that it takes to project the cost of growing a machine
_WORK = 150_000  # that the search does in a second, while its caches are still cold


class ByReading(Method):
    """For all that avoid some classical and vincular patterns."""

    name = title = NAME

    def applies(self, question: Question) -> bool:
        return _is_mine(question)

    def offer(self, question: Question, effort: float) -> Offer | None:
        will_any_do = question.want is Want.SYSTEM and not question.wants_the_best
        solution = (self._search.first if will_any_do else self._search.best)(_WORK * effort)
        is_over = self._search.is_over(_WORK * effort)
        if solution:
            return offer_of(solution, question, is_over)
        if is_over:
            raise self._refusal()
        return None

    @cached_property
    def _search(self) -> Search:
        return Search(Problem(self.subject))

    def _refusal(self) -> LimitExceeded:
        if not self._search.is_possible:
            return LimitExceeded(f"the reading method takes patterns up to size {LONGEST_PATTERN}")
        if self._search.work >= WORK_PER_TERM * current().search_terms:
            return exceeded("search_terms", "the reading method closed no machine")
        return LimitExceeded("the reading method closes no machine, from any side")


class ByGrowing(Method):
    """For vincular patterns whose machine does not close. Classical ones have prefix counting."""

    name = title = NAME

    def applies(self, question: Question) -> bool:
        is_sized = bool(self.subject.mesh) and question.want.is_sized
        return is_sized and _is_mine(question) and self.subject.longest <= LONGEST_PATTERN

    def offer(self, question: Question, effort: float) -> Offer | None:
        if effort < _PROBE:
            return None
        sizes, n = self._sizes, question.n
        if question.want is Want.COUNTS:
            return Offer(NAME, sizes.cost(n), partial(sizes.counted, n), goes_on=True)
        return Offer(NAME, sizes.cost(n) + DRAWING, partial(SizesSampler, sizes), goes_on=True)

    @cached_property
    def _sizes(self) -> Sizes:
        return grown(Problem(self.subject))


def _is_mine(question: Question) -> bool:
    subject = question.subject
    return (
        subject.is_whole
        and not subject.where
        and question.want is not Want.ROWS
        and Problem(subject).is_readable
    )
