"""What the operators look up about a graph and its routes.

As in the paper, they speak of nodes. Under rules of the road those are the vertices of the table of
legal arcs, so whatever the operators join together is a legal route.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import accumulate, islice, repeat
from operator import itemgetter
from random import Random
from typing import TypeVar

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.memo import Memo
from solver.core.route import Solution, nodes_along
from solver.search.arcs import BACKWARD, FORWARD, Arcs
from solver.search.turns import legal_arcs
from solver.uncertainty.comparison import CostComparison

T = TypeVar("T")

#: An operator that finds no place among so many gives up, or long routes would be read in vain.
_MOST_PLACES = 1_000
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
        self.graph, self.pair = graph, pair
        self.comparison = comparison
        self.control = control
        self.trip = legal_arcs(graph).trip(pair).ending_there()
        control.check()
        self.forward, self.backward = self.trip.arcs.views
        #: For each node, the edges to each of its successors, and from each of its predecessors.
        self.leaving = Memo(partial(_links, self.trip.arcs, FORWARD))
        self.entering = Memo(partial(_links, self.trip.arcs, BACKWARD))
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
        nodes = self._nodes(edges)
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
        return Walk(edges, self._nodes(edges), self)

    def _nodes(self, edges: Solution) -> list[int]:
        if self.trip.arcs.has_only_nodes:
            # Ten times as fast.
            return nodes_along(self.graph, self.pair[0], edges)
        return self.trip.walk(edges)


def _links(arcs: Arcs, side: int, node: int) -> dict[int, list[int]]:
    """The edges to each neighbour of the node."""
    links: dict[int, list[int]] = {}
    for neighbour, edge in arcs.at(node, side):
        links.setdefault(neighbour, []).append(edge)
    return links


def pick(items: Sequence[T], rng: Random) -> T:
    """``Random``'s own choices are too slow for the operators' inner loops."""
    return items[int(rng.random() * len(items))]


def in_random_order(items: Iterable[T], rng: Random) -> Iterator[T]:
    """A shuffle that only pays for the items that are read."""
    rest = list(items)
    while rest:
        index = int(rng.random() * len(rest))
        yield rest[index]
        rest[index] = rest[-1]
        rest.pop()


def places_to_try(places: Iterable[T], rng: Random) -> Iterator[T]:
    """Places along a route, in random order."""
    return islice(in_random_order(places, rng), _MOST_PLACES)
