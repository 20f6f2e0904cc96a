"""Laying out equations in LaTeX, with long ones broken across lines."""

import re
from collections.abc import Iterable, Iterator

from permspec._render.formula import Equality, as_latex
from permspec._render.text import fill

Row = tuple[str, Iterable[str]]  # a left-hand side, and the pieces of the right-hand side

WIDTH = 58  # in visible characters, which suits an article's text width


def _visible(latex: str) -> int:
    silent = r"\\(?:hat|mathcal|mathrm|text|left|right|frac|[,;])|[{}^_ ]"
    return len(re.sub(r"\\[a-z]+", "x", re.sub(silent, "", latex)))


def filled(pieces: Iterable[str], width: int) -> list[str]:
    """Lines of whole pieces."""
    return [" ".join(line) for line in fill(pieces, width, _visible)]


def lines(row: Row, width: int) -> list[str]:
    """An equation, with each line after the first indented."""
    left, (first, *rest) = row
    head, *others = filled([f"{left} = {first}", *rest], width)
    return [head, *(r"\qquad {} " + line for line in others)]


def all_lines(rows: Iterable[Row], width: int = WIDTH) -> Iterator[str]:
    """The lines of several equations."""
    return (line for row in rows for line in lines(row, width))


def aligned(lines: Iterable[str], environment: str = "aligned") -> str:
    """The lines, flush left."""
    body = " \\\\\n".join(f"& {line}" for line in lines)
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"


def display(lines: Iterable[str]) -> str:
    """An `align*` environment that may run over pages. It needs the package amsmath."""
    return "{\\allowdisplaybreaks\n" + aligned(lines, "align*") + "}"


def typeset(equalities: Iterable[Equality]) -> str:
    """Equations as an `aligned` environment."""
    return aligned(all_lines(rows_of(equalities)))


def rows_of(equalities: Iterable[Equality]) -> list[Row]:
    """Equations as rows. One of the form P = 0 is turned round, so that P can be broken."""
    return [
        ("0", as_latex.pieces(left)) if right == 0 else (as_latex(left), as_latex.pieces(right))
        for left, right in equalities
    ]
