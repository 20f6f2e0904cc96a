"""A positive grammar as flat arrays, which is how the samplers' kernels read it."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from permspec._core.kernels import Ints
from permspec._perms.words import inverse
from permspec._specification.grammar import Grammar


class Arrays(NamedTuple):
    """The rules of variable v are the numbers from `first_rule[v]` up to `first_rule[v + 1]`.

    Rule r multiplies `left[r]` by `right[r]`. For a restriction it stands for the roots from
    `first_root[r]` up to `first_root[r + 1]`. Root t has its children, from the lowest to the
    highest, in `climb[first_child[t] : first_child[t + 1]]`.
    """

    first_rule: Ints
    left: Ints
    right: Ints
    first_root: Ints
    first_child: Ints
    climb: Ints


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
    )
    return Arrays(*(np.array(column, np.int64) for column in columns))
