"""The set that a result is about, and its name."""

from typing import Any, NamedTuple

from permspec._core.errors import InputError
from permspec._perms.containment import avoids_all
from permspec._perms.mesh import Mesh, needed
from permspec._perms.words import SUM, Word, show, show_few, sort_words, symmetries
from permspec._statistics.table import Entry, kind_named, kind_names

_SHOWN = 4  # mesh patterns, in a message


class Subject(NamedTuple):
    """Av(basis), perhaps narrowed, and perhaps with the empty permutation."""

    basis: tuple[Word, ...]
    contain: tuple[Word, ...] = ()
    indecomposable: str | None = None
    max_simple_size: int | None = None
    empty: bool = False
    only: tuple[str, ...] = ()  # the names of kinds
    mesh: tuple[Mesh, ...] = ()  # the patterns to avoid that are not classical

    def __str__(self) -> str:
        return self._name(", ".join(self.patterns), " and ".join(map(show, self.contain)))

    def brief(self) -> str:
        """The name for a message, where a long basis would bury the point."""
        few = filter(None, [show_few(self.basis), *map(str, self.mesh[:_SHOWN])])
        more = ", ..." if self.mesh[_SHOWN:] else ""
        return self._name(", ".join(few) + more, show_few(self.contain))

    @property
    def patterns(self) -> list[str]:
        """All that are avoided, as text."""
        return [*map(show, self.basis), *map(str, self.mesh)]

    @property
    def longest(self) -> int:
        """The size of the longest pattern."""
        return max(map(len, [*self.basis, *self.contain, *(own.word for own in self.mesh)]))

    def _name(self, basis: str, contain: str) -> str:
        parts = [f"Av({basis})"]
        if contain:
            parts.append(f"containing {contain}")
        if self.indecomposable:
            parts.append(f"{self.indecomposable}-indecomposable")
        if self.only:
            parts.append("only " + " that are ".join(kind.plural for kind in self.kinds))
        if self.max_simple_size is not None:
            parts.append(f"the subclass built from simples of size at most {self.max_simple_size}")
        if self.has_empty:
            parts.append("with the empty permutation")
        return ", ".join(parts)

    @property
    def whole(self) -> "Subject":
        """All that avoid the patterns."""
        return Subject(self.basis, mesh=self.mesh)

    @property
    def is_whole(self) -> bool:
        """Whether no option narrows the set."""
        return not (self.contain or self.indecomposable or self.max_simple_size or self.only)

    @property
    def is_whole_class(self) -> bool:
        """Whether it is whole, and its patterns are classical."""
        return self.is_whole and not self.mesh

    def require_class(self, need: str) -> None:
        """Refuse a set that need not be closed under containment. `need` starts the sentence."""
        if self.mesh:
            raise InputError(
                f"{need} a class, and {self.whole.brief()} need not be one, since {self.mesh[0]} "
                "is not a classical pattern"
            )

    @property
    def has_empty(self) -> bool:
        """Whether size 0 has a member. The empty permutation contains no pattern."""
        return self.empty and not self.contain and all(kind.of(()) for kind in self.kinds)

    @property
    def kinds(self) -> list[Entry]:
        """The kinds that every member is of."""
        return list(map(kind_named, self.only))

    def image(self, symmetry: int) -> "Subject":
        """The set under a symmetry, which is a place in `symmetries`."""
        if symmetry and self.only:
            raise InputError(
                "a symmetry may change a member's kind: turn the class before narrowing"
            )
        basis = sort_words(symmetries(word)[symmetry] for word in self.basis)
        contain = sort_words(symmetries(word)[symmetry] for word in self.contain)
        kind = self.indecomposable
        if kind and symmetries(SUM)[symmetry] != SUM:
            kind = "skew" if kind == "sum" else "sum"
        mesh = needed(own.image(symmetry) for own in self.mesh)[1]
        return self._replace(basis=basis, contain=contain, indecomposable=kind, mesh=mesh)

    def is_within(self, other: "Subject") -> bool:
        """Whether this is a subclass: whether each pattern of the other contains one of these."""
        for own in (self, other):
            own.require_class("a comparison needs")
        if not (self.is_whole_class and other.is_whole_class):
            raise InputError("only whole classes can be compared, with no option to narrow them")
        inside = not any(avoids_all(pattern, self.basis) for pattern in other.basis)
        return inside and self.empty <= other.empty

    def meet(self, other: "Subject") -> "Subject":
        """The intersection."""
        kinds = {self.indecomposable, other.indecomposable} - {None}
        if len(kinds) > 1:
            raise InputError("a class cannot ask for both sum- and skew-indecomposable members")
        basis, mesh = needed([*self.basis, *other.basis, *self.mesh, *other.mesh])
        if mesh and (self.max_simple_size or other.max_simple_size):
            Subject(basis, mesh=mesh).require_class("a bound on the simples needs")
        return Subject(
            basis,
            sort_words(self.contain + other.contain),
            next(iter(kinds), None),
            min(filter(None, (self.max_simple_size, other.max_simple_size)), default=None),
            self.empty and other.empty,
            kind_names(self.only + other.only),
            mesh,
        )

    def to_json(self) -> dict[str, Any]:
        """The keys that every JSON answer starts with. Options that are not in use are left out."""
        options = self._asdict() | {"contain": as_lists(self.contain), "only": list(self.only)}
        options["mesh"] = [own.to_json() for own in self.mesh]
        used = {key: value for key, value in options.items() if value not in (None, [], False)}
        return used | {"basis": as_lists(self.basis)}


def as_lists(words: Any) -> list[list[int]]:
    """Permutations as JSON holds them."""
    return [list(word) for word in words]
