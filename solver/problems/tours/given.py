"""The caller's own tour, from names to edges."""

from collections.abc import Hashable, Sequence
from itertools import product

from solver.core.errors import InputError, listing
from solver.core.route import Route, Solution
from solver.problems.given_route import edge_choices, refuse_repeats, route_nodes
from solver.problems.tours.arcs import Order, TourArcs


def given_tour(arcs: TourArcs, route: Route | Sequence[Hashable]) -> Solution:
    """It may start anywhere, and need not name its start again. Of parallel edges, the cheapest."""
    graph, cost = arcs.graph, arcs.graph.costs[0]
    order = route_nodes(graph, route)
    if order[0] == order[-1]:
        order.pop()
    refuse_repeats(graph, order)
    _refuse_gaps(arcs, order)
    choices = edge_choices(graph, route, [*order, order[0]])
    if arcs.size != 2:
        return arcs.tour(order, [min(edges, key=cost.units.item) for edges in choices])
    # Two nodes take the same edge there and back only if they have no other.
    pairs = min(product(*choices), key=lambda edges: (edges[0] == edges[1], cost.total(edges)))
    return arcs.tour(order, pairs)


def _refuse_gaps(arcs: TourArcs, order: Order) -> None:
    if missing := sorted(set(range(arcs.size)).difference(order)):
        raise InputError(
            f"`route` is no tour: it visits {len(order):,} of the {arcs.size:,} nodes of "
            f"{arcs.graph.name}. Add {listing(arcs.graph.nodes.names_of(missing))}.",
            "route",
        )
