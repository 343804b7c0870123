"""What every question about a path must get right about its two ends."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from solver.core.errors import InputError, NoRouteError
from solver.core.graph import Graph
from solver.core.route import Route
from solver.problems.given_route import edge_choices, refuse_repeats, route_nodes


class Ends(NamedTuple):
    pair: tuple[int, int]
    #: Which node stands for each place that was given, and what to check about that.
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def find_ends(
    graph: Graph,
    source: Hashable | None,
    target: Hashable | None,
    route: Route | Sequence[Hashable] | None = None,
) -> Ends:
    return Ends(find_pair(graph, source, target, route))


def find_pair(
    graph: Graph,
    source: Hashable | None,
    target: Hashable | None,
    route: Route | Sequence[Hashable] | None = None,
) -> tuple[int, int]:
    """The indices of the source and the target; a given route or the graph may supply them."""
    fallback = graph.default_pair
    if route is not None:
        nodes = route_nodes(graph, route)
        refuse_repeats(graph, nodes)
        fallback = (nodes[0], nodes[-1])
    start = _find_end(graph, source, "source", fallback and fallback[0])
    end = _find_end(graph, target, "target", fallback and fallback[1])
    if start == end:
        raise InputError(
            f"The source and the target are both {graph.nodes[start]!r} in {graph.name}. "
            "Choose two different nodes.",
            "target",
        )
    if route is not None and fallback and (start, end) != fallback:
        first, last, *wanted = graph.nodes.names_of((*fallback, start, end))
        raise InputError(
            f"--route runs from {first!r} to {last!r}, not from {wanted[0]!r} to {wanted[1]!r}. "
            "Change it, or leave out --source and --target.",
            "route",
        )
    return start, end


def _find_end(graph: Graph, name: Hashable | None, option: str, fallback: int | None) -> int:
    if name is not None:
        return graph.nodes.find(name, option, graph.name)
    if fallback is None:
        raise InputError(
            f"Choose a {option} with --{option}. {graph.name} has the nodes "
            f"{graph.nodes.examples()}.",
            option,
        )
    return fallback


def path_choices(graph: Graph, route: Route | Sequence[Hashable]) -> list[list[int]]:
    """For each step of the caller's path, the edges that it may mean."""
    nodes = route_nodes(graph, route)
    for node in nodes[1:-1]:
        if node in graph.ends_only:
            raise InputError(
                f"--route passes through {graph.nodes[node]!r}, which is a zone of {graph.name}. "
                "A zone may only start or end a route.",
                "route",
            )
    return edge_choices(graph, route, nodes)


def no_route(graph: Graph, pair: tuple[int, int]) -> NoRouteError:
    source, target = graph.nodes.names_of(pair)
    hint = "They lie in separate parts of the graph."
    if graph.ends_only:
        hint = "A route may not pass through a zone."
    elif graph.direction == "directed":
        hint = "Its edges were read as one-way; if they are not, add --undirected."
    return NoRouteError(f"{graph.name} has no route from {source!r} to {target!r}. {hint}")
