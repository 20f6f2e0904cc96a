"""The report: the whole chain, part by part, where a costly part does not stop the rest."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import click

from permspec._cli import answers, console, options
from permspec._core.errors import InfinitelyManySimples, InputError, LimitExceeded, whole_number
from permspec._core.limits import current, limits, time_left
from permspec._front.av import Av
from permspec._front.members import generator
from permspec._render import equations, latex, page, pictures
from permspec._render.output import check_writable, writing
from permspec._render.text import digits, wrapped
from permspec._substitution import saved

_SECONDS = 15.0  # for each part, unless a timeout is set
_FEW_SIMPLES = 3_000  # with infinitely many, counts go as far as this many allow
_ON_SCREEN, _ON_PAGE = (8, 4), (60, 20)  # equations, and terms of each
_MOST_LINES = 8


@dataclass
class _Part:
    """One part as JSON and as lines. On a page, `typeset` replaces all lines but the first."""

    data: dict[str, Any]
    lines: list[str]
    typeset: list[str] = field(default_factory=list)
    axes: list[Any] = field(default_factory=list)


class _Report:
    def __init__(self, members: Av, n: int, seed: int | None, for_page: bool) -> None:
        self._members, self._rng, self._for_page = members, generator(seed), for_page
        self._n = whole_number(n, "the size", 1)
        self._reach = self._n  # the largest size known to be within reach
        self._blocked = ""  # why there is no specification

    def parts(self) -> Iterator[tuple[str, str, _Part]]:
        """Each part with its command's name and its title, as it becomes ready."""
        steps: list[tuple[str, str, Callable[[], _Part]]] = [
            ("simples", "Simples", self._simples),
            ("spec", "Specification", self._specification),
            ("count", "Counts", self._counts),
            ("gf", "Generating function", self._generating_function),
            ("growth", "Growth", self._growth),
            ("sample", "Sample", self._sample),
        ]
        if self._for_page:
            steps.append(("plot", "Shape", self._shape))
        for name, title, step in steps:
            if self._blocked and name in ("gf", "growth"):
                yield name, title, _left_out(self._blocked)
                continue
            share = _SECONDS if math.isinf(time_left()) else max(time_left() / 2, 1e-3)
            try:
                with limits(timeout=share):
                    part = step()
            except (LimitExceeded, InfinitelyManySimples, InputError) as error:
                part = _left_out(str(error))
                if name == "spec":
                    self._blocked = "it needs the specification"
            yield name, title, part

    def _simples(self) -> _Part:
        answer = answers.simples_json(self._members)
        return _Part(answer, list(answers.simples_lines(answer, most=12)))

    def _specification(self) -> _Part:
        system = self._members.specification()._system
        lines = [equations.size_of(system), *equations.text_lines(system, *_ON_SCREEN)]
        if len(lines) > 2 * _MOST_LINES or len(system.equations) > _ON_SCREEN[0]:
            lines[2 * _MOST_LINES :] = ["… abridged: permspec spec prints it all"]
        rows = equations.rows(system, equations.LATEX, *_ON_PAGE) if self._for_page else ()
        typeset = [line for row in rows for line in latex.lines(row, page.WIDTH)]
        if len(system.equations) > _ON_PAGE[0]:
            typeset.append(r"\cdots")
        return _Part(saved.dump(system, self._members._subject), lines, typeset)

    def _counts(self) -> _Part:
        self._reach, counts = 0, [0]
        most = min(_FEW_SIMPLES, current().simples) if self._blocked else current().simples
        for n in range(1, self._n + 1) if self._blocked else [self._n]:
            try:
                with limits(simples=most):
                    self._reach, counts = n, self._members.counts(n)
            except LimitExceeded:
                if not self._reach:
                    raise
                break
        first = 0 if self._members._subject.empty else 1
        listed = ", ".join(map(digits, counts[first:])).split()
        return _Part(
            {"counts": counts}, list(wrapped([f"sizes {first} to {self._reach}:", *listed]))
        )

    def _generating_function(self) -> _Part:
        function = self._members.generating_function()
        tower = function.tower
        if function.closed_form:
            heading = "rational" if function.degree == 1 else "algebraic, of degree 2"
        else:
            heading = function.note or f"algebraic, of degree {function.degree}"
        shown = tower or (function if function.polynomial else function.system)
        lines = [heading, *str(shown).splitlines()]
        if len(lines) > _MOST_LINES or max(map(len, lines)) > 400:
            short = [line for line in lines[:_MOST_LINES] if len(line) <= 400]
            lines = [*short, "… abridged: permspec gf prints it all"]
        rows = latex.rows_of(shown._equalities) if self._for_page else []
        typeset = list(islice((line for row in rows for line in latex.lines(row, page.WIDTH)), 60))
        typeset += [r"\cdots"] * (len(typeset) == 60)
        return _Part(answers.gf_json(function), lines, typeset)

    def _growth(self) -> _Part:
        growth = self._members.growth()
        lines = list(answers.growth_lines(self._members, growth))
        if len(lines) > _MOST_LINES:
            lines = [line for line in lines if not line.startswith(("exactly", " "))]
        return _Part(answers.growth_json(growth), lines)

    def _sample(self) -> _Part:
        perm = self._members.sample(self._size(25), seed=self._rng)
        return _Part({"samples": [list(perm)]}, [f"size {len(perm)}: {perm}"])

    def _shape(self) -> _Part:
        n, k = self._size(300), 5000
        one = pictures.diagram(self._members.sample(n, seed=self._rng))
        many = pictures.average(self._members.average_diagram(n, k, seed=self._rng), size=n)
        caption = f"a uniform member of size {n}, and the average of {k:,}"
        return _Part({}, [caption], axes=[one, many])

    def _size(self, wanted: int) -> int:
        """`wanted`, or a smaller size if that has no member or is out of reach."""
        counts = self._members.counts(min(wanted, self._reach if self._blocked else 100))
        if counts[-1] and not self._blocked:
            return wanted
        return max((n for n, count in enumerate(counts) if count), default=wanted)


def _left_out(reason: str) -> _Part:
    return _Part({"skipped": reason}, list(wrapped(f"left out: {reason}".split())))


@click.command(epilog="Example: permspec report 1243 2341 2413 41352 531642 --html report.html")
@options.size("The largest size to count.", default=12)
@click.option("--html", metavar="PATH", help="Also write one self-contained page.")
@options.seed
@options.as_json
@options.with_class()
def report(members: Av, n: int, html: str | None, seed: int | None, json_: bool) -> None:
    """Show the whole chain, from the basis to a random member."""
    if html is not None:
        check_writable(html)
    parts = _Report(members, n, seed, for_page=html is not None).parts()
    answer, sections = members._subject.to_json(), []
    if not json_:
        console.say(wrapped(str(members).split()))
    with console.without_info():
        for name, title, part in parts:
            shown = part.lines[:1] if part.typeset else part.lines
            sections.append(page.Section(title, shown, part.typeset, part.axes))
            if name != "plot":
                answer[name] = members._subject.to_json() | part.data
                if not json_:
                    console.say(["", title, *(f"  {line}" for line in part.lines)])
    if html is not None:
        with writing(html) as stream:
            stream.write(page.page(str(members), sections).encode())
    if json_:
        console.say_json(answer)
