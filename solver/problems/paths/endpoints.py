"""What every question about a path must get right about its two ends."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.core.arrays import np
from solver.core.components import component_roots, main_part
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError, listing
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.core.route import Route
from solver.problems.given_route import refuse_repeats, route_nodes
from solver.problems.paths.places import Place, find_place, street_names
from solver.problems.paths.places.place import distance_text, distances_from, role
from solver.problems.paths.places.positions import far_off
from solver.problems.paths.places.streets import chosen_text
from solver.search.between import RouteSearch
from solver.uncertainty.models import ABSOLUTE


class Ends(NamedTuple):
    source: Place
    target: Place

    @property
    def pair(self) -> tuple[int, int]:
        return self.source.node, self.target.node

    @property
    def notes(self) -> tuple[str, ...]:
        """Which node stands for each place that was given."""
        return tuple(place.note for place in self if place.note)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.source.warnings + self.target.warnings


def find_ends(
    graph: Graph,
    source: Hashable | None,
    target: Hashable | None,
    route: Route | Sequence[Hashable] | None = None,
) -> Ends:
    """The nodes for the source and the target; a given route or the graph may supply them."""
    fallback = graph.default_pair
    if route is not None:
        nodes = route_nodes(graph, route)
        if graph.rules is None:
            refuse_repeats(graph, nodes)
        fallback = (nodes[0], nodes[-1])
    start = find_end(graph, source, "source", fallback and fallback[0])
    end = find_end(graph, target, "target", fallback and fallback[1])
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
    if route is not None and fallback and (start.node, end.node) != fallback:
        first, last, *wanted = graph.nodes.names_of((*fallback, start.node, end.node))
        raise InputError(
            f"`route` runs from {first!r} to {last!r}, not from {wanted[0]!r} to {wanted[1]!r}. "
            "Change it, or leave out `source` and `target`.",
            "route",
        )
    return Ends(start, end)


def find_pair(
    graph: Graph,
    source: Hashable | None,
    target: Hashable | None,
    route: Route | Sequence[Hashable] | None = None,
) -> tuple[int, int]:
    return find_ends(graph, source, target, route).pair


def find_end(graph: Graph, given: Hashable | None, option: str, fallback: int | None) -> Place:
    if given is not None:
        return find_place(graph, given, option)
    if fallback is None:
        raise InputError(f"Choose a {option} with `{option}`. {_examples(graph)}", option)
    return Place(option, fallback)


def _examples(graph: Graph) -> str:
    if not graph.nodes.aliases and (streets := street_names(graph)):
        named = ", an address, a place's name" if graph.gazetteer else ""
        position = " or LAT,LON" if graph.in_degrees else ""
        return (
            f"It may be a node, a street{named}, a crossing as 'A & B'{position}. {graph.name} has "
            f"the streets {listing(streets)}."
        )
    return f"{graph.name} has the nodes {graph.nodes.examples()}."


def _on_route(place: Place, end: int) -> Place:
    """A given route may start anywhere on the street that was named."""
    fits = place.alternatives is not None and end in place.alternatives
    return Place(place.option, end) if fits else place


def move_limit(graph: Graph) -> float:
    """How much further from its place an end may move to find a route: 500 m on a street map."""
    return 2 * far_off(graph)


def other_ends(graph: Graph, ends: Ends) -> Iterator[Ends]:
    """What to try for places whose nearest nodes have no route, as on a stub at a map's edge."""
    source, target = (in_main_part(graph, place) for place in ends)
    tried = dict.fromkeys(
        [Ends(source, ends.target), Ends(ends.source, target), Ends(source, target)]
    )
    return (each for each in tried if each != ends and each.source.node != each.target.node)


def too_far_to_move(graph: Graph, ends: Ends) -> Iterator[str]:
    """Why a place that is cut off was not moved."""
    for place in ends:
        is_cut_off = place.point is not None and not main_part(graph)[place.node]
        if is_cut_off and in_main_part(graph, place) is place:
            assert place.point is not None
            away = distances_from(graph, place.point, np.flatnonzero(main_part(graph))).min()
            yield (
                f"The {role(place.option)} {place.text} is {distance_text(graph, away)} from the "
                "network's main part, and an end is moved by at most "
                f"{distance_text(graph, move_limit(graph))}. Choose another, or a larger map."
            )


def in_main_part(graph: Graph, place: Place) -> Place:
    if not place.text or (main := main_part(graph))[place.node]:
        return place
    nodes: Indices = np.flatnonzero(main)
    fits = place.alternatives is not None and main[place.alternatives].any()
    if place.alternatives is not None and fits:
        nodes = place.alternatives[main[place.alternatives]]
    elif place.point is None:
        return place
    node, where = int(nodes[len(nodes) // 2]), f"on {place.text}"
    if place.point is not None:
        away = distances_from(graph, place.point, np.append(nodes, place.node))
        node = int(nodes[away[:-1].argmin()])
        if not fits:
            if away[:-1].min() - away[-1] > move_limit(graph):
                return place
            where = f"{distance_text(graph, away[:-1].min())} from {place.text}"
    warning = (
        f"There is no route {'from' if place.option == 'source' else 'to'} "
        f"{chosen_text(graph, place.node)}, the nearest to {place.text}. The "
        f"{role(place.option)} was moved to the nearest node in the network's main part, {where}."
    )
    note = f"The {role(place.option)} is {chosen_text(graph, node)}, {where}."
    return replace(place, node=node, note=note, warnings=(*place.warnings, warning))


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
    if roots[pair[0]] != roots[pair[1]]:
        return "They lie in separate parts of the graph."
    if graph.rules and RouteSearch(graph, ABSOLUTE.costs(graph), pair, Control()).plain.shortest():
        return (
            "Every way between them makes a forbidden turn, passes a barrier or runs through a "
            "street for access only. `rules='basic'` ignores those."
        )
    if graph.ends_only:
        return "A route may not pass through a zone."
    if form == "networkx":
        return "Its edges are one-way; if they are not meant to be, pass graph.to_undirected()."
    if (
        graph.direction == "mixed"
        or form in ("osm", "random")
        or graph.reading.options.get("directed")
    ):
        return "Every way between them runs against a one-way edge."
    return "Its edges were read as one-way; if they are not, add `directed=False`."
