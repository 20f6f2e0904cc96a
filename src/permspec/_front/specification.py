"""The specification that users hold, with its equations."""

import json
from functools import cached_property
from typing import NamedTuple

from permspec._core.errors import InputError
from permspec._core.limits import require
from permspec._counting.series import counts
from permspec._front.algebraic import AlgebraicSystem
from permspec._front.members import Members
from permspec._grammar.grammar import Grammar
from permspec._perms.files import read_large_text
from permspec._perms.perm import Perm, as_perm, show_root
from permspec._perms.subject import Subject
from permspec._render import algebra, equations, latex, maple
from permspec._render.output import PathLike, writing
from permspec._render.text import to_ascii
from permspec._sampling.sampler import Sampler
from permspec._substitution import saved
from permspec._substitution import system as internal
from permspec._substitution.grammar import grammar_of
from permspec._substitution.paper import inclusion_exclusion_grammar
from permspec._substitution.sampler import TreeSampler

_SHOWN = 40, 12  # how many equations, and terms of each, a notebook shows


class Restriction(NamedTuple):
    """The members of the substitution closure that avoid `avoid` and contain all of `contain`.

    `indecomposable` is "sum", "skew" or None.
    """

    indecomposable: str | None
    avoid: tuple[Perm, ...]
    contain: tuple[Perm, ...]

    def __str__(self) -> str:
        avoid, contain = (tuple(map(tuple, perms)) for perms in (self.avoid, self.contain))
        mark = internal.MARKS[self.indecomposable]
        return equations.TEXT.restriction(internal.Restriction(mark, avoid, contain))


class Term(NamedTuple):
    """The inflations of `root` by members of `children`. The term 1 has no children."""

    root: Perm
    children: tuple[Restriction, ...]

    def __str__(self) -> str:
        if not self.children:
            return "1"
        return f"{show_root(tuple(self.root))}[{', '.join(map(str, self.children))}]"


class Equation:
    """The restriction `left` is the union of `terms`."""

    def __init__(self, system: internal.System, names: tuple[Restriction, ...], index: int) -> None:
        self.left = names[index]
        self._system, self._names, self._index = system, names, index

    @property
    def terms(self) -> tuple[Term, ...]:
        """The terms, which are listed only now: the system keeps them as a shared diagram."""
        require("printed_terms", self._system.term_count(self._index), "the number of terms")
        point = [Term(as_perm([1]), ())] * self._system.equations[self._index].has_point
        return *point, *(
            Term(as_perm(root), tuple(self._names[child] for child in children))
            for root, children in self._system.terms(self._index)
        )

    def __str__(self) -> str:
        union = f" {equations.TEXT.unions[self._system.ambiguous]} "
        return f"{self.left} = {union.join(map(str, self.terms)) or equations.TEXT.nothing}"

    def __repr__(self) -> str:
        return f"<Equation for {self.left}>"


class Specification(Members):
    """A system of equations on restrictions, from `Av.specification` or `Av.ambiguous_system`.

    It counts, lists and samples as a class does. An ambiguous one only counts.

    >>> from permspec import Av
    >>> print(Av(2413, 3142).specification())
    Ĉ = 1 ⊎ ⊕[Ĉ⁺, Ĉ] ⊎ ⊖[Ĉ⁻, Ĉ]
    Ĉ⁺ = 1 ⊎ ⊖[Ĉ⁻, Ĉ]
    Ĉ⁻ = 1 ⊎ ⊕[Ĉ⁺, Ĉ]
    """

    def __init__(self, system: internal.System, subject: Subject) -> None:
        self._system, self._subject = system, subject

    @property
    def method(self) -> str:
        """How it was built: "compact", "paper" or "ambiguous"."""
        return self._system.method

    @cached_property
    def equations(self) -> tuple[Equation, ...]:
        """One equation for each restriction. The first describes the class."""
        names = tuple(
            Restriction(
                internal.KINDS[mark], tuple(map(as_perm, avoid)), tuple(map(as_perm, contain))
            )
            for mark, avoid, contain in self._system.restrictions
        )
        return tuple(Equation(self._system, names, index) for index in range(len(names)))

    def query_complete_set(self) -> tuple[Restriction, ...]:
        """The left-hand sides. Which hold a permutation follows from which hold its children."""
        return tuple(equation.left for equation in self.equations)

    def algebraic_system(self) -> AlgebraicSystem:
        """The equations for the generating functions.

        They are positive, except for an ambiguous system, which needs inclusion-exclusion.
        """
        return AlgebraicSystem(algebra.positive_system(self._grammar, self._subject.has_empty))

    def to_ascii(self) -> str:
        """The equations in ASCII: `|` is a disjoint union, and `U` any union."""
        return to_ascii(str(self))

    def to_latex(self) -> str:
        """The equations as an `align*` environment, for a document that uses amsmath."""
        return equations.to_latex(self._system)

    def to_maple(self) -> str:
        """The specification for Maple's combstruct package."""
        self._refuse_if_ambiguous("combstruct would count and draw some members twice")
        if not self._system.term_count(0):
            raise InputError(f"{self._subject} has no member, which combstruct cannot express")
        return maple.to_maple(self._system, self._subject)

    def to_json(self) -> str:
        """The text that `from_json` reads."""
        return json.dumps(saved.dump(self._system, self._subject))

    @classmethod
    def from_json(cls, text: str) -> "Specification":
        """The specification that `to_json` wrote."""
        if not isinstance(text, str):
            raise InputError(f"from_json needs the JSON as a string, not a {type(text).__name__}")
        return cls(*saved.load(text))

    def save(self, path: PathLike) -> None:
        """Write `to_json()` to a file."""
        with writing(path) as stream:
            stream.write(self.to_json().encode() + b"\n")

    @classmethod
    def load(cls, path: PathLike) -> "Specification":
        """Read a file that `save` or `permspec spec --json` wrote."""
        return cls.from_json(read_large_text(str(path)))

    def __len__(self) -> int:
        return len(self._system.equations)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Specification):
            return NotImplemented
        return (self._system, self._subject) == (other._system, other._subject)

    def __hash__(self) -> int:
        return hash((self.method, self._subject))

    def __reduce__(self) -> tuple[object, ...]:
        return Specification, (self._system, self._subject)

    def __str__(self) -> str:
        return "\n".join(equations.text_lines(self._system))

    def __repr__(self) -> str:
        return f"<Specification of {self._subject}: {equations.size_of(self._system)}>"

    def _repr_latex_(self) -> str:
        rows = list(equations.rows(self._system, equations.LATEX, *_SHOWN))
        if len(rows) < len(self):
            rows.append((r"\cdots", [rf"\cdots \quad \text{{({len(self)} equations in all)}}"]))
        return f"$$\n{latex.aligned(rows, width=80)}\n$$"

    @cached_property
    def _grammar(self) -> Grammar:
        if self._system.ambiguous:
            return inclusion_exclusion_grammar(self._system.restrictions[0], self._system.simples)
        return grammar_of(self._system)

    @cached_property
    def _samplers(self) -> Sampler:
        self._refuse_if_ambiguous("sampling or listing would meet some members more often")
        return TreeSampler(grammar_of(self._system))

    def _counts(self, n: int) -> list[int]:
        return counts(self._grammar, n)

    def _sampler(self, n: int) -> Sampler:
        return self._samplers

    def _refuse_if_ambiguous(self, consequence: str) -> None:
        if self._system.ambiguous:
            raise InputError(
                f"the terms of an ambiguous system may overlap, so {consequence}: "
                "use a specification"
            )
