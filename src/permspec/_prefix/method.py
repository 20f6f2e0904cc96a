"""Prefix counting as one method among several: the direction to read in, and how far it reaches."""

import math

from permspec._core.errors import LimitExceeded
from permspec._core.limits import current, exceeded
from permspec._core.progress import progress
from permspec._perms.subject import Subject
from permspec._perms.words import Word
from permspec._prefix.sampler import PrefixSampler
from permspec._prefix.states import StateTable
from permspec._prefix.transitions import LARGEST_SIZE

_STATES_PER_EFFORT = 400
_LATEST_START = 3_000  # the effort from which every size is tried
_FIRST_TERMS, _MORE_TERMS = 200, 1_600  # efforts; only the second is worth loading Numba for
_TRIAL_SIZE = 9  # up to here members are read from the left, and here the directions are compared
_DIRECTIONS = (0, 1, 4, 5)  # as places in `symmetries`; a complement has the same states


class Prefix:
    """For a whole class. It keeps its tables, and goes on from where it stopped."""

    name = "prefix"

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._tables: dict[int, StateTable] = {}
        self._best: int | None = None

    def reaches(self, n: int, effort: float) -> bool:
        """The larger n is, the later it starts, and it idles if n looks past the limit."""
        states = _STATES_PER_EFFORT * effort
        if effort < min(n**3 / 10, _LATEST_START):
            if effort >= _FIRST_TERMS:  # so that there are some to show, should time run out
                self._count(n, effort / 3 if effort < _MORE_TERMS else states / 64)
            return False
        if self._count(n, states / 16):
            return True
        return not self._looks_hopeless(n, states / 16) and self._count(n, states)

    def counts(self, n: int) -> list[int]:
        """The counts from size 0 to n."""
        self._count(n, math.inf)
        return self.reached(n)

    def sampler(self, n: int) -> PrefixSampler:
        """A sampler that is exact up to size n."""
        self._count(n, math.inf)
        return PrefixSampler(*self._table_for(n))

    def reached(self, n: int) -> list[int]:
        """The counts that are known within the limit, from size 0 to at most n."""
        most = current().states
        known = [
            table.counts[: sum(states <= most for states in table.states)]
            for table in self._tables.values()
        ]
        return [0, *max(known, key=len, default=[])[1 : n + 1]]

    def _count(self, n: int, states: float) -> bool:
        """Count up to size n, if that needs at most `states` states."""
        most = min(states, current().states)
        if n > _TRIAL_SIZE and not self._count(_TRIAL_SIZE, states):
            return False
        table, _ = self._table_for(n)
        with progress(n, "sizes", min(table.reach, n)) as advance:
            while (
                table.reach < min(n, LARGEST_SIZE)
                and table.states[-1] <= most
                and table.extend(most)
            ):
                advance(1)
        if table.reach >= n and table.states[n] <= most:
            return True
        if table.reach == LARGEST_SIZE < n and table.states[-1] <= most:
            raise LimitExceeded(f"prefix counting stops at size {LARGEST_SIZE}", "states")
        if states >= current().states:
            size = len(self.reached(n))
            raise exceeded("states", f"prefix counting needs too many states for size {size}")
        return False

    def _looks_hopeless(self, n: int, states: float) -> bool:
        """Extrapolate from what `states` states reach, as if they grew as a power of the size."""
        if n <= _TRIAL_SIZE or not self._count(_TRIAL_SIZE, states):
            return False
        needs = [need for need in self._table_for(n)[0].states if need <= states]
        size = len(needs) - 1
        if size < _TRIAL_SIZE:
            return False
        power = math.log(needs[size] / needs[size - 2]) / math.log(size / (size - 2))
        return math.log(needs[size]) + power * math.log(n / size) > math.log(current().states)

    def _table_for(self, n: int) -> tuple[StateTable, int]:
        """The table that serves size n, and the symmetry under which it reads the class."""
        symmetry = self._direction() if n > _TRIAL_SIZE else 0
        return self._table(symmetry), symmetry

    def _table(self, symmetry: int) -> StateTable:
        if symmetry not in self._tables:
            self._tables[symmetry] = StateTable(self._image(symmetry))
        return self._tables[symmetry]

    def _image(self, symmetry: int) -> tuple[Word, ...]:
        return self._subject.image(symmetry).basis

    def _direction(self) -> int:
        if self._best is None:
            best, fewest, seen = 0, math.inf, set()
            for symmetry in _DIRECTIONS:
                if self._image(symmetry) not in seen:
                    seen |= {self._image(symmetry), self._image(symmetry + 2)}
                    table = self._table(symmetry)
                    while table.reach < _TRIAL_SIZE and table.extend(fewest):
                        pass
                    if table.reach >= _TRIAL_SIZE and table.states[_TRIAL_SIZE] < fewest:
                        best, fewest = symmetry, table.states[_TRIAL_SIZE]
            self._best, self._tables = best, {key: self._tables[key] for key in (0, best)}
        return self._best
