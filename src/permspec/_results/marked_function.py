"""A generating function in z and t, where t marks a statistic."""

from functools import cached_property

from flint import fmpz_poly

from permspec._algebra.polynomials import shifted
from permspec._algebra.resultants import eliminated
from permspec._core.progress import progress
from permspec._counting.series import expand
from permspec._grammar.grammar import START, Grammar
from permspec._results.algebraic import AlgebraicSystem
from permspec._results.generating_function import Printable, equalities_of, within_time
from permspec._text import algebra
from permspec._text.formula import Equality, add, as_text, over, power, times


class MarkedFunction(Printable):
    """C(z, t), the sum of z^size · t^statistic over the members. Everything in it is proved.

    `polynomial[i][j][k]` is the coefficient of C^i z^j t^k in the minimal polynomial. If that is
    out of reach, it is None and `note` says why; `system` always describes C.

    >>> from permspec import Av
    >>> print(Av(132).generating_function(by="descents"))
    t*z*C^2 + (-1 + (1 + t)*z)*C + z = 0
    """

    def __init__(self, statistic: str, grammar: Grammar, has_empty: bool) -> None:
        self.statistic, self._grammar, self._has_empty = statistic, grammar, has_empty
        with progress("proving the generating function"):
            found = within_time(lambda: shifted(eliminated(grammar, 1), int(has_empty)))
        self.polynomial: list[list[list[int]]] | None = None if isinstance(found, str) else found
        self.note = None if self.polynomial else f"the minimal polynomial is out of reach: {found}"

    @property
    def degree(self) -> int | None:
        """The degree of C over the rational functions: 1 if C is rational."""
        return len(self.polynomial) - 1 if self.polynomial else None

    @property
    def closed_form(self) -> str | None:
        """C as text, if it is rational, or is quadratic with a root that has one sign for all t."""
        if self.polynomial and self.degree == 2:
            root = algebra.marked_root(self.polynomial, self._series)
            return None if root is None else as_text(root)
        return as_text(self._equalities[0][1]) if self.degree == 1 else None

    @cached_property
    def system(self) -> AlgebraicSystem:
        """The system that the specification gives."""
        return AlgebraicSystem(algebra.positive_system(self._grammar, self._has_empty, 1))

    def __repr__(self) -> str:
        return f"<MarkedFunction by {self.statistic}, of degree {self.degree or 'unknown'}>"

    @property
    def _fallback(self) -> AlgebraicSystem:
        return self.system

    @property
    def _equalities(self) -> list[Equality]:
        if self.polynomial is None:
            return equalities_of(self.system)
        if self.degree == 1:
            negated = [[-coefficient for coefficient in own] for own in self.polynomial[0]]
            return [("C", over(*algebra.marked_parts([negated, self.polynomial[1]])))]
        parts = enumerate(algebra.marked_parts(self.polynomial))
        return [(add(reversed([times(part, power("C", i)) for i, part in parts])), 0)]

    def _series(self, t: int, length: int) -> fmpz_poly:
        return expand(self._grammar.at([t]), length, [START])[START] + int(self._has_empty)
