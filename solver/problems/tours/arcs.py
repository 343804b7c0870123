"""The steps that a tour can take, and the one form that each tour has."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver.core.graph import Graph
from solver.core.memo import Memo
from solver.core.route import Solution, nodes_along
from solver.search.arcs import all_moves

#: The nodes of a tour, each once, from any of them.
Order = list[int]


class TourArcs:
    """Each way in which an edge can be taken, loops aside, sorted by tail and then by head."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.size = graph.node_count
        self.symmetric = graph.direction == "undirected"
        tails, heads, edges = all_moves(graph)
        pairs = tails.astype(np.int64) * self.size + heads
        order = np.argsort(pairs, kind="stable")
        self.tails, self.heads, self.edges = tails[order], heads[order], edges[order]
        #: The first arc of each pair of tail and head. The rest are parallel to it.
        self.pair_starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
        self._starts: list[int] = self.tails.searchsorted(np.arange(self.size + 1)).tolist()
        #: The edges that lead from one node to another. Few of a big matrix's are ever read.
        self.between: dict[tuple[int, int], list[int]] = Memo(self._find_between)

    @property
    def has_parallels(self) -> bool:
        return len(self.pair_starts) < len(self.edges)

    def leaving(self, node: int) -> slice:
        return slice(self._starts[node], self._starts[node + 1])

    def nodes_of(self, tour: Solution) -> list[int]:
        """From node 0 back to node 0."""
        return nodes_along(self.graph, 0, tour)

    def order_of(self, tour: Solution) -> Order:
        return self.nodes_of(tour)[:-1]

    def tour(self, order: Order, edges: Sequence[int]) -> Solution:
        """The one form of the tour that leaves each node of ``order`` by its edge."""
        start = order.index(0)
        tour = (*edges[start:], *edges[:start])
        return tour[::-1] if self.is_backward(tour) else tour

    def is_backward(self, edges: Solution) -> bool:
        """A tour that can be run both ways leaves node 0 by the lower-numbered of its edges."""
        if edges[0] <= edges[-1]:
            return False
        return self.symmetric or all(map(self.graph.two_way.item, edges))

    def tour_along(self, order: Order, choose: Callable[[list[int]], int]) -> Solution | None:
        """None if a step has no edge. ``choose`` decides between parallel edges."""
        choices = [self.between[step] for step in steps(order)]
        if not all(choices):
            return None
        return self.tour(order, [choose(edges) if edges[1:] else edges[0] for edges in choices])

    def _find_between(self, step: tuple[int, int]) -> list[int]:
        tail, head = step
        leaving = self.leaving(tail)
        first, end = self.heads[leaving].searchsorted([head, head + 1])
        return list(self.edges[leaving][first:end].tolist())


def arcs_of(graph: Graph) -> TourArcs:
    return graph.derived("tour arcs", lambda: TourArcs(graph))


def steps(order: Order) -> Iterator[tuple[int, int]]:
    """Each node with the next, and the last with the first."""
    return zip(order, order[1:] + order[:1], strict=True)
