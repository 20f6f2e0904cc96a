"""The search: several games in turn, until the checker accepts a win or a limit is reached.

Turns go by the work done and never by the clock, so a class always gives the same system.
Fewer catalytic variables make every later step cheaper, and a proof of the generating function
needs at most one. So after a win, the games that could do better play on for a while.

>>> search = Search([(3, 2, 1)])
>>> search.best(terms=1), len(search.best().system.equations), search.best().variables
(None, 3, 1)
"""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from permspec._asymptotics.solver import Standing
from permspec._core.errors import LimitExceeded
from permspec._core.limits import checkpoint, current, exceeded
from permspec._core.progress import progress
from permspec._perms.words import POINT, Word
from permspec._placement.checker import check_system
from permspec._placement.encoding import regular_directions
from permspec._placement.scout.scout import Rules, Scout, is_compiled
from permspec._placement.shares import Games, could_improve, first_games, later_games
from permspec._placement.simplification import WrongStep
from permspec._placement.solution import GridSolver
from permspec._placement.strategy import labelled
from permspec._placement.system import LONGEST_PATTERN, NO_POINTS

TERM = 6_400  # the scout's steps in one unit of `search_terms`

_log = logging.getLogger("permspec")

# After a win at work w, the other games may go on to twice that, and so many terms more.
_SHORT_OVERTIME, _LONG_OVERTIME = 100, 25_000
_BRIEF_INTERPRETED, _BRIEF_COMPILED = 100, 30_000  # the terms of a second or two


@dataclass
class _Win:
    work: int
    rules: Rules
    solution: GridSolver
    is_checked: bool = False


class Search:
    """The search for one basis. It goes on from where it stopped."""

    def __init__(self, basis: Sequence[Word], nonempty: bool = True) -> None:
        self._basis, self._games = basis, first_games(basis, nonempty)
        self._is_possible = max(map(len, basis)) <= LONGEST_PATTERN
        self._is_sure = nonempty and bool(regular_directions(basis))  # of a win with no variable
        self._barred: set[Rules] = set()  # games whose wins the checker has refused
        self._restart()

    def best(self, terms: float = math.inf) -> GridSolver | None:
        """The most useful system that is found within `terms`, and the limit `search_terms`."""
        while win := self._best_win(TERM * terms):
            if self._passes(win):
                return win.solution
        return None

    def is_over(self, terms: float) -> bool:
        """After `best(terms)`: whether more would change nothing."""
        win = self._best_win(TERM * terms)
        is_played_out = win is not None and self._overtime(win) <= TERM * terms
        return is_played_out or terms >= current().search_terms or not self._is_possible

    def is_long(self, terms: float) -> bool:
        """Whether `best(terms)` will take more than a moment. That moment is spent here."""
        self.best(brief := min(terms, _BRIEF_INTERPRETED))
        if not self.is_over(brief) and is_compiled():
            self.best(brief := min(terms, _BRIEF_COMPILED))
        return brief < terms and not self.is_over(brief)

    def refusal(self) -> LimitExceeded:
        """What was tried, for a search that found nothing."""
        if not self._is_possible:
            return LimitExceeded(
                f"the placement method takes patterns up to size {LONGEST_PATTERN}"
            )
        games = f"{len(self._games)} games, with line and cell moves and any catalytic variables"
        return exceeded("search_terms", f"the placement search won none of its {games}")

    def _restart(self) -> None:
        self._scout: Scout | None = None
        self._wins: list[_Win] = []  # each better than the one before
        if self._basis[0] == POINT:
            self._wins.append(_Win(0, Rules(), GridSolver(NO_POINTS)))

    def _best_win(self, work: float) -> _Win | None:
        """The last of the wins that each come within `work`, and within the overtime before."""
        work = min(work, TERM * current().search_terms)
        best, bound = None, work
        for number in count():
            if number == len(self._wins) and bound and self._is_possible:
                self._play(bound)
            if number == len(self._wins) or self._wins[number].work > bound:
                break
            best = self._wins[number]
            bound = min(self._overtime(best), work)
        return best

    def _overtime(self, win: _Win) -> float:
        """The work up to which a better win is looked for."""
        standing = win.solution.standing
        if standing == Standing.NO_VARIABLE:
            return 0
        is_enough = standing == Standing.PROVABLE and not self._is_sure
        return 2 * win.work + TERM * (_SHORT_OVERTIME if is_enough else _LONG_OVERTIME)

    def _passes(self, win: _Win) -> bool:
        """Whether the checker accepts a win. If not, the search starts again without that game."""
        try:
            if not win.is_checked:
                check_system(win.solution.system, self._basis)
        except WrongStep as step:
            _log.debug("the checker refused a win of the game %s: %s", win.rules, step)
            self._barred.add(win.rules)
            self._restart()
            return False
        win.is_checked = True
        return True

    def _play(self, most: float) -> None:
        """Play until the next better win, or until the work passes `most`."""
        if self._scout is None:
            scout = Scout(self._basis)
            self._add(scout, self._games)
            self._scout = scout
        scout, wins = self._scout, len(self._wins)
        is_long = wins > 0 and most > TERM * _LONG_OVERTIME  # which a better win seldom cuts short
        with progress("searching for a specification", most, scout.work) as advance:
            while scout.work <= most and scout.playing and len(self._wins) == wins:
                checkpoint()
                before, until = scout.work, scout.prepare(most + 1, is_long)
                try:
                    if game := scout.play(until):
                        self._record(scout, game)
                except BaseException:  # Ctrl-C may have left the scout half way through a step
                    self._restart()
                    raise
                advance(scout.work - before)

    def _add(self, scout: Scout, games: Games) -> None:
        for rules, slowness in games.items():
            if rules not in self._barred:
                scout.add(rules, slowness)

    def _record(self, scout: Scout, game: int) -> None:
        """Keep a win if it is the best so far, and end the games that cannot do better."""
        solution = GridSolver(labelled(scout.strategy(game)))
        if not self._wins:
            self._add(scout, later_games(solution))
        elif _merit(solution) >= _merit(self._wins[-1].solution):
            return
        self._wins.append(_Win(scout.work, scout.rules(game), solution))
        for other in scout.playing:
            if not could_improve(scout.rules(other), solution):
                scout.end(other)


def _merit(solution: GridSolver) -> tuple[Standing, int]:
    """The least is best."""
    return solution.standing, solution.variables
