"""Exact arithmetic in K(v), where K is the field that one algebraic series generates over Q(z).

The series is known by a guessed polynomial and its first terms. That is enough to define it: if
the polynomial is irreducible, and its value on those terms vanishes to more than twice the order
of its derivative, then just one of its roots starts with nearly all of them (Hensel's lemma). So
K is a field of Laurent series, whether or not the guess was right about anything else.

>>> catalan = fmpz_poly([1, 1, 2, 5, 14, 42, 132, 429])
>>> field = Field([fmpz_poly([1]), fmpz_poly([-1]), fmpz_poly([0, 1])], catalan, 8)
>>> y, z = field.generator, field(Z)
>>> bool(y - (field(1) - z * y).inverse()), field.valuation(y - field(1))
(False, 1)
"""

from collections.abc import Sequence
from functools import reduce
from math import factorial

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from permspec._algebra.polynomials import factors, in_powers_of, in_z
from permspec._core.limits import checkpoint

# Lexicographic in y first, so that `%` by a monic polynomial in y reduces the degree in y.
_RING = fmpz_mpoly_ctx.get(("y", "w", "v", "z"), "lex")
_Y, _W, V, Z = _RING.gens()
_OUTER = fmpz_mpoly_ctx.get(("z", "w"), "lex")


class WrongGuess(Exception):
    """A check failed, or could not be made. More terms may give a better guess."""


def lifted(part: fmpz_poly) -> fmpz_mpoly:
    """A polynomial in z, as one of the ring."""
    return _RING.from_dict({(0, 0, 0, k): c for k, c in enumerate(part.coeffs()) if c})


def plain(parts: Sequence[fmpz_poly]) -> fmpz_mpoly:
    """Σ `parts[i]` y^i."""
    return sum((lifted(part) * _Y**power for power, part in enumerate(parts)), 0 * _Y)


def _lowered(part: fmpz_mpoly) -> fmpz_poly:
    return in_z(part.project_to_context(_OUTER))


def rationals() -> "Field":
    """The field with no algebraic series: K is Q(z)."""
    return Field([fmpz_poly(), fmpz_poly([1])], fmpz_poly(), 1)


class Field:
    """K(v), for the root of Σ `polynomial[i]` y^i that starts as `series` does.

    Inside, the root is scaled by the leading coefficient, which makes its polynomial monic.
    """

    def __init__(self, polynomial: Sequence[fmpz_poly], series: fmpz_poly, length: int) -> None:
        self.degree, lead = len(polynomial) - 1, lifted(polynomial[-1])
        lower = (
            lifted(p) * lead ** (self.degree - 1 - i) * _Y**i for i, p in enumerate(polynomial[:-1])
        )
        self._polynomial = plain(polynomial) / lifted(reduce(fmpz_poly.gcd, polynomial))
        self.modulus = sum(lower, _Y**self.degree)
        self._root, self.length = series.mul_low(polynomial[-1], length), length
        reached, slack = self._order(self.modulus), self._order(self.modulus.derivative("y"))
        if reached <= 2 * slack or [k for _, k in factors(self.modulus)] != [1]:
            raise WrongGuess
        self._certain = reached - slack  # so many terms of the root are those of the series
        self.generator = Element(self, _Y, lead)
        self._cancelling: dict[str, fmpz_mpoly] = {}  # of a denominator, a factor that is enough
        self._small_factors: dict[str, list[fmpz_mpoly]] = {}

    def __call__(self, top: fmpz_mpoly | int, bottom: fmpz_mpoly | int = 1) -> "Element":
        """A quotient of polynomials in z and v."""
        return Element(self, _RING.constant(0) + top, _RING.constant(0) + bottom)

    def element(self, polynomial: fmpz_mpoly) -> "Element":
        """The value of a `plain` polynomial, in which y is the root as it is, with no scaling."""
        top, lead = _RING.constant(0), self.generator.bottom
        for power, part in enumerate(parts := in_powers_of(polynomial, 0)):
            top = top * lead + part * _Y**power
        return self(top, lead ** max(len(parts) - 1, 0))

    def vanishes(self, polynomial: fmpz_mpoly) -> bool:
        """Whether that value is 0. By Gauss's lemma, a division over the integers tells."""
        return bool((polynomial % self._polynomial).is_zero())

    def certain(self, polynomial: fmpz_mpoly, wanted: int) -> int:
        """How many of the `wanted` terms of its `series` are right. With no y, all are."""
        return min(wanted, self._certain) if polynomial.degrees()[0] > 0 else wanted

    def series(self, polynomial: fmpz_mpoly, length: int) -> fmpz_poly:
        """The first terms of a polynomial in y and z."""
        value = fmpz_poly()
        for part in reversed(in_powers_of(polynomial, 0)):
            value = value.mul_low(self._root, length) + _lowered(part).truncate(length)
        return value

    def first_term(self, polynomial: fmpz_mpoly) -> tuple[int, int, fmpq]:
        """The least power of z, the least power of v that goes with it, and their coefficient."""
        parts, length = in_powers_of(polynomial, 2), 8
        most = self.certain(polynomial, self.length + int(polynomial.degrees()[3]))
        while True:
            length = min(2 * length, most)
            rows = [self.series(part, length).coeffs() for part in parts]
            terms = [(i, j, c) for j, row in enumerate(rows) for i, c in enumerate(row) if c]
            if terms:
                in_z, in_v, coefficient = min(terms)
                return in_z, in_v, fmpq(coefficient)
            if length == most:
                raise WrongGuess

    def valuation(self, element: "Element") -> int:
        """The order in z of a nonzero element."""
        return self.first_term(element.top)[0] - self.first_term(element.bottom)[0]

    def small_roots(self, polynomial: fmpz_mpoly) -> int:
        """How many roots in v tend to 0 with z. Newton's polygon shows it."""
        return self.first_term(polynomial)[1]

    def small_factors(self, polynomial: fmpz_mpoly) -> list[fmpz_mpoly]:
        """The irreducible factors of a polynomial in z and v that have such a root."""
        if (key := str(polynomial)) not in self._small_factors:
            found = [factor for factor, _ in factors(polynomial)]
            self._small_factors[key] = [f for f in found if f.degrees()[2] and not f[0, 0, 0, 0]]
        return self._small_factors[key]

    def cancels(self, element: "Element", factor: fmpz_mpoly) -> bool:
        """Whether an element is free of poles at the small roots of an irreducible polynomial."""
        whole = factor**0
        while (element.bottom % (whole * factor)).is_zero():
            whole *= factor
        known = self._cancelling.get(str(whole), whole)
        if self._divided(element.top, known)[1].is_zero():
            return True
        common = self._gcd(element.top, whole)
        if self.small_roots(common) < self.small_roots(whole):
            return False
        self._cancelling[str(whole)] = common
        return True

    def cofactor(self, polynomial: fmpz_mpoly, factor: fmpz_mpoly) -> fmpz_mpoly:
        """The part of `factor` that has the roots in v which the polynomial lacks."""
        return self._divided(factor, self._gcd(polynomial, factor))[0]

    def minimal_polynomial(self, element: "Element") -> list[fmpz_poly]:
        """The coefficients of the minimal polynomial of an element of K."""
        norm = self.modulus.resultant(_W * element.bottom - element.top, "y")
        (minimal,) = [factor for factor, _ in factors(norm) if factor.degrees()[1]]
        return [_lowered(part) for part in in_powers_of(minimal, 1)]

    def is_minimal_polynomial(
        self, parts: Sequence[fmpz_poly], top: fmpz_mpoly, bottom: fmpz_mpoly
    ) -> bool:
        """Whether Σ `parts[i]` w^i is irreducible, and vanishes at a quotient of plain ones."""
        value, scale = 0 * top, top**0
        for part in reversed(parts):
            value, scale = value * top + lifted(part) * scale, scale * bottom
        return self.vanishes(value) and [times for _, times in factors(plain(parts))] == [1]

    def _gcd(self, polynomial: fmpz_mpoly, common: fmpz_mpoly) -> fmpz_mpoly:
        """That of polynomials in v over K, up to a factor in K."""
        while not (rest := self._divided(polynomial, common)[1]).is_zero():
            polynomial, common = common, self._tamed(_primitive(rest))
        return common

    def _divided(self, dividend: fmpz_mpoly, divisor: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """The quotient and the remainder of such polynomials, up to a factor in K."""
        degree, lead = divisor.degrees()[2], in_powers_of(divisor, 2)[-1]
        quotient = _RING.constant(0)
        while (shift := dividend.degrees()[2] - degree) >= 0:
            checkpoint()
            top = in_powers_of(dividend, 2)[-1] * V**shift
            dividend = (lead * dividend - top * divisor) % self.modulus
            quotient = (lead * quotient + top) % self.modulus
        return quotient, dividend

    def _tamed(self, polynomial: fmpz_mpoly) -> fmpz_mpoly:
        """A multiple whose leading coefficient in v is free of y, if that pays.

        It multiplies the degrees by the field's, while each further remainder would double them.
        """
        if 2 ** polynomial.degrees()[2] <= self.degree:
            return polynomial
        scale = self(in_powers_of(polynomial, 2)[-1]).inverse().top
        return _primitive(polynomial * scale % self.modulus)

    def _order(self, polynomial: fmpz_mpoly) -> int:
        terms = self.series(polynomial, self.length).coeffs()
        return next((power for power, term in enumerate(terms) if term), self.length)


def _primitive(polynomial: fmpz_mpoly) -> fmpz_mpoly:
    return polynomial / reduce(fmpz_mpoly.gcd, in_powers_of(polynomial, 2))


class Element:
    """`top` / `bottom` in lowest terms, with y in the top alone, and there to a low degree."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: fmpz_mpoly, bottom: fmpz_mpoly) -> None:
        checkpoint()
        if top.degrees()[0] >= field.degree:
            top %= field.modulus
        common = top.gcd(bottom)
        self.field, self.top, self.bottom = field, top / common, bottom / common

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __add__(self, other: "Element") -> "Element":
        if not isinstance(other, Element):
            return NotImplemented
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return Element(self.field, self.top * theirs + other.top * mine, mine * other.bottom)

    def __neg__(self) -> "Element":
        return Element(self.field, -self.top, self.bottom)

    def __sub__(self, other: "Element") -> "Element":
        return self + -other if isinstance(other, Element) else NotImplemented

    def __mul__(self, other: "Element") -> "Element":
        if not isinstance(other, Element):
            return NotImplemented
        return Element(self.field, self.top * other.top, self.bottom * other.bottom)

    def inverse(self) -> "Element":
        """The reciprocal: the solution of a linear system in the powers of y."""
        if not self:
            raise WrongGuess
        if not self.top.degrees()[0]:
            return Element(self.field, self.bottom, self.top)
        degree, zero, multiple = self.field.degree, _RING.constant(0), self.top
        rows = []  # the coefficients of top·y^i, and then y^i itself
        for power in range(degree):
            rows.append([*[*in_powers_of(multiple, 0), *[zero] * degree][:degree], _Y**power])
            multiple = multiple * _Y % self.field.modulus
        # Eliminate y from the highest power down, as Bareiss does, so that every division is exact.
        previous = zero + 1
        for column in reversed(range(1, degree)):
            checkpoint()
            pivot = rows.pop(next(i for i, row in enumerate(rows) if not row[column].is_zero()))
            scale = pivot.pop(column)
            for row in rows:
                factor = row.pop(column)
                pairs = list(zip(row, pivot, strict=True))
                row[:] = [(scale * a - factor * b) / previous for a, b in pairs]
            previous = scale
        norm, cofactor = rows[0]
        return Element(self.field, cofactor * self.bottom, norm)

    def derivative(self, order: int) -> "Element":
        """A derivative in v, divided by the factorial of its order."""
        result = self
        for _ in range(order):
            top, bottom = result.top, result.bottom
            slope = top.derivative("v") * bottom - top * bottom.derivative("v")
            result = Element(self.field, slope, bottom * bottom)
        return Element(self.field, result.top, result.bottom * factorial(order)) if order else self

    def taylor(self, order: int) -> "Element":
        """The coefficient of a power of v, at v = 0."""
        derived = self.derivative(order)
        bottom = derived.bottom.subs({"v": 0})
        if bottom.is_zero():
            raise WrongGuess
        return Element(self.field, derived.top.subs({"v": 0}), bottom)
