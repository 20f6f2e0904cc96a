"""Saved specifications on grids. See docs/formats.md.

Compiled loops follow a loaded system without checking their bounds. So reading checks all that
they rely on: every number's range, that lines stay lines, and that labels are handed down.
"""

from typing import Any

from permspec._grammar.catalytic import variables
from permspec._perms.envelope import check, read_word, sealed
from permspec._perms.subject import Subject, as_lists
from permspec._placement.moves import AFTER, BEFORE, DIRECTIONS, Move
from permspec._placement.obstructions import MOST_CELLS
from permspec._placement.system import Equation, Factor, GridSystem, Obstruction, Piece

FORMAT_VERSION = 2

_MOST_LABELS = 3


def dump(system: GridSystem, subject: Subject) -> dict[str, Any]:
    """The JSON object."""
    equations = [
        {
            "cells": as_lists(cells),
            "obstructions": list(map(as_lists, obstructions)),
            "labels": list(labels),
            "move": {"direction": DIRECTIONS[move.direction], "cells": list(move.cells)},
            "terms": [
                [{"grid": grid, "lines": list(map(as_lists, lines))} for grid, lines in term]
                for term in terms
            ],
        }
        for cells, obstructions, labels, move, terms in system.equations
    ]
    data = {"method": "placement", "variables": variables(system.algebra), "equations": equations}
    return sealed(FORMAT_VERSION, subject, data)


def read(data: dict[str, Any], subject: Subject) -> GridSystem:
    """The system that `dump` saved."""
    check(data["method"] == "placement", "its method is unknown")
    check(subject.is_whole_class, "it narrows its class, which placement does not do")
    check(data["equations"], "it has no equations")
    equations = tuple(_equation(entry, len(data["equations"])) for entry in data["equations"])
    root = equations[0]
    patterns = tuple(pattern for pattern, _ in root.obstructions)
    check((root.labels, patterns) == ((0, 0), subject.basis), "its first grid is not its class")
    for equation in equations:
        for number, term in enumerate(equation.terms):
            _check_term(equation, term, equations)
            cells = sum(len(equations[factor.grid].cells) for factor in term)
            check(number or cells < len(equation.cells), "a term is no smaller than its grid")
    system = GridSystem(equations)
    check(_number(data["variables"], 4) == variables(system.algebra), '"variables" is wrong')
    return system


def _number(value: Any, bound: int) -> int:
    check(type(value) is int and 0 <= value < bound, "a number is out of its range")
    return int(value)


def _equation(entry: dict[str, Any], grids: int) -> Equation:
    cells = tuple(
        (_number(x, MOST_CELLS * 4), _number(y, MOST_CELLS * 4)) for x, y in entry["cells"]
    )
    check(cells and list(cells) == sorted(set(cells)), "the cells of a grid are not in order")
    columns, rows = map(set, zip(*cells, strict=True))
    labels = tuple(_number(label, _MOST_LABELS + 1) for label in entry["labels"])
    lines = len(columns) + len(rows)
    check(lines == max(columns) + max(rows) + 2 == len(labels), "a grid has an empty line")
    check(len({0, *labels}) == max(labels) + 1, "the labels of a grid have a gap")
    obstructions = tuple(
        Obstruction(read_word(pattern), tuple(_number(cell, len(cells)) for cell in places))
        for pattern, places in entry["obstructions"]
    )
    check(all(len(o.pattern) == len(o.cells) for o in obstructions), "a point has no cell")
    check(entry["move"]["direction"] in DIRECTIONS, "a move has an unknown direction")
    direction = DIRECTIONS.index(entry["move"]["direction"])
    scope = tuple(_number(cell, len(cells)) for cell in entry["move"]["cells"])
    on_one_line = len({cells[cell][direction < 2] for cell in scope}) <= 1
    check(on_one_line and len(set(scope)) == len(scope), "the cells of a move are not on one line")
    check(len(entry["terms"]) == len(scope) + 1, "a move has the wrong number of terms")
    terms = tuple(
        tuple(
            Factor(
                _number(factor["grid"], grids),
                tuple(tuple(_piece(piece, lines) for piece in line) for line in factor["lines"]),
            )
            for factor in term
        )
        for term in entry["terms"]
    )
    return Equation(cells, obstructions, labels, Move(direction, scope), terms)


def _piece(entry: Any, lines: int) -> Piece:
    line, side, part, backwards = entry
    check(_number(side, 3) in (BEFORE, AFTER) and type(backwards) is bool, "a piece is malformed")
    return Piece(_number(line, lines), side, _number(part, 2**20), backwards)


def _check_term(equation: Equation, term: tuple[Factor, ...], grids: tuple[Equation, ...]) -> None:
    used = [piece[:3] for factor in term for line in factor.pieces for piece in line]
    check(len(set(used)) == len(used), "a piece of a line is used twice")
    for number, lines in term:
        inner = grids[number]
        check(len(lines) == len(inner.labels) and all(lines), "a factor has the wrong lines")
        axes = {
            (index < inner.width) == (piece.line < equation.width)
            for index, line in enumerate(lines)
            for piece in line
        }
        check(len(axes) == 1, "a factor mixes columns with rows")
        sources = {0: [0]}
        for label, line in zip(inner.labels, lines, strict=True):
            source = [equation.labels[piece.line] for piece in line]
            alone = len(line) == 1 or inner.labels.count(label) == 1
            check(
                alone and sources.setdefault(label, source) == source, "a label is not handed down"
            )
