"""The recursive sampler of a catalytic system, on tables of logarithms."""

import math
from typing import NamedTuple

import numpy as np

from permspec._core.compiling import helper
from permspec._core.kernels import Flags, Floats, Ints, Kernel
from permspec._counting.semirings import LOGARITHMS
from permspec._counting.tables import Tables
from permspec._grammar.catalytic import EMPTY_OVER, EMPTY_UNDER, KINDS, LONE, PIECE, TERM
from permspec._grammar.circuit import NOWHERE, Circuit, Product, Spread, Sum, Wire
from permspec._sampling.circuit_ranking import CircuitRanking
from permspec._sampling.randomness import chunks
from permspec._sampling.recursive import MOST_RESTARTS, out_of_range
from permspec._sampling.sampler import Sampler

_SUM, _PRODUCT, _SPREAD = range(3)
_KIND, _FIRST_WIRE, _END_WIRE, _SOURCE, _TARGET, _RANK = range(6)  # the columns of a node
_NODE, _USED, _TERM, _POINT, _AXES = range(5)  # the columns of a wire


class _Flat(NamedTuple):
    """A node's wires are rows of `wires`. A product keeps its `later` under _SOURCE.

    Under _USED and _POINT are bit masks of axes: those that the wire reaches, and those that the
    term's point is counted on, or -1 if it has no point. The slice of a node at a size starts at
    `boxes[node, size, 0]` in `entries`, or that is -1, and its shape follows.
    """

    nodes: Ints
    wires: Ints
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
        return bool(self._tables(n).boxes[0, n, 0] >= 0)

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

    def add(wire: Wire, term: int = 0, point: tuple[int, ...] | None = None) -> None:
        marks = -1 if point is None else sum(1 << axis for axis in point)
        row = [wire.node, sum(1 << axis for axis in wire.axes), term, marks, *wire.axes]
        wires.append(row + [0] * (_AXES + width - len(row)))

    for node in tables.circuit.nodes:
        first, kind, source, target = len(wires), _SUM, 0, 0
        if isinstance(node, Sum):
            for term, point, wire in node.parts:
                add(wire, term, point)
        elif isinstance(node, Product):
            kind, source = _PRODUCT, node.later
            add(node.first)
            add(node.rest)
        elif isinstance(node, Spread):
            kind, source, target = _SPREAD, node.source, node.target
            add(node.inner)
        nodes.append((kind, first, len(wires), source, target, node.rank))
    boxes = np.full((len(nodes), tables.n + 1, 1 + width), -1, np.int64)
    entries = np.empty(sum(part.size for own in tables.slices for part in own if part is not None))
    start = 0
    for number, own in enumerate(tables.slices):
        for size, part in enumerate(own):
            if part is not None:
                boxes[number, size, : 1 + part.ndim] = start, *part.shape
                entries[start : start + part.size] = part.ravel()
                start += part.size
        own.clear()
    return _Flat(np.array(nodes, np.int64), np.array(wires, np.int64), boxes, entries)


@Kernel
def _derive(
    k: int,
    n: int,
    rng: np.random.Generator,
    nodes: Ints,
    wires: Ints,
    boxes: Ints,
    entries: Floats,
    stop: Flags,
) -> tuple[Ints, Ints]:
    """k derivations of size n, end to end, and where each ends.

    The choices are those of `CircuitRanking`. A state on the stack is a node, a size, its entry's
    place, and its exponents. A draw that rounding leaves without a choice starts again.
    """
    width = wires.shape[1] - _AXES
    out, ends = np.empty(4 * k * n, np.int32), np.zeros(k, np.int64)
    stack = np.zeros((n + 2, 3 + width), np.int64)
    own, mine, theirs = (
        np.zeros(width, np.int64),
        np.zeros(width, np.int64),
        np.zeros(width, np.int64),
    )

    def place_of(wire: int, size: int, exponents: Ints) -> int:
        """Where the entry at the far end of a wire is, or -1."""
        node = wires[wire, _NODE]
        for axis in range(width):
            if exponents[axis] < 0 or (exponents[axis] and not wires[wire, _USED] >> axis & 1):
                return -1
        place = 0
        for axis in range(nodes[node, _RANK]):
            exponent = exponents[wires[wire, _AXES + axis]]
            if exponent >= boxes[node, size, 1 + axis]:
                return -1
            place = place * boxes[node, size, 1 + axis] + exponent
        return int(boxes[node, size, 0] + place) if boxes[node, size, 0] >= 0 else -1

    def push(depth: int, wire: int, size: int, place: int, exponents: Ints) -> int:
        node = wires[wire, _NODE]
        stack[depth, 0], stack[depth, 1], stack[depth, 2] = node, size, place
        for axis in range(width):
            used = axis < nodes[node, _RANK]
            stack[depth, 3 + axis] = exponents[wires[wire, _AXES + axis]] if used else 0
        return depth + (size > 0)

    row = restarts = 0
    while row < k and restarts < MOST_RESTARTS and not stop[0]:
        stack[0] = 0
        stack[0, 1], stack[0, 2] = n, boxes[0, n, 0]
        written, depth, target = (ends[row - 1] if row else 0), 1, -1.0
        while depth and target < 0:
            depth -= 1
            node, size, total = stack[depth, 0], stack[depth, 1], entries[stack[depth, 2]]
            for axis in range(width):
                own[axis] = mine[axis] = stack[depth, 3 + axis]
            first, target, token = nodes[node, _FIRST_WIRE], rng.random(), -1
            if nodes[node, _KIND] == _SUM:
                for wire in range(first, nodes[node, _END_WIRE]):
                    point = wires[wire, _POINT]
                    for axis in range(width):
                        mine[axis] = own[axis] - (max(point, 0) >> axis & 1)
                    rest = size - (point >= 0)
                    place = place_of(wire, rest, mine)
                    target -= math.exp(entries[place] - total) if place >= 0 else 0
                    if target < 0:
                        token = KINDS * wires[wire, _TERM] + (TERM if rest else LONE)
                        depth = push(depth, wire, rest, place, mine)
                        break
            elif nodes[node, _KIND] == _SPREAD:
                source, to = nodes[node, _SOURCE], nodes[node, _TARGET]
                for amount in range(1 + (size if to == NOWHERE else own[to])):
                    mine[source] = own[source] + amount
                    if to != NOWHERE:
                        mine[to] = own[to] - amount
                    place = place_of(first, size, mine)
                    target -= math.exp(entries[place] - total) if place >= 0 else 0
                    if target < 0:
                        token = KINDS * amount + PIECE if source < nodes[node, _RANK] else -1
                        depth = push(depth, first, size, place, mine)
                        break
            else:
                for turn in range(size + 1):  # sizes from both ends inwards
                    part = size - (turn >> 1) if turn & 1 else turn >> 1
                    caps = part, size - part, wires[first, _USED], wires[first + 1, _USED]
                    more = _first_share(own, mine, *caps)
                    while more and target >= 0:
                        for axis in range(width):
                            theirs[axis] = own[axis] - mine[axis]
                        a, b = place_of(first, part, mine), place_of(first + 1, size - part, theirs)
                        target -= math.exp(entries[a] + entries[b] - total) if min(a, b) >= 0 else 0
                        if target < 0:
                            depth = push(depth, first + 1, size - part, b, theirs)
                            depth = push(depth, first, part, a, mine)
                        more = _next_share(own, mine, *caps)
                    if target < 0:
                        if part == size:
                            token = KINDS * nodes[node, _SOURCE] + EMPTY_UNDER
                        elif not part:
                            token = KINDS + EMPTY_OVER
                        break
            if token >= 0:
                if written == len(out):
                    out = np.concatenate((out, out))
                out[written] = token
                written += 1
        if target < 0:
            ends[row] = written
        row, restarts = (row + 1, 0) if target < 0 else (row, restarts + 1)
    return out, ends


@helper
def _first_share(own: Ints, share: Ints, size: int, rest: int, used: int, rest_used: int) -> bool:
    """The least share of the exponents `own` that a first factor can have, if it can have any."""
    for axis in range(len(own)):
        share[axis] = max(own[axis] - rest * (rest_used >> axis & 1), 0)
        if share[axis] > size * (used >> axis & 1):
            return False
    return True


@helper
def _next_share(own: Ints, share: Ints, size: int, rest: int, used: int, rest_used: int) -> bool:
    """Step on to the next share, as an odometer does, if there is one."""
    for axis in range(len(own)):
        if share[axis] < min(own[axis], size * (used >> axis & 1)):
            share[axis] += 1
            return True
        share[axis] = max(own[axis] - rest * (rest_used >> axis & 1), 0)
    return False
