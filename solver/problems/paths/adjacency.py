"""A graph's arcs as Python lists, for the code that is not compiled."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from operator import xor
from typing import TypeAlias

from solver.core.arrays import np
from solver.core.graph import Graph

#: For each node, the (neighbour, edge) of its arcs.
Adjacency: TypeAlias = Sequence[Sequence[tuple[int, int]]] | Mapping[int, Sequence[tuple[int, int]]]


def adjacency(graph: Graph, *, backward: bool = False) -> list[list[tuple[int, int]]]:
    """The arcs that leave each node, or with ``backward`` enter it. Loops are of no use."""

    def build() -> list[list[tuple[int, int]]]:
        starts, ends = (graph.heads, graph.tails) if backward else (graph.tails, graph.heads)
        arcs: list[list[tuple[int, int]]] = [[] for _ in range(graph.node_count)]
        edges = zip(starts.tolist(), ends.tolist(), graph.two_way.tolist(), strict=True)
        for edge, (start, end, two_way) in enumerate(edges):
            if start != end:
                arcs[start].append((end, edge))
                if two_way:
                    arcs[end].append((start, edge))
        return arcs

    return graph.derived(("adjacency", backward), build)


def nodes_along(graph: Graph, source: int, edges: Iterable[int]) -> list[int]:
    """The nodes met when the edges are walked from ``source``."""
    walked = np.fromiter(edges, np.intp)
    heads = graph.heads[walked]
    if graph.direction == "directed":
        return [source, *heads.tolist()]
    # Either end of an edge, XORed with both, gives the other.
    return list(accumulate((graph.tails[walked] ^ heads).tolist(), xor, initial=source))
