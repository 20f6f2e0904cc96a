"""Printing the rows of a distribution as they come, so that no stop loses those that were found."""

import shutil
from typing import Any

from permspec._cli import console
from permspec._cli.count_printer import Printer
from permspec._front.distributions import trimmed
from permspec._input.subject import Subject
from permspec._text import distributions

_TABLE = 10  # up to this size the rows come at once, and are aligned if they fit


class RowPrinter(Printer):
    """As "text" or "bfile", a row is printed at once. The other forms need all their rows."""

    def __init__(self, subject: Subject, name: str, n: int, form: str, empty: list[int]) -> None:
        super().__init__(subject, n, form)
        self._name, self._empty = name, empty
        self._width = shutil.get_terminal_size((100, 24)).columns
        self._flows = form == "bfile" or (form == "text" and n > _TABLE)

    def show_rows(self, rows: list[list[int]]) -> None:
        super().show_rows(rows)
        if self._flows:
            self._print(self._so_far())

    def finish(self, rows: list[list[int]], method: str | None, **more: Any) -> None:
        """Print whatever is not yet printed."""
        if self._form == "json":
            answer = {"statistic": self._name, "rows": rows, "method": method}
            console.say_json(self._subject.to_json() | answer | more)
        elif self._form == "csv":
            console.say(distributions.csv_lines(rows, self._first))
        elif self._form == "latex":
            title = f"% {self._subject}, by {self._name.replace('_', ' ')}"
            console.say([title, *distributions.latex_lines(rows, self._first)])
        elif self._form == "bfile":
            self._print(rows)
        else:
            table = [] if self._flows else list(distributions.aligned_lines(rows, self._first))
            if table and max(map(len, table)) <= self._width:
                console.say([self._title(""), *table])
            else:
                self._print(rows)
            console.say(f"at size {len(rows) - 1}: {distributions.moments_text(rows[-1])}")

    def _keep(self, error: BaseException, note: str) -> None:
        if self.rows:
            self.finish(self._so_far(), None, note=note)

    def _so_far(self) -> list[list[int]]:
        return [self._empty, *map(trimmed, self.rows)][: self._n + 1]

    def _title(self, more: str) -> str:
        return f"{self._subject.brief()}, by size n and {self._name.replace('_', ' ')} k{more}"

    def _print(self, rows: list[list[int]]) -> None:
        start, self._next = self._next, max(self._next, len(rows))
        if self._form == "bfile":
            console.say_with_line_feeds(distributions.b_file_lines(rows, self._first, start))
            return
        if start == self._first < len(rows):
            console.say(self._title(", from k = 0"))
        for n in range(start, len(rows)):
            console.say(distributions.row_lines(n, rows[n], self._width))
