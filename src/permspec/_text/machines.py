"""A machine as text or LaTeX. A tree machine is written as a succession rule."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from permspec._reading.machine import Forbidden, Kind, Machine, Record, Rule, Side, State, Tally
from permspec._statistics.statistic import Statistic
from permspec._text import latex
from permspec._text.algebra import mark_names, marks_text
from permspec._text.grids import letter, numbers_to_print
from permspec._text.plain import plural, wrapped


class Notation(NamedTuple):
    """The symbols of one way to write a machine. A string with braces is a format."""

    state: str
    point: str
    entry: str
    lower: str
    upper: str
    gap: str
    union: str
    empty: str
    until: str
    leads: str
    span: str
    glue: str
    mark: str
    power: str
    times: str
    records: tuple[str, str]
    words: str


TEXT = Notation(
    *("S{}", "•{}", "{}{}", "{}⁻", "{}⁺", " ", "⊎", "ε", "→", "⇝", " for 1 ≤ i ≤ {}", "~"),
    *("t{}", "{}^{}", "{}×", ("↑", "↓"), "{}"),
)
LATEX = Notation(
    "S_{{{}}}",
    r"{{\bullet}}_{{{}}}",
    "{}_{{{}}}",
    "{}^{{-}}",
    "{}^{{+}}",
    r"\,",
    r"\uplus",
    r"\varepsilon",
    r"{\to}",
    r"\longrightarrow",
    r"_{{1 \leq i \leq {}}}",
    r"{\sim}",
    "t_{{{}}}",
    "{}^{{{}}}",
    r"{}{{\times}}",
    (r"{\uparrow}", r"{\downarrow}"),
    r"\text{{{}}}",
)

_RUNS = "hklmpqrs"  # the labels of a tree's state
_ORDERS = {
    Side.LEFT: "from left to right",
    Side.RIGHT: "from right to left",
    Side.BOTTOM: "from its least value up",
    Side.TOP: "from its greatest value down",
}


def size_of(machine: Machine, variables: int | None) -> str:
    """For example "12 states, 1 catalytic variable"."""
    if variables is None:
        labels = "no equations as it is crossing"
    else:
        labels = plural(variables, "catalytic variable") if variables else "no catalytic variable"
    return f"{plural(len(machine.states), 'state')}, {labels}"


def key(machine: Machine) -> list[str]:
    """Sentences that explain the notation, as far as this machine uses it."""
    form, side = machine.recipe
    heights, first = ("positions", "leftmost") if side.is_by_value else ("values", "lowest")
    if form.is_tree:
        cells = f"gaps between the {heights} read so far, where later points may fall"
        rules = (
            "This is a succession rule. The root S0 is the empty permutation, and each member has "
            "the children after ⇝, one for each site where its next point can go. A label such as "
            "h is the number of sites in a run of like ones."
        )
    else:
        cells = f"intervals of the {heights} not yet read, each with a point"
        rules = (
            "The term •a S1(a⁻, a⁺+b) reads a point in cell a, which leaves a⁻ below it and a⁺ "
            "above. The cells of S1 are then a⁻, and a⁺ fused with b. A piece that is not named "
            "is empty. S0 is the start, and ε is an end."
        )
    if any(state.call for state in machine.states):
        rules += (
            " The term S1(a, [b c])→S2 S3(a', b, c) is a call: with b and c frozen as one, S1 runs "
            "until it ends in S2. Then S3 goes on, where a' is what is left in cell a of S2."
        )
    every = machine.patterns
    marks = {
        "A point after ~ comes at once.": any(own.glued for own in every),
        "With (1|2), the points 1 and 2 lie in different sites.": any(own.walls for own in every),
        "With (1=2), no point that is read before 1 and 2 lies between them.": any(
            own.ties for own in every
        ),
        "One after ?1: is a probe, which forbids nothing until its call returns.": any(
            own.tag for own in every
        ),
    }
    states = [
        f"A member is read {_ORDERS[side]}. The cells a, b, … of a state are {cells}; a is the "
        f"{first}. Those points avoid its obstructions: 2b1a is a point in b, and later one in a.",
        *(sentence for sentence, is_used in marks.items() if is_used),
    ]
    return [" ".join(states), rules, *filter(None, [_key_to_tallies(machine)])]


def _key_to_tallies(machine: Machine) -> str:
    tallies = [own for state in machine.states for own in state.tallies]
    marked = machine.statistics and marks_text(machine.statistics)
    is_short = machine.recipe.form.is_tree and any(bound.least for bound in machine.bounds)
    lefts = (f"{bound.most - bound.least} for {bound.statistic}" for bound in machine.bounds)
    sentences = {
        "A tally is a pattern that may occur, and then scores; after 2×, it scores 2.": tallies,
        "One after ↑ or ↓ ends once a point is read above it, or below it.": any(
            own.mark.record for own in tallies
        ),
        f"A step has the power of its score, where {marked}.": marked,
        "A bounded statistic takes its score from what the state has to spare.": machine.bounds,
        f"A permutation is a member if it leaves at most {' and '.join(lefts)}.": is_short,
    }
    return " ".join(sentence for sentence, is_used in sentences.items() if is_used)


def name(machine: Machine, number: int, notation: Notation) -> str:
    """A state's name, with the labels of its runs."""
    labels = _RUNS[: machine.states[number].kinds.count(Kind.RUN)]
    return _applied(number, list(labels), notation)


def equation(machine: Machine, number: int, notation: Notation) -> list[str]:
    """The pieces of a state's equation, between which a line may break."""
    state, left = machine.states[number], name(machine, number, notation)
    if machine.recipe.form.is_tree:
        children = [_child(machine, state, rule, notation) for rule in state.rules]
        return [f"{left} {notation.leads}", *_listed(children, notation)]
    term = _return if state.call else _step
    terms = [term(machine, state, rule, notation) for rule in state.rules]
    first, *others = terms or [notation.empty if state.is_end else notation.words.format("nothing")]
    return [f"{left} =", first, *(f"{notation.union} {own}" for own in others)]


def _applied(number: int, arguments: list[str], notation: Notation) -> str:
    return notation.state.format(number) + (f"({', '.join(arguments)})" if arguments else "")


def _listed(items: list[str], notation: Notation) -> list[str]:
    return [
        *(f"{item}," for item in items[:-1]),
        *(items[-1:] or [notation.words.format("nothing")]),
    ]


def _letters(state: State) -> list[str]:
    return list(map(letter, range(len(state.kinds))))


def _target(rule: Rule, pieces: list[str], notation: Notation) -> str:
    return _applied(rule.target, list(map("+".join, rule.gathered(pieces))), notation)


def _step(machine: Machine, state: State, rule: Rule, notation: Notation) -> str:
    pieces, cell = _letters(state), letter(rule.choice)
    pieces[rule.choice : rule.choice + 1] = notation.lower.format(cell), notation.upper.format(cell)
    step = notation.point.format(cell) + notation.gap + _target(rule, pieces, notation)
    return _marks(machine, rule, notation) + step


def _mark_symbols(machine: Machine, notation: Notation) -> list[str]:
    names = mark_names(len(machine.statistics))
    return [notation.mark.format(name[1:]) if name[1:] else name for name in names]


def _marks(machine: Machine, rule: Rule, notation: Notation) -> str:
    pairs = zip(_mark_symbols(machine, notation), rule.marks, strict=False)
    powers = [notation.power.format(t, k) if k > 1 else t for t, k in pairs if k]
    return "".join(power + notation.gap for power in powers)


def _return(machine: Machine, state: State, rule: Rule, notation: Notation) -> str:
    assert state.call
    cells, kinds = _letters(state), machine.states[state.call.callee].kinds
    given = [
        f"[{notation.gap.join(group)}]" if kind is Kind.FROZEN else group[0]
        for kind, group in zip(kinds, state.call.groups(cells), strict=True)
    ]
    left = [f"{cell}'" for cell in _letters(machine.states[rule.choice])]
    call = _applied(state.call.callee, given, notation)
    rest = _target(rule, machine.thawed(state.call, cells, rule.choice, left), notation)
    return call + notation.until + notation.state.format(rule.choice) + notation.gap + rest


def _child(machine: Machine, state: State, rule: Rule, notation: Notation) -> str:
    """The number of sites in a piece is a sum of labels, and of "" for the constant 1."""
    pieces, runs, span = list[dict[str, int]](), iter(_RUNS), ""
    for cell, kind in enumerate(state.kinds):
        label = next(runs) if kind is Kind.RUN else ""
        if cell != rule.choice:
            pieces.append({label: 1})
        elif label:  # the point falls in site i of the run
            pieces += [{"i": 1, "": -1}, {"": 1}, {"": 1}, {label: 1, "i": -1}]
            span = notation.span.format(label)
        else:
            pieces += [{"": 1}, {"": 1}]
    cells = zip(machine.states[rule.target].kinds, rule.gathered(pieces), strict=True)
    labels = [_sum(own) for kind, own in cells if kind is Kind.RUN]
    return _marks(machine, rule, notation) + _applied(rule.target, labels, notation) + span


def _sum(pieces: list[dict[str, int]]) -> str:
    total: Counter[str] = Counter()
    for piece in pieces:
        total.update(piece)
    terms = [
        ("+" if total[label] > 0 else "-") + (label or str(abs(total[label])))
        for label in [*_RUNS, "i", ""]
        if total[label]
    ]
    return "".join(terms).removeprefix("+") or "0"


def cell_names(state: State, notation: Notation) -> list[str]:
    """Each cell's letter, with what is special about it."""
    runs = iter(_RUNS)

    def remark(kind: Kind) -> str:
        if kind is Kind.RUN:
            return notation.gap + f"({next(runs)}{notation.words.format(' sites')})"
        return notation.words.format(" (frozen)") if kind is Kind.FROZEN else ""

    return [letter(cell) + remark(kind) for cell, kind in enumerate(state.kinds)]


def obstruction(own: Forbidden, notation: Notation) -> str:
    """Its points in the order of reading."""
    points = [
        (notation.glue if time in own.glued else "")
        + notation.entry.format(height + 1, letter(own.cells[height]))
        for time, height in sorted(zip(own.times, range(len(own.times)), strict=True))
    ]
    walls = [f"({height}|{height + 1})" for height in own.walls]
    walls += [f"({height}={height + 1})" for height in own.ties]
    return "".join([f"?{own.tag}:" if own.tag else "", *points, *walls]) or notation.empty


def _avoided(state: State, notation: Notation) -> list[str]:
    return _listed([obstruction(own, notation) for own in state.obstructions], notation)


def tally(own: Tally, notation: Notation) -> str:
    """Its weight, and its pattern."""
    record = notation.records[own.mark.record is Record.LOW] if own.mark.record else ""
    weight = notation.times.format(own.weight) if own.weight > 1 else ""
    return weight + record + obstruction(own.pattern, notation)


def score(machine: Machine, own: Tally, notation: Notation) -> str:
    """What it scores: a power of a mark, or so much off a budget, with its number if several."""
    (number, record), budgets = own.mark, len(machine.bounds)
    arrow = notation.records[record is Record.LOW] if record else ""
    if number < budgets:
        return f"{arrow}-{own.weight}" + (f"({number + 1})" if budgets > 1 else "")
    symbol = _mark_symbols(machine, notation)[number - budgets]
    return arrow + (notation.power.format(symbol, own.weight) if own.weight > 1 else symbol)


def _tallied(machine: Machine, state: State, notation: Notation) -> Iterator[list[str]]:
    """For each statistic, the pieces of a line with its tallies and its budget."""
    names = [notation.words.format(_plain(bound.statistic, notation)) for bound in machine.bounds]
    for number, name in enumerate([*names, *_mark_symbols(machine, notation)]):
        own = [tally(each, notation) for each in state.tallies if each.mark.statistic == number]
        if number < len(state.spare):
            spare = notation.words.format(f", with {state.spare[number]} to spare:")
            yield [name + spare, *_listed(own, notation)]
        elif own:
            yield [name + notation.words.format(":"), *_listed(own, notation)]


def _plain(statistic: Statistic, notation: Notation) -> str:
    return latex.escaped(str(statistic)) if notation is LATEX else str(statistic)


def state_lines(machine: Machine, state: State) -> Iterator[str]:
    """A state as text: its cells, its obstructions and its tallies."""
    if state.kinds:
        yield "cells   " + ", ".join(cell_names(state, TEXT))
        tallied = (("tallies", pieces) for pieces in _tallied(machine, state, TEXT))
        for title, pieces in [("avoids", _avoided(state, TEXT)), *tallied]:
            for index, line in enumerate(wrapped(pieces, 84)):
                yield f"{'' if index else title:8}{line.strip()}"


def equation_lines(machine: Machine, number: int) -> Iterator[str]:
    """An equation as text, and under it its state."""
    yield from wrapped(equation(machine, number, TEXT))
    yield from (f"  {line}" for line in state_lines(machine, machine.states[number]))


def text_lines(machine: Machine, most: int | None = None) -> Iterator[str]:
    """The first `most` equations."""
    for number in numbers_to_print(machine.states[:most]):
        if number:
            yield ""
        yield from equation_lines(machine, number)


def latex_lines(machine: Machine, most: int | None, width: int) -> Iterator[str]:
    """The same as lines of LaTeX."""
    for number in numbers_to_print(machine.states[:most]):
        head, *others = latex.filled(equation(machine, number, LATEX), width)
        yield from [head, *(r"\qquad {} " + line for line in others)]
        if (state := machine.states[number]).kinds:
            cells = _listed(cell_names(state, LATEX), LATEX)
            pieces = [r"\text{on}", *cells, r"\text{avoiding}", *_avoided(state, LATEX)]
            for own in _tallied(machine, state, LATEX):
                pieces += [r"\text{tallying}", *own]
            filled = latex.filled([piece + r"\;" for piece in pieces], width)
            yield from (rf"\qquad {line}" for line in filled)
