"""What any catalytic system yields: counts, the minimal polynomial and the growth."""

from collections.abc import Callable
from functools import cached_property, partial

from permspec._algebra.long_runs import long_counts
from permspec._algebra.plan import is_covered
from permspec._algebra.proof import proved_polynomial
from permspec._asymptotics.solver import Solver, Standing
from permspec._counting.costs import tables_cost
from permspec._counting.semirings import EXACT
from permspec._counting.series import counts
from permspec._counting.tables import catalytic_counts
from permspec._grammar.catalytic import Equations, variables
from permspec._grammar.circuit import Circuit
from permspec._grammar.grammar import Grammar
from permspec._grammar.nonempty import nonempty_grammar

_LONG = {0: 600, 1: 200}  # by variables: from this many terms on, a recurrence is worth deriving


class CatalyticSolver(Solver):
    """Without catalytic variables the system is a grammar. With them, it is a circuit of tables."""

    proof_seconds = 40.0

    def __init__(self, equations: Equations) -> None:
        self._equations, self.variables = equations, variables(equations)

    @cached_property
    def standing(self) -> int:
        if not self.variables:
            return Standing.NO_VARIABLE
        if is_covered(self._equations):
            return Standing.PROVABLE
        return Standing.ONE_VARIABLE + self.variables - 1

    def cost(self, n: int) -> float:
        """About the seconds that the counts up to size n take."""
        own = self.compiled
        if isinstance(own, Grammar):
            return 0
        return tables_cost(own, EXACT, min(n, 50) if self.standing <= Standing.PROVABLE else n)

    def counts(self, n: int) -> list[int]:
        """The counts from size 0 to n, without the empty permutation."""
        if n < _LONG.get(self.variables, n + 1) or self.standing > Standing.PROVABLE:
            return self.expanded(n)
        seconds = (n / 100) ** 2 if self.variables else n / 200
        return long_counts(self.expanded, self.polynomial, n, seconds)

    def expanded(self, n: int) -> list[int]:
        own = self.compiled
        return counts(own, n) if isinstance(own, Grammar) else catalytic_counts(own, n)

    def equations(self) -> Equations:
        return self._equations

    @cached_property
    def compiled(self) -> Grammar | Circuit:
        """The system in the form that counts and samples."""
        return Circuit(self._equations) if self.variables else nonempty_grammar(self._equations)

    def _proof(self) -> Callable[[], list[list[int]]]:
        return partial(proved_polynomial, self._equations)

    def _positive(self) -> Grammar | None:
        return self.compiled if isinstance(self.compiled, Grammar) else None
