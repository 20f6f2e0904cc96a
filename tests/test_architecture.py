import ast
from graphlib import TopologicalSorter
from pathlib import Path

import permspec

METHODS = ["_substitution", "_placement", "_prefix"]
LAYERS = [
    "_core",
    "_perms",
    "_grammar",
    "_counting",
    "_algebra",
    "_asymptotics",
    "_sampling",
    "_simples",
    *METHODS,
    "_render",
    "_front",
    "_survey",
    "_cli",
]
SOURCE = Path(permspec.__file__).parent


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("permspec."):
            parts = node.module.split(".")[1:]
            yield from [tuple(parts)] if parts[1:] else [(*parts, a.name) for a in node.names]


def test_imports_run_one_way():
    graph = {(path.parent.name, path.stem): set(imports(path)) for path in SOURCE.glob("_*/*.py")}
    for (layer, module), used in graph.items():
        assert all(LAYERS.index(other) <= LAYERS.index(layer) for other, _ in used), module
        assert layer not in METHODS or {other for other, _ in used} & {*METHODS} <= {layer}, module
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)
