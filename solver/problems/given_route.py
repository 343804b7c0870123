"""The caller's own route, from names to edges."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from itertools import pairwise

from solver.core.arrays import np
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.route import Route


def route_nodes(graph: Graph, route: Route | Sequence[Hashable]) -> list[int]:
    """The indices of the route's nodes."""
    if isinstance(route, str) or not isinstance(route, Route | Collection):
        raise InputError(f"The route {route!r} must be a list of node names.", "route")
    names = route.nodes if isinstance(route, Route) else list(route)
    if len(names) < 2:
        raise InputError("`route` needs at least two nodes.", "route")
    return [graph.nodes.find(name, "route", graph.name) for name in names]


def refuse_repeats(graph: Graph, nodes: Sequence[int]) -> None:
    node, visits = Counter(nodes).most_common(1)[0]
    if visits > 1:
        raise InputError(
            f"`route` visits {graph.nodes[node]!r} {visits} times. Name each node once.", "route"
        )


def edge_choices(
    graph: Graph, route: Route | Sequence[Hashable], nodes: Sequence[int]
) -> list[list[int]]:
    """For each step between ``nodes``, the edges that it may mean: several where they are parallel.

    A ``Route`` from an earlier result has already chosen.
    """
    visited = np.zeros(graph.node_count, dtype=bool)
    visited[list(nodes)] = True
    joining: dict[tuple[int, int], list[int]] = {}
    for edge in np.flatnonzero(visited[graph.tails] & visited[graph.heads]).tolist():
        tail, head = graph.tails.item(edge), graph.heads.item(edge)
        joining.setdefault((tail, head), []).append(edge)
        if graph.two_way[edge]:
            joining.setdefault((head, tail), []).append(edge)
    chosen = route.edges if isinstance(route, Route) else None
    choices, in_route = [], frozenset(chosen or ())
    for place, step in enumerate(pairwise(nodes)):
        edges = list(dict.fromkeys(joining.get(step, ())))
        if chosen is not None:
            # Only under rules of the road can a route join the same two nodes twice.
            own = chosen[place : place + 1] if graph.rules else in_route
            edges = [edge for edge in edges if edge in own]
        if not edges:
            start, end = graph.nodes.names_of(step)
            against = " There is one the other way." if step[::-1] in joining else ""
            raise InputError(
                f"`route` is no route: {graph.name} has no edge from {start!r} to {end!r}."
                + against,
                "route",
            )
        choices.append(edges)
    return choices
