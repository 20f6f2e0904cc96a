"""The tree machine: a generating tree with labels.

A cell is a *site*, a gap between the heights already read. A site that no point may take is
dropped, and neighbours that look alike become a *run*, whose number of sites is a label. Every
prefix is a member, so every state accepts. Av(123) needs three states:

>>> from permspec._input.subject import Subject
>>> from permspec._reading.machine import Recipe, Side
>>> from permspec._reading.obstructions import Store
>>> from permspec._reading.starts import Problem
>>> tree = Tree(Store(), Problem(Subject(((1, 2, 3),))), Recipe(Form.EAGER, Side.LEFT))
>>> tree.closes(1000), [list(map(str, state.kinds)) for state in tree.machine().states]
(True, [['site'], ['site', 'site'], ['site', 'run']])
"""

from permspec._reading.columns import Column
from permspec._reading.exploring import Explorer, homes_of
from permspec._reading.machine import Form, Kind, Rule


class Tree(Explorer):
    """A step reads a point in a site, which leaves two."""

    def expand(self, state: int) -> None:
        before = self.columns[state]
        for cell, kind in enumerate(before.kinds):
            if kind is Kind.RUN:
                column = before.around_site(cell).read(cell + 1)
            else:
                column = before.read(cell)
            if column is None:
                continue
            self.work += len(column.obstructions)
            pieces = len(column.kinds)
            sources = [[piece] for piece in range(pieces)]
            for barred in sorted(column.barred(), reverse=True):
                column = column.without(barred)
                del sources[barred]
            while found := self._first_merge(column):
                cells, column = found
                sources[cells] = [[piece for own in sources[cells] for piece in own]]
            self.rules[state].append(Rule(cell, self._number(column), homes_of(sources, pieces)))

    def _first_merge(self, column: Column) -> tuple[slice, Column] | None:
        """The lowest neighbours that can be one run, and the column once they are."""
        for first in range(len(column.kinds) - 1):
            ways = [(2, True)]
            are_sites = column.kinds[first : first + 2] == (Kind.SITE, Kind.SITE)
            if are_sites and self.recipe.form is Form.PATIENT:
                ways = [(2, False), (3, True)]
            for width, walled in ways:
                fits = first + width <= len(column.kinds)
                if fits and (merged := column.merged(first, width, Kind.RUN, walled)):
                    self.work += len(column.obstructions)
                    return slice(first, first + width), merged
        return None
