"""Small helpers for plain text: long integers, wrapped lines and ASCII."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from flint import fmpz

from permspec._core.kernels import Ints

_ASCII = str.maketrans(
    {"Ĉ": "C", "⁺": "+", "⁻": "-", "⟨": "<", "⟩": ">", "⊎": "|", "∪": "U", "∅": "{}", "ε": "e"}
    | {"⊕": "(+)", "⊖": "(-)", "…": "...", "≈": "~=", "≥": ">=", "·": "*"}
    | {"•": "o", "×": "x", "Σ": "sum of", "γ": "g"}
)


def digits(number: int) -> str:
    """An integer in full. Python's own `str` is slow on long ones, and stops at 4,300 digits."""
    return str(fmpz(number))


def to_ascii(text: str) -> str:
    """The text with the paper's symbols spelt out."""
    return text if text.isascii() else text.translate(_ASCII)


def plural(number: int, noun: str, nouns: str | None = None) -> str:
    """For example "1 equation" or "1,200 equations"."""
    return f"{number:,} {noun if number == 1 else nouns or noun + 's'}"


def fill(
    pieces: Iterable[str], width: int, measure: Callable[[str], int] = len
) -> Iterator[list[str]]:
    """Lines of whole pieces, each within `width` unless a single piece is wider."""
    line: list[str] = []
    used = 0
    for piece in pieces:
        if line and used + measure(piece) > width:
            yield line
            line, used = [], 0
        line.append(piece)
        used += measure(piece) + 1
    yield line


def wrapped(pieces: Iterable[str], width: int = 96) -> Iterator[str]:
    """The pieces as lines, with those after the first indented."""
    for number, line in enumerate(fill(pieces, width)):
        yield ("    " if number else "") + " ".join(line)


def prose(text: str, width: int = 96) -> list[str]:
    """A paragraph as lines."""
    return [" ".join(line) for line in fill(text.split(), width)]


def rows_as_text(rows: Ints) -> str:
    """Permutations of one size in one-line notation, each on its line, faster than `str` is."""
    n = rows.shape[1]
    numerals = np.array([f"{value}{' ' * (n > 9)}".encode() for value in range(n + 1)])
    cells = numerals.take(rows).view(np.uint8)
    packed = cells[cells != 0].reshape(len(rows), -1)
    lines = packed if n > 9 else np.pad(packed, ((0, 0), (0, 1)))
    lines[:, -1] = ord("\n")
    return lines.tobytes().decode()


def b_file(counts: list[int], first: int) -> Iterator[str]:
    """The lines of an OEIS b-file that starts at size `first`."""
    return (f"{n} {digits(counts[n])}" for n in range(first, len(counts)))
