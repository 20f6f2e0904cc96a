"""A survey's results as CSV, for spreadsheets."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from permspec._core.output import writing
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
            writer.writerow([basis, *map(record.get, _COLUMNS), *counts, *[""] * (n - len(counts))])

        yield add
        text.detach()
