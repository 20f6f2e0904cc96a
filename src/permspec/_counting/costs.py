"""What it costs to fill a circuit's tables, in seconds and in memory."""

from collections import Counter
from collections.abc import Callable
from math import comb

from permspec._core.limits import current
from permspec._core.watching import Watcher, watching
from permspec._counting.semirings import LOGARITHMS, Semiring
from permspec._counting.tables import Tables, plain_size, require_room
from permspec._grammar.circuit import Circuit, Product, Sum

_PER_CALL = 4e-6  # of NumPy, on one slice
_FILLED = 0.6  # along each axis, about this share of a box is in use


class TableCosts:
    """It counts the nodes and the wires by their rank, and the products by their axes."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit, self._projections = circuit, dict[Semiring, Callable[[int], float]]()
        self._nodes = Counter(node.rank for node in circuit.nodes)
        self._passes, self._products = self._nodes.copy(), Counter[int]()
        for node in circuit.nodes:
            if isinstance(node, Sum):
                self._passes.update(len(part.wire.axes) for part in node.parts)
            elif isinstance(node, Product) and not any(
                map(circuit.ratios_of, (node.first, node.rest))
            ):
                self._products[len(node.first.axes) + len(node.rest.axes) + 2] += 1

    def seconds(self, ring: Semiring, n: int) -> float:
        """Those of the tables up to size n."""
        entries = sum(count * _entries(rank, n) for rank, count in self._passes.items())
        pairs = sum(count * comb(n + 2, axes) for axes, count in self._products.items())
        calls = n * (self._passes.total() + self._nodes.total())
        return _PER_CALL * calls + ring.seconds(entries, pairs, n)

    def require_memory(self, ring: Semiring, n: int) -> None:
        """Refuse tables as `Tables` would. Only those that may come near the limit are tried."""
        most = sum(count * (n + 1) ** (rank + 1) for rank, count in self._nodes.items())
        size = plain_size(self._circuit)
        if n > size and most * ring.entry_bytes(ring.typical, n) > current().memory_mb * 1e6:
            if ring not in self._projections:
                with watching(Watcher()):
                    tables = Tables(self._circuit, ring, size, whole=ring is LOGARITHMS)
                self._projections[ring] = tables.projection()
            require_room(self._projections[ring], n)


def _entries(rank: int, n: int) -> float:
    return float(_FILLED**rank * max(n + 1 - rank / 2, 1) ** (rank + 1) / (rank + 1))
