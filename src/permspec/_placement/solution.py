"""What a specification on grids yields: counts, members, the minimal polynomial and the growth."""

from functools import cached_property, partial

from permspec._algebra.long_runs import long_counts
from permspec._algebra.polynomials import OutOfReach
from permspec._algebra.proof import Plan, proved_polynomial
from permspec._asymptotics.asymptotic_form import Form
from permspec._asymptotics.branch_following import algebraic_form
from permspec._asymptotics.growth import completed_form, largest_size
from permspec._core.isolation import attempt
from permspec._counting.series import counts
from permspec._counting.tables import catalytic_counts
from permspec._grammar.catalytic import variables
from permspec._grammar.circuit import Circuit
from permspec._grammar.grammar import Grammar
from permspec._grammar.nonempty import nonempty_grammar
from permspec._placement.sampler import CatalyticSampler, PlainSampler
from permspec._placement.system import GridSystem
from permspec._sampling.sampler import Sampler

_LONG = {0: 600, 1: 200}  # by variables: from this many terms on, a recurrence is worth deriving
_SECONDS = 30.0  # for the proof and the growth together, unless a timeout is set


class Solution:
    """Without catalytic variables the system is a grammar. With them, it is a circuit of tables."""

    name = "placement"

    def __init__(self, system: GridSystem) -> None:
        self.system, self.variables = system, variables(system.algebra)

    def counts(self, n: int) -> list[int]:
        """The counts from size 0 to n, without the empty permutation."""
        if n < _LONG.get(self.variables, n + 1):
            return self.expanded(n)
        try:
            Plan(self.system.algebra)
        except OutOfReach:
            return self.expanded(n)
        seconds = (n / 100) ** 2 if self.variables else n / 500
        return long_counts(self.expanded, self.polynomial, n, seconds)

    def expanded(self, n: int) -> list[int]:
        """The counts straight from the system, with no recurrence."""
        return catalytic_counts(self._circuit, n) if self.variables else counts(self._grammar, n)

    @cached_property
    def sampler(self) -> Sampler:
        """A sampler for every size."""
        if self.variables:
            return CatalyticSampler(self.system, self._circuit)
        return PlainSampler(self.system, self._grammar)

    def polynomial(self, constant: int = 0) -> list[list[int]]:
        """The minimal polynomial of the series plus `constant`, or else OutOfReach."""
        return proved_polynomial(self.system.algebra, constant)

    def growth(self, bits: int) -> Form | int:
        """The form, or a finite set's largest size. With a variable, it needs the polynomial."""
        try:
            form = attempt(partial(self._algebraic_form, bits), _SECONDS)
        except OutOfReach:
            if self.variables:
                raise
            form = None
        if not self.variables and not isinstance(form, int):
            largest = largest_size(self._grammar)
            return completed_form(form, lambda: self._grammar, bits) if largest is None else largest
        if form is None:
            raise OutOfReach("the algebra ran out of time or memory (a timeout sets the time)")
        return form

    def __reduce__(self) -> tuple[object, ...]:
        return Solution, (self.system,)

    @cached_property
    def _grammar(self) -> Grammar:
        return nonempty_grammar(self.system.algebra)

    @cached_property
    def _circuit(self) -> Circuit:
        return Circuit(self.system.algebra)

    def _algebraic_form(self, bits: int) -> Form | int:
        rows = self.polynomial()
        if len(rows) == 2 and not any(rows[1][1:]):
            return len(rows[0]) - 1
        return algebraic_form(rows, self.expanded, bits)
