"""The growth rate and the asymptotic form that users hold."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from permspec._asymptotics.asymptotic_form import Form
from permspec._front.algebraic import text_lines
from permspec._render.algebra import algebraic_number
from permspec._render.formula import as_text, polynomial


@dataclass(frozen=True)
class Growth:
    """The counts are asymptotic to constant * rate^n * n^exponent. What is not proved is None.

    The true rate lies in `interval`, and also in `bounds`, which has the digits asked for.
    `rate_polynomial` is its minimal polynomial, and `exact` is the rate in radicals. For a
    polynomial class the counts equal `polynomial` from size `polynomial_from` on. Coefficients
    run from the constant up. A finite set has rate 0, and a `largest_size`.

    >>> from permspec import Av
    >>> growth = Av(2413, 3142).growth()
    >>> growth.exact, growth.exponent
    ('3 + 2*sqrt(2)', -1.5)
    """

    rate: float
    interval: tuple[float, float]
    bounds: tuple[Decimal, Decimal]
    exponent: float | None = None
    constant: float | None = None
    exact: str | None = None
    rate_polynomial: tuple[int, ...] | None = None
    polynomial: tuple[Fraction, ...] | None = None
    polynomial_from: int | None = None
    largest_size: int | None = None

    def __str__(self) -> str:
        if self.largest_size is not None:
            end = f"the largest member has size {self.largest_size}"
            return f"rate: 0, as the set is finite; {end if self.largest_size else 'it is empty'}"
        low, high = self.bounds
        lines = [f"rate: {low}"] if low == high else [f"rate: from {low} to {high}"]
        if self.exact and low != high:
            lines.append(f"exactly: {self.exact}")
        elif self.rate_polynomial and not self.exact:
            equality = polynomial(self.rate_polynomial, "x", falling=True), 0
            lines.append("exactly: the root there of " + "\n".join(text_lines(equality)))
        if self.exponent is None:
            lines.append("asymptotic form: not established")
        else:
            factors = ["c" if self.constant is None else f"{self.constant:.12g}"]
            factors += [f"{self.rate:.12g}^n"] * (self.rate != 1)
            factors += [f"n^({Fraction(self.exponent)})"] * (self.exponent != 0)
            form = "a(n) ~ " + " · ".join(factors)
            lines.append(form + (", where c is not established" if self.constant is None else ""))
        if self.polynomial:
            counts = as_text(polynomial(self.polynomial, "n", falling=True))
            lines.append(f"a(n) = {counts} for n ≥ {self.polynomial_from}")
        return "\n".join(lines)


def finite_growth(largest_size: int) -> Growth:
    """The growth of a finite set."""
    zero = Decimal(0)
    return Growth(0.0, (0.0, 0.0), (zero, zero), exact="0", largest_size=largest_size)


def growth_of(form: Form, digits: int) -> Growth:
    """The growth of an infinite set, with bounds to `digits` decimal places."""
    low, high = 1 / form.high, 1 / form.low
    minimal = form.rate_polynomial
    if minimal and len(minimal) == 2:
        low = high = Fraction(-minimal[0], minimal[1])
    rate = float((low + high) / 2)
    exact = algebraic_number(minimal, rate) if minimal else None
    places = digits + len(str(int(high)))
    return Growth(
        rate,
        (_float_beyond(low, -math.inf), _float_beyond(high, math.inf)),
        (_decimal(low, places, ROUND_FLOOR), _decimal(high, places, ROUND_CEILING)),
        None if form.exponent is None else float(form.exponent),
        form.constant,
        None if exact is None else as_text(exact),
        minimal,
        form.polynomial,
        form.polynomial_from,
    )


def _float_beyond(bound: Fraction, direction: float) -> float:
    nearest = float(bound)
    short = nearest < bound if direction > 0 else nearest > bound
    return math.nextafter(nearest, direction) if short else nearest


def _decimal(bound: Fraction, places: int, rounding: str) -> Decimal:
    return Context(places, rounding).divide(Decimal(bound.numerator), Decimal(bound.denominator))
