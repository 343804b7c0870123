"""What the operators look up about a graph and its routes."""

from functools import cached_property, lru_cache, partial
from itertools import accumulate, repeat
from operator import itemgetter

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.memo import Memo
from solver.core.route import Solution
from solver.problems.paths.adjacency import FlatArcs, flat_arcs, nodes_along
from solver.uncertainty.comparison import CostComparison

#: Parents mate again and again, so the latest routes stay unpacked: at most so many, and fewer
#: where they would pass about so many edges in all.
_WALKS_KEPT = 2_000
_EDGES_KEPT = 200_000


class Walk:
    """A route with its nodes. Edge ``i`` leads from node ``i`` to node ``i + 1``."""

    def __init__(self, edges: Solution, nodes: list[int], space: "SearchSpace") -> None:
        self.edges = edges
        self.nodes = nodes
        self.position = dict(zip(nodes, range(len(nodes)), strict=True))
        self._space = space

    @cached_property
    def running_totals(self) -> tuple[list[int], list[int]]:
        """What the edges before each node add to f1, and to f2."""
        steps = list(map(self._space.steps.__getitem__, self.edges))
        f1_steps, f2_steps = map(itemgetter(0), steps), map(itemgetter(1), steps)
        return list(accumulate(f1_steps, initial=0)), list(accumulate(f2_steps, initial=0))

    def last_shared(self, other: "Walk") -> list[int]:
        """For each of our nodes, the last place in ``other`` of it or of any node before it.

        Our start up to that node, joined to any end of ``other`` past that place, has no cycle.
        """
        last, places = 0, map(other.position.get, self.nodes, repeat(0))
        return [last := place if place > last else last for place in places]


class SearchSpace:
    """One query's view of the graph. Nothing in it grows past the size of the graph."""

    def __init__(
        self, graph: Graph, pair: tuple[int, int], comparison: CostComparison, control: Control
    ) -> None:
        self.graph = graph
        self.pair = pair
        self.comparison = comparison
        self.control = control
        self.forward = flat_arcs(graph, in_edge_order=False)
        control.check()
        self.backward = flat_arcs(graph, backward=True, in_edge_order=False)
        #: For each node, the edges to each of its successors, and from each of its predecessors.
        self.leaving = Memo(partial(_links, self.forward))
        self.entering = Memo(partial(_links, self.backward))
        #: The f1 and f2 of a rival are ``origin`` plus the step of each of its edges.
        self.origin = origin_f1, origin_f2 = comparison.objectives(())

        def step(edge: int) -> tuple[int, int]:
            f1, f2 = comparison.objectives((edge,))
            return f1 - origin_f1, f2 - origin_f2

        self.steps = Memo(step)
        kept = min(_WALKS_KEPT, 2 + _EDGES_KEPT // len(comparison.route))
        self.walk = lru_cache(kept)(self._unpack)

    def without_cycles(self, edges: Solution) -> Solution:
        """The route that is left of a way from the source to the target when its cycles are cut."""
        nodes = nodes_along(self.graph, self.pair[0], edges)
        last_visit = dict(zip(nodes, range(len(nodes)), strict=True))
        if len(last_visit) == len(nodes):
            return edges
        kept = []
        place = last_visit[nodes[0]]
        while place < len(edges):
            kept.append(edges[place])
            place = last_visit[nodes[place + 1]]
        return tuple(kept)

    def _unpack(self, edges: Solution) -> Walk:
        return Walk(edges, nodes_along(self.graph, self.pair[0], edges), self)


def _links(arcs: FlatArcs, node: int) -> dict[int, list[int]]:
    """The edges to each neighbour of the node."""
    links: dict[int, list[int]] = {}
    for neighbour, edge in arcs[node]:
        links.setdefault(neighbour, []).append(edge)
    return links
