"""The command that tabulates a statistic."""

import click

from permspec._cli import options
from permspec._cli.row_printer import RowPrinter
from permspec._core.errors import InputError
from permspec._front.av import Av, basis_source
from permspec._front.distributions import empty_row, table_of
from permspec._front.members import source_of
from permspec._pictures import figures, histograms
from permspec._statistics.table import STATISTICS, statistic_named

_NAMES = ", ".join(entry.name for entry in STATISTICS)


@click.command(epilog="Example: permspec distribution 1324 --by descents -n 8")
@click.option("--by", required=True, metavar="NAME", help=f"The statistic: {_NAMES}.")
@options.size("The largest size.", default=10)
@click.option(
    "--method",
    type=click.Choice(["compact", "prefix", "listing"]),
    help="By default, the quickest answers.",
)
@click.option("-o", "--output", metavar="PATH", help="Also draw size N: .png, .svg or .pdf.")
@options.form("csv", "latex", "bfile", text="bfile is for OEIS, and is read by rows.")
@options.with_class()
def distribution(
    members: Av,
    by: str,
    n: int,
    method: str | None,
    output: str | None,
    form: str | None,
    json_: bool,
) -> None:
    """Count the members of each size by the value of a statistic."""
    if output is not None and figures.check_picture_path(output) == "tex":
        raise InputError("a distribution has no TikZ: use .pdf, or --format latex for the table")
    name, subject = statistic_named(by).name, source_of(members).subject
    words, empty = name.replace("_", " "), empty_row(subject, statistic_named(by))
    with RowPrinter(subject, name, n, "json" if json_ else form or "text", empty) as printer:
        printer.finish(*(table := table_of(basis_source(members), name, n, method)))
    rows = table.rows
    if output is not None:
        ax = histograms.distribution(rows[-1], label=words)
        total = sum(rows[-1])
        what = f"{'the ' + format(total, ',') if total < 10**20 else 'all'} members of size {n}"
        figures.save(figures.titled(ax, str(subject), f"{what}, by {words}"), output)
