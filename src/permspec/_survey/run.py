"""A survey from start to end."""

import logging
import sys
from contextlib import ExitStack

from permspec._core.progress import progress
from permspec._survey.records import Options
from permspec._survey.results import open_results, parse, resume
from permspec._survey.sources import Source
from permspec._survey.summary import Summary
from permspec._survey.workers import Workers

_log = logging.getLogger("permspec")


def run(source: Source, options: Options, workers: Workers, path: str | None) -> Summary:
    """Write a line for each task that `path` still lacks; without a path, to standard output."""
    summary = Summary(options.n)
    with ExitStack() as stack:
        workers.start()
        stack.callback(workers.stop)
        output = sys.stdout.buffer if path is None else stack.enter_context(open_results(path))
        if path is not None:
            for record in resume(output, source.tasks, options):
                summary.add(record)
        if len(summary):
            _log.info("resuming %s after line %s", path, f"{len(summary):,}")
        advance = stack.enter_context(progress(source.total, "classes", len(summary)))
        for lines in workers.results(source.tasks, options):
            output.write("".join(line + "\n" for line in lines).encode())
            output.flush()
            for line in lines:
                summary.add(parse(line))
            advance(len(lines))
    return summary
