"""A positive grammar as flat arrays, which is how the samplers' kernels read it."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from permspec._core.kernels import Ints
from permspec._perms.words import SKEW, SUM, inverse
from permspec._specification.grammar import Grammar
from permspec._specification.system import Restriction

NODE, MIXED, RISING, FALLING = range(4)  # a node of the diagram, or a restriction of some shape


class Arrays(NamedTuple):
    """The rules of variable v are the numbers from `first_rule[v]` up to `first_rule[v + 1]`.

    Rule r multiplies `left[r]` by `right[r]`. For a restriction it stands for the roots from
    `first_root[r]` up to `first_root[r + 1]`. Root t has its children, from the lowest to the
    highest, in `climb[first_child[t] : first_child[t + 1]]`. `kinds` says what each variable is.
    """

    first_rule: Ints
    left: Ints
    right: Ints
    first_root: Ints
    first_child: Ints
    climb: Ints
    kinds: Ints


def arrays_of(grammar: Grammar) -> Arrays:
    """The arrays of a specification's grammar."""
    rules = [rule for own in grammar.rules for rule in own]
    groups = [
        group
        for variable, own in enumerate(grammar.rules)
        for group in grammar.roots.get(variable, [[]] * len(own))
    ]
    roots = [root for group in groups for root in group]
    columns = (
        [0, *accumulate(map(len, grammar.rules))],
        [rule[1] for rule in rules],
        [rule[2] for rule in rules],
        [0, *accumulate(map(len, groups))],
        [0, *accumulate(map(len, roots))],
        [position - 1 for root in roots for position in inverse(root)],
        [_kind(grammar.names.get(variable)) for variable in range(len(grammar.rules))],
    )
    return Arrays(*(np.array(column, np.uint32) for column in columns))


def _kind(restriction: Restriction | None) -> int:
    if restriction is None:
        return NODE
    return RISING if SKEW in restriction.avoid else FALLING if SUM in restriction.avoid else MIXED
