"""Run the benchmarks, and print their tables as Markdown."""

from importlib.util import find_spec

import click

from benchmarks import any_basis, choice, engine, longer, peers, questions, reading
from benchmarks.timing import warm_up

OURS = (
    engine.ladder,
    engine.series,
    engine.sweep,
    engine.counting,
    engine.sampling,
    engine.scale,
    any_basis.jobs,
    any_basis.corpus,
    any_basis.published,
    any_basis.size_five,
    any_basis.wilf,
    any_basis.every_class,
    choice.chooser,
    reading.machines,
    reading.grammars,
    reading.first_things,
    reading.other_patterns,
    reading.vincular,
    longer.first_wins,
    longer.waits,
    longer.all_pops,
    questions.distributions,
    questions.shapes,
    questions.start_up,
)
PEERS = (
    peers.permuta,
    peers.listing,
    peers.statistics,
    peers.mesh,
    peers.tilescope,
    peers.tilescope_infinite,
    peers.tilescope_pops,
)
SECTIONS = {section.__name__: section for section in (*OURS, *PEERS)}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(SECTIONS)))
def main(names):
    """Print the tables of docs/performance.md: those named, or all."""
    warm_up()
    for name in names or SECTIONS:
        section = SECTIONS[name]
        print(f"### {section.__doc__}\n")
        if section not in OURS and not find_spec("tilings"):
            print("Left out: install the extra `peers`.\n")
            continue
        for number, cells in enumerate(section()):
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)
            if not number:
                print("|" + "---|" * len(cells), flush=True)
        print(flush=True)


main()
