"""Choosing how to count: by series for few terms, by a recurrence for many."""

from functools import partial

from permspec._algebra import recurrence
from permspec._algebra.elimination import minimal_polynomial
from permspec._algebra.polynomials import OutOfReach
from permspec._algebra.tower import solve_levels
from permspec._core.isolation import attempt, isolated
from permspec._core.limits import require_memory
from permspec._counting.series import counts
from permspec._grammar.grammar import Grammar

_MANY = 600


def long_counts(levels: Grammar, n: int) -> list[int]:
    """The counts of a level grammar up to size n."""
    if n < _MANY:
        return counts(levels, n)
    first = counts(levels, 64)
    require_memory(first[-1].bit_length() / 64 * n * n / 8, f"{n:,} terms")
    found = attempt(partial(_recurrence, levels), n / 500, extend=False)
    if found is None:
        return isolated(partial(counts, levels, n))
    coefficients, start = found
    return recurrence.extend(coefficients, counts(levels, start - 1), n)


def _recurrence(levels: Grammar) -> tuple[list[list[int]], int] | None:
    try:
        polynomial = minimal_polynomial(levels, solve_levels(levels))
        return recurrence.derive(polynomial) if recurrence.is_small(polynomial) else None
    except OutOfReach:
        return None
