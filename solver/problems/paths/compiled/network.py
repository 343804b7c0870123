"""A graph's arcs in CSR form, by a sort that needs less time and memory than NumPy's."""

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.compiler import call, lean_kernel
from solver.problems.paths.compiled.layout import Csr
from solver.problems.paths.compiled.rounding import Narrowed, narrowed
from solver.uncertainty.costs import UncertainCosts


def network_of(graph: Graph, costs: UncertainCosts, control: Control) -> Csr:
    """Built once, in linear time. Costs are rounded down and uncertainties up where too wide."""

    def build() -> Csr:
        first, neighbour, edge, ends = graph.derived("csr", lambda: _arcs_of(graph, control))
        cost, uncertainty, _ = narrowed(graph, costs)
        return Csr(
            first,
            neighbour,
            edge,
            ends,
            _by_arc(graph, cost, edge),
            _spread(graph, uncertainty, edge),
        )

    return graph.derived(("network", costs), build)


def _by_arc(graph: Graph, column: Narrowed, edge: NDArray[np.uint32]) -> NDArray[np.int64]:
    return graph.derived(("by arc", column), lambda: column.units[edge])


def _spread(graph: Graph, column: Narrowed, edge: NDArray[np.uint32]) -> NDArray[np.int64]:
    if column.least == column.most:
        return np.full((2, 1), column.most, dtype=np.int64)
    return _by_arc(graph, column, edge)


def _arcs_of(graph: Graph, control: Control) -> tuple[NDArray[np.uint32], ...]:
    # One type of array, so that the kernel is compiled once whichever reader made the graph.
    tails, heads = (np.require(ends, np.int32, ("C", "W")) for ends in (graph.tails, graph.heads))
    two_way = np.require(graph.two_way, bool, ("C", "W"))
    proper = tails != heads
    arcs = np.count_nonzero(proper) + np.count_nonzero(proper & two_way)
    first = np.zeros((2, graph.node_count + 2), dtype=np.uint32)
    neighbour, edge = np.empty((2, 2, arcs), dtype=np.uint32)
    call(control, _sort_arcs, tails, heads, two_way, first, neighbour, edge)
    return first, neighbour, edge, (tails ^ heads).view(np.uint32)


@lean_kernel
def _sort_arcs(
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    two_way: NDArray[np.bool_],
    first: NDArray[np.uint32],
    neighbour: NDArray[np.uint32],
    edge: NDArray[np.uint32],
) -> None:
    """A counting sort that leaves out loops. Counts start two places up and end up in place."""
    for side in range(2):
        starts, ends = (heads, tails) if side else (tails, heads)
        for number in range(len(starts)):
            if starts[number] != ends[number]:
                first[side, starts[number] + 2] += 1
                first[side, ends[number] + 2] += two_way[number]
        for node in range(1, first.shape[1]):
            first[side, node] += first[side, node - 1]
        for number in range(len(starts)):
            start, end = starts[number], ends[number]
            for _ in range((1 + two_way[number]) * (start != end)):
                arc = first[side, start + 1]
                first[side, start + 1] += 1
                neighbour[side, arc], edge[side, arc] = end, number
                start, end = end, start
