"""A whole class as a source: the race answers for a size, and a specification for all sizes."""

from functools import cached_property

from permspec._algebra.polynomials import OutOfTime
from permspec._asymptotics.solver import Solver, Standing
from permspec._choice.race import Race, noting
from permspec._choice.refusals import Lack, past_a_limit, past_the_simples
from permspec._choice.source import Answer, Source
from permspec._core.errors import InputError, LimitExceeded, PermspecError
from permspec._core.watching import Relay, watcher, watching
from permspec._perms.subject import Subject
from permspec._perms.words import Word
from permspec._placement.solution import Solution
from permspec._placement.system import GridSystem
from permspec._reading.machine import Machine
from permspec._sampling.sampler import Drawer, Lister
from permspec._substitution.method import LevelSolver
from permspec._substitution.system import System


class Chooser(Source):
    """It keeps what it has worked out."""

    def __init__(self, subject: Subject) -> None:
        self.subject, self.race = subject, Race(subject)
        self.substitution = self.race.substitution
        self.is_loaded = False
        """Whether the compiled loops cost nothing to start, as in a survey."""
        self._known: dict[str | None, Answer] = {}

    def counted(self, n: int, method: str | None, salvage: bool) -> Answer:
        if method not in self._known or n >= len(self._known[method].counts):
            self._known[method] = self._count(n, method, salvage)
        return self._known[method]

    def lister(self, n: int) -> Lister:
        """Prefix counting lists faster than placement, and listing loads the loops anyway."""
        return self.race.run(n, lambda method: method.sampler(n), loaded=True)

    def drawer(self, n: int) -> Drawer:
        return self.race.run(n, lambda method: method.sampler(n))

    def drawing_method(self, n: int) -> str:
        """The name of the method behind `drawer`."""
        return self.race.run(n, lambda method: method.name)

    def expected_reach(self) -> int | None:
        return self.race.expected_reach()

    def solver(self) -> Solver:
        if given := self.race.placement.given or self.race.reading.given:
            return given
        if not self.substitution.finiteness.finite:
            return self._searched()
        refusals: dict[str, LimitExceeded] = {}
        with noting(refusals, "simples"):
            self.substitution.simples()
            return self._by_substitution
        if self.subject.is_whole_class:
            with noting(refusals, "placement"):
                return self.race.placement.solution()
        limit = refusals["simples"].limit or "simples"
        raise past_a_limit(self.subject, "specification", limit, refusals.values())

    def growth_refusal(self, reason: Exception) -> PermspecError:
        if isinstance(reason, OutOfTime):
            return super().growth_refusal(reason)
        if self.substitution.finiteness.finite:  # then only their number kept substitution out
            return past_a_limit(self.subject, "growth rate", "simples", [reason])
        return self._past_the_simples(Lack.FORMULA, reason)

    def default_method(self) -> str:
        """That of the specification to show, if none is asked for."""
        return self.substitution.name if self.subject.only else self.solver().name

    def system(self, method: str) -> System | GridSystem | Machine:
        """The specification by "placement", "compact", "paper" or "ambiguous"."""
        if method == self.race.reading.name:
            return self.race.reading.solution().machine
        if method == Solution.name:
            return self.placement().system
        return self.substitution.system(self.all_simples(Lack.SUBSTITUTION), method)

    def all_simples(self, otherwise: Lack) -> tuple[Word, ...]:
        """The simples, if they are finitely many."""
        if not self.substitution.finiteness.finite:
            raise self._past_the_simples(otherwise)
        return self.substitution.simples()

    def _searched(self) -> Solver:
        if self.subject.is_whole_class:
            with noting({}, "reading"):
                machine = self.race.reading.solution()
                if machine.standing > Standing.PROVABLE:
                    with noting({}, "placement"):
                        return min(
                            machine, self.race.placement.solution(), key=lambda s: s.standing
                        )
                return machine
        return self.placement()

    def placement(self) -> Solution:
        """The best specification on grids."""
        if not self.subject.is_whole_class:
            if self.substitution.finiteness.finite:
                raise InputError("the placement method describes whole classes only")
            raise self._past_the_simples(Lack.WHOLE_CLASS)
        refusals: dict[str, LimitExceeded] = {}
        with noting(refusals, "placement"):
            return self.race.placement.solution()
        if self.substitution.finiteness.finite:
            raise refusals["placement"]
        reach = self.race.prefix.expected_reach()
        raise self._past_the_simples(Lack.SPECIFICATION, refusals["placement"], reach=reach)

    @cached_property
    def _by_substitution(self) -> Solver:
        return LevelSolver(self.substitution)

    def _past_the_simples(
        self, lack: Lack, *causes: Exception, reach: int | None = None
    ) -> PermspecError:
        family = self.substitution.finiteness.family
        return past_the_simples(self.subject, family, lack, causes, reach)

    def _count(self, n: int, name: str | None, salvage: bool) -> Answer:
        if name is not None and name not in self.race.names:
            raise InputError(
                f"the method must be one of {', '.join(self.race.names)}, not {name!r}"
            )
        kept = Relay(watcher())
        try:
            with watching(kept):
                return self._race_to(n, name, salvage)
        except LimitExceeded as refusal:
            known = [own.counts for own in self._known.values()]
            reached = [kept.counts, refusal.counts or [0], self.race.prefix.reached(n), *known]
            refusal.counts = max(reached, key=len)[: n + 1]
            if len(refusal.counts) > max(refusal.reach or 0, 1) or (salvage and refusal.counts[1:]):
                refusal.reach = len(refusal.counts) - 1
            raise

    def _race_to(self, n: int, name: str | None, salvage: bool) -> Answer:
        try:
            return self.race.run(
                n, lambda way: Answer(way.counts(n), way.name), name, self.is_loaded
            )
        except LimitExceeded as refusal:
            if salvage and refusal.reach and refusal.limit != "timeout":
                watcher().expect(refusal.reach)
                self._salvage(n, name, refusal.limit, refusal.reach)
            raise

    def _salvage(self, n: int, name: str | None, limit: str | None, reach: int) -> None:
        """Count as far as the method that gets furthest does."""
        with noting({}, "salvage"):
            if limit == "states" and name in (None, self.race.prefix.name):
                self.race.prefix.counts(n)
            else:
                watcher().show(self.race.run(reach, lambda way: way.counts(reach), name))
