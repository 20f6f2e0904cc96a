"""Counts, a formula and a rate from a class that a theorem shows to have the same counts."""

import logging
from functools import cached_property, partial
from typing import Any

from permspec._asking.question import Method, Offer, Question, Want, noting
from permspec._asymptotics.solver import Standing
from permspec._core.errors import LimitExceeded
from permspec._input.equivalences import Equivalence, equivalents
from permspec._input.subject import Subject
from permspec._perms.words import Basis

_SURCHARGE = 1.0  # a cost, so that a class's own answer is preferred if it is about as quick
_METHODS = "compact", "reading"  # the scout is too slow to try on each of many classes

_log = logging.getLogger("permspec")


class ByTheorem(Method):
    """For a whole class, and never for its members, its statistics or a part of it."""

    _told: Equivalence | None = None

    def applies(self, question: Question) -> bool:
        is_mine = question.want in (Want.COUNTS, Want.FORMULA) and question.may_cite
        return (
            is_mine and question.is_on_a_class and bool(self.subject.basis) and not question.method
        )

    def offer(self, question: Question, effort: float) -> Offer | None:
        if effort < _SURCHARGE / 3:
            return None
        offers, is_final = [], True
        for basis, theorems in self._others.items():
            for name in _METHODS:
                with noting({}):
                    asked = question._replace(subject=Subject(basis), method=name)
                    offer = self.chooser.offer(asked, effort / len(self._others))
                    is_final = is_final and offer is not None and offer.is_final
                    if offer and offer.standing <= Standing.NO_VARIABLE:
                        offers.append(offer._replace(via=Equivalence(basis, theorems)))
            if any(offer.merit <= (Standing.ENOUGH, effort) for offer in offers):
                break
        if not offers:
            if is_final:
                raise LimitExceeded("no theorem leads to a class that does better")
            return None
        best = min(offers, key=lambda offer: offer.merit)
        run = partial(self._run, best, question)
        return best._replace(cost=best.cost + _SURCHARGE, run=run, is_final=is_final)

    @cached_property
    def _others(self) -> dict[Basis, tuple[str, ...]]:
        return equivalents(self.subject.basis)

    def _run(self, offer: Offer, question: Question) -> Any:
        proved = offer.run() if question.want is Want.FORMULA else None  # which may yet fail
        if not question.in_survey and self._told != offer.via:
            self._told = offer.via
            _log.warning("%s is answered %s", self.subject.brief(), offer.via)
        return proved or offer.run()
