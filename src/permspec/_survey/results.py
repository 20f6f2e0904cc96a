"""A survey's output file, which holds the records in the order of the tasks and only grows."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from permspec._core.errors import InputError
from permspec._survey.records import FORMAT_VERSION, Options, Task, answers

_OPENING = b'{"format_version"'


@contextmanager
def open_results(path: str) -> Iterator[IO[bytes]]:
    """Open the file to read and append, unless another survey has it."""
    try:
        stream = open(path, "a+b")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    with stream:
        with suppress(ImportError):
            import fcntl

            try:
                fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise InputError(f"another survey is writing {path}") from None
        yield stream


def parse(line: str | bytes) -> Any:
    """A stored line. Very long integers stay as text, which Python refuses to convert."""
    if len(line) < 4000:
        return json.loads(line)
    return json.loads(line, parse_int=lambda text: int(text) if len(text) < 4000 else text)


def resume(stream: IO[bytes], tasks: Iterator[Task], options: Options) -> Iterator[dict[str, Any]]:
    """The records already stored, each taking its task from `tasks`.

    A last line that was cut short is removed, once all the others have proved to belong.
    """
    stream.seek(0)
    for number, line in enumerate(stream, 1):
        if not line.endswith(b"\n") and _OPENING.startswith(line[: len(_OPENING)].rstrip(b"\0")):
            stream.truncate(stream.tell() - len(line))
            return
        try:
            record = parse(line)
            problem = _mismatch(record, next(tasks, None), options)
        except (ValueError, KeyError, TypeError, RecursionError):
            problem = "is damaged, or is not a survey record"
        if problem:
            raise InputError(
                f"cannot resume {stream.name}, which is left as it was: line {number} {problem}"
            )
        yield record


def _mismatch(record: dict[str, Any], task: Task | None, options: Options) -> str | None:
    if record["format_version"] > FORMAT_VERSION:
        return f"has the newer format_version {record['format_version']}; upgrade permspec"
    for name, value in options._asdict().items():
        if record["options"][name] != value:
            return (
                f"was made with other options ({name} was {record['options'][name]}, not {value})"
            )
    if task is None or not answers(record, task):
        return "comes from another list of classes"
    if record["status"] == "ok" and len(record["counts"]) != options.n + 1:
        return "is damaged"
    return None
