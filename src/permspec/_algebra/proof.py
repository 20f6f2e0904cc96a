"""The minimal polynomial of a system with at most one catalytic variable: guessed, then proved.

Write the variable as u = 1 + v. Spreading a factor then needs only its first Taylor coefficients
at v = 0, a division by a power of v, and derivatives. Call a series in z alone a *scalar*.

1. Choose scalars that, once known, leave each block of equations linear or quadratic.
2. From the first terms, guess a field K that holds them all, and guess each as an element of K.
3. Solve the blocks exactly, over K(v). A quadratic one adjoins a square root.
4. Check that the solution gives the guessed scalars back, and that it is a power series.

With no variable, every unknown is guessed, and step 3 is only a substitution. The system has just
one solution in power series, so step 4 is a proof. A wrong guess can only fail it. For the Catalan
numbers, F(u) = 1 + z·u·(u·F(u) - F(1))/(u - 1), and the scalar is F(1):

>>> from permspec._grammar.catalytic import SeriesEquation, Factor, Summand
>>> start = SeriesEquation(0, (Summand(None, (Factor(1, ((0,),)),)),))
>>> catalan = SeriesEquation(1, (Summand(None, ()), Summand((1,), (Factor(1, ((0, 1),)),))))
>>> proved_polynomial([start, catalan])
[[0, 1], [-1, 2], [0, 1]]
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from math import comb, prod
from typing import Any

from flint import fmpz_mpoly, fmpz_poly

from permspec._algebra.block_solution import BlockSolution
from permspec._algebra.field_guessing import Guess, guessed_field
from permspec._algebra.fitting import algebraic_degree, powers, relation
from permspec._algebra.function_field import Element, Field, WrongGuess, Z, rationals
from permspec._algebra.plan import Plan, Scalar
from permspec._algebra.polynomials import OutOfReach, as_rows
from permspec._algebra.surds import Surds
from permspec._algebra.unknown_guessing import alike_merged, guessed_unknowns
from permspec._counting.semirings import EXACT
from permspec._counting.tables import Tables
from permspec._grammar.catalytic import Equations, constant_term, variables
from permspec._grammar.circuit import Circuit

_LENGTHS = (48, 96, 144, 208, 300, 420, 510, 600)
_LARGE = 100  # equations; with more, each try is costly, and every second length is left out


def proved_polynomial(equations: Equations) -> list[list[int]]:
    """Entry [i][j] multiplies C^i z^j, where C counts the nonempty members."""
    plan = Plan(equations)
    if not plan.scalars:
        return solved(equations, plan, rationals(), {})
    is_large, is_plain = len(equations) > _LARGE, not variables(equations)
    smaller, places = equations, list(range(len(equations)))
    if is_large and is_plain:
        smaller, places = alike_merged(equations)
    for length in _LENGTHS[1::2] if is_large else _LENGTHS:
        with suppress(WrongGuess):
            if not is_plain:
                return solved(equations, plan, *guessed_scalars(equations, plan.scalars, length))
            guess, start = guessed_unknowns(smaller, length)
            scaled = [guess.scaled[place] for place in places]
            return substituted(equations, guess._replace(scaled=scaled), start)
    raise OutOfReach(f"no guess from {_LENGTHS[-1]} terms could be proved")


def substituted(equations: Equations, guess: Guess, start: fmpz_poly) -> list[list[int]]:
    """Check a guess of every unknown. An equation is multiplied by the scale, to stay short."""
    (field, scaled, scale), constant = guess, constant_term(equations)
    order = field.valuation(field.element(scale))
    for own in {id(own): own for own in scaled}.values():  # unknowns may share one guess
        _require_small(field.element(own - constant * scale), order)
    for own, (_, terms) in zip(scaled, equations, strict=True):
        # A sum for each number of factors. Terms that differ only in the last are added up first.
        lasts: dict[tuple[int, ...], Any] = defaultdict(int)
        for point, factors, _ in terms:
            value = scaled[factors[-1].unknown] if factors else scale
            lasts[tuple(f.unknown for f in factors[:-1])] += value if point is None else Z * value
        sums: dict[int, Any] = defaultdict(int, {0: -own})
        for firsts, value in lasts.items():
            sums[len(firsts)] += prod((scaled[unknown] for unknown in firsts), start=value)
        error = reduce(lambda total, k: total * scale + sums[k], range(max(sums) + 1), 0 * scale)
        if not field.vanishes(error):
            raise WrongGuess
    return as_rows(_minimal_polynomial(field, scaled[0] - constant * scale, scale, start))


def _minimal_polynomial(
    field: Field, top: fmpz_mpoly, bottom: fmpz_mpoly, start: fmpz_poly
) -> list[fmpz_poly]:
    """That of a quotient. To fit it to the first terms and check it is quicker than a resultant."""
    length = len(start)
    degree = algebraic_degree(start, length, range(1, field.degree + 1))
    fitted = relation(powers(start, degree, length), length) if degree else None
    if fitted and field.is_minimal_polynomial(fitted, top, bottom):
        return fitted
    return field.minimal_polynomial(field.element(top) * field.element(bottom).inverse())


def guessed_scalars(
    equations: Equations, scalars: Iterable[Scalar], length: int
) -> tuple[Field, dict[Scalar, Element]]:
    """A field that seems to hold the scalars, and what they seem to be."""
    slices = Tables(Circuit(equations), EXACT, length - 1).slices

    def series_of(unknown: int, order: int) -> fmpz_poly:
        rows = ([] if part is None else part.ravel().tolist() for part in slices[unknown])
        return fmpz_poly([sum(comb(j, order) * c for j, c in enumerate(row)) for row in rows])

    guess = guessed_field([series_of(*scalar) for scalar in scalars], length)
    return guess.field, dict(zip(scalars, guess.elements(), strict=True))


def solved(
    equations: Equations, plan: Plan, field: Field, guesses: dict[Scalar, Element]
) -> list[list[int]]:
    """Solve with these guesses of the scalars, check, and give the minimal polynomial."""
    constant, surds = field(constant_term(equations)), Surds(field)
    starts: dict[int, list[Element]] = {}
    for (unknown, order), guess in sorted(guesses.items()):
        _require_small(guess if order else guess - constant, 0)
        starts.setdefault(unknown, []).append(guess)
    solution = BlockSolution(equations, surds, guesses)
    for block in plan.blocks:
        solution.solve(plan.order_of(block))
        for unknown in block:
            value = solution.values[unknown]
            if not surds.starts_with(value, starts.get(unknown, [])):
                raise WrongGuess
            if equations[unknown].labels and not surds.is_regular(value):
                raise WrongGuess
    series = solution.values[0] - constant
    assert isinstance(series, Element), "it has no variable, and so no square root"
    return as_rows(field.minimal_polynomial(series))


def _require_small(element: Element, order: int) -> None:
    """It must vanish at z = 0 to more than this order."""
    if element and element.field.valuation(element) <= order:
        raise WrongGuess
