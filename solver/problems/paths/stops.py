"""The ends of a trip and its stops on the way, each at the nearest point of the nearest road."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.core.arrays import np
from solver.core.components import Mask, main_part
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError
from solver.core.geometry import Indices, distances
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.problems.paths.endpoints import find_end, in_main_part, move_limit
from solver.problems.paths.parts import boxes_round, cut_at, cut_out
from solver.problems.paths.places import OnEdge, Place, nearest_point_on_edges, node_text
from solver.problems.paths.places.place import distance_text, role
from solver.problems.paths.places.positions import far_off, is_position
from solver.search.trees import NONE, path_to, search_from
from solver.search.turns import legal_arcs

#: A smaller network is searched whole.
_LEAST_EDGES_TO_CUT_OUT = 500_000
#: A spot so near to a node is that node: in metres, or else as a share of its edge.
_SAME_METRES, _SAME_SHARE = 0.5, 1e-6
#: Nobody sets out from a ferry, and no house has its door on a motorway.
_NOT_FOR_POSITIONS, _NOT_FOR_HOUSES = {"ferry"}, {"ferry", "motorway", "motorway_link"}


class Stops(NamedTuple):
    graph: Graph
    #: The source, the target, and then the places on the way.
    places: tuple[Place, ...]

    @property
    def pair(self) -> tuple[int, int]:
        return self.places[0].node, self.places[1].node

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(place.note for place in self.places if place.note)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(warning for place in self.places for warning in place.warnings)


def find_stops(
    graph: Graph, source: Hashable | None, target: Hashable | None, vias: Sequence[Hashable]
) -> Stops:
    """Each at its nearest node."""
    usual = graph.default_pair or (None, None)
    ends = find_end(graph, source, "source", usual[0]), find_end(graph, target, "target", usual[1])
    return Stops(graph, (*ends, *(find_end(graph, via, "via", None) for via in vias)))


def on_parts(stops: Stops) -> Iterator[Stops]:
    """The stops on ever larger cut-outs of a large map, and at last on the whole."""
    graph = stops.graph
    if graph.edge_count >= _LEAST_EDGES_TO_CUT_OUT and graph.in_degrees:
        assert graph.coordinates is not None
        for inside in boxes_round(graph, graph.coordinates[[each.node for each in stops.places]]):
            kept = np.flatnonzero(inside)
            places = (_among(place, kept, inside) for place in stops.places)
            yield Stops(cut_out(graph, inside), tuple(places))
    yield stops


def _among(place: Place, kept: Indices, inside: Mask) -> Place:
    others = place.alternatives
    if others is not None:
        others = kept.searchsorted(others[inside[others]])
    return replace(place, node=int(kept.searchsorted(place.node)), alternatives=others)


def on_roads(stops: Stops, *, in_main: bool) -> Stops:
    """With the edges cut where a place lies part-way along one.

    With ``in_main``, a place that is cut off is moved to the network's main part, if that is near.
    """
    graph, places = stops.graph, []
    for place in stops.places:
        if place.point is not None and place.alternatives is None:
            graph, place = _on_road(graph, place, in_main)
        elif in_main:
            place = in_main_part(graph, place)
        places.append(place)
    if places[0].node == places[1].node:
        raise InputError(
            f"The source and the target are both at {node_text(graph, places[0].node)} in "
            f"{graph.name}. Choose two different places.",
            "target",
        )
    return Stops(graph, tuple(places))


def _on_road(graph: Graph, place: Place, in_main: bool) -> tuple[Graph, Place]:
    assert place.point is not None
    usable, warnings = _usable(graph, place), [w for w in place.warnings if w != place.far_warning]
    if not (spot := nearest_point_on_edges(graph, place.point, usable)):
        return graph, place
    if spot.distance > far_off(graph):
        warnings = list(place.warnings)
    main = main_part(graph) if in_main else None
    if main is not None and not (main[graph.tails[spot.edge]] and main[graph.heads[spot.edge]]):
        usable &= main[graph.tails] & main[graph.heads]
        moved = nearest_point_on_edges(graph, place.point, usable)
        away = distance_text(graph, moved.distance if moved else 0)
        if moved and moved.distance - spot.distance > move_limit(graph):
            raise NoRouteError(
                f"The nearest road to the {role(place.option)} {place.text} is cut off. The "
                f"network's main part is {away} away, and a place is moved by at most "
                f"{distance_text(graph, move_limit(graph))}. Choose another, or a larger map."
            )
        if moved:
            spot = moved
            warnings.append(
                f"The nearest road to {place.text} is cut off, so the {role(place.option)} was "
                f"moved to the network's main part, {away} away."
            )
    street = graph.streets[spot.edge] if graph.streets else ""
    note = (
        f"The {role(place.option)} is on {street or 'an unnamed road'}, "
        f"{distance_text(graph, spot.distance)} from {place.text}."
    )
    if (node := _node_at(graph, spot)) is None:
        graph, node = cut_at(graph, spot), graph.node_count
    return graph, replace(place, node=node, note=note, warnings=tuple(warnings))


def _usable(graph: Graph, place: Place) -> Mask:
    usable = np.ones(graph.edge_count, dtype=bool)
    if graph.reading.format == "osm":
        kinds = graph.text_column("highway", place.option)
        unfit = _NOT_FOR_POSITIONS if is_position(graph, place.text) else _NOT_FOR_HOUSES
        usable = np.array([kind not in unfit for kind in kinds.texts])[kinds.codes]
    if graph.rules and place.option == "via":
        usable &= ~graph.rules.access_only
    return usable


def _node_at(graph: Graph, spot: OnEdge) -> int | None:
    assert graph.coordinates is not None
    node = (graph.tails if spot.share < 0.5 else graph.heads).item(spot.edge)
    is_near = (
        graph.in_degrees and distances(graph.coordinates[node], spot.point, True) < _SAME_METRES
    )
    return int(node) if is_near or min(spot.share, 1 - spot.share) < _SAME_SHARE else None


def route_by_way_of(stops: Stops, control: Control) -> Solution:
    """The shortest legal route that passes the places on the way, in their order."""
    graph, (source, target, *vias) = stops
    arcs, cost = legal_arcs(graph), graph.costs[0]
    trip, weights = arcs.trip(stops.pair), cost.units[arcs.edges]
    weights[np.isin(arcs.tails, arcs.vertices_beside([trip.target]))] = NONE
    limit = (len(vias) + 1) * graph.most_on_a_route(cost) + 1
    # Each leg starts from every vertex of the place before, so that no turn there breaks a rule.
    roots, trees = {trip.source: 0}, []
    for start, place in zip([source, *vias], [*vias, target], strict=True):
        trees.append(tree := search_from(arcs, weights, roots, limit, control, ahead=len(vias)))
        goals = [trip.target] if place is target else arcs.vertices_beside([place.node]).tolist()
        roots = {goal: int(tree.distance[goal]) for goal in goals if tree.distance[goal] != NONE}
        if not roots:
            names = [each.text or node_text(graph, each.node) for each in (start, place)]
            via, way = (names[0], "on from") if place is target else (names[1], "to")
            raise NoRouteError(
                f"{graph.name} has no route {way} the via place {via!r} on this trip, from "
                f"{names[0]!r} to {names[1]!r}. Choose another `via`."
            )
    taken: list[int] = []
    for tree in reversed(trees):
        taken[:0] = path_to(tree, arcs.tails.item(taken[0]) if taken else trip.target)
    return tuple(arcs.edges[taken].tolist())
