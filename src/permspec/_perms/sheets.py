"""What a spreadsheet puts around patterns: a title, a header row, and a column of row numbers.

>>> list(rows(["Pattern 1;Pattern 2", "1;2413;3142", "2;321"]))
[('Pattern 1;Pattern 2', None), ('1;2413;3142', '2413;3142'), ('2;321', '321')]
"""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from string import ascii_lowercase

from permspec._core.errors import InputError, PermspecError
from permspec._perms.notation import read_patterns
from permspec._perms.tokens import is_blank, quote
from permspec._perms.words import POINT, Word

Row = tuple[str, str | None]  # a line, and its patterns; None for a title or a header

_LOOKED_AT = 30  # lines, from which the layout is judged
_NUMBERED = re.compile(r'\s*"?([0-9]{1,9})(?:\.0)?"?\s*[,;\t ](.*)', re.DOTALL)
_PANDAS_HEADER = re.compile(r",0(?:,[0-9]+)*")
# A word, perhaps with a small number, as in "Pattern 2"; or a year.
_HEADING_WORD = re.compile(
    r"(?!av|avoid)[^\W\d]{2,}[ _.:-]{0,2}[0-9]{1,2}\b|\b(?:19[5-9]|20[2-9])[0-9]\b", re.I
)
_NOT_WORDS = re.compile(r"[0-9\\]|#[A-Z]|\bav *[(\[{]|^\W*(?:n/?a|nan|null|[lio|]+)\W*$", re.I)

_log = logging.getLogger("permspec")


def rows(lines: Iterable[str]) -> Iterator[Row]:
    """Each line that is not blank or a comment."""
    rest = (line for line in lines if not is_blank(line))
    first = list(islice(rest, _LOOKED_AT))
    top = next((i for i, line in enumerate(first) if not _is_heading(line)), 0)
    if (
        first[top + 1 :]
        and _PANDAS_HEADER.fullmatch(first[top])
        and first[top + 1].startswith("0,")
    ):
        top += 1
    for line in first[:top]:
        _note(line)
        yield line, None
    numbered = _is_numbered(first[top:])
    if numbered:
        _log.info("skipped the first column, which numbers the rows")
    last = -1
    for line in chain(first[top:], rest):
        cells = _NUMBERED.fullmatch(line) if numbered else None
        # A line that was added by hand has no number, so it starts with a pattern.
        if cells and (0 < int(cells[1]) - last <= 100 or not _is_clean(cells[1]) or last < 0):
            last = int(cells[1])
            yield line, cells[2]
        else:
            yield line, line


def skipped(line: str) -> bool:
    """Whether a line is a title or a header. If it is, a note says so."""
    if heading := _is_heading(line):
        _note(line)
    return heading


def _note(line: str) -> None:
    _log.info("skipped as a title or a header: %s", quote(line))


def _is_heading(line: str) -> bool:
    """Whether a line is words alone. One that might be a misspelt pattern is not."""
    cells = re.findall(r"\w+", line)
    if len(cells) > 1 and cells == [f"{cells[0][0]}{i}" for i in range(1, len(cells) + 1)]:
        return bool(cells[0][0].isalpha())  # V1, V2, ...
    in_letters = any(
        len(c) > 1 and sorted(c.lower()) == list(ascii_lowercase[: len(c)]) for c in cells
    )
    glued = any(re.search(r"[0-9][^\W\d_]|\b[lio]+[0-9]", cell, re.I) for cell in cells)
    has_word = any(character.isalpha() for character in line)
    return has_word and not (in_letters or glued or _NOT_WORDS.search(_HEADING_WORD.sub("x", line)))


def patterns_in(text: str) -> list[Word]:
    """The patterns of a file, or of one of its lines."""
    words = read_patterns(text)
    if POINT in words and len(set(words)) > 1:
        raise InputError(
            "the pattern 1 stands beside others, and would leave the class empty: if it is from "
            "a column of row numbers, delete that column"
        )
    return words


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


def _is_clean(text: str) -> bool:
    try:
        words = patterns_in(text)
    except PermspecError:
        return False
    return bool(words)
