"""Guessing one algebraic field that holds some series, and each of them as an element of it.

If y generates the field and has the polynomial P, then s·P'(y) is a polynomial in y with short
coefficients, far shorter than those of s itself. So that is fitted, as it takes fewer terms. A
random sum of many series shows their common denominator, and one linear system then gives them all.

>>> from flint import fmpz
>>> catalan = fmpz_poly([fmpz.bin_uiui(2 * n, n) // (n + 1) for n in range(40)])
>>> guess = guessed_field([catalan, catalan.mul_low(catalan, 40)], 40)
>>> y, square = guess.elements()
>>> guess.field.degree, bool(y * y - square)
(2, False)
"""

import random
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from flint import fmpz_mat, fmpz_mpoly, fmpz_poly, nmod_mat

from permspec._algebra.fitting import (
    algebraic_degree,
    least_degree,
    powers,
    relation,
    series_matrix,
)
from permspec._algebra.function_field import Element, Field, WrongGuess, lifted, plain, rationals
from permspec._algebra.polynomials import PRIME, least_multiple
from permspec._counting.series import coefficients

_MOST_DEGREE = 24
_RIVALS, _TRIED = 24, 4  # series among which a generator is chosen, and those tried in earnest

_Fit = list[fmpz_poly]  # the coefficients of the powers of y, and then their denominator


class Guess(NamedTuple):
    """Series i seems to be `scaled[i] / scale`. These are plain polynomials of the `field`."""

    field: Field
    scaled: list[fmpz_mpoly]
    scale: fmpz_mpoly

    def elements(self) -> list[Element]:
        """The series themselves."""
        inverse = self.field.element(self.scale).inverse()
        return [self.field.element(own) * inverse for own in self.scaled]


class _Generator:
    """A series that seems to have `polynomial`, as far as `length` terms show."""

    def __init__(self, series: fmpz_poly, polynomial: list[fmpz_poly], length: int) -> None:
        self.series, self.polynomial, self._length = series, polynomial, length
        self._powers = powers(series, len(polynomial) - 2, length)
        self._slopes = [power * part for power, part in enumerate(polynomial)][1:]
        pairs = zip(self._slopes, self._powers, strict=True)
        self._slope = sum((a.mul_low(b, length) for a, b in pairs), fmpz_poly())

    def holds(self, series: fmpz_poly) -> bool:
        """Whether a series seems to be in the field."""
        return least_degree(self._to_relate(series), self._length) is not None

    def fits(self, series: Sequence[fmpz_poly]) -> list[_Fit]:
        """Each series times P'(y), in powers of the generator. All must seem to be in the field."""
        mixed = relation(self._to_relate(_mixed(series)), self._length)
        if mixed and mixed[-1]:
            return self._like(mixed, series) if series[1:] else [mixed]
        if not series[1:]:
            raise WrongGuess
        return self.fits(series[: len(series) // 2]) + self.fits(series[len(series) // 2 :])

    def first_outside(self, series: Sequence[fmpz_poly]) -> int | None:
        """The place of the first series that does not seem to be in the field."""
        if self.holds(_mixed(series)):
            return None
        if not (half := len(series) // 2):
            return 0
        if (place := self.first_outside(series[:half])) is not None:
            return place
        place = self.first_outside(series[half:])
        return None if place is None else half + place

    def guess(self, fits: Sequence[_Fit]) -> Guess:
        """What the fits stand for."""
        is_rational = len(self.polynomial) == 2
        field = rationals() if is_rational else Field(self.polynomial, self.series, self._length)
        common = least_multiple(fit[-1] for fit in fits)
        scaled = [plain(fit[:-1]) * lifted(common / fit[-1]) for fit in fits]
        return Guess(field, scaled, plain(self._slopes) * lifted(common))

    def _to_relate(self, series: fmpz_poly) -> list[fmpz_poly]:
        return [*self._powers, -series.mul_low(self._slope, self._length)]

    def _like(self, mixed: _Fit, series: Sequence[fmpz_poly]) -> list[_Fit]:
        """Fits with the denominator of `mixed`, and no higher degree."""
        width, scale = max(map(len, mixed)), mixed[-1].mul_low(self._slope, self._length)
        rows = series_matrix(self._powers, self._length)(width - 1)
        echelon, rank = nmod_mat(fmpz_mat(rows).transpose(), PRIME).rref()
        if rank < len(rows[0]):
            raise WrongGuess
        chosen = [next(j for j in range(i, len(rows)) if echelon[i, j]) for i in range(rank)]
        sides = [coefficients(own.mul_low(scale, chosen[-1] + 1), len(rows)) for own in series]
        right = fmpz_mat([[side[j] for side in sides] for j in chosen])
        solution, common = fmpz_mat([rows[j] for j in chosen]).solve(right).numer_denom()
        return [
            [*(fmpz_poly(own[i : i + width]) for i in range(0, rank, width)), common * mixed[-1]]
            for own in solution.transpose().tolist()
        ]


def guessed_field(series: Sequence[fmpz_poly], length: int) -> Guess:
    """The generator takes in each series that is still outside the field. May raise WrongGuess.

    Simple series should come first, as a short generator leaves less to fit.
    """
    generator, done = _Generator(fmpz_poly(), [fmpz_poly(), fmpz_poly([1])], length), 0
    while (place := generator.first_outside(series[done:])) is not None:
        done += place
        generator = _widened(generator, series[done:], length)
    return generator.guess(generator.fits(series))


def _mixed(series: Sequence[fmpz_poly]) -> fmpz_poly:
    rng = random.Random(len(series))
    return sum((rng.randrange(1, 2**16) * own for own in series[1:]), series[0])


def _widened(old: _Generator, series: Sequence[fmpz_poly], length: int) -> _Generator:
    """A generator for the old field and the first series: the shortest of many, or else a sum."""
    degrees = range(2 * len(old.polynomial) - 2, min(_MOST_DEGREE, length // 6) + 1)
    degrees = degrees[:: len(old.polynomial) - 1]  # the old degree divides the new
    rivals = [*series[: _RIVALS // 2], *series[:: -max(2 * len(series) // _RIVALS, 1)]]
    total = old.series + len(old.polynomial) * series[0]
    for own in (series[0], series[-1], *series[1:_TRIED], total):
        if degree := algebraic_degree(own, length, degrees):
            for wider in islice(_generators([own, *rivals], degree, length), _TRIED):
                if wider.holds(old.series) and wider.holds(series[0]):
                    return wider
    raise WrongGuess


def _generators(series: Sequence[fmpz_poly], degree: int, length: int) -> Iterator[_Generator]:
    """Those of the series that seem to have just this degree, the shortest first."""
    found = []
    for every in (powers(own, degree, length) for own in series):
        if (in_z := least_degree(every, length)) is not None:
            found.append((in_z, every))
    for _, every in sorted(found, key=lambda pair: pair[0]):
        if least_degree(every[:-1], length) is None and (polynomial := relation(every, length)):
            yield _Generator(every[1], polynomial, length)
