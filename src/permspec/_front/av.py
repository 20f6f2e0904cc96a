"""A permutation class: a thin front that runs each step of the chain once."""

import logging
import math
from collections import Counter
from functools import cached_property
from typing import Any

from permspec._algebra.long_runs import long_counts
from permspec._asymptotics.growth import growth_form, largest_size
from permspec._core.errors import InfinitelyManySimples, InputError, whole_number
from permspec._core.limits import require
from permspec._front.generating_function import GeneratingFunction
from permspec._front.growth import Growth, finite_growth, growth_of
from permspec._front.members import Members
from permspec._front.specification import Specification
from permspec._grammar.grammar import Grammar
from permspec._perms.containment import contains, minimal
from permspec._perms.notation import read_patterns
from permspec._perms.perm import Perm, PermLike, as_perm
from permspec._perms.subject import Subject
from permspec._perms.words import Word, show, sort_words
from permspec._sampling.sampler import Sampler
from permspec._simples.closure import closure_basis
from permspec._simples.finiteness import Finiteness, decide
from permspec._simples.search import SimpleSearch
from permspec._substitution.compact import compact_system
from permspec._substitution.grammar import grammar_of
from permspec._substitution.levels import level_grammar
from permspec._substitution.paper import paper_system
from permspec._substitution.system import MARKS, Restriction, start_of

_log = logging.getLogger("permspec")


class Av(Members):
    """The permutations that avoid every one of `patterns`.

    `contain` keeps those that contain all of some patterns, and `indecomposable` those that are
    "sum"- or "skew"-indecomposable. `max_simple_size` keeps those built from simples up to that
    size. `empty` adds the empty permutation.

    >>> C = Av("1243 2341 2413 41352 531642")
    >>> C.simples()
    [Perm('3142')]
    >>> C.count(12)
    236150
    >>> "3142" in C, "2413" in C
    (True, False)
    """

    def __init__(
        self,
        *patterns: object,
        contain: object = None,
        indecomposable: str | None = None,
        max_simple_size: int | None = None,
        empty: bool = False,
    ) -> None:
        if indecomposable not in tuple(MARKS):
            raise InputError(f'indecomposable must be "sum" or "skew", not {indecomposable!r}')
        if max_simple_size is not None:
            max_simple_size = whole_number(max_simple_size, "max_simple_size", 1)
        required = () if contain is None else sort_words(read_patterns(contain))
        basis = _minimal_basis(_read(patterns, "the basis"))
        self._subject = Subject(basis, required, indecomposable, max_simple_size, bool(empty))
        self._search = SimpleSearch(basis)
        # By the number of simples that they are built on, which small sizes need fewer of.
        self._levels: dict[int, Grammar] = {}
        self._specifications: dict[tuple[int, str], Specification] = {}
        self._known_counts = [0]
        self._functions: dict[bool, GeneratingFunction] = {}
        self._growths: dict[int, Growth] = {}
        self._noted = 0

    @classmethod
    def closure(cls, *perms: object, **options: Any) -> "Av":
        """The least substitution-closed class that holds `perms`. The options are those of `Av`.

        >>> Av.closure(12, 21)
        Av('2413, 3142')
        """
        return cls(closure_basis(_read(perms, "the set to close")), **options)

    def finiteness(self) -> Finiteness:
        """Whether there are finitely many simples, whatever `contain` and `indecomposable` are."""
        return Finiteness(True) if self._subject.max_simple_size else self._verdict

    def simples(self) -> list[Perm]:
        """The simple permutations of the class, smallest first."""
        return list(map(as_perm, self._all_simples()))

    def specification(self, method: str = "compact") -> Specification:
        """A combinatorial specification. The method "paper" follows the paper to the letter."""
        if method not in ("compact", "paper"):
            raise InputError(f'the method must be "compact" or "paper", not {method!r}')
        return self._specification(self._all_simples(), method)

    def ambiguous_system(self) -> Specification:
        """The paper's AmbiguousSystem, whose terms may overlap."""
        return self._specification(self._all_simples(), "ambiguous")

    def generating_function(self, *, empty: bool = False) -> GeneratingFunction:
        """The generating function. `empty` adds the empty permutation."""
        subject = self._subject._replace(empty=empty or self._subject.empty)
        known = self._functions.get(subject.has_empty)
        if known is None or known.polynomial is None:  # more time may have been granted
            self._functions[subject.has_empty] = GeneratingFunction(
                self._level_grammar(self._all_simples()),
                subject.has_empty,
                lambda: Specification(self.specification()._system, subject).algebraic_system(),
            )
        return self._functions[subject.has_empty]

    def growth(self, digits: int = 15) -> Growth:
        """The growth rate, certified to `digits` decimal places, and the asymptotic form."""
        require("digits", whole_number(digits, "the number of digits", 1), "the number of digits")
        if digits not in self._growths:
            simples, grammar = self._all_simples(), self.specification()._grammar

            def specify(start: Restriction) -> Grammar:
                return (
                    grammar if start == self._start else grammar_of(compact_system(start, simples))
                )

            largest = largest_size(grammar)
            if largest is not None:
                return finite_growth(largest)
            bits = math.ceil(max(digits, 17) * math.log2(10)) + 20
            form = growth_form(self._start, self._level_grammar(simples), specify, bits)
            self._growths[digits] = growth_of(form, digits)
        return self._growths[digits]

    def __contains__(self, perm: PermLike) -> bool:
        return self._obstacle(Perm(perm)) is None

    def __eq__(self, other: object) -> bool:
        return self._subject == other._subject if isinstance(other, Av) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._subject)

    def __getstate__(self) -> Subject:
        return self._subject

    def __setstate__(self, subject: Subject) -> None:
        Av.__init__(self, subject.basis)
        self._subject = subject

    def __str__(self) -> str:
        return str(self._subject)

    def __repr__(self) -> str:
        values = self._subject._asdict() | {"contain": ", ".join(map(show, self._subject.contain))}
        options = "".join(f", {key}={values[key]!r}" for key in Subject._fields[1:] if values[key])
        return f"Av('{', '.join(map(show, self._subject.basis))}'{options})"

    @cached_property
    def _verdict(self) -> Finiteness:
        return Finiteness(True) if self._search.exhausted else decide(self._subject.basis)

    @cached_property
    def _start(self) -> Restriction:
        basis, contain, indecomposable, *_ = self._subject
        return start_of(basis, contain, indecomposable)

    def _all_simples(self) -> tuple[Word, ...]:
        verdict = self.finiteness()
        if not verdict.finite:
            raise InfinitelyManySimples(
                f"{Subject(self._subject.basis)} has infinitely many simples ({verdict.family}); "
                "describe a subclass with --max-simple-size K or Av(..., max_simple_size=K)",
                verdict.family,
            )
        return self._search.up_to(self._subject.max_simple_size)

    def _simples_for(self, n: int) -> tuple[Word, ...]:
        """The simples that members up to size n are built from."""
        simples = self._search.up_to(min(n, self._subject.max_simple_size or n))
        if n > self._noted and not self.finiteness().finite:
            self._noted = n
            _log.info(
                "%s has infinitely many simples; the %s of size at most %d give an exact answer",
                *(Subject(self._subject.basis), f"{len(simples):,}", n),
            )
        return simples

    def _specification(self, simples: tuple[Word, ...], method: str) -> Specification:
        key = len(simples), method
        if key not in self._specifications:
            if method == "compact":
                system = compact_system(self._start, simples)
            else:
                system = paper_system(self._start, simples, method == "ambiguous")
            self._specifications[key] = Specification(system, self._subject)
        return self._specifications[key]

    def _level_grammar(self, simples: tuple[Word, ...]) -> Grammar:
        if len(simples) not in self._levels:
            self._levels[len(simples)] = level_grammar(self._start, simples)
        return self._levels[len(simples)]

    def _counts(self, n: int) -> list[int]:
        if n >= len(self._known_counts):
            # The simples of size n are most of them, and cannot be inflated: just count them.
            simples, required = self._simples_for(n), self._subject.contain
            roots = tuple([word for word in simples if len(word) < n])
            counts = long_counts(self._level_grammar(roots), n)
            for word in simples[len(roots) :]:
                counts[n] += all(contains(word, pattern) for pattern in required)
            self._known_counts = counts
        return self._known_counts

    def _sampler(self, n: int) -> Sampler:
        return self._specification(self._simples_for(n), "compact")._sampler(n)


def _read(sources: tuple[object, ...], what: str) -> list[Word]:
    for source in sources:
        if isinstance(source, Members) and source._subject != Subject(source._subject.basis):
            raise InputError(f"{source._subject} has options that would be lost: pass its .basis")
    words = read_patterns(sources[0] if len(sources) == 1 else sources)
    if not words:
        raise InputError(f"{what} is empty: give at least one pattern")
    return words


def _minimal_basis(words: list[Word]) -> tuple[Word, ...]:
    basis = minimal(words)
    for reason, dropped in (
        ("repeated", [word for word, times in Counter(words).items() if times > 1]),
        ("redundant", sort_words(set(words).difference(basis))),
    ):
        if dropped:
            shown = ", ".join(map(show, dropped[:8])) + (", ..." if len(dropped) > 8 else "")
            _log.warning("dropped as %s: %s", reason, shown)
    return basis
