"""Telling the user early that a job will be long, or will stop short."""

import logging
import math

from permspec._asking.question import Question, Want
from permspec._choice.chooser import Chooser
from permspec._choice.reach import Reach, offer_at, reach_of
from permspec._core.watching import watcher

FIRST_LOOK = 2.0  # an effort after which the outlook is fairly plain

_LONG = 60.0  # a cost that the user is told of

_log = logging.getLogger("permspec")


class Forecast:
    """It says once, and early, that a job will be long or will stop short."""

    def __init__(self, chooser: Chooser, question: Question) -> None:
        self._chooser, self._question, self._is_said = chooser, question, question.in_survey

    def __call__(self, effort: float, cost: float) -> None:
        is_early = effort < (FIRST_LOOK if cost == math.inf else FIRST_LOOK / 4)
        if self._is_said or is_early or cost <= _LONG:
            return
        self._is_said = True
        if cost < math.inf:
            unless = "" if effort == math.inf else ", unless a quicker way turns up"
            _log.info("size %s may take %s%s", f"{self._question.n:,}", _duration(cost), unless)
        elif self._question.want is Want.COUNTS:
            reach = reach_of(self._chooser, self._question, FIRST_LOOK)
            watcher().expect(worth_counting(self._chooser, self._question, reach, FIRST_LOOK))


def worth_counting(chooser: Chooser, question: Question, reach: Reach, effort: float) -> int:
    """As far as the limits allow, or if that is a long way, as far as is quick."""
    offer = offer_at(chooser, question, reach.largest, effort)
    return reach.largest if offer and offer.cost <= _LONG else reach.quick


def _duration(seconds: float) -> str:
    """For example "about 5 minutes"."""
    for unit, length in (("days", 86_400), ("hours", 3_600)):
        if seconds >= 2 * length:
            return f"about {float(f'{seconds / length:.1g}'):,.0f} {unit}"
    return f"about {max(round(seconds / 60), 2)} minutes"
