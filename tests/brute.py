"""Brute force, straight from the definitions. It shares no code with permspec."""

from functools import cache
from itertools import combinations, permutations, product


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
