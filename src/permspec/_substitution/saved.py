"""Saved specifications: JSON that keeps the shared diagram. See docs/formats.md."""

import hashlib
import json
from typing import Any

from permspec._core.errors import InputError
from permspec._perms.subject import Subject, as_lists
from permspec._perms.words import Word
from permspec._substitution.system import END, KINDS, MARKS, Equation, Restriction, System

FORMAT_VERSION = 1

_CHECKED = (*Subject._fields, "method", "simples", "equations", "nodes")


def dump(system: System, subject: Subject) -> dict[str, Any]:
    """The JSON object."""
    data = {
        "format_version": FORMAT_VERSION,
        **subject.to_json(),
        "method": system.method,
        "simples": as_lists(system.simples),
        "equations": [
            {
                "indecomposable": KINDS[mark],
                "avoid": as_lists(avoid),
                "contain": as_lists(contain),
                "point": has_point,
                "branches": [[list(root), node] for root, node in branches],
            }
            for (mark, avoid, contain), (has_point, branches) in zip(
                system.restrictions, system.equations, strict=True
            )
        ],
        "nodes": [as_lists(edges) for edges in system.nodes],
    }
    return data | {"checksum": _checksum(data)}


def load(text: str) -> tuple[System, Subject]:
    """What `dump` saved."""
    try:
        data = json.loads(text.removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"the specification is damaged: it is not JSON ({error})") from None
    version = data.get("format_version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise InputError("this is not a saved specification: it has no valid format_version")
    if version > FORMAT_VERSION:
        raise InputError(
            f"the specification has format_version {version}, newer than this permspec reads "
            f"({FORMAT_VERSION}): upgrade permspec"
        )
    try:
        system, subject = _read(data)
        _check_diagram(system)
        _check(data["checksum"] == _checksum(data), "its checksum does not match")
    except KeyError as error:
        raise InputError(f"the specification is damaged: {error} is missing") from None
    except (TypeError, ValueError, IndexError, AttributeError) as error:
        raise InputError(f"the specification is damaged: {error}") from None
    return system, subject


def _checksum(data: dict[str, Any]) -> str:
    content = {key: data[key] for key in _CHECKED if key in data}
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


def _read(data: dict[str, Any]) -> tuple[System, Subject]:
    _check(data["method"] in ("compact", "paper", "ambiguous"), "its method is unknown")
    kinds = [entry["indecomposable"] for entry in data["equations"]]
    _check(all(kind in MARKS for kind in kinds), '"indecomposable" has an unknown value')
    restrictions = tuple(
        Restriction(
            MARKS[entry["indecomposable"]], _words(entry["avoid"]), _words(entry["contain"])
        )
        for entry in data["equations"]
    )
    equations = tuple(
        Equation(bool(e["point"]), tuple((_word(root), node) for root, node in e["branches"]))
        for e in data["equations"]
    )
    nodes = tuple(tuple((child, rest) for child, rest in edges) for edges in data["nodes"])
    subject = Subject(
        _words(data["basis"]),
        _words(data.get("contain", ())),
        data.get("indecomposable"),
        data.get("max_simple_size"),
        data.get("empty", False),
    )
    return System(data["method"], _words(data["simples"]), restrictions, equations, nodes), subject


def _check_diagram(system: System) -> None:
    """Edges lead to earlier nodes, and every path has one edge for each child of its root."""
    _check(bool(system.equations), "it has no equations")
    lengths = {END: 0}
    for node, edges in enumerate(system.nodes):
        for child, rest in edges:
            known = type(child) is type(rest) is int and 0 <= child < len(system.equations)
            _check(known and END <= rest < node, f"an edge of node {node} leads nowhere")
        own = {lengths[rest] + 1 for _, rest in edges}
        _check(len(own) == 1, f"the paths from node {node} differ in length")
        lengths[node] = own.pop()
    for equation in system.equations:
        for root, node in equation.branches:
            fits = type(node) is int and lengths.get(node) == len(root) > 1
            _check(fits, "a root has the wrong number of children")


def _words(lists: Any) -> tuple[Word, ...]:
    return tuple(map(_word, lists))


def _word(entries: Any) -> Word:
    valid = all(type(entry) is int for entry in entries) and len(entries) > 0
    _check(
        valid and sorted(entries) == [*range(1, len(entries) + 1)], "a pattern is not a permutation"
    )
    return tuple(entries)


def _check(holds: bool, cause: str) -> None:
    if not holds:
        raise ValueError(cause)
