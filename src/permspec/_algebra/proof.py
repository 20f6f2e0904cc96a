"""The minimal polynomial of a system with at most one catalytic variable: guessed, then proved.

Write the variable as u = 1 + t. Spreading a factor then needs only its first Taylor coefficients
at t = 0, a division by a power of t, and derivatives. Call a series in z alone a *scalar*.

1. Choose scalars that, once known, leave each component's equations linear.
2. From the first terms, guess a field K that holds them all, and guess each as an element of K.
3. Solve the linear equations exactly, over K(t).
4. Check that the solution gives the guessed scalars back, and that it is a power series.

The system has only one solution in power series, so step 4 is a proof. A wrong guess can only
fail it. For the Catalan numbers, F(u) = 1 + z·u·(u·F(u) - F(1))/(u - 1), and the scalar is F(1):

>>> from permspec._grammar.catalytic import Equation, Factor, Term
>>> start = Equation(0, (Term(None, (Factor(1, ((0,),)),)),))
>>> catalan = Equation(1, (Term(None, ()), Term((1,), (Factor(1, ((0, 1),)),))))
>>> proved_polynomial([start, catalan], constant=1)
[[1, 0], [-1, 0], [0, 1]]
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import reduce
from math import comb
from operator import add, mul

from flint import fmpz_poly

from permspec._algebra.fitting import algebraic_relation, powers, relation
from permspec._algebra.function_field import Element, Field, T, WrongGuess, Z, lifted
from permspec._algebra.polynomials import OutOfReach, as_rows
from permspec._counting.semirings import EXACT
from permspec._counting.tables import Tables
from permspec._grammar.catalytic import Equations, Factor, variables
from permspec._grammar.circuit import Circuit
from permspec._grammar.components import strongly_connected

_LENGTHS = (48, 96, 192, 384, 768)
_MOST_DEGREE = 16
_CONSTANT = -1  # the key of a linear form's constant

_Scalar = tuple[int, int]  # an unknown, and a power of t
_Form = dict[int, Element]  # a linear form in the unknowns


def proved_polynomial(equations: Equations, constant: int = 0) -> list[list[int]]:
    """Entry [i][j] multiplies C^i z^j, where C counts the nonempty members, plus `constant`."""
    plan = Plan(equations)
    for length in _LENGTHS if plan.scalars else ():
        with suppress(WrongGuess):
            return plan.polynomial(*_guess(equations, plan.scalars, length), constant)
    if plan.scalars:
        raise OutOfReach(f"no guess from {_LENGTHS[-1]} terms could be proved")
    return plan.polynomial(_rationals(), {}, constant)


def _rationals() -> Field:
    return Field([fmpz_poly(), fmpz_poly([1])], fmpz_poly(), 1)


def _guess(
    equations: Equations, scalars: list[_Scalar], length: int
) -> tuple[Field, dict[_Scalar, Element]]:
    """A field that seems to hold the scalars. Its generator takes in each that is still outside."""
    slices = Tables(Circuit(equations), EXACT, length - 1).slices

    def series_of(unknown: int, order: int) -> fmpz_poly:
        rows = ([] if part is None else part.ravel().tolist() for part in slices[unknown])
        return fmpz_poly([sum(comb(j, order) * c for j, c in enumerate(row)) for row in rows])

    series = {scalar: series_of(*scalar) for scalar in scalars}
    generator, polynomial, basis = fmpz_poly(), None, [fmpz_poly([1])]
    found: dict[_Scalar, list[fmpz_poly] | None] = {}
    for number, scalar in enumerate(scalars, 1):
        found[scalar] = relation([*basis, series[scalar]], length)
        if found[scalar] is None:
            generator += series[scalar] * (number if polynomial else 1)
            polynomial = algebraic_relation(generator, length, min(_MOST_DEGREE, length // 8))
            if polynomial is None:
                raise WrongGuess
            basis, found = powers(generator, len(polynomial) - 2, length), {}
    field = Field(polynomial, generator, length) if polynomial else _rationals()
    guesses = {}
    for scalar in scalars:
        parts = found.get(scalar) or relation([*basis, series[scalar]], length)
        if parts is None or not parts[-1]:
            raise WrongGuess
        value = field(0)
        for part in reversed(parts[:-1]):
            value = value * field.generator + field(lifted(part))
        guesses[scalar] = value * field(-1, lifted(parts[-1]))
    return field, guesses


def _shape(factor: Factor) -> tuple[int, int]:
    """How many of a factor's arguments are 1, and how many are u."""
    (arguments,) = factor.arguments or [(0,)]
    return arguments.count(0), len(arguments) - arguments.count(0)


class Plan:
    """The scalars to guess, and then the `blocks` of unknowns to solve for, in order.

    Making one raises OutOfReach if the system is of a kind that this proof does not cover.
    """

    def __init__(self, equations: Equations) -> None:
        if variables(equations) > 1:
            raise OutOfReach(
                f"the system has {variables(equations)} catalytic variables, and such a series "
                "need not be algebraic"
            )
        self._equations = equations
        scalars: dict[_Scalar, None] = {}
        for members in strongly_connected([0], lambda v: [f.unknown for f in self._factors(v)]):
            for term in (term for unknown in members for term in equations[unknown].terms):
                inside = [factor for factor in term.factors if factor.unknown in members]
                for factor in inside:
                    if factor.arguments or len(inside) > 1:
                        scalars.update(
                            {(factor.unknown, k): None for k in range(_shape(factor)[0])}
                        )
        self.scalars, self._guessed = list(scalars), scalars.keys()
        self.blocks = list(strongly_connected(range(len(equations)), self._needs))
        for block in self.blocks:
            for term in (term for unknown in block for term in equations[unknown].terms):
                unsolved = [
                    f for f in term.factors if f.unknown in block and not self._is_guessed(f)
                ]
                if len(unsolved) > 1 or any(_shape(factor)[1] > 1 for factor in unsolved):
                    raise OutOfReach(
                        "the system is not linear in its series with a catalytic variable"
                    )

    def polynomial(
        self, field: Field, guesses: dict[_Scalar, Element], constant: int
    ) -> list[list[int]]:
        """Solve with these guesses, check, and give the minimal polynomial."""
        solution = _Solution(self._equations, field, guesses)
        for block in self.blocks:
            solution.solve(block)
        values = solution.values
        for (unknown, order), guess in guesses.items():
            if values[unknown].taylor(order) - guess or (guess and field.valuation(guess) < 0):
                raise WrongGuess
        if not all(field.is_regular(values[v]) for v, e in enumerate(self._equations) if e.labels):
            raise WrongGuess
        return as_rows(field.minimal_polynomial(values[0] + field(constant - 1)))

    def _factors(self, unknown: int) -> Iterator[Factor]:
        return (factor for term in self._equations[unknown].terms for factor in term.factors)

    def _is_guessed(self, factor: Factor) -> bool:
        ones, others = _shape(factor)
        return not others and (factor.unknown, ones - 1) in self._guessed

    def _needs(self, unknown: int) -> list[int]:
        return [factor.unknown for factor in self._factors(unknown) if not self._is_guessed(factor)]


class _Solution:
    """The unknowns as elements of K(t), given the scalars."""

    def __init__(self, equations: Equations, field: Field, guesses: dict[_Scalar, Element]) -> None:
        self.values: dict[int, Element] = {}
        self._equations, self._field, self._scalars = equations, field, dict(guesses)
        self._known: dict[Factor, _Form] = {}

    def solve(self, block: Iterable[int]) -> None:
        """Eliminate a block's unknowns, those with the fewest connections first."""
        forms = {unknown: self._right_side(unknown) for unknown in block}
        eliminated = []
        while forms:
            unknown = min(forms, key=lambda v: len(forms[v]) * sum(v in f for f in forms.values()))
            form = forms.pop(unknown)
            if unknown in form:
                scale = (self._field(1) - form.pop(unknown)).inverse()
                form = {key: scale * coefficient for key, coefficient in form.items()}
            for other in forms.values():
                if unknown in other:
                    _add_multiple(other, other.pop(unknown), form)
            eliminated.append((unknown, form))
        for unknown, form in reversed(eliminated):
            terms = [c if key == _CONSTANT else c * self.values[key] for key, c in form.items()]
            self.values[unknown] = reduce(add, terms)

    def _right_side(self, unknown: int) -> _Form:
        total = {_CONSTANT: self._field(0)}
        for point, factors in self._equations[unknown].terms:
            *scalars, last = sorted(map(self._spread, factors), key=len) or [
                {_CONSTANT: self._field(1)}
            ]
            weight = self._field(1 if point is None else Z * (1 + T) ** len(point))
            _add_multiple(total, reduce(mul, [form[_CONSTANT] for form in scalars], weight), last)
        return total

    def _spread(self, factor: Factor) -> _Form:
        """With k arguments, the divided difference of u^(k-1)·F(u) at them."""
        if factor in self._known:
            return self._known[factor]
        field, unknown, (ones, others) = self._field, factor.unknown, _shape(factor)
        lift = ones + others - 1

        def coefficient(k: int) -> Element:
            terms = (self._scalar(unknown, j) * field(comb(lift, k - j)) for j in range(k + 1))
            return reduce(add, terms)

        if not others:
            solved = unknown in self.values or (unknown, lift) in self._scalars
            if not solved:
                return {unknown: field(1), _CONSTANT: field(0)}
            value = coefficient(lift)
        else:
            head = reduce(
                add, [coefficient(k) * field(-(T**k), T**ones) for k in range(ones)], field(0)
            )
            scale = field((1 + T) ** lift, T**ones)
            if unknown not in self.values:
                return {unknown: scale, _CONSTANT: head}
            value = (self.values[unknown] * scale + head).derivative(others - 1)
        self._known[factor] = {_CONSTANT: value}
        return self._known[factor]

    def _scalar(self, unknown: int, order: int) -> Element:
        if (unknown, order) not in self._scalars:
            self._scalars[unknown, order] = self.values[unknown].taylor(order)
        return self._scalars[unknown, order]


def _add_multiple(total: _Form, scale: Element, form: _Form) -> None:
    for key, coefficient in form.items():
        total[key] = total[key] + scale * coefficient if key in total else scale * coefficient
