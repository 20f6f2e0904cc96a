"""Laying out equations in LaTeX, with long ones broken across lines."""

import re
from collections.abc import Iterable

from permspec._render.formula import Equality, as_latex
from permspec._render.text import fill

Row = tuple[str, Iterable[str]]  # a left-hand side, and the pieces of the right-hand side

_WIDTH = 58  # in visible characters, which suits an article's text width


def _visible(latex: str) -> int:
    silent = r"\\(?:hat|mathcal|left|right|frac|[,;])|[{}^_ ]"
    return len(re.sub(r"\\[a-z]+", "x", re.sub(silent, "", latex)))


def lines(row: Row, width: int) -> list[str]:
    """An equation, with each line after the first indented."""
    left, (first, *rest) = row
    return [
        (r"\qquad {} " if number else "") + " ".join(line)
        for number, line in enumerate(fill([f"{left} = {first}", *rest], width, _visible))
    ]


def aligned(rows: Iterable[Row], environment: str = "aligned", width: int = _WIDTH) -> str:
    """The equations, flush left."""
    body = " \\\\\n".join(f"& {line}" for row in rows for line in lines(row, width))
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"


def rows_of(equalities: Iterable[Equality]) -> list[Row]:
    """Equations as rows. One of the form P = 0 is turned round, so that P can be broken."""
    return [
        ("0", as_latex.pieces(left)) if right == 0 else (as_latex(left), as_latex.pieces(right))
        for left, right in equalities
    ]
