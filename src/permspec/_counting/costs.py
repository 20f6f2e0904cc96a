"""About how many seconds it takes to fill tables, from the shape of their circuit alone."""

from math import comb

from permspec._counting.semirings import Semiring
from permspec._grammar.circuit import Circuit, Product


def tables_cost(circuit: Circuit, semiring: Semiring, n: int) -> float:
    total = 0.0
    for node in circuit.nodes:
        total += 2e-5 * n + 5e-8 * comb(n + node.rank + 1, node.rank + 1)
        if isinstance(node, Product):
            axes = len(node.first.axes) + len(node.rest.axes) + 2
            total += 5e-8 * comb(n + axes, axes)
    return total
