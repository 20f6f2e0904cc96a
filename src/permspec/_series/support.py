"""Which sizes occur, read from a positive grammar with no empty variable."""

import math
from dataclasses import dataclass

from permspec._core.limits import checkpoint
from permspec._specification.grammar import ONE, Component, Grammar, Z


@dataclass(frozen=True)
class Support:
    """Variable v has sizes from `least[v]` to `most[v]`, which differ by multiples of `period[v]`.

    An empty START has an infinite least size.
    """

    least: dict[int, float]
    most: dict[int, float]
    period: dict[int, int]


def support_of(grammar: Grammar) -> Support:
    """The support of each variable."""
    support = Support({ONE: 0, Z: 1}, {ONE: 0, Z: 1}, {ONE: 0, Z: 0})
    least, most, period = support.least, support.most, support.period
    for body, heads, _ in grammar.components:
        members = body + heads
        least.update(dict.fromkeys(members, math.inf))
        period.update(dict.fromkeys(members, 0))
        for _ in range(len(heads) + 2):  # a smallest member passes through each head once at most
            checkpoint()
            for v in members:
                least[v] = min(
                    (least[a] + least[b] for _, a, b in grammar.rules[v]), default=math.inf
                )
        for _ in range(len(heads) + 2):
            for v in members:
                for _, a, b in grammar.rules[v]:
                    gap = int(least[a] + least[b] - least[v])
                    period[v] = math.gcd(period[v], period[a], period[b], gap)
        for v in members:
            sizes = (most[a] + most[b] for _, a, b in grammar.rules[v])
            most[v] = math.inf if heads else max(sizes, default=0)
    return support


def is_aperiodic(grammar: Grammar) -> bool:
    """Whether no component can turn singular off the positive axis as early as on it.

    That holds when the sizes added along each component's cycles have no common divisor.
    """
    support = support_of(grammar)
    return all(_cycle_period(grammar, c, support) == 1 for c in grammar.components if c.heads)


def _cycle_period(grammar: Grammar, component: Component, support: Support) -> int:
    inside = {*component.body, *component.heads}
    reached, depth, period = component.heads[:1], {component.heads[0]: 0}, 0
    for variable in reached:  # the list grows meanwhile
        for _, a, b in grammar.rules[variable]:
            for inner, other in ((a, b), (b, a)):
                if inner in inside:
                    distance = depth[variable] + int(support.least[other])
                    if inner not in depth:
                        depth[inner] = distance
                        reached.append(inner)
                    period = math.gcd(period, distance - depth[inner], support.period[other])
    return period
