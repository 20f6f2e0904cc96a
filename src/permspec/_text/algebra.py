"""Generating functions as formulas: the positive system, polynomials and closed forms."""

from collections import Counter
from collections.abc import Callable
from itertools import count
from math import prod
from typing import NamedTuple

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from permspec._core.limits import checkpoint
from permspec._grammar.grammar import ONE, START, Grammar, Z
from permspec._substitution.following import Refined
from permspec._text.equations import TEXT
from permspec._text.formula import Equality, Formula, Root, add, over, polynomial, power, times

_MOST_INLINED = 12  # a node of the diagram with more monomials gets a name

_Monomials = Counter[tuple[int, ...]]


class Formulas(NamedTuple):
    """Equations, and for each unknown that counts a restriction, that restriction."""

    equalities: list[Equality]
    legend: dict[str, str]
    remark: str = ""


def mark_names(marks: int) -> list[str]:
    """The symbols that mark so many statistics."""
    return ["t"] if marks == 1 else [f"t{number}" for number in range(1, marks + 1)]


def positive_system(grammar: Grammar, has_empty: bool, marks: int = 0) -> Formulas:
    """One equation for each restriction, and one for each large node of the diagram."""
    symbols = {Z: "z"} | {v: f"C{v - START}" for v in grammar.names}
    ts = range(len(grammar.rules), len(grammar.rules) + marks)  # as further variables
    symbols |= dict(zip(ts, mark_names(marks), strict=True))
    if not has_empty:
        symbols[START] = "C"
    expanded: dict[int, _Monomials] = {v: Counter({(v,): 1}) for v in symbols}
    expanded[ONE] = Counter({(): 1})

    def expand(variable: int) -> _Monomials:
        checkpoint()
        total: _Monomials = Counter()
        for index, (coefficient, a, b) in enumerate(grammar.rules[variable]):
            powers = zip(ts, grammar.marks.get((variable, index), ()), strict=False)
            marked = tuple([t for t, exponent in powers for _ in range(exponent)])
            for first, x in expanded[a].items():
                for second, y in expanded[b].items():
                    total[tuple(sorted(first + second + marked))] += coefficient * x * y
        return total

    named: dict[int, _Monomials] = {}
    for variable in range(START + len(grammar.names), len(grammar.rules)):
        if variable in symbols:
            continue
        expanded[variable] = expand(variable)
        if len(expanded[variable]) > _MOST_INLINED:
            symbols[variable] = f"N{len(named) + 1}"
            named[variable], expanded[variable] = expanded[variable], Counter({(variable,): 1})
    equalities: list[Equality] = [("C", add([1, symbols[START]]))] if has_empty else []
    for variable, monomials in ({v: expand(v) for v in grammar.names} | named).items():
        terms = [
            times(ways, *(power(symbols[v], k) for v, k in Counter(monomial).items()))
            for monomial, ways in monomials.items()
        ]
        equalities.append((symbols[variable], add(terms)))
    legend = {symbols[v]: TEXT.restriction(name) for v, name in grammar.names.items()}
    for variable, name in grammar.names.items():
        if isinstance(name, Refined) and name.note:
            legend[symbols[variable]] += f" ({name.note})"
    return Formulas(equalities, legend)


def equation(rows: list[list[int]]) -> Formula:
    """The minimal polynomial, in falling powers of C."""
    terms = [times(factored(fmpz_poly(row)), power("C", i)) for i, row in enumerate(rows)]
    return add(reversed(terms))


def marked_parts(rows: list[list[list[int]]]) -> list[Formula]:
    """The coefficient of each power of C, where [i][j][k] multiplies C^i z^j t^k."""
    return [
        add(times(factored(fmpz_poly(own), "t"), power("z", j)) for j, own in enumerate(row))
        for row in rows
    ]


def marked_root(
    rows: list[list[list[int]]], series: Callable[[int, int], fmpz_poly]
) -> Formula | None:
    """The root of a quadratic in C, z and t, given its `series(t, length)` in z at any whole t.

    None if the square root is not 1 at z = 0, since its sign could then change with t.
    """
    ring = fmpz_mpoly_ctx.get(("z", "t"), "lex")
    c, b, a = (
        ring.from_dict({(j, k): x for j, own in enumerate(row) for k, x in enumerate(own) if x})
        for row in rows
    )
    discriminant = b * b - 4 * a * c
    square = prod((f for f, k in discriminant.factor()[1] if k % 2), start=ring.constant(1))
    if square.subs({"z": 0}) not in (1, -1):
        return None
    square *= square.subs({"z": 0})
    scale = (discriminant / square).sqrt()
    first = int(min(j for j, _ in scale.monoms()))
    t = next(t for t in count(1) if scale.subs({"t": t})[first, 0])
    at_t = [
        fmpz_poly([own.subs({"t": t})[j, 0] for j in range(first + 1)]) for own in (a, b, scale)
    ]
    if (2 * at_t[0] * series(t, first + 1) + at_t[1])[first] * at_t[2][first] < 0:
        scale = -scale
    common = b.gcd(scale).gcd(2 * a)
    common *= 1 if (2 * a / common).coeffs()[-1] > 0 else -1
    root = times(_in_z_and_t(scale / common), Root(_in_z_and_t(square)))
    return over(add([_in_z_and_t(-b / common), root]), _in_z_and_t(2 * a / common))


def _in_z_and_t(part: fmpz_mpoly) -> Formula:
    in_z, in_t = (range(int(degree) + 1) for degree in part.degrees())
    return marked_parts([[[int(part[j, k]) for k in in_t] for j in in_z]])[0]


def closed_form(rows: list[list[int]], counts: Callable[[int], list[int]]) -> Formula:
    """The root of a minimal polynomial of degree 1 or 2 whose series has these counts."""
    if len(rows) == 2:
        return over(factored(-fmpz_poly(rows[0])), factored(fmpz_poly(rows[1])))
    c, b, a = map(fmpz_poly, rows)
    discriminant = b * b - 4 * a * c
    square = prod((f for f, k in discriminant.factor()[1] if k % 2), start=fmpz_poly([1]))
    square *= 1 if square[0] > 0 else -1
    scale = (discriminant / square).sqrt()
    # 2aC + b is ±scale·√square, so its first nonzero term tells the branch.
    first = next(k for k, coefficient in enumerate(scale.coeffs()) if coefficient)
    if (2 * a * fmpz_poly(counts(first)) + b)[first] * scale[first] < 0:
        scale = -scale
    common = b.gcd(scale).gcd(2 * a)
    common *= _sign(common)
    root = times(factored(scale / common), Root(_in_z(square)))
    return over(add([_in_z(-b / common), root]), factored(2 * a / common))


def algebraic_number(minimal: tuple[int, ...], value: float) -> Formula | None:
    """The root near `value` in radicals, if the degree is 1 or 2."""
    if len(minimal) != 3:
        return over(-minimal[0], minimal[1]) if len(minimal) == 2 else None
    c, b, a = minimal
    found = fmpz(b * b - 4 * a * c).factor_smooth()
    scale = prod(int(prime) ** (exponent // 2) for prime, exponent in found)
    common = int(fmpz(b).gcd(scale).gcd(2 * a))
    sign = 1 if 2 * a * value + b > 0 else -1
    root = times(sign * scale // common, Root((b * b - 4 * a * c) // scale**2))
    return over(add([-b // common, root]), 2 * a // common)


def _sign(part: fmpz_poly) -> int:
    """The sign of the lowest term."""
    return -1 if next((c for c in part.coeffs() if c), 0) < 0 else 1


def _in_z(part: fmpz_poly, symbol: str = "z") -> Formula:
    return polynomial([int(coefficient) for coefficient in part.coeffs()], symbol)


def factored(part: fmpz_poly, symbol: str = "z") -> Formula:
    """A polynomial as a product, each factor starting with a positive term."""
    content, found = part.factor()
    found = sorted(
        found, key=lambda pair: (pair[0].degree(), abs(pair[0][0]), pair[0].height_bits())
    )
    signs = (_sign(factor) ** k for factor, k in found)
    powers = (power(_in_z(factor * _sign(factor), symbol), k) for factor, k in found)
    return times(int(content), *signs, *powers)
