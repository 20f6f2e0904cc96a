"""Text files as editors and spreadsheets save them. Every file is decoded here."""

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import IO, Any

from permspec._core.errors import InputError
from permspec._core.limits import current, exceeded, require_memory

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_FALLBACK = "permspec-cp1252"


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """Read stray bytes as Windows text. No such byte is a digit, so no pattern can change."""
    assert isinstance(error, UnicodeDecodeError)
    if error.encoding != "utf-8":
        return "\ufffd", error.end
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_FALLBACK, _as_cp1252)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if b"\0" in head:  # UTF-16 without a mark: the zeros tell the byte order
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8-sig"


@contextmanager
def open_text(path: str) -> Iterator[IO[str]]:
    """Open a file for reading; `-` is standard input."""
    try:
        stream: Any = nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    with stream as binary:
        head = binary.peek(64)[:64]
        if head.startswith((b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0")):
            raise InputError(f"{path} is a workbook or an archive: save it as text or CSV")
        text = io.TextIOWrapper(binary, _encoding(head), _FALLBACK)
        try:
            yield text
        finally:
            text.detach()


def read_basis_text(path: str) -> str:
    """The text of a file of patterns, refused as soon as it proves too long."""
    with open_text(path) as stream:
        text = stream.read(current().input_bytes + 1)
    if len(text) > current().input_bytes:
        raise exceeded("input_bytes", f"{path} is too long")
    return text


def read_large_text(path: str) -> str:
    """The text of a long permutation or a saved specification, which only memory limits."""
    cost = 40  # bytes of memory that reading takes, for each character
    with open_text(path) as stream:
        text = stream.read(current().memory_mb * 10**6 // cost + 10**5)
    require_memory(cost * len(text), f"reading {path}")
    return text
