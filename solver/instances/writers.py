"""A generated graph as text that ``load`` reads back as the same graph.

Such a graph has nodes numbered from 1, whole costs, and one-way edges in the order of their ends.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from solver.core.errors import InputError
from solver.core.graph import MAX_EDGES, Graph

_LINES_AT_ONCE = 50_000
_NO_EDGE = "inf"


def isolated_nodes(graph: Graph) -> list[int]:
    linked = np.zeros(graph.node_count, dtype=bool)
    linked[graph.tails] = linked[graph.heads] = True
    return list(np.flatnonzero(~linked).tolist())


def _edge_list(graph: Graph) -> Iterator[str]:
    yield "source,target,cost\n"
    yield from _edge_lines(graph, "{},{},{}\n")
    # A row that is no edge is the only way for an edge list to name a node without edges.
    for node in isolated_nodes(graph):
        yield f"{node + 1},{node + 1},{_NO_EDGE}\n"


def _dimacs(graph: Graph) -> Iterator[str]:
    yield f"c {graph.name}\np sp {graph.node_count} {graph.edge_count}\n"
    yield from _edge_lines(graph, "a {} {} {}\n")


def _matrix(graph: Graph) -> Iterator[str]:
    size = graph.node_count
    if size > (most := math.isqrt(2 * MAX_EDGES)):
        raise InputError(
            f"A matrix of {size:,} nodes passes the limit of {most:,}. "
            "Use `format='csv'` or `format='dimacs'`.",
            "format",
        )
    starts = np.searchsorted(graph.tails, np.arange(size + 1))
    for tail in range(size):
        cells = [_NO_EDGE] * size
        own = slice(starts[tail], starts[tail + 1])
        costs = graph.costs[0].units[own].tolist()
        for head, cost in zip(graph.heads[own].tolist(), costs, strict=True):
            cells[head] = str(cost)
        yield " ".join(cells) + "\n"


def _edge_lines(graph: Graph, line: str) -> Iterator[str]:
    for start in range(0, graph.edge_count, _LINES_AT_ONCE):
        part = slice(start, start + _LINES_AT_ONCE)
        columns = graph.tails[part] + 1, graph.heads[part] + 1, graph.costs[0].units[part]
        yield "".join(map(line.format, *(column.tolist() for column in columns)))


#: Each gives the text in pieces.
WRITERS: dict[str, Callable[[Graph], Iterator[str]]] = {
    "csv": _edge_list,
    "matrix": _matrix,
    "dimacs": _dimacs,
}
