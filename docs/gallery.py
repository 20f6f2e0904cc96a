"""Redraw gallery.png, the average diagrams in the README."""

from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure

from permspec import Av, plot
from permspec._pictures.shapes import draw_segments

CLASSES = [
    ("1243 2341 2413 41352 531642", 300),
    ("2413 3142 2143 34512", 300),
    ("2413 3142", 100),
    ("321", 200),
    ("1342", 200),
    ("Baxter", 200),
    ("1234", 60),
    ("1324", 16),
]


def main():
    rcParams["font.size"] = 6
    figure = Figure(figsize=(8, 4.95), layout="constrained")
    for ax, (basis, n) in zip(figure.subplots(2, 4).flat, CLASSES, strict=True):
        members = Av(basis)
        plot.average(members.average_diagram(n, 50_000, seed=1), ax, bare=True)
        if (
            not members.mesh
            and members.finiteness().finite
            and (corners := members.limit_shape().corners)
        ):
            draw_segments(corners, n, ax)
        ax.set_title(f"{basis if members.mesh else members}\nsize {n}", fontsize=7)
    figure.supxlabel("Each shows 50,000 members. The highest peaks are clipped.", fontsize=7)
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=130)


if __name__ == "__main__":
    main()
