"""A survey's results as CSV, for spreadsheets."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from permspec._core.output import writing
from permspec._input.envelope import read_words
from permspec._input.equivalences import Equivalence
from permspec._survey.records import subject_of

_COLUMNS = ("status", "method", "closed_form", "rate", "exponent", "constant", "message")


@contextmanager
def open_table(
    path: str, n: int, only: Sequence[str]
) -> Iterator[Callable[[dict[str, Any]], object]]:
    """Give a function that adds a record. The file appears once the survey is complete."""
    with writing(path) as stream:
        text = io.TextIOWrapper(stream, "utf-8", newline="")
        writer = csv.writer(text)
        writer.writerow(["basis", *_COLUMNS, *(f"a({size})" for size in range(1, n + 1))])

        def add(record: dict[str, Any]) -> None:
            basis = str(subject_of(record, only)) if record["basis"] or "mesh" in record else ""
            counts = record.get("counts", [0])[1:]
            cells = map((record | {"message": _message(record)}).get, _COLUMNS)
            writer.writerow([basis, *cells, *counts, *[""] * (n - len(counts))])

        yield add
        text.detach()


def _message(record: dict[str, Any]) -> str:
    """With the theorem behind a row, if there is one."""
    via = None
    if "equivalent_to" in record:
        theorems = tuple(record["theorem"].split("; "))
        via = str(Equivalence(read_words(record["equivalent_to"]), theorems))
    return "; ".join(filter(None, [record.get("message"), via]))
