"""What a class and a specification can both do: count, list and draw their members."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import chain

import numpy as np

from permspec._core.errors import InputError, LimitExceeded, real_number, whole_number
from permspec._core.kernels import Floats, Ints
from permspec._core.limits import require, require_memory
from permspec._core.progress import progress
from permspec._perms.membership import Obstacle, obstacle
from permspec._perms.perm import Perm, PermLike, as_perm, as_perms
from permspec._perms.subject import Subject
from permspec._render.text import digits
from permspec._sampling.average import average
from permspec._sampling.randomness import rows_per_chunk
from permspec._sampling.sampler import Drawer, Sampler

Seed = int | np.random.Generator | None

_CHUNKS_PER_BATCH = 32
_BINS = 500


class Members(ABC):
    """A set of permutations with a specification that is exact up to any size asked."""

    _subject: Subject

    @abstractmethod
    def _counts(self, n: int, method: str | None) -> tuple[list[int], str]:
        """At least the counts up to size n, without the empty permutation, and who gave them."""

    @abstractmethod
    def _sampler(self, n: int) -> Sampler:
        """A sampler that is exact up to size n."""

    def _drawer(self, n: int) -> Drawer:
        """The same, if only drawing is needed."""
        return self._sampler(n)

    @property
    def basis(self) -> tuple[Perm, ...]:
        """The minimal patterns that the class avoids, smallest first."""
        return tuple(map(as_perm, self._subject.basis))

    def counts(self, n: int, *, empty: bool = False, method: str | None = None) -> list[int]:
        """The number of members of each size from 0 to n. `empty` adds the empty permutation.

        `method` is "compact", "placement" or "prefix". By default the quickest answers. At a
        limit, the `counts` of the `LimitExceeded` are the terms that were reached.

        >>> from permspec import Av
        >>> Av(132).counts(6)
        [0, 1, 2, 5, 14, 42, 132]
        """
        return self._answer(n, empty, method)[0]

    def count(self, n: int, *, empty: bool = False, method: str | None = None) -> int:
        """The number of members of size n."""
        return self.counts(n, empty=empty, method=method)[-1]

    def sample(self, n: int, *, seed: Seed = None, exact: bool = False) -> Perm:
        """A uniform member of size n, by the recursive method.

        It works in floating point, with the tiny bias that docs/mathematics.md bounds.
        `exact=True` uses integers only: it has no bias, and is slower.
        """
        return as_perm(self.samples(n, 1, seed=seed, exact=exact)[0])

    def samples(self, n: int, k: int, *, seed: Seed = None, exact: bool = False) -> Ints:
        """k independent uniform members of size n, as the rows of an array."""
        n, k = self._sample_size(n), whole_number(k, "the number of samples")
        require_memory(4 * n * k, f"an array of {k:,} samples")
        rows = np.empty((k, n), np.int32)
        for _ in self._batches(n, k, seed, exact, rows):
            pass
        return rows

    def boltzmann(self, n: int, tolerance: float = 0.05, *, seed: Seed = None) -> Perm:
        """A member whose size is within `tolerance` times n of n, uniform among those of its size.

        It needs no table, so it reaches sizes in the millions. A class that needs catalytic
        variables or prefix counting has no Boltzmann sampler, and gives a member of size n.
        """
        n, rng = self._sample_size(n), generator(seed)
        tolerance = real_number(tolerance, "the tolerance")
        if not 0 <= tolerance <= 1:
            raise InputError(
                f"the tolerance is a fraction from 0 to 1, such as 0.05, not {tolerance}"
            )
        if not n:
            return Perm()
        slack = math.floor(n * tolerance + 1e-9)
        return as_perm(self._drawer(n + slack).boltzmann(n, max(n - slack, 1), n + slack, rng))

    def average_diagram(
        self, n: int, k: int, *, seed: Seed = None, bins: int | None = None
    ) -> Floats:
        """The mean of the permutation matrices of k uniform members of size n.

        Entry [i, j] is how often position i + 1 holds the value j + 1. Past size 500, or with
        `bins`, positions and values are grouped, and an entry is a cell's mean number of points.
        """
        n = self._sample_size(whole_number(n, "the size", 1))
        k = whole_number(k, "the number of samples", 1)
        bins = min(n, _BINS if bins is None else whole_number(bins, "the number of bins", 1))
        require_memory(32 * bins**2, "the average diagram")
        return average(self._batches(n, k, seed, exact=False), n, bins)

    def of_size(self, n: int) -> Iterator[Perm]:
        """Every member of size n, one at a time, in the order of `rank`.

        >>> from permspec import Av
        >>> sorted(map(str, Av(132).of_size(3)))
        ['123', '213', '231', '312', '321']
        """
        if not (n := whole_number(n, "the size")):
            return iter([Perm()] if self._subject.has_empty else [])
        return chain.from_iterable(map(as_perms, self._sampler(n).members(n)))

    def rank(self, perm: PermLike) -> int:
        """How many members of its size `of_size` gives before `perm`."""
        perm = Perm(perm)
        if self._obstacle(perm):
            shown = perm if len(perm) < 30 else "the permutation"
            raise InputError(f"{shown} is not in {self._subject.brief()}")
        return self._sampler(len(perm)).rank(perm) if perm else 0

    def unrank(self, n: int, index: int) -> Perm:
        """The member of size n with this `rank`."""
        n, index = whole_number(n, "the size"), whole_number(index, "the rank")
        total = self._sampler(n).count(n) if n else int(self._subject.has_empty)
        if index >= total:
            raise InputError(f"the rank must be less than {digits(total)}, the count at size {n}")
        return as_perm(self._sampler(n).unrank(n, index) if n else ())

    def _answer(self, n: int, empty: bool, method: str | None) -> tuple[list[int], str]:
        require("terms", n := whole_number(n, "the size"), "the number of terms")
        first = int(self._subject._replace(empty=empty or self._subject.empty).has_empty)
        try:
            counts, name = self._counts(n, method)
        except LimitExceeded as refusal:
            refusal.counts = [first, *(refusal.counts or [])[1:]]
            raise
        return [first, *counts[1 : n + 1]], name

    def _obstacle(self, perm: Perm) -> Obstacle | None:
        if not perm:
            return None if self._subject.has_empty else Obstacle("it is empty")
        basis, contain, indecomposable, max_simple_size, _ = self._subject
        return obstacle(perm, basis, contain, indecomposable, max_simple_size)

    def _sample_size(self, n: int) -> int:
        n = whole_number(n, "the size")
        require("sample_size", n, "the size of the sample")
        if not n and not self._subject.has_empty:
            raise InputError("no member has size 0")
        return n

    def _batches(
        self, n: int, k: int, seed: Seed, exact: bool, into: Ints | None = None
    ) -> Iterator[Ints]:
        """The rows of `samples`, a few at a time."""
        rng, drawer = generator(seed), self._drawer(n) if n and k else None
        step = rows_per_chunk(max(n, 1)) * _CHUNKS_PER_BATCH
        step = max(1, min(step // 1024 if exact else step, 2**25 // max(n, 1)))
        with progress(k, "samples") as advance:
            for start in range(0, k, step):
                size = min(step, k - start)
                rows = np.empty((size, n), np.int32) if into is None else into[start : start + size]
                if drawer:
                    drawer.fill(rows, rng, exact)
                advance(size)
                yield rows


def generator(seed: Seed) -> np.random.Generator:
    """The generator that a seed stands for."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole_number(seed, "the seed"))
