"""Checks that several topics share."""

import math
from collections import Counter
from contextlib import suppress
from math import prod

from flint import fmpz_poly

from permspec import InputError


def fits(observed, expected):
    """A chi-square test that a true distribution fails about once in 30,000 times."""
    statistic = sum((o - e) ** 2 / e for o, e in zip(observed, expected, strict=True))
    freedom = len(expected) - 1
    spread = 2 / (9 * freedom)  # Wilson and Hilferty's normal approximation
    return (statistic / freedom) ** (1 / 3) < 1 - spread + 4 * math.sqrt(spread)


def is_uniform(drawn, population):
    tally = Counter(map(tuple, drawn))
    assert tally.keys() <= set(population)
    return fits([tally[p] for p in population], [len(drawn) / len(population)] * len(population))


def at(rows, counts):
    """The polynomial at the series, as far as the counts fix it."""
    series, total = fmpz_poly(counts), fmpz_poly()
    for row in reversed(rows):
        total = total.mul_low(series, len(counts)) + fmpz_poly(row)
    return total.truncate(len(counts))


def by_each_method(job):
    found = []
    for method in ("compact", "reading", "prefix", "listing"):
        with suppress(InputError):
            found.append(job(method))
    return found


def vanishes_on(polynomial, rows):
    """Whether a polynomial in C, z and the marks has the series of these rows for a root."""

    def value(nested, point):
        return (
            sum(value(own, point[1:]) * point[0] ** k for k, own in enumerate(nested))
            if point
            else nested
        )

    point = (1009, 10**40 + 1, 10**300 + 7)[: len(next(key for row in rows for key in row))]
    series = fmpz_poly([sum(c * prod(map(pow, point, k)) for k, c in row.items()) for row in rows])
    total = fmpz_poly()
    for part in reversed(polynomial):
        total = total * series + fmpz_poly([value(own, point) for own in part])
    return total.truncate(len(rows)) == 0 and any(value(own, point) for own in polynomial[-1])
