"""The two kinds of number that tables hold: exact integers, and logarithms for the samplers.

The entries of one table differ by more than a float's range, which their logarithms do not.
"""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from permspec._core.kernels import Flags, Floats, Ints, Kernel
from permspec._core.limits import checkpoint

Array = NDArray[Any]

_NEGLIGIBLE = -50.0  # a term this far below the largest of a sum of logarithms is left out


class Semiring(ABC):
    """`add` is a NumPy ufunc, so sums of whole tables run in compiled loops."""

    add: Any
    zero: Any
    one: Any
    dtype: Any

    def zeros(self, shape: tuple[int, ...] | list[int]) -> Array:
        """A table of zeros."""
        return np.full(shape, self.zero, self.dtype)

    @abstractmethod
    def entry_bytes(self, largest: Any, scale: float) -> float:
        """The memory of an entry, at `scale` times a size whose largest entry is known."""

    @abstractmethod
    def convolve(self, first: "History", second: "History", length: int) -> Array:
        """The product's entries at the latest size, as `length` numbers in a row."""


class History:
    """The nonzero entries of one factor at each size so far, by their places in a flat table."""

    def __init__(self, dtype: Any) -> None:
        self.starts = [0]
        self.places, self.values = np.empty(16, np.int64), np.empty(16, dtype)
        self.polynomials: list[fmpz_poly] = []

    def append(self, places: Ints, values: Array) -> None:
        """Add the next size."""
        start, end = self.starts[-1], self.starts[-1] + len(places)
        if end > len(self.places):
            self.places, self.values = (np.resize(a, 2 * end) for a in (self.places, self.values))
        self.places[start:end], self.values[start:end] = places, values
        self.starts.append(end)

    def at(self, size: int) -> tuple[Ints, Array]:
        """The places and the values at one size."""
        part = slice(self.starts[size], self.starts[size + 1])
        return self.places[part], self.values[part]


class _Exact(Semiring):
    add, zero, one, dtype = np.add, 0, 1, object

    def entry_bytes(self, largest: Any, scale: float) -> float:
        return 24 + scale * int(largest).bit_length() / 16  # many entries are 0, or short

    def convolve(self, first: History, second: History, length: int) -> Array:
        n, out = len(first.starts) - 2, self.zeros([length])
        if length <= 4 * n + 4:  # few labels: FLINT multiplies whole sizes at once
            pairs = zip(self._polynomials(first), reversed(self._polynomials(second)), strict=True)
            total = sum([a * b for a, b in pairs if a and b], fmpz_poly())
            out[: len(total)] = list(map(int, total.coeffs()))
            return out
        for size in range(n + 1):
            checkpoint()
            few, (places, values) = sorted(
                [first.at(size), second.at(n - size)], key=lambda e: len(e[0])
            )
            for place, value in zip(*few, strict=True):
                out[places + place] += values * value
        return out

    def _polynomials(self, history: History) -> list[fmpz_poly]:
        for size in range(len(history.polynomials), len(history.starts) - 1):
            places, values = history.at(size)
            dense = self.zeros([places.max(initial=-1) + 1])
            dense[places] = values
            history.polynomials.append(fmpz_poly(dense.tolist()))
        return history.polynomials


class _Logarithms(Semiring):
    add, zero, one, dtype = np.logaddexp, -np.inf, 0.0, np.float64

    def entry_bytes(self, largest: Any, scale: float) -> float:
        return 16  # the sampler makes a copy

    def convolve(self, first: History, second: History, length: int) -> Array:
        a, b = np.array(first.starts), np.array(second.starts)
        steps = 2 * int(np.diff(a) @ np.diff(b)[::-1])
        sums, peaks = np.zeros(length), self.zeros([length])
        _log_product(
            steps, a, first.places, first.values, b, second.places, second.values, peaks, sums
        )
        return np.asarray(peaks + np.log(np.maximum(sums, 1)))


@Kernel
def _log_product(
    a_starts: Ints,
    a_places: Ints,
    a_values: Floats,
    b_starts: Ints,
    b_places: Ints,
    b_values: Floats,
    peaks: Floats,
    sums: Floats,
    stop: Flags,
) -> None:
    """Find the largest term at each place, and then add up the terms as shares of it."""
    n = len(a_starts) - 2
    for adding in (False, True):
        for size in range(n + 1):
            if stop[0]:
                return
            for i in range(a_starts[size], a_starts[size + 1]):
                for j in range(b_starts[n - size], b_starts[n - size + 1]):
                    place, term = a_places[i] + b_places[j], a_values[i] + b_values[j]
                    if not adding:
                        peaks[place] = max(peaks[place], term)
                    elif term - peaks[place] > _NEGLIGIBLE:
                        sums[place] += math.exp(term - peaks[place])


EXACT, LOGARITHMS = _Exact(), _Logarithms()
