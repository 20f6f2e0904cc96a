"""Ranking, unranking and listing, in exact integers.

A member is the sequence of the choices that derive it, read depth first. Members are ordered
as those sequences are in a dictionary.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from permspec._core.limits import checkpoint
from permspec._perms.decomposition import children_of, decompose, fold, subtree_ends
from permspec._perms.words import POINT, Word, from_roots
from permspec._series.counting import coefficients, expand
from permspec._specification.grammar import ONE, START, Grammar, Z

_Kinds = frozenset[int]  # the restrictions that hold one subtree


class _Choice(NamedTuple):
    """One way to expand a variable: `a` with `size` points, and `b` with the other `rest`."""

    count: int  # type: ignore[assignment]
    root: Word | None
    a: int
    size: int
    b: int
    rest: int


class Ranking:
    """The members up to size `n` of a specification's grammar."""

    def __init__(self, grammar: Grammar, n: int) -> None:
        self.n, self._grammar = n, grammar
        series = expand(grammar, n + 1, range(START, len(grammar.rules)))
        self._counts = {v: coefficients(series.pop(v), n + 1) for v in list(series)}

    def count(self, n: int) -> int:
        """The number of members of size n."""
        return self._counts[START][n]

    def unrank(self, n: int, index: int) -> Word:
        """The member of size n that has `index` others before it."""
        roots, stack = [], [(START, n, index)]
        while stack:
            checkpoint()
            variable, size, index = stack.pop()
            for choice in self._choices(variable, size):
                if index < choice.count:
                    break
                index -= choice.count
            if choice.root:
                roots.append(choice.root)
            first, second = divmod(index, self._counts[choice.b][choice.rest])
            parts = (choice.b, choice.rest, second), (choice.a, choice.size, first)
            stack += [part for part in parts if part[0] > Z]
        return from_roots(roots)

    def members(self, n: int) -> Iterator[Word]:
        """Every member of size n, in order. Only the choices of the current one are held."""
        roots: list[Word] = []
        trail: list[tuple[Iterator[_Choice], Any, int]] = [(self._choices(START, n), None, 0)]
        while trail:
            choices, agenda, kept = trail[-1]  # the agenda is a linked list of what is left to do
            choice = next(choices, None)
            if choice is None:
                trail.pop()
                continue
            roots[kept:] = [choice.root] if choice.root else []
            if choice.b > Z:
                agenda = choice.b, choice.rest, agenda
            if choice.a > Z:
                agenda = choice.a, choice.size, agenda
            while agenda and agenda[1] == 1:
                roots.append(POINT)
                agenda = agenda[2]
            if agenda:
                trail.append((self._choices(agenda[0], agenda[1]), agenda[2], len(roots)))
            else:
                checkpoint()
                yield from_roots(roots)

    def rank(self, word: Sequence[int]) -> int | None:
        """How many members of its size come before `word`; None if it is not one."""
        roots = decompose(word)
        kinds, ends = fold(roots, self._kinds), subtree_ends(roots)
        if START not in kinds[0]:
            return None
        sizes = [1] * len(roots)
        for node in reversed(range(len(roots))):
            sizes[node] = sum(sizes[child] for child in children_of(node, ends)) or 1

        rank, stack = 0, [(START, [0], 1)]  # a variable, the subtrees it derives, a multiplier
        while stack:
            checkpoint()
            variable, trees, multiplier = stack.pop()
            size = sum(sizes[tree] for tree in trees)
            if size == 1:
                continue
            is_restriction = variable in self._grammar.roots
            firsts = children_of(trees[0], ends) if is_restriction else trees[:1]
            for choice in self._choices(variable, size):
                fits = (
                    choice.root == roots[trees[0]]
                    if choice.root
                    else choice.size == sizes[trees[0]]
                )
                if (
                    fits
                    and self._derives(choice.a, [kinds[tree] for tree in firsts])
                    and self._derives(choice.b, [kinds[tree] for tree in trees[1:]])
                ):
                    break
                rank += choice.count * multiplier
            stack.append((choice.a, firsts, multiplier * self._counts[choice.b][choice.rest]))
            if choice.rest:
                stack.append((choice.b, trees[1:], multiplier))
        return rank

    def _choices(self, variable: int, size: int) -> Iterator[_Choice]:
        """The choices that lead to some member. Sizes are tried from both ends inwards."""
        rules, counts = self._grammar.rules[variable], self._counts
        if variable in self._grammar.roots:
            for (_, top, _), group in zip(rules, self._grammar.roots[variable], strict=True):
                if counts[top][size]:
                    for root in group:
                        yield _Choice(counts[top][size], root, top, size, ONE, 0)
            return
        for turn in range(1 if rules[0][2] == ONE else size - 1):
            first = size - 1 - turn // 2 if turn & 1 else 1 + turn // 2
            for _, a, b in rules:
                part = size if b == ONE else first
                if count := counts[a][part] * counts[b][size - part]:
                    yield _Choice(count, None, a, part, b, size - part)

    def _kinds(self, root: Word, children: tuple[_Kinds, ...]) -> _Kinds:
        return frozenset(
            variable
            for variable, groups in self._grammar.roots.items()
            for (_, top, _), group in zip(self._grammar.rules[variable], groups, strict=True)
            if root in group and (top == Z or self._derives(top, children))
        )

    def _derives(self, variable: int, children: Sequence[_Kinds]) -> bool:
        """Whether `variable` derives this sequence of subtrees."""
        if not children or variable in self._grammar.roots:
            return not children or variable in children[0]
        return any(
            a in children[0] and self._derives(b, children[1:])
            for _, a, b in self._grammar.rules[variable]
        )
