"""Arithmetic in K(t) with one more series w, which solves a quadratic equation over it.

An equation w = c0 + c1·w + c2·w², where z divides c1 and c2, has just one solution in power series.
Every expression in it is a + b·w for some a and b in K(t). With w = 1 + z·(1 + t)·w²:

>>> from flint import fmpz_poly
>>> from permspec._algebra.function_field import Field, T, Z
>>> catalan = fmpz_poly([1, 1, 2, 5, 14, 42, 132, 429])
>>> field = Field([fmpz_poly([1]), fmpz_poly([-1]), fmpz_poly([0, 1])], catalan, 8)
>>> w = solution_of([field(1), field(0), field(Z * (1 + T))], field.generator)
>>> bool(w - (field(1) - field(Z * (1 + T)) * w).inverse()), bool(w.taylor(0) - field.generator)
(False, False)
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from permspec._algebra.function_field import Element, WrongGuess


class _Root(NamedTuple):
    """w² = p + q·w, and w is `at_zero` where t = 0."""

    p: Element
    q: Element
    at_zero: Element


@dataclass(frozen=True)
class Quadratic:
    """a + b·w. It mixes with plain elements of K(t)."""

    a: Element
    b: Element
    root: _Root

    def __bool__(self) -> bool:
        return bool(self.a or self.b)

    def __add__(self, other: "Element | Quadratic") -> "Quadratic":
        if isinstance(other, Element):
            return replace(self, a=self.a + other)
        return replace(self, a=self.a + other.a, b=self.b + other.b)

    def __mul__(self, other: "Element | Quadratic") -> "Quadratic":
        if isinstance(other, Element):
            return replace(self, a=self.a * other, b=self.b * other)
        (p, q, _), square = self.root, self.b * other.b
        mixed = self.a * other.b + self.b * other.a
        return replace(self, a=self.a * other.a + square * p, b=mixed + square * q)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Quadratic":
        return replace(self, a=-self.a, b=-self.b)

    def __sub__(self, other: "Element | Quadratic") -> "Quadratic":
        return self + -other

    def inverse(self) -> "Quadratic":
        """The reciprocal: the conjugate, over the norm."""
        conjugate = replace(self, a=self.a + self.b * self.root.q, b=-self.b)
        return conjugate * (self * conjugate).a.inverse()

    def derivative(self, order: int) -> "Quadratic":
        """A derivative in t, divided by the factorial of its order."""
        if not order:
            return self
        (p, q, _), field, result = self.root, self.a.field, self
        slope = replace(self, a=p.derivative(1), b=q.derivative(1))
        slope *= replace(self, a=-q, b=field(2)).inverse()  # that of w itself
        for k in range(1, order + 1):
            plain = replace(self, a=result.a.derivative(1), b=result.b.derivative(1))
            result = (plain + slope * result.b) * field(1, k)
        return result

    def taylor(self, order: int) -> Element:
        """The coefficient of a power of t, at t = 0."""
        derived = self.derivative(order)
        return derived.a.taylor(0) + derived.b.taylor(0) * self.root.at_zero


def solution_of(coefficients: Sequence[Element], at_zero: Element) -> Quadratic:
    """w = c0 + c1·w + c2·w², given a power series that is guessed to be its value at t = 0."""
    c0, c1, c2 = coefficients
    if c0.taylor(0) + (c1.taylor(0) + c2.taylor(0) * at_zero) * at_zero - at_zero:
        raise WrongGuess
    field, scale = c0.field, c2.inverse()
    return Quadratic(field(0), field(1), _Root(-c0 * scale, (field(1) - c1) * scale, at_zero))
