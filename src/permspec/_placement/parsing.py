"""From a member to its derivation: play each grid's move on the member's own points."""

from collections.abc import Sequence

from permspec._core.limits import checkpoint
from permspec._grammar import catalytic
from permspec._grammar.catalytic import EMPTY_OVER, EMPTY_UNDER, KINDS, LONE, PIECE, TERM
from permspec._perms.words import inverse
from permspec._placement.moves import AFTER, AT, BEFORE, BOTTOM
from permspec._placement.system import Equation, GridSystem

Lines = list[list[int]]  # the points of each line of a grid, in order


def parse(system: GridSystem, word: Sequence[int]) -> list[int]:
    """The tokens of a member that is not empty."""
    firsts = catalytic.first_terms(system.algebra)
    tokens: list[int] = []
    stack: list[int | tuple[int, Lines]] = [
        (0, [list(range(1, len(word) + 1)), list(inverse(word))])
    ]
    while stack:
        checkpoint()
        task = stack.pop()
        if isinstance(task, int):
            tokens.append(task)
            continue
        grid, lines = task
        index, parts = play(system, grid, lines)
        filled = [any(map(any, pieces)) for pieces in parts]
        tokens.append(KINDS * (firsts[grid] + index) + (TERM if any(filled) else LONE))
        tasks: list[int | tuple[int, Lines]] = []
        for number, factor in enumerate(system.algebra[grid].terms[index].factors):
            later = filled[number + 1 :]
            if not filled[number]:
                tasks += [KINDS + EMPTY_OVER] * any(later)
                continue
            if later and not any(later):
                tasks.append(KINDS * len(later) + EMPTY_UNDER)
            labels, pieces = system.equations[factor.unknown].labels, parts[number]
            for label, place, _ in catalytic.piece_order(factor):
                tasks.append(KINDS * len(pieces[labels.index(label + 1)][place]) + PIECE)
            tasks.append(
                (factor.unknown, [[p for piece in line for p in piece] for line in pieces])
            )
        stack += reversed(tasks)
    return tokens


def play(system: GridSystem, grid: int, lines: Lines) -> tuple[int, list[list[Lines]]]:
    """Which term a member of a grid lies in, and the points of each piece of each factor."""
    equation = system.equations[grid]
    width = equation.width
    line_of = [
        {point: line for line in part for point in lines[line]}
        for part in (range(width), range(width, len(lines)))
    ]
    index, placed = _extreme(equation, lines, line_of)
    sides = [dict.fromkeys(of, BEFORE) for of in line_of]
    for axis in (0, 1) if index else ():
        line = lines[line_of[axis][placed]]
        sides[axis].update(dict.fromkeys(line[line.index(placed) :], AFTER))
        sides[axis][placed] = AT

    home = {}  # from the sides of the lines that a point is on, to its factor and its two pieces
    for number, (inner, pieces) in enumerate(equation.terms[index]):
        for cell in range(len(system.equations[inner].cells)):
            first, second = system.equations[inner].lines_of(cell)
            for a in pieces[first]:
                for b in pieces[second]:
                    column, row = sorted((a, b))
                    home[column[:2], row[:2]] = number, column, row
    homes = {
        point: home.get(((column, sides[0][point]), (line_of[1][point], sides[1][point])), [-1])
        for point, column in line_of[0].items()
    }
    return index, [
        [
            [
                [p for p in lines[piece.line] if homes[p][0] == number and piece in homes[p]][
                    :: -1 if piece.backwards else 1
                ]
                for piece in line
            ]
            for line in factor.pieces
        ]
        for number, factor in enumerate(equation.terms[index])
    ]


def _extreme(equation: Equation, lines: Lines, line_of: list[dict[int, int]]) -> tuple[int, int]:
    """The term, and the point that the move places; 0 for both if there is none."""
    direction, cells = equation.move
    terms = {equation.lines_of(cell): index for index, cell in enumerate(cells, 1)}
    line = lines[equation.lines_of(cells[0])[direction <= BOTTOM]]
    for point in line if direction & 1 else reversed(line):
        if index := terms.get((line_of[0][point], line_of[1][point])):
            return index, point
    return 0, 0
