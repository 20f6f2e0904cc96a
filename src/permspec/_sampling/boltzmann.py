"""The Boltzmann sampler: a member whose size falls in a window.

Think of each variable as owning an endless stream of random rules. How much of each stream a
derivation uses does not depend on the order in which its variables are expanded. So a trial
expands all pending copies of a variable at once, by binomial draws, and learns its size long
before it could build a tree. The winning trial is replayed to write out the streams, and the
tree is read from them depth first.
"""

import numpy as np

from permspec._core.kernels import Flags, Floats, Ints, Kernel
from permspec._sampling.arrays import Arrays
from permspec._sampling.recursive import fork, seeded
from permspec._specification.grammar import ONE, START, Z

_FEW = 12  # so few copies are expanded one by one
_LARGE = 50_000


def draw(arrays: Arrays, chances: Floats, least: int, most: int, rng: np.random.Generator) -> Ints:
    """A member with a size from `least` to `most`, uniform among those of its size.

    Trials run in rounds of a few independent runs. The first run with a winner counts, so the
    number of threads does not.
    """
    runs, effort, shuffles = 1 if most < _LARGE else 2, min(20 * most, 100_000), fork(rng)
    fixed = (shuffles, chances, _tails(arrays, chances), *arrays[:3], least, most, effort)
    used, nowhere = np.zeros((runs, len(arrays.first_rule) - 1), np.int64), np.empty(0, np.int32)
    winners = [-1]
    while max(winners) < 0:
        seeds = rng.integers(2**63, size=(runs, 2))
        calls = [(seeded(s), *fixed, -1, row, nowhere) for s, row in zip(seeds, used, strict=True)]
        winners = _run_trials.map(20 * most, calls)
    run = next(run for run, winner in enumerate(winners) if winner >= 0)
    starts, streams = np.cumsum(used[run]) - used[run], np.empty(used[run].sum(), np.int32)
    _run_trials(20 * most, seeded(seeds[run]), *fixed, winners[run], starts.copy(), streams)
    return _assemble(20 * most, shuffles, streams, starts, most, *arrays[1:-1])


def _tails(arrays: Arrays, chances: Floats) -> Floats:
    """For each rule, its chance and those of its variable's later rules together."""
    parts = np.split(chances, arrays.first_rule[1:-1])
    return np.concatenate([part[::-1].cumsum()[::-1] for part in parts])


@Kernel
def _run_trials(
    rng: np.random.Generator,
    shuffles: np.random.Generator,
    chances: Floats,
    tails: Floats,
    first_rule: Ints,
    left: Ints,
    right: Ints,
    least: int,
    most: int,
    effort: int,
    recorded: int,
    cursors: Ints,
    streams: Ints,
    stop: Flags,
) -> int:
    """The number of the first trial that fits, or -1 once `effort` steps are spent.

    The trial numbered `recorded` writes its rules to `streams`, at `cursors`. If none is to be
    recorded, `cursors` ends up with how often the winner expanded each variable.
    """
    variables = len(cursors)
    pending, queue = np.zeros(variables, np.int64), np.empty(variables, np.int64)
    trial = 0
    while effort > 0:
        pending[:] = 0
        if recorded < 0:
            cursors[:] = 0
        pending[START], queue[0] = 1, START
        head, waiting, size = 0, 1, 1  # `size` counts each pending variable as one point
        while waiting and size <= most:
            if stop[0]:
                return -1
            variable = queue[head]
            head, waiting, effort = (
                (head + 1 if head + 1 < variables else 0),
                waiting - 1,
                effort - 1,
            )
            copies, pending[variable] = pending[variable], 0
            first, last = first_rule[variable], first_rule[variable + 1] - 1
            batch, rule = cursors[variable], first
            if recorded < 0:
                cursors[variable] += copies
            one_by_one = copies <= _FEW
            while copies:
                if first == last:
                    taken = copies
                elif one_by_one:
                    taken, rule, target = 1, first, rng.random() * tails[first]
                    while rule < last and target < tails[rule + 1]:
                        rule += 1
                else:
                    taken = rng.binomial(copies, chances[rule] / tails[rule]) if tails[rule] else 0
                for factor in (left[rule], right[rule]):
                    if factor > Z and taken:
                        if not pending[factor]:
                            end = head + waiting
                            queue[end if end < variables else end - variables] = factor
                            waiting += 1
                        pending[factor] += taken
                if right[rule] != ONE:
                    size += taken
                if trial == recorded:
                    for _ in range(taken):  # each rule goes to a random place in the batch
                        end = cursors[variable]
                        place = batch + int(shuffles.random() * (end - batch + 1))
                        streams[end], streams[place] = streams[place], rule
                        cursors[variable] += 1
                copies, rule = copies - taken, rule + 1
        if least <= size <= most:
            return trial
        trial += 1
    return -1


@Kernel
def _assemble(
    rng: np.random.Generator,
    streams: Ints,
    cursors: Ints,
    most: int,
    left: Ints,
    right: Ints,
    first_root: Ints,
    first_child: Ints,
    climb: Ints,
    stop: Flags,
) -> Ints:
    """Read the roots in preorder, find how far each child is lifted, and place the points."""
    roots, stack = np.empty(2 * most, np.int32), np.empty(most + 1, np.int32)
    stack[0] = START
    nodes, depth = 0, 1
    while depth and not stop[0]:
        depth -= 1
        variable = stack[depth]
        rule = streams[cursors[variable]]
        cursors[variable] += 1
        alike = first_root[rule + 1] - first_root[rule]
        if alike:
            roots[nodes] = first_root[rule] + (int(rng.random() * alike) if alike > 1 else 0)
            nodes += 1
        for factor in (right[rule], left[rule]):
            if factor > Z:
                stack[depth] = factor
                depth += 1
    if depth:
        return roots[:0]

    lifts, sizes = np.zeros(nodes, np.int32), np.empty(most + 1, np.int32)
    for node in range(nodes - 1, -1, -1):
        start, end = first_child[roots[node]], first_child[roots[node] + 1]
        size = 1
        if end - start > 1:
            size = 0
            for height in range(start, end):
                place = depth - 1 - int(climb[height])
                lifts[stack[place]] = size
                size += sizes[place]
            depth -= end - start
        stack[depth], sizes[depth] = node, size
        depth += 1

    out = np.empty(sizes[0], np.int32)
    stack[0], position = 1, 0
    for node in range(nodes):
        depth -= 1
        low = stack[depth] + lifts[node]
        arity = first_child[roots[node] + 1] - first_child[roots[node]]
        if arity == 1:
            out[position] = low
            position += 1
        else:
            for _ in range(arity):
                stack[depth] = low
                depth += 1
    return out
