"""The recursive sampler of a catalytic system, on tables of logarithms."""

import math
from typing import NamedTuple

import numpy as np

from permspec._core.compiling import helper
from permspec._core.kernels import Flags, Floats, Ints, Kernel
from permspec._counting.semirings import LOGARITHMS
from permspec._counting.tables import Tables
from permspec._grammar.catalytic import EMPTY_OVER, EMPTY_UNDER, KINDS, LONE, PIECE, TERM
from permspec._grammar.circuit import NOWHERE, Circuit, Product, Shifted, Spread, Sum, Wire
from permspec._sampling.circuit_ranking import CircuitRanking
from permspec._sampling.randomness import chunks
from permspec._sampling.recursive import MOST_RESTARTS, out_of_range
from permspec._sampling.sampler import Sampler

_SUM, _PRODUCT, _SPREAD, _SHIFTED = range(4)  # the kinds of node
# The columns of each array. The last name of each starts one column for each axis.
_KIND, _FIRST_WIRE, _END_WIRE, _SOURCE, _TARGET, _LATER, _RANK = range(7)  # of a node
_NODE, _USED, _TERM, _HAS_POINT, _AXES = range(5)  # of a wire
_START, _SHAPE = range(2)  # of a box
_AT, _SIZE, _PLACE, _EXPONENTS = range(4)  # of a state on the stack
_ABSENT = -1  # for a place in `entries`, where the count is 0
_NO_TOKEN, _NO_CHOICE = -1, -2


class _Flat(NamedTuple):
    """A circuit and its tables as arrays. A node's wires are consecutive rows of `wires`.

    _USED has a bit for each axis that the wire reaches. `shifts[wire, axis]` is what a term's
    point, or a shift, adds to that exponent. `boxes[node, size]` finds that slice in `entries`.
    """

    nodes: Ints
    wires: Ints
    shifts: Ints
    boxes: Ints
    entries: Floats


class CircuitSampler(Sampler):
    """Draws a circuit's derivations. A method says how they become permutations."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._flat: _Flat | None = None

    def _new_ranking(self, n: int) -> CircuitRanking:
        return CircuitRanking(self._circuit, n)

    def _has_members(self, n: int) -> bool:
        return bool(self._tables(n).boxes[0, n, _START] != _ABSENT)

    def _draw(self, rows: Ints, rng: np.random.Generator) -> None:
        flat, parts = self._tables(rows.shape[1]), list(chunks(rows, rng))
        found = _derive.map(100 * rows.size, [(*part.shape, own, *flat) for part, own in parts])
        if not all(ends[-1] for _, ends in found):
            raise out_of_range()
        self._assemble([(*pair, part) for pair, (part, _) in zip(found, parts, strict=True)])

    def _tables(self, n: int) -> _Flat:
        if self._flat is None or self._flat.boxes.shape[1] <= n:
            self._flat = None
            self._flat = _flatten(Tables(self._circuit, LOGARITHMS, n))
        return self._flat


def _flatten(tables: Tables) -> _Flat:
    width = max(node.rank for node in tables.circuit.nodes) + 1
    nodes: list[tuple[int, ...]] = []
    wires: list[list[int]] = []
    shifts: list[list[int]] = []

    def add(wire: Wire, term: int = 0, point: tuple[int, ...] | None = None) -> None:
        row = [wire.node, sum(1 << axis for axis in wire.axes), term, point is not None, *wire.axes]
        shifts.append([(point or ()).count(axis) for axis in range(width)])
        wires.append(row + [0] * (_AXES + width - len(row)))

    for node in tables.circuit.nodes:
        first, kind, source, target, later = len(wires), _SUM, 0, 0, 0
        if isinstance(node, Sum):
            for term, point, wire, _ in node.parts:
                add(wire, term, point)
        elif isinstance(node, Product):
            kind, later = _PRODUCT, node.later
            add(node.first)
            add(node.rest)
        elif isinstance(node, Spread):
            kind, source, target = _SPREAD, node.source, node.target
            add(node.inner)
        elif isinstance(node, Shifted):
            kind = _SHIFTED
            add(node.inner)
            shifts[-1][: node.rank] = node.shifts
        nodes.append((kind, first, len(wires), source, target, later, node.rank))
    boxes = np.full((len(nodes), tables.n + 1, _SHAPE + width), _ABSENT, np.int64)
    entries = np.empty(sum(part.size for own in tables.slices for part in own if part is not None))
    start = 0
    for number, own in enumerate(tables.slices):
        for size, part in enumerate(own):
            if part is not None:
                boxes[number, size, : _SHAPE + part.ndim] = start, *part.shape
                entries[start : start + part.size] = part.ravel()
                start += part.size
        own.clear()
    node_rows, wire_rows, shift_rows = (np.array(rows, np.int64) for rows in (nodes, wires, shifts))
    return _Flat(node_rows, wire_rows, shift_rows, boxes, entries)


@Kernel
def _derive(
    k: int,
    n: int,
    rng: np.random.Generator,
    nodes: Ints,
    wires: Ints,
    shifts: Ints,
    boxes: Ints,
    entries: Floats,
    stop: Flags,
) -> tuple[Ints, Ints]:
    """k derivations of size n, end to end, and where each ends.

    The choices are those of `CircuitRanking`. Each takes shares of the state's count from a random
    number, until that runs out. A draw that rounding leaves without a choice starts again.
    """
    width = wires.shape[1] - _AXES
    out, ends = np.empty(4 * k * n, np.int32), np.zeros(k, np.int64)
    stack = np.zeros((n + 2, _EXPONENTS + width), np.int64)
    own = np.zeros(width, np.int64)  # the exponents of the state in hand
    mine, theirs = own.copy(), own.copy()  # those of its first child, and of its second

    def place_of(wire: int, size: int, exponents: Ints) -> int:
        """Where the entry at the far end of a wire is."""
        node = wires[wire, _NODE]
        for axis in range(width):
            if exponents[axis] < 0 or (exponents[axis] and not _has(wires[wire, _USED], axis)):
                return _ABSENT
        offset, start = 0, int(boxes[node, size, _START])
        for axis in range(nodes[node, _RANK]):
            exponent, side = exponents[wires[wire, _AXES + axis]], boxes[node, size, _SHAPE + axis]
            if exponent >= side:
                return _ABSENT
            offset = offset * side + exponent
        return _ABSENT if start == _ABSENT else start + offset

    def push(depth: int, wire: int, size: int, place: int, exponents: Ints) -> int:
        """The new depth. A state of size 0 has nothing to derive, and is dropped."""
        node = wires[wire, _NODE]
        stack[depth, _AT], stack[depth, _SIZE], stack[depth, _PLACE] = node, size, place
        for axis in range(width):
            is_used = axis < nodes[node, _RANK]
            stack[depth, _EXPONENTS + axis] = exponents[wires[wire, _AXES + axis]] if is_used else 0
        return depth + 1 if size else depth

    # Each of the next three pushes the children that it chooses, and gives a token and the depth.

    def choose_term(node: int, size: int, total: float, left: float, depth: int) -> tuple[int, int]:
        for wire in range(nodes[node, _FIRST_WIRE], nodes[node, _END_WIRE]):
            for axis in range(width):
                mine[axis] = own[axis] - shifts[wire, axis]
            rest = size - 1 if wires[wire, _HAS_POINT] else size
            place = place_of(wire, rest, mine)
            if place != _ABSENT:
                left -= math.exp(entries[place] - total)
            if left < 0:
                token = KINDS * wires[wire, _TERM] + (TERM if rest else LONE)
                return token, push(depth, wire, rest, place, mine)
        return _NO_CHOICE, depth

    def choose_cut(node: int, size: int, total: float, left: float, depth: int) -> tuple[int, int]:
        wire, source, target = nodes[node, _FIRST_WIRE], nodes[node, _SOURCE], nodes[node, _TARGET]
        most = size + 1 if target == NOWHERE else own[target]
        for amount in range(most + 1):
            if target != NOWHERE:
                mine[target] = own[target] - amount
            mine[source] = own[source] + (0 if source == target else amount)
            place = place_of(wire, size, mine)
            if place != _ABSENT:
                left -= math.exp(entries[place] - total)
            if left < 0:
                token = KINDS * amount + PIECE if source < nodes[node, _RANK] else _NO_TOKEN
                return token, push(depth, wire, size, place, mine)
        return _NO_CHOICE, depth

    def choose_split(
        node: int, size: int, total: float, left: float, depth: int
    ) -> tuple[int, int]:
        first, second = nodes[node, _FIRST_WIRE], nodes[node, _FIRST_WIRE] + 1
        for turn in range(size + 1):
            part = size - turn // 2 if turn % 2 else turn // 2  # from both ends inwards
            caps = part, size - part, wires[first, _USED], wires[second, _USED]
            has_share = _first_share(own, mine, *caps)
            while has_share:
                for axis in range(width):
                    theirs[axis] = own[axis] - mine[axis]
                a, b = place_of(first, part, mine), place_of(second, size - part, theirs)
                if min(a, b) != _ABSENT:
                    left -= math.exp(entries[a] + entries[b] - total)
                if left < 0:
                    depth = push(depth, second, size - part, b, theirs)
                    depth = push(depth, first, part, a, mine)
                    if part == size:
                        return KINDS * nodes[node, _LATER] + EMPTY_UNDER, depth
                    return (_NO_TOKEN if part else KINDS + EMPTY_OVER), depth
                has_share = _next_share(own, mine, *caps)
        return _NO_CHOICE, depth

    row = restarts = 0
    while row < k and restarts < MOST_RESTARTS and not stop[0]:
        stack[0] = 0
        stack[0, _SIZE], stack[0, _PLACE] = n, boxes[0, n, _START]
        written, depth, token = (ends[row - 1] if row else 0), 1, _NO_TOKEN
        while depth and token != _NO_CHOICE:
            depth -= 1
            node, size = stack[depth, _AT], stack[depth, _SIZE]
            total, chance = entries[stack[depth, _PLACE]], rng.random()
            for axis in range(width):
                own[axis] = mine[axis] = stack[depth, _EXPONENTS + axis]
            if nodes[node, _KIND] == _SUM:
                token, depth = choose_term(node, size, total, chance, depth)
            elif nodes[node, _KIND] == _SHIFTED:  # as a sum of one term, which writes nothing
                token, depth = _NO_TOKEN, choose_term(node, size, total, 0.0, depth)[1]
            elif nodes[node, _KIND] == _SPREAD:
                token, depth = choose_cut(node, size, total, chance, depth)
            else:
                token, depth = choose_split(node, size, total, chance, depth)
            if token >= 0:
                if written == len(out):
                    out = np.concatenate((out, out))
                out[written] = token
                written += 1
        if token == _NO_CHOICE:
            restarts += 1
        else:
            ends[row], row, restarts = written, row + 1, 0
    return out, ends


@helper
def _has(axes: int, axis: int) -> bool:
    return axes >> axis & 1 == 1


@helper
def _least_share(exponent: int, rest: int, rest_used: int, axis: int) -> int:
    """What the first factor must take of an exponent, as the rest has only so many points."""
    return max(exponent - rest, 0) if _has(rest_used, axis) else exponent


@helper
def _first_share(own: Ints, share: Ints, size: int, rest: int, used: int, rest_used: int) -> bool:
    """The least share of the exponents `own` that a first factor can have, if it can have any."""
    for axis in range(len(own)):
        share[axis] = _least_share(own[axis], rest, rest_used, axis)
        if share[axis] > (size if _has(used, axis) else 0):
            return False
    return True


@helper
def _next_share(own: Ints, share: Ints, size: int, rest: int, used: int, rest_used: int) -> bool:
    """Step on to the next share, as an odometer does, if there is one."""
    for axis in range(len(own)):
        if _has(used, axis) and share[axis] < min(own[axis], size):
            share[axis] += 1
            return True
        share[axis] = _least_share(own[axis], rest, rest_used, axis)
    return False
