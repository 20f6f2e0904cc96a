"""Substitution as one method among several: the paper's chain, with each step run once."""

from functools import cached_property, partial

from permspec._algebra.elimination import minimal_polynomial
from permspec._algebra.long_runs import long_counts
from permspec._algebra.tower import solve_levels
from permspec._asymptotics.asymptotic_form import Form
from permspec._asymptotics.growth import growth_form, largest_size
from permspec._core.errors import InfinitelyManySimples
from permspec._core.limits import current
from permspec._counting.series import counts
from permspec._grammar.grammar import Grammar
from permspec._perms.containment import contains
from permspec._perms.subject import Subject
from permspec._perms.words import Word
from permspec._simples.finiteness import Finiteness, decide, is_plainly_finite
from permspec._simples.search import SimpleSearch
from permspec._substitution.compact import compact_system
from permspec._substitution.grammar import grammar_of
from permspec._substitution.levels import level_grammar
from permspec._substitution.paper import paper_system
from permspec._substitution.sampler import TreeSampler
from permspec._substitution.system import Restriction, System, start_of

_FEW = 60  # simples; every class has fewer up to size 6
_LONG = 600  # from this many terms on, a recurrence is worth deriving


class Substitution:
    """The simples up to size n describe any class up to size n, be they finitely many or not."""

    name = "compact"

    def __init__(self, subject: Subject) -> None:
        self.subject, self.search = subject, SimpleSearch(subject.basis)
        self._start = start_of(subject.basis, subject.contain, subject.indecomposable)
        self._all: tuple[Word, ...] | None = None
        # By the number of simples that they are built on, which small sizes need fewer of.
        self._systems: dict[tuple[int, str], System] = {}
        self._levels: dict[int, Grammar] = {}
        self._samplers: dict[int, TreeSampler] = {}

    def reaches(self, n: int, effort: float) -> bool:
        """Finitely many simples serve every size, so they are worth far more effort."""
        few = _FEW + effort / 10
        if (n <= few or few >= current().simples) and self._within(n, few):
            return True
        return self.is_plainly_finite and self._within(n, 500 * effort)

    def counts(self, n: int) -> list[int]:
        """The simples of size n are most of them, and cannot be inflated: they are just counted."""
        simples = self.simples_up_to(n)
        roots = tuple([word for word in simples if len(word) < n])
        found = level_counts(self.levels(roots), n)
        for word in simples[len(roots) :]:
            found[n] += all(contains(word, pattern) for pattern in self.subject.contain)
        return found

    def sampler(self, n: int) -> TreeSampler:
        """A sampler that is exact up to size n."""
        simples = self.simples_up_to(n)
        if len(simples) not in self._samplers:
            self._samplers[len(simples)] = TreeSampler(grammar_of(self.system(simples)))
        return self._samplers[len(simples)]

    @cached_property
    def finiteness(self) -> Finiteness:
        """Whether the simples are finitely many."""
        finite = self.subject.max_simple_size or self.search.exhausted
        return Finiteness(True) if finite else decide(self.subject.basis)

    def refusal(self, remedy: str) -> InfinitelyManySimples:
        """The error for a job that infinitely many simples are in the way of."""
        name, family = Subject(self.subject.basis).brief(), self.finiteness.family
        return InfinitelyManySimples(
            f"{name} has infinitely many simples ({family}); {remedy}", family
        )

    def simples(self) -> tuple[Word, ...]:
        """All the simples, which the caller knows to be finitely many."""
        if self._all is None:
            self._all = self.search.up_to(self.subject.max_simple_size)
        return self._all

    def simples_up_to(self, n: int) -> tuple[Word, ...]:
        """The simples that the members up to size n are built from."""
        return self.search.up_to(min(n, self.subject.max_simple_size or n))

    def system(self, simples: tuple[Word, ...], method: str = "compact") -> System:
        """The system on these simples, by "compact", "paper" or "ambiguous"."""
        key = len(simples), method
        if key not in self._systems:
            if method == "compact":
                self._systems[key] = compact_system(self._start, simples)
            else:
                self._systems[key] = paper_system(self._start, simples, method == "ambiguous")
        return self._systems[key]

    def levels(self, simples: tuple[Word, ...]) -> Grammar:
        """The signed grammar on these simples."""
        if len(simples) not in self._levels:
            self._levels[len(simples)] = level_grammar(self._start, simples)
        return self._levels[len(simples)]

    def expanded(self, n: int) -> list[int]:
        """The counts straight from the levels on all the simples, with no recurrence."""
        return counts(self.levels(self.simples()), n)

    def polynomial(self, constant: int = 0) -> list[list[int]]:
        """The minimal polynomial of the series plus `constant`, or else OutOfReach."""
        return level_polynomial(self.levels(self.simples()), constant)

    def growth(self, bits: int) -> Form | int:
        """The form, with the radius to `bits` bits; for a finite set, its largest size."""
        simples = self.simples()
        grammar = grammar_of(self.system(simples))

        def specify(start: Restriction) -> Grammar:
            return grammar if start == self._start else grammar_of(compact_system(start, simples))

        largest = largest_size(grammar)
        if largest is not None:
            return largest
        return growth_form(self._start, self.levels(simples), specify, bits)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_samplers": {}}

    @cached_property
    def is_plainly_finite(self) -> bool:
        """Whether the simples are finitely many, and that is quickly shown."""
        return bool(self.subject.max_simple_size) or is_plainly_finite(self.subject.basis)

    def _within(self, n: int, most: float) -> bool:
        return self.search.within(min(n, self.subject.max_simple_size or n), most) is not None


def level_polynomial(levels: Grammar, constant: int = 0) -> list[list[int]]:
    """The minimal polynomial of the series of the levels, plus `constant`."""
    return minimal_polynomial(levels, solve_levels(levels), constant)


def level_counts(levels: Grammar, n: int) -> list[int]:
    """The counts from size 0 to n."""
    if n < _LONG:
        return counts(levels, n)
    return long_counts(partial(counts, levels), partial(level_polynomial, levels), n, n / 500)
