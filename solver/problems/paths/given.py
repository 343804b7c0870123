"""The caller's own path, held to the zones and the rules of the road."""

from collections.abc import Hashable, Sequence

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.route import Route, Solution
from solver.problems.given_route import edge_choices, route_nodes
from solver.problems.paths.places.streets import chosen_text
from solver.search.arcs import Trip
from solver.search.trees import lightest_arcs
from solver.search.turns import first_breach, legal_arcs


class GivenPath:
    """Raises ``InputError`` unless some legal route runs through these nodes."""

    def __init__(self, graph: Graph, route: Route | Sequence[Hashable]) -> None:
        self._graph = graph
        self._nodes = nodes = route_nodes(graph, route)
        for node in graph.ends_only.intersection(nodes[1:-1]):
            raise InputError(
                f"`route` passes through {graph.nodes[node]!r}, which is a zone of {graph.name}. "
                "A zone may only start or end a route.",
                "route",
            )
        if nodes[-1] in nodes[:-1]:
            raise self._fault(nodes[-1], "has reached its target, and goes on")
        #: For each step, the edges that it may mean: several where they are parallel.
        self.choices = edge_choices(graph, route, nodes)
        #: The legal meaning that costs least.
        self.cheapest = self._cheapest()

    def trip(self) -> Trip | None:
        """All its legal meanings."""
        return self._whole().along(self.choices)

    def _cheapest(self) -> Solution:
        cost, nodes = self._graph.costs[0], self._nodes
        edges = tuple(min(edges, key=cost.units.item) for edges in self.choices)
        if breach := first_breach(self._graph, nodes[0], edges):
            if not (trip := self.trip()):
                raise self._fault(nodes[breach.place], breach.text)
            weights = cost.units[trip.arcs.edges]
            arcs = lightest_arcs(trip, weights, sum(weights.tolist()) + 1, Control())
            edges = tuple(trip.arcs.edges[arcs].tolist())
        if len(set(nodes)) < len(nodes):
            self._refuse_needless_loop(edges)
        return edges

    def _refuse_needless_loop(self, edges: Solution) -> None:
        """A route may pass a node twice, but only if that changes what it may do next."""
        vertices = self._whole().walk(edges) if self.trip() else self._nodes
        for place, vertex in enumerate(vertices):
            if vertex in vertices[:place]:
                raise self._fault(self._nodes[place], "ends a loop that no rule calls for")

    def _whole(self) -> Trip:
        return legal_arcs(self._graph).trip((self._nodes[0], self._nodes[-1]))

    def _fault(self, node: int, text: str) -> InputError:
        return InputError(
            f"`route` is no legal route: at {chosen_text(self._graph, node)} it {text}. "
            "Change it, or ignore such rules with `rules='basic'`.",
            "route",
        )
