"""From patterns and a recipe to a machine. This is also how a saved machine is checked."""

from collections.abc import Sequence

from permspec._input.subject import Subject
from permspec._reading.exploring import Explorer, obstruction_of
from permspec._reading.machine import Forbidden, Machine, Recipe, Side, Vincular
from permspec._reading.obstructions import Store
from permspec._reading.stack import Stack
from permspec._reading.tree import Tree

LONGEST_PATTERN = 10  # an obstruction of size k has some 2^k weaker ones
MOST_WORK = 500_000  # for one derivation


def patterns_of(subject: Subject) -> list[Vincular]:
    """What the members avoid, if it `is_readable`."""
    glued = [Vincular(own.word, own.columns, own.rows) for own in subject.mesh]
    return [*map(Vincular, subject.basis), *glued]


def is_readable(subject: Subject) -> bool:
    """Whether, from some side, all the shading only ties points to those just before them."""
    if not all(own.is_bivincular for own in subject.mesh):
        return False
    glued = patterns_of(subject._replace(basis=()))
    return any(all(obstruction_of(own, side) for own in glued) for side in Side)


def start_of(patterns: Sequence[Vincular], side: Side) -> list[Forbidden] | None:
    """The obstructions of the first state; None if the patterns cannot be read from this side."""
    start = [obstruction_of(pattern, side) for pattern in patterns]
    usable = [own for own in start if own and len(own.times) <= LONGEST_PATTERN]
    return usable if len(usable) == len(start) else None


def explorer(store: Store, start: Sequence[Forbidden], recipe: Recipe) -> Explorer:
    """A derivation that has not begun."""
    return (Tree if recipe.form.is_tree else Stack)(store, start, recipe)


def derived(patterns: Sequence[Vincular], recipe: Recipe, work: int = MOST_WORK) -> Machine | None:
    """The machine, if it closes within so much work."""
    if (start := start_of(patterns, recipe.side)) is None:
        return None
    store = Store()
    try:
        own = explorer(store, start, recipe)
        return own.machine() if own.closes(work) else None
    finally:
        store.clear()
