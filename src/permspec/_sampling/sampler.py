"""The samplers of one specification, with the tables that they keep between calls."""

import math
from functools import cached_property

import numpy as np

from permspec._core.errors import InputError
from permspec._core.kernels import Floats, Ints
from permspec._core.limits import current, require, require_memory
from permspec._sampling import boltzmann, recursive
from permspec._sampling.arrays import Arrays, arrays_of
from permspec._sampling.ranking import Ranking
from permspec._sampling.tables import UNSCALED, weights
from permspec._sampling.tuning import Law, tune
from permspec._series.support import support_of
from permspec._specification.grammar import START, Grammar

_TABLE_STEPS = 100  # a table entry costs about as much as this many steps of a Boltzmann trial


class Sampler:
    """Draws from a specification's grammar. Sizes are at least 1."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._support = support_of(grammar)
        self._ranking: Ranking | None = None
        self._law: tuple[int, Law] | None = None
        self._table: tuple[int, Floats, Floats] | None = None

    def ranking(self, n: int) -> Ranking:
        """Exact tables that reach size n."""
        require("terms", n, "the size, for exact arithmetic,")
        if self._ranking is None or self._ranking.n < n:
            self._ranking = Ranking(self._grammar, n)
        return self._ranking

    def fill(self, rows: Ints, rng: np.random.Generator, exact: bool) -> None:
        """Put a uniform member in each row."""
        n = rows.shape[1]
        self._nearest_size(n, n, n)
        if exact:
            ranking = self.ranking(n)
            for row in rows:
                row[:] = ranking.unrank(n, _below(ranking.count(n), rng))
        else:
            recursive.draw(self._arrays, *self._weights(n), rows, rng)

    def boltzmann(self, n: int, least: int, most: int, rng: np.random.Generator) -> Ints:
        """A member with a size from `least` to `most`, which lie around n.

        If the window is so narrow that trials would cost more than a table, the recursive
        sampler draws at one size of the window.
        """
        n = self._nearest_size(n, least, most)
        require_memory(60 * most, "the sample")
        law = self._tuned(n)
        width = most - least + 1
        trial_steps = 10 * n / width * (math.sqrt(n) if law.critical else n)
        entries = len(self._grammar.rules) * n
        affordable = 32 * entries < current().memory_mb * 10**6
        if affordable and trial_steps > max(_TABLE_STEPS * entries, 10**6):
            rows = np.empty((1, n), np.int32)
            self.fill(rows, rng, exact=False)
            return rows.reshape(n)
        return boltzmann.draw(self._arrays, law.chances, least, most, rng)

    def _nearest_size(self, n: int, least: int, most: int) -> int:
        """The size nearest to n, from `least` to `most`, that has a member."""
        smallest, largest = self._support.least[START], self._support.most[START]
        low, high = max(least, smallest), min(most, largest)
        if low <= high:
            nearest = int(min(max(n, low), high))
            if high > UNSCALED:
                return nearest
            counts = self._unscaled(int(high))[1][START]
            sizes = [size for size in range(int(low), int(high) + 1) if counts[size]]
            if sizes:
                return min(sizes, key=lambda size: abs(size - n))
        where = f"size {n}" if least == most else f"a size from {least} to {most}"
        if smallest == math.inf:
            hint = ""
        elif largest < least:
            hint = f": the largest has size {largest:.0f}"
        else:
            hint = f": the smallest has size {smallest:.0f}" if smallest > most else ""
        raise InputError(f"no member has {where}{hint}")

    @cached_property
    def _arrays(self) -> Arrays:
        return arrays_of(self._grammar)

    def _tuned(self, n: int) -> Law:
        if self._law is None or self._law[0] != n:
            self._law = n, tune(self._grammar, n, self._support.most[START] < math.inf)
        return self._law[1]

    def _weights(self, n: int) -> tuple[Floats, Floats]:
        """Each rule's factor, and the table. Large sizes are scaled to probabilities."""
        if n <= UNSCALED:
            return self._unscaled(n)
        if self._table is None or self._table[0] != n:
            self._table, chances = None, self._tuned(n).chances
            self._table = n, chances, weights(self._arrays, chances, n)
        return self._table[1:]

    def _unscaled(self, n: int) -> tuple[Floats, Floats]:
        if self._table is None or not n <= self._table[0] <= UNSCALED:
            factors = np.array([rule[0] for own in self._grammar.rules for rule in own], float)
            self._table = n, factors, weights(self._arrays, factors, n)
        return self._table[1:]


def _below(bound: int, rng: np.random.Generator) -> int:
    """A uniform integer from 0 to bound - 1, however large."""
    bits = bound.bit_length()
    while True:
        number = int.from_bytes(rng.bytes(bits // 8 + 1)) & (1 << bits) - 1
        if number < bound:
            return number
