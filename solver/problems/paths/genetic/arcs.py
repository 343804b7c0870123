"""A graph's arcs in flat arrays, unpacked only at the nodes that the operators come to."""

from typing import NamedTuple

from solver.core.arcs import arcs_by_node
from solver.core.graph import Graph


class FlatArcs(NamedTuple):
    """Node ``v`` has the arcs from ``first[v]`` up to ``first[v + 1]``."""

    first: memoryview
    neighbours: memoryview
    edges: memoryview

    def links(self, node: int) -> dict[int, tuple[int, ...]]:
        """The edges to each neighbour of the node."""
        span = slice(self.first[node], self.first[node + 1])
        links: dict[int, tuple[int, ...]] = {}
        for neighbour, edge in zip(self.neighbours[span], self.edges[span], strict=True):
            links[neighbour] = (*links[neighbour], edge) if neighbour in links else (edge,)
        return links


def arcs_of(graph: Graph, *, backward: bool) -> FlatArcs:
    """The arcs that leave each node, or with ``backward`` enter it, without loops."""

    def build() -> FlatArcs:
        return FlatArcs(*(column.data for column in arcs_by_node(graph, backward=backward)))

    return graph.derived(("flat arcs", backward), build)
