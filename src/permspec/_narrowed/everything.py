"""All permutations, for a set that no other method narrows down.

>>> [rows.tolist() for rows in permutations_of(3)]
[[[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]]
"""

from collections.abc import Iterator
from functools import cache
from itertools import permutations

import numpy as np

from permspec._core.kernels import Ints

_TAIL = 9  # the last entries, all of whose orders make one batch


def permutations_of(n: int) -> Iterator[Ints]:
    """In the order of a dictionary, a batch at a time."""
    head, values = max(n - _TAIL, 0), range(1, n + 1)
    orders = _orders(n - head)
    for start in permutations(values, head):
        rows = np.empty((len(orders), n), np.int32)
        rows[:, :head] = start
        rows[:, head:] = np.setdiff1d(values, start)[orders]
        yield rows


@cache
def _orders(size: int) -> Ints:
    """Those of 0, 1, ..., size - 1."""
    if not size:
        return np.empty((1, 0), np.uint8)
    rest = _orders(size - 1)
    parts = [np.insert(rest + (rest >= first), 0, first, axis=1) for first in range(size)]
    return np.concatenate(parts)
