"""One class of a survey, from its task to its line of JSON. This is what a worker runs."""

import time
from collections.abc import Sequence
from typing import Any, NamedTuple

from permspec._core.errors import LimitExceeded, PermspecError
from permspec._core.limits import limits
from permspec._front.av import Av
from permspec._perms.containment import minimal
from permspec._perms.notation import read_patterns
from permspec._perms.words import Word
from permspec._render.json_text import as_json
from permspec._simples.extensions import load_kernel
from permspec._simples.families import family_within
from permspec._simples.finiteness import decide
from permspec._simples.search import SimpleSearch
from permspec._substitution.shared_levels import SharedLevels

FORMAT_VERSION = 1

_FIRST_LOOK = 7  # most searches end by this size, and sooner than the pin automaton would
_KEPT = 1000  # characters of an input line

_memory = SharedLevels()


class Options(NamedTuple):
    """Whatever can change a result. A survey resumes only with the same ones."""

    n: int
    gf: bool
    timeout: float
    limits: dict[str, int]


class Task(NamedTuple):
    """A line of a file, or else a basis that is known to be minimal."""

    text: str | None = None
    basis: tuple[Word, ...] | None = None


def work(tasks: Sequence[Task], options: Options) -> tuple[list[str], float]:
    """The line for each task, and the seconds that they took."""
    load_kernel()  # before any class's clock starts
    start = time.monotonic()
    return [_survey(task, options) for task in tasks], time.monotonic() - start


def line(task: Task, options: Options, status: str, **fields: Any) -> str:
    """A record as it is stored."""
    record = {"format_version": FORMAT_VERSION, "basis": task.basis, "status": status, **fields}
    if task.text is not None:
        record["input"] = task.text[:_KEPT]
    return as_json(record | {"options": options._asdict()})


def answers(record: dict[str, Any], task: Task) -> bool:
    """Whether a stored record is that of `task`."""
    if task.text is not None:
        return bool(record.get("input") == task.text[:_KEPT])
    return "input" not in record and record["basis"] == [list(word) for word in task.basis or ()]


def _survey(task: Task, options: Options) -> str:
    try:
        with limits(options.timeout, **options.limits):
            basis = task.basis or minimal(read_patterns(task.text))
            task = task._replace(basis=basis)
            if not basis:
                return line(task, options, "error", message="the basis is empty")
            search = SimpleSearch(basis)
            if not family_within(basis):
                search.up_to(_FIRST_LOOK)
            if not search.exhausted and not (verdict := decide(basis)).finite:
                return line(task, options, "infinite", family=verdict.family)
            fields = {"counts": _memory.counts(basis, search.up_to(options.n), options.n)}
            return line(task, options, "ok", **fields, **(_series(basis) if options.gf else {}))
    except (LimitExceeded, MemoryError, RecursionError) as error:
        return line(task, options, "limit", message=str(error) or "out of memory")
    except Exception as error:  # one class must not end the survey
        message = str(error) if isinstance(error, PermspecError) else repr(error)
        return line(task, options, "error", message=message)


def _series(basis: Sequence[Word]) -> dict[str, Any]:
    members = Av(basis)
    function, growth = members.generating_function(), members.growth()
    return {
        "polynomial": function.polynomial,
        "closed_form": function.closed_form,
        "rate": growth.rate,
        "interval": growth.interval,
        "exponent": growth.exponent,
        "constant": growth.constant,
    }
