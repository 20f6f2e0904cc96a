"""What both machines share: states are derived one by one, until no new one turns up."""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

from permspec._core.limits import checkpoint
from permspec._reading.columns import Column, minimal
from permspec._reading.machine import (
    Forbidden,
    Kind,
    Machine,
    Recipe,
    Rule,
    State,
)
from permspec._reading.obstructions import NONE, Obstruction, Store
from permspec._reading.starts import Problem

WIDEST = 8  # cells; a machine that needs more is given up


class Explorer(ABC):
    """A machine that is being derived. `work` counts the obstructions that it has looked at.

    The widest state is always the next, so that a loss shows early.
    """

    def __init__(self, store: Store, problem: Problem, recipe: Recipe) -> None:
        start = problem.start(recipe)
        assert start
        self.start = start
        self.recipe, self.work, self.widest = recipe, 0, 0
        self.columns: list[Column] = []
        self.rules: list[list[Rule]] = []
        self._numbers: dict[Column, int] = {}
        self._waiting: list[tuple[int, int]] = []
        obstructions = minimal(_made(store, own) for own in start.obstructions)
        self._number(
            Column(store, (Kind.SITE if recipe.form.is_tree else Kind.LIVE,), obstructions)
        )

    @property
    def is_lost(self) -> bool:
        """Whether some state is too wide."""
        return self.widest > WIDEST

    def closes(self, work: float) -> bool:
        """Go on until the machine is closed or lost, or has taken so much work in all."""
        while self._is_open() and not self.is_lost and self.work < work:
            checkpoint()
            self._advance()
        return not self._is_open() and not self.is_lost

    def machine(self) -> Machine:
        """The closed machine. Its numbers do not depend on the order in which states were met."""
        order, numbers = [0], {0: 0}
        for state in order:  # the list grows meanwhile
            for other in self._successors(state):
                if other not in numbers:
                    numbers[other] = len(order)
                    order.append(other)
        states, tags = [], dict[object, int]({(): 0})
        for state in order:
            checkpoint()
            obstructions = tuple(
                Forbidden(times, cells, walls, ties, glued, tags.setdefault(tag, len(tags)))
                for tag, _, cells, times, walls, ties, glued in in_order(self.columns[state])
            )
            states.append(self._state(state, numbers)._replace(obstructions=obstructions))
        return Machine(self.recipe, tuple(states))

    @abstractmethod
    def expand(self, state: int) -> None:
        """Find a state's rules."""

    def _is_open(self) -> bool:
        return bool(self._waiting)

    def _advance(self) -> None:
        self.expand(-heapq.heappop(self._waiting)[1])

    def _number(self, column: Column) -> int:
        if column not in self._numbers:
            self._numbers[column] = len(self.columns)
            self.widest = max(self.widest, len(column.kinds))
            heapq.heappush(self._waiting, (-len(column.kinds), -len(self.columns)))
            self.columns.append(column)
            self.rules.append([])
        return self._numbers[column]

    def _successors(self, state: int) -> Iterable[int]:
        return (rule.target for rule in self.rules[state])

    def _state(self, state: int, numbers: dict[int, int]) -> State:
        """A state with its successors renumbered, and as yet no obstructions."""
        rules = tuple(rule._replace(target=numbers[rule.target]) for rule in self.rules[state])
        return State(self.columns[state].kinds, (), rules)


def _made(store: Store, own: Forbidden) -> Obstruction:
    ties, glued = frozenset(own.ties), frozenset(own.glued)
    return store.obstruction(own.times, own.cells, NONE, ties, glued, None)


def in_order(column: Column) -> list[tuple[Any, ...]]:
    """The obstructions as keys that no search can change: the shortest first, and probes last."""
    return sorted(column.store.each(_key, column.obstructions))


def _key(own: Obstruction) -> tuple[Any, ...]:
    marks = [tuple(sorted(each)) for each in (own.walls, own.ties, own.glued)]
    return _key(own.tag) if own.tag else (), len(own.times), own.cells, own.times, *marks


def homes_of(sources: Sequence[Sequence[int]], pieces: int) -> tuple[int | None, ...]:
    """The cell that each piece went into, given the pieces of each cell."""
    homes = {piece: cell for cell, own in enumerate(sources) for piece in own}
    return tuple(map(homes.get, range(pieces)))
