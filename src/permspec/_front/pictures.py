"""Pictures of the grids that users hold."""

from permspec._core.errors import InputError
from permspec._front.grids import Grid, GridView
from permspec._front.specification import Specification
from permspec._render.grid_sketches import grid_sketch, system_sketches
from permspec._render.pictures import Axes, sketched


def grid(grid: Grid, ax: Axes = None) -> Axes:
    """A grid of a specification by placement, and each of its obstructions."""
    if not isinstance(grid, Grid):
        raise InputError(
            'plot.grid needs a Grid, such as specification("placement").equations[0].left'
        )
    return sketched([grid_sketch(grid._equation)], ax)


def specification(spec: Specification, ax: Axes = None) -> Axes:
    """A specification by placement: each equation, with its move and its grid."""
    if not isinstance(spec, Specification) or not isinstance(spec._view, GridView):
        raise InputError("only a specification by the placement method has grids to draw")
    return sketched(system_sketches(spec._view.system), ax)
