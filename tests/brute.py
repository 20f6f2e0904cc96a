"""Brute force, straight from the definitions. It shares no code with permspec."""

from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product


def pattern_of(values):
    order = sorted(values)
    return tuple(order.index(value) + 1 for value in values)


@cache
def patterns_in(perm, size):
    return frozenset(pattern_of(values) for values in combinations(perm, size))


def contains(perm, pattern):
    return tuple(pattern) in patterns_in(tuple(perm), len(pattern))


def all_perms(n):
    return list(permutations(range(1, n + 1)))


def is_simple(perm):
    n = len(perm)
    windows = (perm[i:j] for i in range(n) for j in range(i + 2, n + 1) if j - i < n)
    return n >= 4 and all(max(window) - min(window) >= len(window) for window in windows)


def is_decomposable(perm, kind):
    beats = (lambda a, b: max(a) < min(b)) if kind == "sum" else (lambda a, b: min(a) > max(b))
    return any(beats(perm[:cut], perm[cut:]) for cut in range(1, len(perm)))


def members(basis, n, contain=(), indecomposable=None):
    """The members of size n, grown by inserting a largest entry."""
    level = [()]
    for size in range(1, n + 1):
        grown = ((*perm[:i], size, *perm[i:]) for perm in level for i in range(size))
        level = [perm for perm in grown if not any(contains(perm, b) for b in basis)]
    return sorted(
        perm
        for perm in level
        if all(contains(perm, pattern) for pattern in contain)
        and not (indecomposable and is_decomposable(perm, indecomposable))
    )


def inflate(root, blocks):
    return pattern_of([(r, v) for r, block in zip(root, blocks, strict=True) for v in block])


def derivations(specification):
    """A function that lists what a restriction derives at a size, repeats included."""
    terms = {equation.left: equation.terms for equation in specification.equations}

    @cache
    def derive(restriction, n):
        found = []
        for root, children in terms[restriction]:
            if not children:
                found += [(1,)] * (n == 1)
                continue
            for cuts in combinations(range(1, n), len(children) - 1):
                sizes = [b - a for a, b in zip((0, *cuts), (*cuts, n), strict=True)]
                for blocks in product(*map(derive, children, sizes)):
                    found.append(inflate(root, blocks))
        return found

    return derive


def gridded(cells, obstructions, n):
    """The members of size n of a grid, each as a pattern and the cell of each point."""
    found = []
    for perm, places in product(all_perms(n), combinations_with_replacement(cells, n)):
        for chosen in set(permutations(places)):
            columns, rows = (
                [c for c, _ in chosen],
                [r for _, (_, r) in sorted(zip(perm, chosen, strict=True))],
            )
            if columns == sorted(columns) and rows == sorted(rows):
                found.append((perm, chosen))
    return [member for member in found if not any(holds(member, o) for o in obstructions)]


def holds(member, obstruction):
    (perm, places), (pattern, wanted) = member, obstruction
    return any(
        tuple(places[i] for i in points) == wanted
        and pattern_of([perm[i] for i in points]) == pattern
        for points in combinations(range(len(perm)), len(pattern))
    )
