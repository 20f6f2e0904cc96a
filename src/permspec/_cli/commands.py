"""The commands that answer one question about a class or a permutation."""

from collections.abc import Iterable
from typing import Any

import click

from permspec._cli import answers, console, options
from permspec._cli.console import say
from permspec._core.errors import InputError, whole_number
from permspec._front.av import Av
from permspec._front.members import Members, generator
from permspec._front.specification import Specification
from permspec._perms.perm import Perm, as_perm
from permspec._render import equations, pictures
from permspec._render.text import b_file, digits, to_ascii

_method = click.option(
    "--method",
    type=click.Choice(["compact", "paper", "ambiguous"]),
    help="How to build the system.  [default: compact]",
)


def _system(members: Av | Specification, method: str | None) -> Specification:
    if isinstance(members, Specification):
        if method not in (None, members.method):
            raise InputError(f"the saved specification has the method {members.method}")
        return members
    if method == "ambiguous":
        return members.ambiguous_system()
    return members.specification(method or "compact")


def _say_json(members: Members, answer: dict[str, Any]) -> None:
    console.say_json(members._subject.to_json() | answer)


def _say_labelled(members: Members, lines: Iterable[str], comment: str = "") -> None:
    """Print a result, first saying so if it describes a mere subclass."""
    if members._subject.max_simple_size:
        say(f"{comment}{members._subject}:")
    say(lines)


@click.command(epilog="Example: permspec simples 1243 2134 2431")
@options.size("The least size of a witness.", default=answers.WITNESS_SIZE)
@options.as_json
@options.with_class()
def simples(members: Av, n: int, json_: bool) -> None:
    """Find the simple permutations, or an infinite family of them."""
    answer = answers.simples_json(members, n)
    if json_:
        _say_json(members, answer)
    else:
        _say_labelled(members, answers.simples_lines(answer))


@click.command(epilog="Example: permspec spec 132 --format latex")
@_method
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "ascii", "latex", "maple"]),
    help="[default: text]",
)
@options.as_json
@options.with_class(loadable=True)
def spec(members: Av | Specification, method: str | None, form: str | None, json_: bool) -> None:
    """Compute a combinatorial specification."""
    if json_ and form:
        raise InputError("choose one of --json and --format")
    found = _system(members, method)
    if json_:
        say(found.to_json())
    elif form == "maple":
        say(found.to_maple())
    elif form == "latex":
        _say_labelled(found, [found.to_latex()], "% ")
    else:
        lines = equations.text_lines(found._system)
        _say_labelled(found, map(to_ascii, lines) if form == "ascii" else lines)


@click.command(epilog="Example: permspec count 2413 3142 -n 12")
@options.size("The largest size.", default=10)
@click.option("--format", "form", type=click.Choice(["text", "bfile"]), help="bfile is for OEIS.")
@_method
@options.as_json
@options.with_class(loadable=True)
def count(
    members: Av | Specification, n: int, form: str | None, method: str | None, json_: bool
) -> None:
    """Count the members of each size from 1, or from 0 with --empty."""
    if json_ and form:
        raise InputError("choose one of --json and --format")
    counts = (_system(members, method) if method else members).counts(n)
    first = 0 if members._subject.empty or not n else 1
    if json_:
        console.say_json_list(members._subject.to_json(), "counts", map(digits, counts))
    elif form == "bfile":
        _say_labelled(members, b_file(counts, first), "# ")
    else:
        console.say_list(map(digits, counts[first:]))


@click.command(epilog="Example: permspec gf 2413 3142 2143")
@click.option("--system", is_flag=True, help="Give the positive algebraic system instead.")
@click.option("--full", is_flag=True, help="Give the polynomial and the recurrence however long.")
@_method
@options.as_json
@options.with_class()
def gf(members: Av, system: bool, full: bool, method: str | None, json_: bool) -> None:
    """Derive the generating function."""
    if method and not system:
        raise InputError("--method needs --system: every method gives the same function")
    algebraic = _system(members, method).algebraic_system() if system else None
    if json_:
        extra = {"system": answers.system_json(algebraic)} if system else {}
        _say_json(members, answers.gf_json(members.generating_function(), full) | extra)
    elif system:
        _say_labelled(members, [str(algebraic)])
    else:
        _say_labelled(members, answers.gf_lines(members.generating_function(), full))


@click.command(epilog="Example: permspec growth 2413 3142 --digits 30")
@click.option("--digits", "places", type=int, default=15, show_default=True, help="Decimal places.")
@options.as_json
@options.with_class()
def growth(members: Av, places: int, json_: bool) -> None:
    """Certify the growth rate and the asymptotic form of the counts."""
    found = members.growth(places)
    if json_:
        _say_json(members, answers.growth_json(found))
    else:
        _say_labelled(members, answers.growth_lines(members, found))


@click.command(epilog="Example: permspec sample 2413 3142 -n 30 -k 5 --seed 1")
@options.size("The size.", required=True)
@click.option("-k", type=int, default=1, show_default=True, help="How many.")
@options.seed
@click.option("--exact", is_flag=True, help="Use integers only, for no rounding bias.")
@click.option("--boltzmann", is_flag=True, help="Let the size vary, to reach huge sizes.")
@click.option("--tolerance", type=float, help="How far --boltzmann may stray.  [default: 0.05]")
@options.as_json
@options.with_class(loadable=True)
def sample(
    members: Members,
    n: int,
    k: int,
    seed: int | None,
    exact: bool,
    boltzmann: bool,
    tolerance: float | None,
    json_: bool,
) -> None:
    """Draw uniform random members, one a line."""
    if boltzmann and exact:
        raise InputError("choose one of --exact and --boltzmann")
    if tolerance is not None and not boltzmann:
        raise InputError("--tolerance needs --boltzmann")
    n, k, rng = members._sample_size(n), whole_number(k, "the number of samples"), generator(seed)
    drawn: Iterable[Perm]
    if boltzmann:
        window = 0.05 if tolerance is None else tolerance
        drawn = (members.boltzmann(n, window, seed=rng) for _ in range(k))
    else:
        drawn = (as_perm(row) for rows in members._batches(n, k, rng, exact) for row in rows)
    if json_:
        console.say_json_list(members._subject.to_json(), "samples", (str(list(p)) for p in drawn))
    else:
        say(map(str, drawn))


@click.command("list", epilog="Example: permspec list 132 -n 4")
@options.size("The size.", required=True)
@options.with_class(loadable=True)
def list_(members: Members, n: int) -> None:
    """List every member of one size."""
    say(map(str, members.of_size(n)))


@click.command(epilog="Example: permspec plot 2413 3142 -n 100 -k 10000 -o separable.png")
@options.size("The size.", required=True)
@click.option("-o", "--output", required=True, metavar="PATH", help="A .png, .svg or .pdf file.")
@click.option("-k", type=int, help="Average this many members.")
@click.option("--3d", "surface", is_flag=True, help="Draw the average as a surface.")
@click.option("--boltzmann", is_flag=True, help="Draw one member with a size within 5% of N.")
@options.seed
@options.with_class(loadable=True)
def plot(
    members: Members,
    n: int,
    output: str,
    k: int | None,
    surface: bool,
    boltzmann: bool,
    seed: int | None,
) -> None:
    """Draw the diagram of a random member, or the average diagram of many."""
    pictures.check_picture_path(output)
    if surface and k is None:
        raise InputError("--3d draws an average, so it needs -k")
    if boltzmann and k is not None:
        raise InputError("an average needs one exact size, so -k cannot go with --boltzmann")
    if k is None:
        perm = (members.boltzmann if boltzmann else members.sample)(n, seed=seed)
        ax, what = pictures.diagram(perm), f"a member of size {len(perm):,}"
    else:
        draw = pictures.average_3d if surface else pictures.average
        ax = draw(members.average_diagram(n, k, seed=seed), size=n)
        what = f"the average of {k:,} members of size {n:,}"
    pictures.save(pictures.titled(ax, str(members._subject), what), output)


@click.command(epilog="Example: permspec member 2413 3142 --perm 316452")
@click.option("--perm", "text", metavar="P", help="The permutation.")
@click.option("--perm-file", metavar="PATH", help="Read the permutation from a file.")
@options.as_json
@options.with_class()
def member(members: Av, text: str | None, perm_file: str | None, json_: bool) -> None:
    """Say whether a permutation is a member, and if not, why."""
    perm = options.one_perm(text, perm_file)
    found = members._obstacle(perm)
    reason, pattern, locate = found or (None, None, None)
    positions = locate() if locate else None
    if json_:
        answer = {"member": not found, "reason": reason, "pattern": pattern, "positions": positions}
        _say_json(members, answer)
    elif positions:
        values = " ".join(str(perm[position - 1]) for position in positions)
        say(f"no: {reason}, as the values {values} at positions {' '.join(map(str, positions))}")
    else:
        say(f"no: {reason}" if found else "yes")


@click.command(epilog="Example: permspec decompose 316452 -o tree.svg")
@click.argument("entries", nargs=-1, metavar="P")
@click.option("--file", metavar="PATH", help="Read P from a file; - is standard input.")
@click.option("-o", "--output", metavar="PATH", help="Also draw it, to a .png, .svg or .pdf file.")
@options.with_limits
def decompose(entries: tuple[str, ...], file: str | None, output: str | None) -> None:
    """Print the decomposition tree of a permutation."""
    if output is not None:
        pictures.check_picture_path(output)
    perm = options.one_perm(" ".join(entries) if entries else None, file)
    if output is not None:
        pictures.save(pictures.tree(perm), output)
    say(str(perm.decomposition()))
