"""Pictures of permutations, on Matplotlib, which is loaded on first use."""

import os
import textwrap
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permspec._core.errors import InputError
from permspec._core.kernels import Floats
from permspec._core.limits import require
from permspec._perms.decomposition import children_of, subtree_ends
from permspec._perms.perm import Perm, PermLike, show_root
from permspec._render.output import PathLike, check_writable, writing

Axes = Any

_FORMATS = ("png", "svg", "pdf")
_INK = "#1b3a6b"
_PIXELS = 600  # a side of the image that stands in for the points of a long permutation
_MOST_DOTS = 20_000
_MOST_LABELLED = 100


def diagram(perm: PermLike, ax: Axes = None) -> Axes:
    """The points (position, value). A long permutation is shaded by its density of points."""
    values = np.array(Perm(perm))
    n = len(values)
    ax, positions = ax or _new_axes(), np.arange(1, n + 1)
    if n > _MOST_DOTS:
        from matplotlib.colors import LinearSegmentedColormap, LogNorm

        cells = (values - 1).astype(np.int64) * _PIXELS // n * _PIXELS + (
            positions - 1
        ) * _PIXELS // n
        image = np.bincount(cells, minlength=_PIXELS**2).reshape(_PIXELS, _PIXELS)
        rows, columns = np.nonzero(image)
        order = image[rows, columns].argsort()  # the densest cells go on top
        shades = LinearSegmentedColormap.from_list("density", ["#8fb0dc", _INK])
        ax.scatter(
            *((index[order] + 0.5) * n / _PIXELS for index in (columns, rows)),
            c=image[rows, columns][order],
            cmap=shades,
            norm=LogNorm(),
            s=2.5,
            linewidths=0,
            rasterized=True,
        )
    else:
        ax.scatter(positions, values, s=np.clip(2500 / max(n, 1), 2.5, 120), c=_INK, linewidths=0)
    if n <= 20:
        ax.set(xticks=positions, yticks=positions, axisbelow=True)
        ax.grid(color="0.9")
    margin = 0.5 + n / 100
    bounds = 1 - margin, max(n, 1) + margin
    ax.set(xlim=bounds, ylim=bounds, aspect="equal", xlabel="position", ylabel="value")
    return ax


def average(matrix: ArrayLike, ax: Axes = None, *, size: int | None = None) -> Axes:
    """An `average_diagram` as an image. `size` labels the axes of one that was binned."""
    from matplotlib.colors import PowerNorm

    density, size = _density(matrix, size)
    ax = ax or _new_axes()
    ax.imshow(
        density.T,
        origin="lower",
        extent=(0.5, size + 0.5) * 2,
        cmap="Blues",
        norm=PowerNorm(0.6, 0, _ceiling(density, 0.99)),
    )
    ax.set(xlabel="position", ylabel="value")
    return ax


def average_3d(matrix: ArrayLike, ax: Axes = None, *, size: int | None = None) -> Axes:
    """An `average_diagram` as a surface, on 3D axes. The tallest peaks are cut off."""
    density, size = _density(matrix, size)
    if ax is not None and ax.name != "3d":
        raise InputError('average_3d needs axes made with projection="3d"')
    ax = ax or _new_axes(projection="3d")
    starts = np.unique(np.arange(100) * len(density) // 100)
    widths = np.diff(starts, append=len(density))
    coarse = np.add.reduceat(np.add.reduceat(density, starts), starts, 1) / np.outer(widths, widths)
    centres = (starts + widths / 2) * size / len(density) + 0.5
    heights = np.minimum(coarse, _ceiling(coarse, 0.997))
    ax.plot_surface(
        *np.meshgrid(centres, centres, indexing="ij"),
        heights,
        rstride=1,
        cstride=1,
        cmap="viridis",
        linewidth=0,
        antialiased=False,
    )
    ax.view_init(elev=40, azim=-75)
    ax.set_box_aspect((1, 1, 0.5), zoom=0.95)
    ax.set(xlabel="position", ylabel="value", zlabel="density")
    return ax


def tree(perm: PermLike, ax: Axes = None) -> Axes:
    """The decomposition tree. Each leaf stands at the position of its point."""
    from matplotlib.collections import LineCollection

    perm = Perm(perm)
    require("printed_terms", 10 * len(perm), "ten times the size of the tree to draw")
    roots = perm.decomposition()._preorder()
    ends = subtree_ends(roots)
    xs, ys = np.cumsum([len(root) == 1 for root in roots], dtype=float), np.zeros(len(roots))
    edges = [(node, child) for node in range(len(roots)) for child in children_of(node, ends)]
    for node, child in edges:
        ys[child] = ys[node] - 1
    for node in reversed(range(len(roots))):
        if children := children_of(node, ends):
            xs[node] = (xs[children[0]] + xs[children[-1]]) / 2

    labelled = len(perm) <= _MOST_LABELLED
    shape = (
        np.clip([0.35 * len(perm), 0.7 * (1 - ys.min())], 2.5, [24, 16]) if labelled else (10, 6)
    )
    ax = ax or _new_axes(tuple(shape))
    lines = [[(xs[end], ys[end]) for end in edge] for edge in edges]
    ax.add_collection(LineCollection(lines, colors="0.55", linewidths=1 if labelled else 0.4))
    leaves = np.array([len(root) == 1 for root in roots])
    ax.scatter(xs[leaves], ys[leaves], s=25 if labelled else 2, c=_INK, linewidths=0, zorder=3)
    box = {"boxstyle": "round,pad=0.25", "facecolor": "white", "edgecolor": _INK}
    for node in np.flatnonzero(~leaves).tolist() if labelled else ():
        ax.text(xs[node], ys[node], show_root(roots[node]), ha="center", va="center", bbox=box)
    ax.set(xlim=(0, len(perm) + 1), ylim=(ys.min() - 0.5, 0.5))
    ax.set_axis_off()
    return ax


def titled(ax: Axes, name: str, what: str) -> Axes:
    """`ax`, under the name of a class and a line that says what is drawn."""
    ax.set_title("\n".join([*textwrap.wrap(name, 64, max_lines=2), what]), fontsize=10)
    return ax


def save(ax: Axes, path: PathLike) -> None:
    """Write the figure of `ax` as PNG, SVG or PDF, whole or not at all."""
    kind = check_picture_path(path)
    with writing(path) as stream:
        ax.figure.savefig(stream, format=kind, dpi=150, bbox_inches="tight", pad_inches=0.2)


def check_picture_path(path: PathLike) -> str:
    """The format of a picture that can be written to `path`."""
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in _FORMATS:
        raise InputError(f"cannot write {path}: a picture's name must end in .png, .svg or .pdf")
    check_writable(path)
    return kind


def _new_axes(shape: tuple[float, ...] = (6, 6), projection: str | None = None) -> Axes:
    from matplotlib import pyplot

    return pyplot.figure(figsize=shape).add_subplot(projection=projection)


def _density(matrix: ArrayLike, size: int | None) -> tuple[Floats, int]:
    """The matrix scaled to mean 1, and the size of the permutations."""
    array = np.asarray(matrix)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.dtype.kind not in "fiu":
        raise InputError("an average diagram is a square array of numbers")
    return array / (array.mean() or 1), size or len(array)


def _ceiling(density: Floats, share: float) -> float:
    """A level that only the highest cells pass, so that they do not drown the rest."""
    positive = density[density > 0]
    return float(np.quantile(positive, share if len(density) > 30 else 1)) if len(positive) else 1.0
