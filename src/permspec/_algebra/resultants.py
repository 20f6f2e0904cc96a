"""The minimal polynomial of any grammar, perhaps with a parameter t, by resultants.

The unknowns go one by one, the cheapest first. For the binary trees the result is z - C + C²:

>>> trees = Grammar([[], [], [(1, Z, ONE), (1, START, START)]], {START: "C"})
>>> eliminated(trees)
[[[0], [1]], [[-1], [0]], [[1], [0]]]
"""

import math
from operator import mul

from flint import fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from permspec._algebra.branches import Branches
from permspec._algebra.polynomials import OutOfReach, unknowns
from permspec._core.limits import checkpoint
from permspec._grammar.evaluation import Values, evaluate
from permspec._grammar.grammar import ONE, START, Grammar, Z

_T, _C = 1, 2  # variables of the ring, after z
_SOME_T = 1_000_003  # what is nonzero at one value of t is nonzero
_MOST_TERMS, _MOST_UNKNOWNS = 20_000, 600


def eliminated(grammar: Grammar, constant: int = 0) -> list[list[list[int]]]:
    """Entry [i][j][k] multiplies C^i z^j t^k, where C is the series of START plus `constant`."""
    members = [variable for own in grammar.components for variable in own.body + own.heads]
    named = [START, *(v for v in members if v in grammar.names and v != START)]
    if len(named) > _MOST_UNKNOWNS:
        raise OutOfReach(f"the system has {len(named):,} unknowns")
    gens = list(fmpz_mpoly_ctx.get(("x", _C + len(named)), "lex").gens())
    t, at_some_t, grammar = len(grammar.rules), grammar.at([_SOME_T]), grammar.at([gens[_T]])
    meaning = dict(enumerate([t, *named], _T))
    values: Values = {v: gens[i] for i, v in meaning.items()} | {ONE: gens[0] ** 0, Z: gens[0]}
    for variable in members:
        if variable not in values:
            values[variable] = evaluate(grammar, variable, values, mul)
    branches = Branches(at_some_t, {t: fmpz_poly([_SOME_T])}, _MOST_TERMS)

    def last_equation(linear_first: bool) -> fmpz_mpoly:
        equations = [evaluate(grammar, v, values, mul) - values[v] for v in named]
        while len(equations) > 1:
            unknown, pivot = _cheapest(equations, linear_first)
            equations = [
                branches.resultant(own, pivot, unknown, meaning)
                for own in equations
                if own is not pivot
            ]
        minimal = branches.minimal(equations[0], _C, meaning)
        if max(unknowns(minimal)) > _C:
            raise OutOfReach("the elimination left an unknown")
        return minimal

    try:
        minimal = last_equation(linear_first=True)
    except OutOfReach:
        minimal = last_equation(linear_first=False)
    gens[_C] -= constant
    return _as_rows(minimal.compose(*gens))


def _cheapest(equations: list[fmpz_mpoly], linear_first: bool) -> tuple[int, fmpz_mpoly]:
    """An unknown and the equation to remove it by: from the bottom of the grammar up, and small."""
    checkpoint()
    uses: dict[int, list[tuple[int, fmpz_mpoly]]] = {}
    for equation in equations:
        for unknown, degree in enumerate(equation.degrees()):
            if unknown > _C and degree > 0:
                uses.setdefault(unknown, []).append((int(degree), equation))
    if not uses:
        raise OutOfReach("the elimination lost an equation")
    options = [(unknown, degree, pivot) for unknown, own in uses.items() for degree, pivot in own]

    def cost(option: tuple[int, int, fmpz_mpoly]) -> tuple[float, ...]:
        unknown, degree, pivot = option
        others = [(k, other) for k, other in uses[unknown] if other is not pivot]
        terms = sum(len(other) ** degree * len(pivot) ** k for k, other in others)
        own = unknowns(pivot)
        height = math.inf if _C in own else max(own)
        return linear_first and degree > 1, height, degree, terms

    unknown, _, pivot = min(options, key=cost)
    return unknown, pivot


def _as_rows(polynomial: fmpz_mpoly) -> list[list[list[int]]]:
    """The lowest term of the highest power of C is made positive."""
    terms = {(int(e[_C]), int(e[0]), int(e[_T])): int(c) for e, c in polynomial.terms()}
    in_c, in_z, in_t = (max(powers) + 1 for powers in zip(*terms, strict=True))
    sign = 1 if terms[min(key for key in terms if key[0] == in_c - 1)] > 0 else -1
    return [
        [[sign * terms.get((i, j, k), 0) for k in range(in_t)] for j in range(in_z)]
        for i in range(in_c)
    ]
