"""Checks that several topics share."""

import math
from collections import Counter
from contextlib import suppress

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
