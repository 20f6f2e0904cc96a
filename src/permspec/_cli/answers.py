"""Each step of the chain as lines of text and as JSON, for its command and for the report."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from permspec._front.algebraic import AlgebraicSystem, Recurrence, text_lines
from permspec._front.av import Av
from permspec._front.generating_function import GeneratingFunction
from permspec._front.growth import Growth
from permspec._perms.perm import Perm
from permspec._perms.subject import as_lists
from permspec._render import algebra
from permspec._render.text import plural, wrapped

WITNESS_SIZE = 12

_LONG = 400  # coefficients


def simples_json(members: Av, witness_size: int = WITNESS_SIZE) -> dict[str, Any]:
    """The verdict, with the simples or a witness."""
    verdict = members.finiteness()
    return {
        "finite": verdict.finite,
        "family": verdict.family,
        "simples": as_lists(members.simples()) if verdict.finite else None,
        "witness": None if verdict.finite else list(verdict.witness(witness_size)),
    }


def simples_lines(answer: dict[str, Any], most: int | None = None) -> Iterator[str]:
    """The verdict, and then the first `most` simples, one a line."""
    if not answer["finite"]:
        yield f"infinitely many simples: {answer['family']}"
        yield f"witness: {Perm(answer['witness'])}"
        return
    simples = answer["simples"]
    sizes = [f"{count:,} of size {size}," for size, count in Counter(map(len, simples)).items()]
    heading = f"finitely many simples: {' '.join(sizes)[:-1] or 'none'}"
    if most is None:
        yield heading
        yield from (str(Perm(word)) for word in simples)
    elif simples:
        shown = [f"{Perm(word)}," for word in simples[:most]]
        shown[-1] = f"{shown[-1]} … ({len(simples):,} in all)" if simples[most:] else shown[-1][:-1]
        yield from wrapped(heading.split())
        yield from wrapped(shown)
    else:
        yield heading


def system_json(system: AlgebraicSystem | None) -> dict[str, Any] | None:
    """A system of equations."""
    return None if system is None else {"equations": system.equations, "legend": system.legend}


def _recurrence(function: GeneratingFunction, full: bool) -> Recurrence | None:
    """Past degree 4 a recurrence takes seconds and fills pages, so it waits for `full`."""
    return function.recurrence if full or (function.degree or 0) <= 4 else None


def gf_json(function: GeneratingFunction, full: bool = False) -> dict[str, Any]:
    """The generating function. The system is given only if nothing else is within reach."""
    last_resort = function.polynomial is None and function.tower is None
    recurrence = _recurrence(function, full)
    return {
        "polynomial": function.polynomial,
        "closed_form": function.closed_form,
        "degree": function.degree,
        "note": function.note,
        "tower": system_json(function.tower),
        "system": system_json(function.system if last_resort else None),
        "recurrence": recurrence and vars(recurrence),
    }


def gf_lines(function: GeneratingFunction, full: bool) -> Iterator[str]:
    """The closed form or the tower, the minimal polynomial, and the recurrence.

    The last two can fill pages, so long ones wait for `full`.
    """
    polynomial, tower = function.polynomial, function.tower
    if function.closed_form:
        yield f"C = {function.closed_form}"
    if polynomial is None:
        yield str(function.note)
    elif sum(map(len, polynomial)) > _LONG and not full and (tower or function.closed_form):
        yield f"the minimal polynomial has degree {function.degree}; --full prints it"
    elif function.degree != 1:
        yield f"minimal polynomial, of degree {function.degree}:"
        yield from text_lines((algebra.equation(polynomial), 0))
    if tower and (len(tower) > 1 or polynomial is None):
        yield f"tower of {plural(len(tower), 'equation')}:"
        yield str(tower)
    elif polynomial is None:
        yield "so is a tower; the positive system:"
        yield str(function.system)
    if recurrence := _recurrence(function, full):
        order = len(recurrence.coefficients) - 1
        if full or sum(map(len, recurrence.coefficients)) <= _LONG:
            yield f"recurrence, of order {order}:"
            yield str(recurrence)
        else:
            yield f"the recurrence has order {order}; --full prints it"


def growth_json(growth: Growth) -> dict[str, Any]:
    """The growth. `bounds` repeats `interval` as strings, for readers that round numbers."""
    return vars(growth) | {
        "interval": growth.bounds,
        "bounds": list(map(str, growth.bounds)),
        "polynomial": growth.polynomial and list(map(str, growth.polynomial)),
    }


def growth_lines(members: Av, growth: Growth) -> Iterator[str]:
    """The growth, and what it means for the whole class if this is a subclass."""
    yield from str(growth).splitlines()
    if members._subject.max_simple_size:
        yield "this rate is a lower bound for that of the whole class"
