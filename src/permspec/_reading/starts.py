"""The first state of a machine: the patterns as they are read from one side.

>>> from permspec._perms.mesh import shading
>>> fishburn = Problem(Subject((), mesh=(shading((2, 3, 1), columns=[1], rows=[1]),)))
>>> (own,) = fishburn.start(Recipe(Form.EAGER, Side.LEFT)).obstructions
>>> own.times, own.ties, own.glued, fishburn.start(Recipe(Form.EAGER, Side.RIGHT))
((2, 0, 1), (1,), (1,), None)
"""

from collections.abc import Iterable
from typing import NamedTuple

from permspec._input.subject import Subject
from permspec._perms.mesh import Mesh
from permspec._reading.machine import Forbidden, Form, Recipe, Side

LONGEST_PATTERN = 10  # an obstruction of size k has some 2^k weaker ones


class Start(NamedTuple):
    """What the one cell of the first state holds."""

    obstructions: frozenset[Forbidden]

    @property
    def has_tie(self) -> bool:
        """Whether some obstruction has one."""
        return any(own.ties for own in self.obstructions)

    def mirrored(self) -> "Start":
        """The same, upside down."""
        return Start(frozenset(map(_mirrored, self.obstructions)))


class Problem(NamedTuple):
    """The set that a machine is to read."""

    subject: Subject

    @property
    def longest(self) -> int:
        """The size of the longest pattern."""
        return self.subject.longest

    @property
    def is_readable(self) -> bool:
        """Whether some side can take the shading of every pattern, however long that is."""
        return any(self.start(Recipe(Form.PLAIN, side)) for side in Side)

    def start(self, recipe: Recipe) -> Start | None:
        """None if this machine cannot read some pattern from its side."""
        avoided = [*(Mesh(word, ()) for word in self.subject.basis), *self.subject.mesh]
        obstructions = [_as_read(pattern, recipe.side) for pattern in avoided]
        return Start(frozenset(filter(None, obstructions))) if all(obstructions) else None

    def starts(self, forms: Iterable[Form] = Form) -> dict[Recipe, Start]:
        """Each start, unless an earlier side has the same or its mirror image."""
        starts = {}
        for form in forms if self.longest <= LONGEST_PATTERN else ():
            seen = list[Start]()
            for recipe in (Recipe(form, side) for side in Side):
                if (start := self.start(recipe)) and start not in seen:
                    starts[recipe] = start
                    seen += [start, start.mirrored()]
        return starts


def _as_read(pattern: Mesh, side: Side) -> Forbidden | None:
    """Neighbours in time are glued, and neighbours in height are tied."""
    along, across = pattern.columns, pattern.rows
    if side.is_by_value:
        along, across = across, along
    size = len(pattern.word)
    glued = sorted(size - place if side.is_backwards else place for place in along)
    own = Forbidden(side.times(pattern.word), (0,) * size, ties=(*across,), glued=(*glued,))
    is_readable = pattern.is_bivincular and size not in glued
    return own if is_readable and (not across or _is_tie_enough(own)) else None


def _is_tie_enough(own: Forbidden) -> bool:
    """A tie allows later points between its two. Then the nearest of them must do as well.

    That is so if it is to stand for the pattern's last point, which is not glued, and if it cannot
    come too early: between the two tied points, every step is taken by the pattern itself.
    """
    (tie, *others), last = own.ties, len(own.times) - 1
    if others or not 0 < tie <= last:
        return False
    first, second = sorted(own.times[tie - 1 : tie + 1])
    is_joined = set(range(first + 1, last)) <= set(own.glued)
    return second == last and last not in own.glued and is_joined


def _mirrored(own: Forbidden) -> Forbidden:
    ties = tuple([len(own.times) - tie for tie in own.ties])
    return own._replace(times=own.times[::-1], ties=ties)
