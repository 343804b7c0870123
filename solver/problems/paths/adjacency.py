"""A graph's arcs for the code that is not compiled. Loops are of no use, and left out."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from operator import xor
from typing import Protocol

from solver.core.arcs import arcs_by_node
from solver.core.arrays import np
from solver.core.graph import Graph


class Adjacency(Protocol):
    def __getitem__(self, node: int, /) -> Iterable[tuple[int, int]]:
        """The (neighbour, edge) of each of the node's arcs."""


@dataclass(frozen=True)
class FlatArcs:
    """Arcs in arrays, unpacked only at the nodes that a search comes to."""

    first: memoryview
    neighbours: memoryview
    edges: memoryview

    def __getitem__(self, node: int) -> Iterable[tuple[int, int]]:
        span = slice(self.first[node], self.first[node + 1])
        return zip(self.neighbours[span], self.edges[span], strict=True)


def flat_arcs(graph: Graph, *, backward: bool = False, in_edge_order: bool = True) -> FlatArcs:
    """The arcs that leave each node, or with ``backward`` enter it."""

    def build() -> FlatArcs:
        columns = arcs_by_node(graph, backward=backward, in_edge_order=in_edge_order)
        return FlatArcs(*(column.data for column in columns))

    in_edge_order = in_edge_order or graph.direction == "directed"
    return graph.derived(("flat arcs", backward, in_edge_order), build)


def adjacency(graph: Graph, *, backward: bool = False) -> list[list[tuple[int, int]]]:
    """``flat_arcs`` all unpacked, for searches that cross the graph again and again."""

    def build() -> list[list[tuple[int, int]]]:
        flat = flat_arcs(graph, backward=backward)
        arcs = list(zip(flat.neighbours.tolist(), flat.edges.tolist(), strict=True))
        return [arcs[start:end] for start, end in pairwise(flat.first.tolist())]

    return graph.derived(("adjacency", backward), build)


def nodes_along(graph: Graph, source: int, edges: Iterable[int]) -> list[int]:
    """The nodes met when the edges are walked from ``source``."""
    walked = np.fromiter(edges, np.intp)
    heads = graph.heads[walked]
    if graph.direction == "directed":
        return [source, *heads.tolist()]
    # Either end of an edge, XORed with both, gives the other.
    return list(accumulate((graph.tails[walked] ^ heads).tolist(), xor, initial=source))
