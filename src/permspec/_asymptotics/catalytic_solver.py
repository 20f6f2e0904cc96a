"""What any catalytic system yields: counts, the minimal polynomial and the growth."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from permspec._algebra.long_runs import long_counts
from permspec._algebra.plan import is_covered
from permspec._algebra.proof import proved_polynomial
from permspec._asymptotics.solver import Solver, Standing
from permspec._core.watching import Row
from permspec._counting.costs import TableCosts
from permspec._counting.rows import grammar_cost, rows_of, typical_packing
from permspec._counting.semirings import EXACT, LOGARITHMS
from permspec._counting.series import counts
from permspec._counting.tables import catalytic_counts
from permspec._grammar.catalytic import Equations, unmarked, variables
from permspec._grammar.circuit import Circuit
from permspec._grammar.grammar import Grammar
from permspec._grammar.nonempty import nonempty_grammar

_LONG = 600  # terms of a grammar, from which a recurrence is worth deriving
_PER_RULE, _PROOF = 2e-6, 1.0  # costs: of a rule at one size, and of a typical proof


class CatalyticSolver(Solver):
    """Without catalytic variables the system is a grammar. With them, it is a circuit of tables."""

    proof_seconds = 40.0

    def __init__(self, equations: Equations, statistics: tuple[Any, ...] = ()) -> None:
        """`statistics` are what the marks stand for. All but the rows put 1 for those."""
        self.marked, self.statistics = equations, statistics
        self._equations, self.variables = unmarked(equations), variables(equations)

    @cached_property
    def standing(self) -> int:
        if not self.variables:
            return Standing.NO_VARIABLE
        if is_covered(self._equations):
            return Standing.PROVABLE
        return Standing.ONE_VARIABLE + self.variables - 1

    def cost(self, n: int, for_draws: bool = False) -> float:
        """About the seconds for the counts, or for a sampler's tables. May raise LimitExceeded."""
        if isinstance(own := self.compiled, Grammar):  # no other system would do much better
            return min(_PER_RULE * n * sum(map(len, own.rules)), _PROOF)
        if not for_draws and self._wants_recurrence(n):
            return _PROOF
        ring = LOGARITHMS if for_draws else EXACT
        self._costs.require_memory(ring, n)
        return self._costs.seconds(ring, n)

    def counts(self, n: int) -> list[int]:
        """The counts from size 0 to n, without the empty permutation."""
        if not self._wants_recurrence(n):
            return self.expanded(n)
        seconds = self._costs.seconds(EXACT, n) if self.variables else n / 200
        return long_counts(self.expanded, self.polynomial, n, seconds)

    def rows(self, n: int) -> list[Row]:
        """The joint distribution of the marks, at each size from 0 to n."""
        return rows_of(self.compiled, len(self.statistics), n)

    def cost_of_rows(self, n: int) -> float:
        """About the seconds for that. May raise LimitExceeded."""
        if isinstance(own := self.compiled, Grammar):
            return grammar_cost(own, len(self.statistics), n)
        ring = typical_packing(len(self.statistics), n)
        self._costs.require_memory(ring, n)
        return self._costs.seconds(EXACT, n) + self._costs.seconds(ring, n)

    def expanded(self, n: int) -> list[int]:
        own = self.compiled
        return counts(own, n) if isinstance(own, Grammar) else catalytic_counts(own, n)

    def equations(self) -> Equations:
        return self._equations

    @cached_property
    def compiled(self) -> Grammar | Circuit:
        """The system in the form that counts and samples."""
        return Circuit(self.marked) if self.variables else nonempty_grammar(self.marked)

    @cached_property
    def _costs(self) -> TableCosts:
        assert isinstance(self.compiled, Circuit)
        return TableCosts(self.compiled)

    def _wants_recurrence(self, n: int) -> bool:
        if not self.variables:
            return n >= _LONG
        is_long = self.variables == 1 and self._costs.seconds(EXACT, n) > _PROOF
        return is_long and self.standing == Standing.PROVABLE

    def _proof(self) -> Callable[[], list[list[int]]]:
        return partial(proved_polynomial, self._equations)

    def _positive(self) -> Grammar | None:
        return self.compiled if isinstance(self.compiled, Grammar) else None
