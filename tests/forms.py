"""An independent check of an asymptotic form against exact counts."""

import math


def discrepancy(growth, counts):
    """How far count / (constant · rate^n · n^exponent) is from 1, at a quarter of n and at n."""

    def ratio(n):
        form = math.log(growth.constant) + n * math.log(growth.rate) + growth.exponent * math.log(n)
        return math.exp(math.log(counts[n]) - form)

    return abs(ratio((len(counts) - 1) // 4) - 1), abs(ratio(len(counts) - 1) - 1)


def agrees(growth, counts):
    """Whether the ratio is 1, or is closing in on 1 as n^(-1/4) does or faster."""
    early, late = discrepancy(growth, counts)
    return late < 1e-3 or late < min(0.75 * early, 0.5)
