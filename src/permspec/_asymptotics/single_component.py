"""The asymptotic form when one component alone turns singular at the radius ρ.

This needs no exact algebra. Cut the grammar at one head y of that component, so that y = G(y, z)
and C = H(y, z). If the cut grammar converges a little past ρ, nothing else is singular, and G
and H are analytic with nonnegative coefficients. Each of their derivatives then increases, so
it lies between a finite difference taken below and one taken above.

For C = z + C·C, the counts are asymptotic to 4^n·n^(-3/2)/(4√π):

>>> from flint import ctx
>>> from permspec._asymptotics.radius import bracket_radius
>>> trees = Grammar([[], [], [(1, Z, ONE), (1, START, START)]], {START: "C"})
>>> bracket = bracket_radius(trees, 320)
>>> with ctx.workprec(bracket.precision):
...     exponent, constant = single_component_term(trees, bracket)
>>> exponent, round(float(constant), 6)
(Fraction(-3, 2), 0.141047)
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import comb, factorial

from flint import arb

from permspec._algebra.polynomials import OutOfReach
from permspec._asymptotics.enclosures import Diverges, Undecided, enclose
from permspec._asymptotics.radius import Bracket
from permspec._grammar.grammar import ONE, START, Grammar, Z

_STEP = arb(2) ** -100  # small beside 1, and large beside the square root of the bracket's width

_Function = Callable[[arb, arb], arb]


def single_component_term(grammar: Grammar, bracket: Bracket) -> tuple[Fraction, arb]:
    """The exponent of n and the constant, for an aperiodic grammar and a bracket of 256 bits."""
    margins, low, high = bracket.inside.margins, bracket.inside.z, bracket.high
    head = min(margins, key=margins.__getitem__)
    linear = next(c.linear for c in grammar.components if head in c.heads)
    cut = Grammar([*grammar.rules, grammar.rules[head]], grammar.names)
    cut.rules[head], side = [], len(grammar.rules)
    cut.components = cut.components_for([START, side])
    least = arb(0) if linear else bracket.inside.values[head].lower()

    @cache
    def values(y: arb, z: arb) -> dict[int, arb]:
        return enclose(cut, z, lowest, {head: y}).values

    def g(y: arb, z: arb) -> arb:
        return values(y.mid(), z.mid())[side]

    def h(y: arb, z: arb) -> arb:
        return values(y.mid(), z.mid())[START]

    try:
        lowest = enclose(cut, (low - _STEP).mid(), None, {head: max(least - 2 * _STEP, least * 0)})
        if linear:
            return _pole(g, h, _degree(cut, head), low, high)
        return _square_root(g, h, least, low, high)
    except (Diverges, Undecided):
        raise OutOfReach("several components may be singular together") from None


def _square_root(
    g: _Function, h: _Function, least: arb, low: arb, high: arb
) -> tuple[Fraction, arb]:
    most = least + 2 * _STEP
    # ∂G/∂y is at most 1 up to ρ, so a slope above 1 shows that y stays below `most`.
    if not g(most, low) - g(most - _STEP, low) > _STEP:
        raise OutOfReach("the value at the singularity was not enclosed")

    def by_y(f: _Function, order: int) -> arb:
        below = _difference(lambda k: f(least - (order - k) * _STEP, low), order)
        above = _difference(lambda k: f(most + k * _STEP, high), order)
        return below.union(above) / _STEP**order

    by_z = (g(least, low) - g(least, low - _STEP)).union(
        g(most, high + _STEP) - g(most, high)
    ) / _STEP
    return Fraction(-3, 2), by_y(h, 1) * (
        low.union(high) * by_z / (2 * arb.pi() * by_y(g, 2))
    ).sqrt()


def _pole(g: _Function, h: _Function, degree: int, low: arb, high: arb) -> tuple[Fraction, arb]:
    """G is a + b·y, with b = 1 at ρ, and H is a polynomial in y."""

    def b(z: arb) -> arb:
        return g(arb(1), z) - g(arb(0), z)

    def lead(z: arb) -> arb:
        return _difference(lambda k: h(arb(k), z), degree) / factorial(degree)

    slope = (b(low) - b(low - _STEP)).union(b(high + _STEP) - b(high)) / _STEP
    residue = g(arb(0), low).union(g(arb(0), high)) / (low.union(high) * slope)
    return Fraction(degree - 1), lead(low).union(lead(high)) * residue**degree / factorial(
        degree - 1
    )


def _difference(f: Callable[[int], arb], order: int) -> arb:
    return sum(((-1) ** (order - k) * comb(order, k) * f(k) for k in range(order + 1)), arb(0))


def _degree(cut: Grammar, head: int) -> int:
    """The degree of START as a polynomial in `head`."""
    degrees = {ONE: 0, Z: 0, head: 1}
    for body, heads, _ in cut.components:
        members = [variable for variable in body + heads if variable != head]
        for _ in range(len(heads) + 3):
            before = [degrees.get(variable) for variable in members]
            for v in members:
                degrees[v] = max(degrees.get(a, 0) + degrees.get(b, 0) for _, a, b in cut.rules[v])
        if before != [degrees[variable] for variable in members]:
            raise OutOfReach("the series is not a polynomial in its singular part")
    return degrees[START]
