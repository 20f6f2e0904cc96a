"""A specification on grids, as text or LaTeX."""

from collections.abc import Iterator
from string import ascii_letters
from typing import NamedTuple

from permspec._core.limits import checkpoint, require
from permspec._grammar.catalytic import variables
from permspec._placement.moves import BOTTOM, DIRECTIONS
from permspec._placement.system import Equation, GridSystem, Obstruction
from permspec._render import latex
from permspec._render.functional import LABELS
from permspec._render.text import plural, wrapped


class Notation(NamedTuple):
    """The symbols of one way to write a system. Each string is a format."""

    grid: str
    turned: str
    point: str
    entry: str
    gap: str
    union: str
    empty: str


TEXT = Notation("G{}", "^{}", "•{}", "{}{}", " ", "⊎", "ε")
LATEX = Notation(
    "G_{{{}}}",
    r"^{{\mathrm{{{}}}}}",
    r"{{\bullet}}_{{{}}}",
    "{}_{{{}}}",
    r"\,",
    r"\uplus",
    r"\varepsilon",
)


def key(system: GridSystem) -> list[str]:
    """Sentences that explain the notation."""
    sentences = [
        "A grid holds the gridded permutations that avoid its obstructions, the empty one ε "
        "included. G0 is the class. Rows are numbered from the bottom. In writing, 2a1b is the "
        "obstruction 21 with its first point in cell a and its second in cell b.",
        "A move asks where one extreme point lies. The first term is for no such point, and •a "
        "is for that point in cell a. The grids beside it hold the other points, independently. "
        "The marks i, r and c turn a grid into place: inverse, then reverse, then complement.",
    ]
    fusion = (
        "A label such as u marks the points of a column or row. In G1([1,u]), the line with "
        "G1's label is cut anywhere into two lines, the first with no label and the second with u."
    )
    return sentences + [fusion] * bool(variables(system.algebra))


def size_of(system: GridSystem) -> str:
    """For example "3 equations, 1 catalytic variable"."""
    count = variables(system.algebra)
    catalytic = plural(count, "catalytic variable") if count else "no catalytic variable"
    return f"{plural(len(system.equations), 'equation')}, {catalytic}"


def letter(cell: int) -> str:
    """A cell's name."""
    return ascii_letters[cell % 52] + "'" * (cell // 52)


def name(number: int, equation: Equation, notation: Notation) -> str:
    """A grid's name, with its labels."""
    labels = ", ".join(map(str, LABELS[1 : max(equation.labels) + 1]))
    return notation.grid.format(number) + (f"({labels})" if labels else "")


def terms(system: GridSystem, number: int, notation: Notation) -> list[str]:
    """The right-hand side. Each term but the first starts with the sign of union."""
    equation, found = system.equations[number], []
    algebraic = system.algebra[number].terms
    for cell, term, formula in zip(
        [None, *equation.move.cells], equation.terms, algebraic, strict=True
    ):
        parts = [] if cell is None else [notation.point.format(letter(cell))]
        for factor, (_, arguments) in zip(term, formula.factors, strict=True):
            symmetry = factor.symmetry(equation.width, system.equations[factor.grid].width)
            turn = "".join(
                mark for mark, bit in zip("irc", (4, 1, 2), strict=True) if symmetry & bit
            )
            lines = [",".join(str(LABELS[label]) for label in line) for line in arguments]
            cut = ", ".join(f"[{line}]" if "," in line else line for line in lines)
            parts.append(
                notation.grid.format(factor.grid)
                + (notation.turned.format(turn) if turn else "")
                + (f"({cut})" if cut else "")
            )
        sign = "" if cell is None else notation.union + " "
        found.append(sign + (notation.gap.join(parts) or notation.empty))
    return found


def move(equation: Equation) -> str:
    """For example "the top point of row 2"."""
    direction, cells = equation.move
    axis = direction <= BOTTOM
    line = equation.cells[cells[0]][axis] if cells else 0
    whole = not cells or len(cells) == sum(cell[axis] == line for cell in equation.cells)
    place = f"{'row' if axis else 'column'} {line + 1}" if whole else f"cell {letter(cells[0])}"
    return f"the {DIRECTIONS[direction]} point of {place}"


def labelled_lines(equation: Equation) -> list[tuple[str, str]]:
    """Each label with a line that it marks."""
    width = equation.width
    return [
        (str(LABELS[label]), f"column {line + 1}" if line < width else f"row {line - width + 1}")
        for line, label in enumerate(equation.labels)
        if label
    ]


def obstructions(equation: Equation, notation: Notation) -> list[str]:
    """Each obstruction, and a comma after all but the last."""

    def shown(obstruction: Obstruction) -> str:
        points = zip(obstruction.pattern, map(letter, obstruction.cells), strict=True)
        return "".join(notation.entry.format(*point) for point in points) + ","

    found = list(map(shown, equation.obstructions))
    return [*found[:-1], found[-1][:-1]] if found else []


def _rows(equation: Equation, blank: str) -> list[list[str]]:
    names = {cell: letter(number) for number, cell in enumerate(equation.cells)}
    columns = range(equation.width)
    rows = reversed(range(equation.height))
    return [[names.get((column, row), blank) for column in columns] for row in rows]


def grid_lines(equation: Equation) -> Iterator[str]:
    """A grid as text: its cells, its labels and its obstructions."""
    for index, row in enumerate(_rows(equation, ".")):
        yield f"{'' if index else 'cells':8}[ {' '.join(row)} ]"
    if labels := labelled_lines(equation):
        yield "labels  " + ", ".join(f"{label} on {line}" for label, line in labels)
    for index, line in enumerate(wrapped(obstructions(equation, TEXT) or ["nothing"], 84)):
        yield f"{'' if index else 'avoids':8}{line.strip()}"


def equation_lines(system: GridSystem, number: int) -> Iterator[str]:
    """An equation as text, and under it its grid and its move."""
    equation = system.equations[number]
    yield from wrapped([f"{name(number, equation, TEXT)} =", *terms(system, number, TEXT)])
    yield from (f"  {line}" for line in grid_lines(equation))
    yield f"  move    {move(equation)}"


def text_lines(system: GridSystem, most: int | None = None) -> Iterator[str]:
    """The first `most` equations."""
    for number in _numbers(system, most):
        yield from [""] * bool(number)
        yield from equation_lines(system, number)


def latex_lines(
    system: GridSystem, most: int | None = None, width: int = latex.WIDTH
) -> Iterator[str]:
    """The same as lines of LaTeX."""
    for number in _numbers(system, most):
        equation = system.equations[number]
        yield from latex.lines((name(number, equation, LATEX), terms(system, number, LATEX)), width)
        body = "".join(" & ".join(row) + r" \\ \hline " for row in _rows(equation, ""))
        table = rf"\begin{{array}}{{|{'c|' * equation.width}}} \hline {body}\end{{array}}"
        yield rf"\qquad \text{{by {move(equation)} in }} {table}"
        labels = [rf"\text{{with }} {a} \text{{ on {b}, }}" for a, b in labelled_lines(equation)]
        avoided = obstructions(equation, LATEX) or [r"\text{nothing}"]
        pieces = [*labels, r"\text{avoiding }", *(piece + r"\;" for piece in avoided)]
        yield from (rf"\qquad {line}" for line in latex.filled(pieces, width))


def _numbers(system: GridSystem, most: int | None) -> Iterator[int]:
    shown = system.equations[:most]
    total = sum(len(equation.obstructions) for equation in shown)
    require("printed_terms", total, "the number of obstructions to print (JSON has no limit)")
    for number in range(len(shown)):
        checkpoint()
        yield number
