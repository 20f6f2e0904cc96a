"""The recursive sampler: a member of an exact size, from a table of weights."""

import numpy as np

from permspec._core.errors import LimitExceeded
from permspec._core.kernels import Flags, Floats, Ints, Kernel
from permspec._sampling.arrays import FALLING, NODE, RISING, Arrays
from permspec._specification.grammar import START

_POINTS_PER_CHUNK = 1 << 17
_MOST_RESTARTS = 200


def rows_per_chunk(n: int) -> int:
    """How many rows share a generator. It depends on n alone, so no thread can change a result."""
    return max(1, _POINTS_PER_CHUNK // n)


def draw(
    arrays: Arrays, factors: Floats, table: Floats, rows: Ints, rng: np.random.Generator
) -> None:
    """Fill each of `rows` with a uniform member."""
    step = rows_per_chunk(rows.shape[1])
    calls = [
        (rows[start : start + step], fork(rng), table, factors, *arrays)
        for start in range(0, len(rows), step)
    ]
    if not all(_fill.map(20 * rows.size, calls)):
        raise LimitExceeded("floating point cannot reach this size; ask for an exact sample")


def fork(rng: np.random.Generator) -> np.random.Generator:
    """An independent generator, seeded from `rng`."""
    return seeded(rng.integers(2**63, size=2))


def seeded(seed: Ints) -> np.random.Generator:
    """The fastest of NumPy's generators."""
    return np.random.Generator(np.random.SFC64(seed))


@Kernel
def _fill(
    rows: Ints,
    rng: np.random.Generator,
    table: Floats,
    factors: Floats,
    first_rule: Ints,
    left: Ints,
    right: Ints,
    first_root: Ints,
    first_child: Ints,
    climb: Ints,
    kinds: Ints,
    stop: Flags,
) -> bool:
    """Give each child its square (position, least value, size), so that no tree is built.

    A draw that rounding leaves without a choice starts its row again. Only a whole derivation
    is ever kept, so every row is a member.
    """
    n = rows.shape[1]
    stack = np.empty((n, 4), np.uint32)  # restriction, position, least value and size
    children = np.empty((n, 3), np.uint32)  # restriction, position and size
    row = restarts = 0
    while row < len(rows) and restarts < _MOST_RESTARTS:
        stack[0, 0], stack[0, 1], stack[0, 2], stack[0, 3] = START, 0, 1, n
        rows[row, 0] = 1
        depth, lost = int(n > 1), False
        while depth and not lost:
            if stop[0]:
                return False
            depth -= 1
            variable, position = stack[depth, 0], stack[depth, 1]
            low, size = stack[depth, 2], stack[depth, 3]
            if kinds[variable] >= RISING:
                for i in range(size):
                    rows[row, position + i] = low + (
                        size - 1 - i if kinds[variable] == FALLING else i
                    )
                continue

            # What is left of the number that chooses the rule goes on to split off the first child.
            rule, last = first_rule[variable], first_rule[variable + 1] - 1
            target = rng.random() * table[variable, size]
            while rule < last and target >= factors[rule] * table[left[rule], size]:
                target -= factors[rule] * table[left[rule], size]
                rule += 1
            root, alike = first_root[rule], first_root[rule + 1] - first_root[rule]
            if alike > 1:
                root += int(rng.random() * alike)
            node, arity, scale = (
                left[rule],
                first_child[root + 1] - first_child[root],
                factors[rule],
            )

            for child in range(arity):
                part, restriction = size, node
                if kinds[node] == NODE:
                    if child:
                        target, scale = rng.random() * table[node, size], 1.0
                    first, last = first_rule[node], first_rule[node + 1]
                    turn, turns = 0, 1 if child == arity - 1 else size - 1
                    while target >= 0 and turn < turns:
                        if child < arity - 1:  # sizes from both ends inwards
                            part = size - 1 - (turn >> 1) if turn & 1 else 1 + (turn >> 1)
                        for rule in range(first, last):
                            rest = table[right[rule], size - part]
                            target -= scale * factors[rule] * table[left[rule], part] * rest
                            if target < 0:
                                restriction, node = left[rule], right[rule]
                                break
                        turn += 1
                    if target >= 0:
                        lost = True
                        break
                children[child, 0], children[child, 1] = restriction, position
                children[child, 2] = part
                position, size = position + part, size - part

            for height in range(0 if lost else arity):
                child = climb[first_child[root] + height]
                stack[depth, 0], stack[depth, 1] = children[child, 0], children[child, 1]
                stack[depth, 2], stack[depth, 3] = low, children[child, 2]
                rows[row, children[child, 1]] = low  # final, if the child is a point
                depth += int(children[child, 2] > 1)
                low += children[child, 2]
        row, restarts = (row, restarts + 1) if lost else (row + 1, 0)
    return row == len(rows)
