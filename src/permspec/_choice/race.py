"""The race between the methods, with all its constants.

Counts are the same by any method, so the methods take turns with an *effort* that doubles, and
the first to reach the size does the job. An effort is about a millisecond, but each method spends
it in its own steps. So the winner depends on the class, the size and the limits alone, and a seed
always gives the same member. A method leaves the race once it is plain that it cannot get there.

>>> def winner(pattern, n):
...     return Race(Subject((pattern,))).run(n, lambda method: method.name)
>>> winner((1, 3, 2), 50), winner((3, 2, 1), 50), winner((1, 3, 2, 4), 10)
('compact', 'reading', 'prefix')
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol, TypeVar

from permspec._core.errors import LimitExceeded
from permspec._core.limits import current
from permspec._core.progress import progress
from permspec._core.watching import watcher
from permspec._perms.subject import Subject
from permspec._placement.method import Placement
from permspec._prefix.method import Prefix
from permspec._reading.method import Reading
from permspec._sampling.sampler import Ranker
from permspec._substitution.method import Substitution

FIRST_EFFORT = 50
LOADED_EFFORT = 800  # to start from at a small size, if the compiled loops are wanted anyway
_SMALL_SIZE, _LARGE_SIZE, _LONG_PATTERN = 16, 40, 6
_FIRST_TERMS = 200  # from this effort on, prefix counting keeps some terms in case time runs out
_WORTH_LOADING = 1_600  # past this effort, the compiled loops are worth the second that they cost
_WORTH_PROJECTING = 3_200  # from this effort on, a method may be found hopeless
_NARROWED_EFFORT = 1_000  # what substitution gets for a part of a class, before others are tried

# What one effort buys.
_SIMPLES, _FINITELY_MANY_SIMPLES = 0.1, 500  # the latter serve every size, so they are worth more
_SIMPLES_FOR_NOTHING = 60  # every class has fewer up to size 6
_INTERPRETED_STATES, _STATES = 1 / 3, 400
_INTERPRETED_TERMS, _TERMS = 1 / 4, 8
_UNCOMPILED_TERMS = 2_000  # the most that a search builds without waiting for a compiler
_TABLE_ENTRIES = 2_000
_READING_WORK = 200

_Result = TypeVar("_Result")


class Method(Protocol):
    """A way to count and draw the members of a class."""

    name: str

    def counts(self, n: int) -> list[int]:
        """The counts from size 0 to n, without the empty permutation."""

    def sampler(self, n: int) -> Ranker:
        """A sampler that is exact up to size n."""


class Race:
    """The methods for one class. Each keeps what it has worked out."""

    def __init__(self, subject: Subject) -> None:
        self.substitution, self.prefix = Substitution(subject), Prefix(subject)
        self.reading, self.placement = Reading(subject), Placement(subject)
        # Past this size prefix counting is slow to win or to fail, so it goes last in each round.
        is_long = max(map(len, subject.basis)) >= _LONG_PATTERN
        self._last_prefix_size = _SMALL_SIZE if is_long else _LARGE_SIZE
        # A turn says whether the method reaches size n, and raises LimitExceeded if it never will.
        self._turns: dict[Method, Callable[[int, float], bool]] = {
            self.substitution: self._substitution_turn,
            self.reading: self._reading_turn,
            self.prefix: self._prefix_turn,
            self.placement: self._placement_turn,
        }
        self.names = sorted(method.name for method in self._turns)

    def run(
        self,
        n: int,
        job: Callable[[Method], _Result],
        name: str | None = None,
        loaded: bool = False,
    ) -> _Result:
        """The job, done by the first method that can, or by the one with this `name`."""
        order = list(self._turns)
        if n > self._last_prefix_size:
            order = [self.substitution, self.reading, self.placement, self.prefix]
        running = [method for method in order if name in (None, method.name)]
        refusals: dict[str, LimitExceeded] = {}
        effort = LOADED_EFFORT if loaded and n <= _SMALL_SIZE else FIRST_EFFORT
        with progress("", 2 * current().search_terms / _TERMS) as advance:
            while running := [method for method in running if method.name not in refusals]:
                for method in running:
                    with noting(refusals, method.name):
                        if running == [self.substitution]:
                            self.substitution.require_hope(n)
                        if self._turns[method](n, effort):
                            return job(method)
                if self.prefix.name in refusals and self.placement.name not in refusals:
                    watcher().expect(refusals[self.prefix.name].reach or 0)
                advance(effort)
                effort *= 2
        raise self._refusal(refusals)

    def has_few_simples(self, n: int) -> bool:
        """Whether substitution should have the first try at size n, for a part of the class."""
        with noting({}, self.substitution.name):
            return self._substitution_turn(n, _NARROWED_EFFORT)
        return False

    def expected_reach(self) -> int | None:
        """A size that looks to be within reach, after a short trial; None if any size does."""
        if self.substitution.is_plainly_finite:
            return None
        terms = _INTERPRETED_TERMS * _WORTH_LOADING
        return self.placement.expected_reach(terms) or self.prefix.expected_reach()

    def _substitution_turn(self, n: int, effort: float) -> bool:
        few = _SIMPLES_FOR_NOTHING + _SIMPLES * effort
        if (n <= few or few >= current().simples) and self.substitution.within(n, few):
            return True
        is_finite = self.substitution.is_plainly_finite
        return is_finite and self.substitution.within(n, _FINITELY_MANY_SIMPLES * effort)

    def _reading_turn(self, n: int, effort: float) -> bool:
        solution = self.reading.within(_READING_WORK * effort)
        return solution is not None and solution.cost(n) <= effort / 1000

    def _prefix_turn(self, n: int, effort: float) -> bool:
        """The larger n is, the later it starts in earnest."""
        if effort >= _WORTH_PROJECTING:
            self.prefix.require_hope(n)
        if effort >= _WORTH_PROJECTING or (n <= self._last_prefix_size and effort >= n**3 / 10):
            return self.prefix.within(n, _STATES * effort)
        if effort >= _FIRST_TERMS:
            rate = _INTERPRETED_STATES if effort < _WORTH_LOADING else _STATES / 64
            self.prefix.within(n, min(rate * effort, current().states - 1))
        return False

    def _placement_turn(self, n: int, effort: float) -> bool:
        if effort < _WORTH_LOADING:
            terms = _INTERPRETED_TERMS * effort
        else:
            terms = _UNCOMPILED_TERMS if effort == _WORTH_LOADING else _TERMS * effort
        # The rival's states cost more as the size grows, so tables get more too.
        entries = _TABLE_ENTRIES * effort * max(n / _LARGE_SIZE, 1) ** 3
        return self.placement.entries_for(n, terms) <= entries

    def _refusal(self, refusals: dict[str, LimitExceeded]) -> LimitExceeded:
        """That of the method that gets furthest, with every method's reason as a note."""
        reaches = {name: refusal.reach or 0 for name, refusal in refusals.items()}
        if reaches.get(self.placement.name):  # memory would allow more than patience does
            reaches[self.placement.name] = min(
                reaches[self.placement.name], self.placement.expected_reach(float("inf"))
            )
        if len(refusals) > 1 and not self.substitution.is_plainly_finite:
            reaches[self.substitution.name] = -1  # more simples would gain a size or two at best
        name = max(reaches, key=reaches.__getitem__)
        furthest = LimitExceeded(str(refusals[name]), refusals[name].limit, reaches[name] or None)
        furthest.counts = max((own.counts or [0] for own in refusals.values()), key=len)
        for other in sorted(refusals.keys() - {name}):
            furthest.add_note(str(refusals[other]))
        return furthest


@contextmanager
def noting(refusals: dict[str, LimitExceeded], name: str) -> Iterator[None]:
    """Note that a method has reached one of its limits. A timeout stops them all."""
    try:
        yield
    except LimitExceeded as refusal:
        if refusal.limit == "timeout":
            raise
        refusals[name] = refusal
