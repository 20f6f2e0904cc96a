"""The parts of a report, each as JSON, as lines for a terminal, and as elements of a page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from permspec._cli import answers
from permspec._core.errors import LimitExceeded
from permspec._front.av import Av
from permspec._front.generating_function import GeneratingFunction
from permspec._front.grids import GridView
from permspec._front.growth import Growth
from permspec._front.members import Seed
from permspec._front.specification import Specification
from permspec._render import averages, grids, latex, page, pictures
from permspec._render.grid_sketches import grid_sketch
from permspec._render.sketch import to_svg
from permspec._render.text import digits, prose

METHODS = {"compact": "substitution", "placement": "placement", "prefix": "prefix counting"}

_ON_SCREEN, _ON_PAGE, _UNFOLDED = 8, 60, 4  # equations
_MOST_LINES, _LONGEST_LINE = 8, 400
_AVERAGED, _LISTED = 5000, 12


@dataclass
class Part:
    """`sentences` open the part. On a page, `elements()` stand in for `lines`."""

    data: dict[str, Any]
    standing: str
    sentences: list[str]
    lines: list[str] = field(default_factory=list)
    elements: Callable[[], list[str]] = list


def left_out(reason: str) -> Part:
    """A part that could not be had."""
    return Part({"skipped": reason}, "left out", [sentence(reason)])


def sentence(message: str) -> str:
    """A message with a capital and a full stop."""
    return message[0].upper() + message[1:].removesuffix(".") + "."


def counts(members: Av, n: int) -> Part:
    """The first n counts, or those that were reached and the reason."""
    try:
        found, method = members._answer(n, False, None)
        data, standing, reasons = {"method": method}, f"exact, by {METHODS[method]}", []
    except LimitExceeded as refusal:
        if not refusal.counts or not refusal.counts[1:]:
            raise
        found, standing = refusal.counts, "exact"
        data = {"note": str(refusal)}
        reasons = [f"The counts stop short of size {n}. {sentence(str(refusal))}"]
    first = 0 if members._subject.empty else 1
    listed = ", ".join(map(digits, found[first:]))
    opening = f"The number a(n) of members of size n, for n from {first} to {len(found) - 1}:"
    return Part(
        {"counts": found, "method": None, **data},
        standing,
        [*reasons, opening],
        prose(listed),
        lambda: [page.paragraph(listed)],
    )


def generating_function(function: GeneratingFunction) -> Part:
    """The closed form, or else the tower, the minimal polynomial or the system."""
    rows, method = function.polynomial, METHODS[function._solver.name]
    system = function.tower or (None if rows else function.system)
    if rows is None:
        opening = [
            sentence(str(function.note)),
            "The series C = Σ a(n) zⁿ is determined by the equations below. The command "
            "permspec guess may offer a conjecture for it.",
        ]
    elif len(rows) == 2:
        opening = [
            f"The series C = Σ a(n) zⁿ is {'rational' if any(rows[1][1:]) else 'a polynomial'}."
        ]
    else:
        opening = [f"The series C = Σ a(n) zⁿ is algebraic, of degree {function.degree}."]
    lines = str(system or function).splitlines()
    if len(lines) > 2 * _MOST_LINES or max(map(len, lines)) > _LONGEST_LINE:
        short = [line for line in lines[:_MOST_LINES] if len(line) <= _LONGEST_LINE]
        lines = [*short, "… abridged: permspec gf prints it all"]

    def elements() -> list[str]:
        typeset = latex.all_lines(latex.rows_of((system or function)._equalities), page.WIDTH)
        where = system._where.replace("D[i](G)", "∂ᵢG") if system else ""
        return [_formulas(typeset), *[page.paragraph(f"{where}.")] * bool(where)]

    return Part(answers.gf_json(function), f"proved, by {method}", opening, lines, elements)


def growth(members: Av, found: Growth, method: str) -> Part:
    """The rate and the asymptotic form."""
    lines = str(found).splitlines()
    if found.largest_size is not None:
        noun = "class" if members._subject.is_whole_class else "set"
        end = f"finite, and has no member larger than {found.largest_size}"
        opening, lines = [f"The {noun} is {end if found.largest_size else 'empty'}."], []
    elif found.polynomial:
        opening, lines = ["The counts are eventually given by a polynomial."], lines[-1:]
    else:
        opening = _rate_sentences(found)
        equation = [line.removeprefix("exactly: ").split(" of ")[-1] for line in lines[1:-1]]
        equation = [] if found.exact or len(equation) > _MOST_LINES else equation
        lines = [*equation, *lines[-1:] * (found.exponent is not None)]
    opening += [sentence(answers.LOWER_BOUND)] * bool(members._subject.max_simple_size)

    def elements() -> list[str]:
        return [_formulas(found._latex_lines(page.WIDTH))] * (found.largest_size is None)

    return Part(
        answers.growth_json(found), f"proved, by {METHODS[method]}", opening, lines, elements
    )


def _rate_sentences(found: Growth) -> list[str]:
    low, high = found.bounds
    if low == high:
        rate = f"The growth rate is {low}."
    elif found.exact:
        rate = f"The growth rate is γ = {found.exact}, which lies between {low} and {high}."
    else:
        rate = f"The growth rate γ lies between {low} and {high}."
        if found.rate_polynomial:
            degree = len(found.rate_polynomial) - 1
            rate += (
                f" Its minimal polynomial has degree {degree}, and no other root in that interval."
            )
    return [rate + " No asymptotic form has been established." * (found.exponent is None)]


def sample(members: Av, n: int, seed: Seed, method: str) -> Part:
    """One member."""
    perm = members.sample(n, seed=seed)
    opening = [f"A uniform random member of size {n}:"]
    lines = [str(perm)]
    return Part(
        {"samples": [list(perm)]},
        _drawn(method),
        opening,
        lines,
        lambda: [page.paragraph(lines[0])],
    )


def shape(members: Av, n: int, seed: Seed, method: str) -> Part:
    """The diagram of one member, and the average diagram."""
    one = pictures.diagram(members.sample(n, seed=seed))
    many = averages.average(members.average_diagram(n, _AVERAGED, seed=seed), size=n)
    images = page.picture(one, "a diagram") + page.picture(many, "an average diagram")
    caption = f"A uniform random member of size {n}, and the average diagram of {_AVERAGED:,}."
    return Part({}, _drawn(method), [caption], [], lambda: [f"<div>{images}</div>"])


def _drawn(method: str) -> str:
    return f"drawn by {METHODS[method]}; uniform up to the rounding of floats"


def simples(members: Av) -> Part:
    """How many simples there are, and the first few."""
    verdict = members.finiteness()
    if not verdict.finite:
        example = f"{verdict.family}, such as {verdict.witness(answers.WITNESS_SIZE)}"
        text = f"infinitely many simple permutations. They include arbitrarily long {example}."
    elif len(found := members.simples()) > 1:
        listed = ", ".join(map(str, found[:_LISTED]))
        which = f"The first are {listed}" if found[_LISTED:] else f"They are {listed}"
        text = f"{len(found):,} simple permutations: {answers.by_size(found)}. {which}."
    elif found:
        text = f"one simple permutation of size 4 or more, namely {found[0]}."
    else:
        text = "no simple permutation of size 4 or more."
    return Part(answers.simples_json(members), "proved", [f"The class has {text}"])


def specification(spec: Specification) -> Part:
    """The equations, after a key to their notation."""
    view = spec._view
    lines = list(view.text_lines(_ON_SCREEN))
    if len(lines) > 3 * _MOST_LINES or len(spec) > _ON_SCREEN:
        del lines[3 * _MOST_LINES :]
        end = max((i for i, line in enumerate(lines) if not line), default=len(lines))
        lines[end:] = ["… abridged: permspec spec prints it all"]

    def elements() -> list[str]:
        if isinstance(view, GridView):
            body = [
                part for number in range(min(len(spec), _ON_PAGE)) for part in _grid(view, number)
            ]
            legend = "Each obstruction is drawn in red on a copy of its grid. Grey cells are empty."
            body.insert(0, page.paragraph(f"{legend} Arrowheads show the move."))
        else:
            body = [page.formulas(view.latex_lines(_ON_PAGE, page.WIDTH))]
        body += [page.paragraph("The command permspec spec prints the rest.")] * (
            len(spec) > _ON_PAGE
        )
        return [page.folded("The equations", body)] if len(spec) > _UNFOLDED else body

    opening = [f"The specification has {view.size().replace(', ', ' and ')}.", *view.key()]
    return Part(view.dump(), f"proved, by {METHODS[spec.method]}", opening, ["", *lines], elements)


def _grid(view: GridView, number: int) -> list[str]:
    equation = view.system.equations[number]
    row = grids.name(number, equation, grids.LATEX), grids.terms(view.system, number, grids.LATEX)
    title = grids.name(number, equation, grids.TEXT)
    return [
        page.formulas(latex.lines(row, page.WIDTH)),
        page.paragraph(f"by {grids.move(equation)}"),
        to_svg(grid_sketch(equation, with_move=True), f"the grid {title} and its obstructions"),
    ]


def _formulas(lines: Iterable[str]) -> str:
    shown = list(islice(lines, _ON_PAGE + 1))
    return page.formulas(shown if len(shown) <= _ON_PAGE else [*shown[:-1], r"\cdots"])
