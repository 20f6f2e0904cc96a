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
from functools import cached_property

from permspec._asymptotics.solver import Standing
from permspec._core.errors import LimitExceeded
from permspec._core.limits import checkpoint, current, exceeded
from permspec._core.progress import progress
from permspec._perms.words import POINT, Word
from permspec._placement.checker import check_system
from permspec._placement.encoding import regular_directions
from permspec._placement.scout.scout import ANY_NUMBER, Rules, Scout
from permspec._placement.simplification import WrongStep
from permspec._placement.solution import Solution
from permspec._placement.strategy import labelled
from permspec._placement.system import LONGEST_PATTERN, NO_POINTS, Direction

TERM = 6_400  # the scout's steps in one unit of `search_terms`

# Each game, with the inverse of its share of the work.
_GAMES = {
    Rules(ANY_NUMBER): 4,
    Rules(ANY_NUMBER, cell_moves=True): 6,
    Rules(ANY_NUMBER, by_cells=False, cell_moves=True): 4,
    Rules(1): 6,
    Rules(1, cell_moves=True): 8,
    Rules(1, by_cells=False): 12,
    Rules(1, by_cells=False, cell_moves=True): 6,
    Rules(0): 12,
    Rules(0, by_cells=False): 12,
}
_TWO_VARIABLES = {Rules(2): 3, Rules(2, by_cells=False): 6}  # these join after a win with more
_NONEMPTY_SLOWNESS = 24
_SURE_LEAD = 16  # a game that must be won gets this many times the share of the quickest other

_log = logging.getLogger("permspec")


# After a win at work w, the other games may go on to w * times + more terms.
_OVERTIME: dict[int, tuple[int, int]] = {
    Standing.NO_VARIABLE: (0, 0),
    Standing.PROVABLE: (2, 100),
}
_LONG_OVERTIME = (2, 25_000)


@dataclass
class _Win:
    work: int
    rules: Rules
    solution: Solution
    is_checked: bool = False


class Search:
    """The search for one basis. It goes on from where it stopped."""

    def __init__(self, basis: Sequence[Word], nonempty: bool = True) -> None:
        self._basis, self._has_nonempty_games = basis, nonempty
        self._barred: set[Rules] = set()  # games whose wins the checker has refused
        self._restart()

    def best(self, terms: float = math.inf) -> Solution | None:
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

    def refusal(self) -> LimitExceeded:
        """What was tried, for a search that found nothing."""
        if not self._is_possible:
            return LimitExceeded(
                f"the placement method takes patterns up to size {LONGEST_PATTERN}"
            )
        games = f"{len(self._games)} games, with line and cell moves and any catalytic variables"
        return exceeded("search_terms", f"the placement search won none of its {games}")

    @property
    def _is_possible(self) -> bool:
        return max(map(len, self._basis)) <= LONGEST_PATTERN

    @cached_property
    def _sure_games(self) -> list[Rules]:
        """Those that a regular insertion encoding is sure to win."""
        directions = regular_directions(self._basis) if self._has_nonempty_games else ()
        return [Rules(nonempty=True, direction=direction) for direction in directions]

    @cached_property
    def _games(self) -> dict[Rules, int]:
        games = {rules: _SURE_LEAD * slowness for rules, slowness in _GAMES.items()}
        for direction in (*Direction, None) if self._has_nonempty_games else ():
            games[Rules(nonempty=True, direction=direction)] = _SURE_LEAD * _NONEMPTY_SLOWNESS
        return games | dict.fromkeys(self._sure_games, len(self._sure_games) // 2)

    def _restart(self) -> None:
        self._scout: Scout | None = None
        self._wins: list[_Win] = []  # each better than the one before
        if self._basis[0] == POINT:
            self._wins.append(_Win(0, Rules(), Solution(NO_POINTS)))

    def _best_win(self, work: float) -> _Win | None:
        win, number = self._win(0, work), 1
        while win and (better := self._win(number, min(self._overtime(win), work))):
            win, number = better, number + 1
        return win

    def _overtime(self, win: _Win) -> float:
        times, more = _OVERTIME.get(win.solution.standing, _LONG_OVERTIME)
        if win.solution.variables and self._sure_games:
            times, more = _LONG_OVERTIME
        return times * win.work + TERM * more

    def _win(self, number: int, work: float) -> _Win | None:
        """The win with this number, if it comes within `work` and the limit."""
        most = min(work, TERM * current().search_terms)
        if number == len(self._wins) and most and self._is_possible:
            self._play(most)
        is_won = number < len(self._wins) and self._wins[number].work <= most
        return self._wins[number] if is_won else None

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
        scout, wins = self._scout or self._new_scout(), len(self._wins)
        self._scout = scout
        is_long = bool(wins) and most > TERM * _LONG_OVERTIME[1]  # and it is seldom cut short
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

    def _new_scout(self) -> Scout:
        scout = Scout(self._basis)
        for rules, slowness in self._games.items():
            if rules not in self._barred:
                scout.add(rules, slowness)
        return scout

    def _record(self, scout: Scout, game: int) -> None:
        """Keep a win if it is the best so far, and end the games that cannot do better."""
        solution = Solution(labelled(scout.strategy(game)))
        if self._wins and solution.standing >= self._wins[-1].solution.standing:
            return
        if not self._wins and solution.variables > 2:
            for rules, slowness in _TWO_VARIABLES.items():
                if rules not in self._barred:
                    scout.add(rules, _SURE_LEAD * slowness)
        self._wins.append(_Win(scout.work, scout.rules(game), solution))
        for other in scout.playing:
            allowed = scout.rules(other).variables
            is_provable = solution.standing <= Standing.PROVABLE
            if (allowed and is_provable) or allowed == 2 >= solution.variables:
                scout.end(other)
