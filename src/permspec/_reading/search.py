"""The search over machines and sides. Turns go by the work done, and never by the clock.

The derivation that has done the least work goes next. Most are soon lost, to a state that is too
wide. After a win the others go on for a while, in case more can be proved from one of theirs.
A tie needs format version 5, so a machine that would otherwise be plain tries that last.
With a large budget, a *pilot* first solves half of it, and the recipe that won there is favoured.

>>> from permspec._input.subject import Subject
>>> won, lost = (Search(Problem(Subject((word,)))) for word in [(1, 3, 4, 2), (1, 3, 2, 4)])
>>> won.best(work=10), won.best().variables, lost.best()
(None, 1, None)
"""

import math
from typing import NamedTuple

from permspec._asymptotics.solver import Standing
from permspec._core.limits import current
from permspec._core.progress import progress
from permspec._reading.deriving import explorer, most_work
from permspec._reading.exploring import Explorer
from permspec._reading.machine import Recipe
from permspec._reading.obstructions import Store
from permspec._reading.solution import MachineSolver, solution_of
from permspec._reading.starts import Problem

WORK_PER_TERM = 16  # for each unit of the limit `search_terms`

_TURN_TIMES, _TURN_MORE = 1.25, 200  # a turn takes a derivation from work w to w * times + more
_OVERTIME_TIMES, _OVERTIME_MORE = 20, 30_000  # and a win does the same for the whole search
_LARGE_BUDGET, _FAVOUR = 4, 16  # the favourite does so many times the work of each other one


class _Win(NamedTuple):
    work: int
    solution: MachineSolver


class Search:
    """The search for one problem. It goes on from where it stopped."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._starts = problem, problem.starts()
        self._store, self._most = Store(), most_work(problem)
        self._restart()

    @property
    def is_possible(self) -> bool:
        """Whether the patterns can be read from some side."""
        return bool(self._starts)

    def best(self, work: float = math.inf) -> MachineSolver | None:
        """The most useful machine that closes within so much work, and within the limit."""
        return next(reversed(self._closed(work, math.inf)), None)

    def first(self, work: float) -> MachineSolver | None:
        """The same for the first that closes."""
        return next(iter(self._closed(work, 1)), None)

    def is_over(self, work: float) -> bool:
        """After `best(work)`: whether more work would change nothing."""
        is_done = not self._open and self._last_start < work
        return is_done or work >= WORK_PER_TERM * current().search_terms

    def _closed(self, work: float, wins: float) -> list[MachineSolver]:
        """Search until so many wins. Each machine is better than the one before."""
        most = min(work, WORK_PER_TERM * current().search_terms)
        with progress("searching for a machine"):
            while self._open and self.work < most and len(self._wins) < wins:
                try:
                    self._turn()
                except BaseException:  # a derivation may be left half way through a step
                    self._restart()
                    raise
        return [win.solution for win in self._wins if win.work < most]

    def _restart(self) -> None:
        self._store.clear()
        self._store, self.work, self._last_start = Store(), 0, -1
        self._wins: list[_Win] = []  # each better than the one before, with its turn's start
        self._pilot = _pilot_for(self._problem)
        self._favourite: Recipe | None = None
        self._tied = [recipe for recipe, start in self._starts.items() if start.has_tie]
        if self._problem.counted:
            self._tied.clear()
        self._open: list[Explorer] = []
        self._begin([recipe for recipe in self._starts if recipe not in self._tied])

    def _begin(self, recipes: list[Recipe]) -> None:
        if not recipes:
            recipes, self._tied = self._tied, []
        self._open = [explorer(self._store, self._problem, recipe) for recipe in recipes]

    def _turn(self) -> None:
        if self._pilot:
            self._pilots_turn(self._pilot)
            return
        own = min(
            self._open, key=lambda d: d.work / (_FAVOUR if d.recipe == self._favourite else 1)
        )
        before, self._last_start = own.work, self.work
        if is_closed := own.closes(min(_TURN_TIMES * before + _TURN_MORE, self._most)):
            self._record(solution_of(own.machine()))
        self.work += own.work - before
        if is_closed or own.is_lost or own.work >= self._most:
            self._open.remove(own)
        if not (self._open or self._wins):
            self._begin([])
        if not self._open or (self._wins and self.work > self._overtime()):
            self._open.clear()
            self._store.clear()

    def _pilots_turn(self, pilot: "Search") -> None:
        before, self._last_start = pilot.work, self.work
        pilot._turn()
        self.work += pilot.work - before
        if not pilot._open:
            self._pilot = None
            self._favourite = pilot._wins[-1].solution.machine.recipe if pilot._wins else None

    def _record(self, solution: MachineSolver) -> None:
        if not self._wins or _merit(solution) < _merit(self._wins[-1].solution):
            self._wins.append(_Win(self.work, solution))

    def _overtime(self) -> float:
        if self._wins[-1].solution.standing == Standing.NO_VARIABLE:
            return 0
        return _OVERTIME_TIMES * self._wins[0].work + _OVERTIME_MORE


def _pilot_for(problem: Problem) -> Search | None:
    subject = problem.subject
    if sum(bound.most for bound in subject.where) < _LARGE_BUDGET:
        return None
    halves = [own._replace(least=own.least // 2, most=own.most // 2) for own in subject.where]
    pilot = Search(problem._replace(subject=subject._replace(where=tuple(halves))))
    return pilot if pilot.is_possible else None


def _merit(solution: MachineSolver) -> tuple[Standing, int, float]:
    """The least is best."""
    return solution.standing, solution.variables or 0, solution.weight
