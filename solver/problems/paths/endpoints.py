"""What every question about a path must get right about its two ends."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from solver.core.components import component_roots
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError, listing
from solver.core.graph import Graph
from solver.core.route import Route
from solver.problems.given_route import edge_choices, refuse_repeats, route_nodes
from solver.problems.paths.places import Place, find_place, street_names
from solver.problems.paths.places.main_part import connected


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
    control: Control | None = None,
) -> Ends:
    """The nodes for the source and the target; a given route or the graph may supply them."""
    fallback = graph.default_pair
    if route is not None:
        nodes = route_nodes(graph, route)
        refuse_repeats(graph, nodes)
        fallback = (nodes[0], nodes[-1])
    start = _find_end(graph, source, "source", fallback and fallback[0])
    end = _find_end(graph, target, "target", fallback and fallback[1])
    if route is not None and fallback:
        start, end = _on_route(start, fallback[0]), _on_route(end, fallback[1])
    if start.node == end.node:
        raise InputError(
            " ".join(
                [
                    f"The source and the target are both {graph.nodes[start.node]!r} in "
                    f"{graph.name}. Choose two different nodes.",
                    *start.warnings,
                    *end.warnings,
                ]
            ),
            "target",
        )
    if route is None:
        start, end = connected(graph, start, end, control or Control())
    elif fallback and (start.node, end.node) != fallback:
        first, last, *wanted = graph.nodes.names_of((*fallback, start.node, end.node))
        raise InputError(
            f"`route` runs from {first!r} to {last!r}, not from {wanted[0]!r} to {wanted[1]!r}. "
            "Change it, or leave out `source` and `target`.",
            "route",
        )
    notes = tuple(filter(None, (start.note, end.note)))
    return Ends((start.node, end.node), notes, start.warnings + end.warnings)


def find_pair(
    graph: Graph,
    source: Hashable | None,
    target: Hashable | None,
    route: Route | Sequence[Hashable] | None = None,
) -> tuple[int, int]:
    return find_ends(graph, source, target, route).pair


def _find_end(graph: Graph, given: Hashable | None, option: str, fallback: int | None) -> Place:
    if given is not None:
        return find_place(graph, given, option)
    if fallback is None:
        raise InputError(f"Choose a {option} with `{option}`. {_examples(graph)}", option)
    return Place(option, fallback)


def _examples(graph: Graph) -> str:
    if not graph.nodes.aliases and (streets := street_names(graph)):
        position = " or @LAT,LON" if graph.in_degrees else ""
        return (
            f"It may be a node, a street, a crossing as 'A & B'{position}. {graph.name} has the "
            f"streets {listing(streets)}."
        )
    return f"{graph.name} has the nodes {graph.nodes.examples()}."


def _on_route(place: Place, end: int) -> Place:
    """A given route may start anywhere on the street that was named."""
    fits = place.alternatives is not None and end in place.alternatives
    return Place(place.option, end) if fits else place


def path_choices(graph: Graph, route: Route | Sequence[Hashable]) -> list[list[int]]:
    """For each step of the caller's path, the edges that it may mean."""
    nodes = route_nodes(graph, route)
    for node in nodes[1:-1]:
        if node in graph.ends_only:
            raise InputError(
                f"`route` passes through {graph.nodes[node]!r}, which is a zone of {graph.name}. "
                "A zone may only start or end a route.",
                "route",
            )
    return edge_choices(graph, route, nodes)


def no_route(graph: Graph, pair: tuple[int, int]) -> NoRouteError:
    source, target = (
        graph.nodes.labels_of(pair) if graph.nodes.aliases else graph.nodes.names_of(pair)
    )
    return NoRouteError(
        f"{graph.name} has no route from {source!r} to {target!r}. {_why_none(graph, pair)}"
    )


def _why_none(graph: Graph, pair: tuple[int, int]) -> str:
    """Why there is no route, with a remedy only where it is open to the caller and would work."""
    roots = component_roots(graph.node_count, graph.tails, graph.heads)
    form = graph.reading.format
    on_map = " An end given as @LAT,LON is moved to where there is one." if form == "osm" else ""
    if roots[pair[0]] != roots[pair[1]]:
        return f"They lie in separate parts of the graph.{on_map}"
    if graph.ends_only:
        return "A route may not pass through a zone."
    if form == "networkx":
        return "Its edges are one-way; if they are not meant to be, pass graph.to_undirected()."
    if (
        graph.direction == "mixed"
        or form in ("osm", "random")
        or graph.reading.options.get("directed")
    ):
        return f"Every way between them runs against a one-way edge.{on_map}"
    return "Its edges were read as one-way; if they are not, add `directed=False`."
