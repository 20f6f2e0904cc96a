"""What a spreadsheet puts around patterns: a title, a header, row numbers, names and remarks.

>>> [row[:2] for row in rows(["Pattern 1;Pattern 2", "1;2413;3142", "2;321"])]
[('Pattern 1;Pattern 2', None), ('1;2413;3142', '2413;3142'), ('2;321', '321')]
"""

import csv
import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from string import ascii_lowercase
from typing import NamedTuple

from permspec._core.errors import InputError, PermspecError
from permspec._input.notation import Written, read_basis
from permspec._input.tokens import is_blank, quote
from permspec._perms.mesh import Mesh
from permspec._perms.words import POINT

_LOOKED_AT = 30  # lines, from which the layout is judged
_NUMBERED = re.compile(r'\s*"?([0-9]{1,9})(?:\.0)?"?\s*[,;\t ](.*)', re.DOTALL)
_FENCE = re.compile(r"\s*(?:`{3,}|~{3,})\s*[\w+-]*\s*")  # of a block in Markdown
_NEXT_CELL = re.compile(r'[^\W\d]"?[,;\t]"?[0-9]')  # a word, and a pattern with no space
_PANDAS_HEADER = re.compile(r",0(?:,[0-9]+)*")
# A word, perhaps with a small number, as in "Pattern 2"; or a year.
_HEADING_WORD = re.compile(
    r"(?!av|avoid)[^\W\d]{2,}[ _.:-]{0,2}[0-9]{1,2}\b|\b(?:19[5-9]|20[2-9])[0-9]\b", re.I
)
_NOT_WORDS = re.compile(r"[0-9\\]|#[A-Z]|\bav *[(\[{]|^\W*(?:n/?a|nan|null|[lio|]+)\W*$", re.I)

_REMARK = re.compile(r"[^\W\d_]{2}|\bA[0-9]{6}\b|^[^\W\d_]$")  # a word, an OEIS entry or a letter
_LOST = re.compile(r"#[A-Z]|\W*(?:av|perm|mesh\w*) *[(\[{]|\{[0-9]", re.I)

_log = logging.getLogger("permspec")


class Row(NamedTuple):
    """A line, and its patterns; None for a title or a header. In a table, a name is a remark."""

    line: str
    patterns: str | None
    in_table: bool = False


def rows(lines: Iterable[str], as_one_basis: bool = False) -> Iterator[Row]:
    """Each line that is not blank or a comment."""
    for row in _rows((line for line in lines if not is_blank(line)), as_one_basis):
        yield Row(row.line, None) if _FENCE.fullmatch(row.line) else row


def _rows(rest: Iterator[str], as_one_basis: bool) -> Iterator[Row]:
    first = list(islice(rest, _LOOKED_AT))
    top = next((i for i, line in enumerate(first) if not _is_heading(line)), len(first))
    # Above the classical patterns of one basis, the name of a set is its title.
    if not (as_one_basis and first[top:] and _is_classical("\n".join(first[top:]))):
        top = next(
            (i for i, line in enumerate(first) if not _is_heading(line) or _reads(line)), len(first)
        )
    if (
        first[top + 1 :]
        and _PANDAS_HEADER.fullmatch(first[top])
        and first[top + 1].startswith("0,")
    ):
        top += 1
    for line in first[:top]:
        _note(line)
        yield Row(line, None)
    if column := _only_column(first[top:]):
        _log.info("read the bases from column %d; the others hold no patterns", column.number + 1)
        yield from (Row(line, column.cell_of(line), True) for line in chain(first[top:], rest))
        return
    numbered = _is_numbered(first[top:])
    if numbered:
        _log.info("skipped the first column, which numbers the rows")
    last = -1
    for line in chain(first[top:], rest):
        cells = _NUMBERED.fullmatch(line) if numbered else None
        # A line that was added by hand has no number, so it starts with a pattern.
        if cells and (0 < int(cells[1]) - last <= 100 or not _is_clean(cells[1]) or last < 0):
            last = int(cells[1])
            yield Row(line, cells[2])
        else:
            yield Row(line, line, bool(_NEXT_CELL.search(line)))


def skipped(line: str) -> bool:
    """Whether a line is a title or a header. If it is, a note says so."""
    if heading := _is_heading(line):
        _note(line)
    return heading


def _note(line: str) -> None:
    _log.info("skipped as a title or a header: %s", quote(line))


def _is_heading(line: str) -> bool:
    """Whether a line is words alone. One that might be a misspelt pattern is not."""
    if _is_clean(line):
        return False
    if _FENCE.fullmatch(line):
        return True
    cells = re.findall(r"\w+", line)
    if len(cells) > 1 and cells == [f"{cells[0][0]}{i}" for i in range(1, len(cells) + 1)]:
        return bool(cells[0][0].isalpha())  # V1, V2, ...
    in_letters = any(
        len(c) > 1 and sorted(c.lower()) == list(ascii_lowercase[: len(c)]) for c in cells
    )
    glued = any(re.search(r"[0-9][^\W\d_]|\b[lio]+[0-9]", cell, re.I) for cell in cells)
    has_word = any(character.isalpha() for character in line)
    return has_word and not (in_letters or glued or _NOT_WORDS.search(_HEADING_WORD.sub("x", line)))


def patterns_in(text: str, in_table: bool = False) -> Written:
    """The patterns of a file, or of one of its lines."""
    written = read_basis(text)
    if in_table and written.has_name and not written.title:
        raise InputError(f"cannot read {quote(text)}: the patterns must all be in one column")
    if POINT in written.patterns and len(set(written.patterns)) > 1:
        raise InputError(
            "the pattern 1 stands beside others, and would leave the class empty: if it is from "
            "a column of row numbers, delete that column"
        )
    return written


class _Column(NamedTuple):
    delimiter: str
    number: int

    def cell_of(self, line: str) -> str:
        """The line's cell in this column. If another might hold a pattern, the whole line."""
        cells = _cells(line, self.delimiter)
        if self.number >= len(cells):
            return line
        own = cells.pop(self.number)
        if self.number and cells[0].isdecimal():  # a row number
            del cells[0]
        return own if all(map(_is_remark, cells)) else line


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def _is_remark(cell: str) -> bool:
    """Whether a cell is empty, or has words. One that might be a misspelt pattern is neither."""
    return not cell or bool(_REMARK.search(cell) and not _LOST.match(cell) and not _is_clean(cell))


def _only_column(lines: Sequence[str]) -> _Column | None:
    """The column that holds the bases, if the others have names or remarks."""
    if not any(_REMARK.search(line) for line in lines) or all(map(_is_clean, lines)):
        return None
    for delimiter in "\t;,|":
        for number in range(max(len(_cells(line, delimiter)) for line in lines)):
            column = _Column(delimiter, number)
            cells = [(line, column.cell_of(line)) for line in lines]
            mended = [line for line, cell in cells if _is_clean(cell) and not _is_clean(line)]
            is_worded = any(
                _REMARK.search(line.replace(column.cell_of(line), "")) for line in mended
            )
            if is_worded and 2 * sum(_is_clean(cell) for _, cell in cells) > len(lines):
                return column
    return None


def _is_numbered(lines: Sequence[str]) -> bool:
    """Whether the first cells rise, and the lines read better without them."""
    cells = list(filter(None, map(_NUMBERED.fullmatch, lines)))
    rising = sum(int(a[1]) < int(b[1]) for a, b in pairwise(cells))
    if 2 * len(cells) <= len(lines) or rising < 0.8 * (len(cells) - 1):
        return False
    # Misspelt patterns may rise too, but not in small steps.
    plain = int(cells[0][1]) <= 1 or (
        len(cells) > 2 and int(cells[-1][1]) - int(cells[0][1]) < 4 * len(cells)
    )
    return plain and sum(_is_clean(c[2]) for c in cells) > sum(_is_clean(c[0]) for c in cells)


def _reads(text: str) -> Written | None:
    try:
        written = patterns_in(text)
    except PermspecError:
        return None
    return written if written.patterns or written.has_name else None


def _is_clean(text: str) -> bool:
    """Whether it is patterns alone. A name could be a remark."""
    written = _reads(text)
    return written is not None and not written.has_name


def _is_classical(text: str) -> bool:
    """Whether there is no name and no shading in it, whatever else there is."""
    written = _reads(text)
    return not written or not (written.has_name or Mesh in map(type, written.patterns))
