"""Other nodes for places whose nearest have no route, as on a one-way stub at a map's edge."""

from __future__ import annotations

from dataclasses import replace

from solver.core.arrays import np
from solver.core.components import main_part
from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.problems.paths.places.place import Place, distance_text, distances_from
from solver.problems.paths.places.streets import chosen_text
from solver.problems.paths.search import search_between
from solver.uncertainty.models import error_model


def connected(graph: Graph, source: Place, target: Place, control: Control) -> tuple[Place, Place]:
    """The places with as few moved as gives a route, or as they are if that gives none."""

    def have_route(start: Place, end: Place) -> bool:
        costs, pair = error_model("absolute").costs(graph), (start.node, end.node)
        return pair[0] != pair[1] and bool(search_between(graph, costs, pair, control).shortest())

    if not (source.text or target.text) or have_route(source, target):
        return source, target
    start, end = _in_main_part(graph, source), _in_main_part(graph, target)
    tried = dict.fromkeys([(start, target), (source, end), (start, end)])
    tried.pop((source, target), None)
    return next((pair for pair in tried if have_route(*pair)), (source, target))


def _in_main_part(graph: Graph, place: Place) -> Place:
    if not place.text or (main := main_part(graph))[place.node]:
        return place
    nodes: Indices = np.flatnonzero(main)
    if place.alternatives is not None and main[place.alternatives].any():
        nodes = place.alternatives[main[place.alternatives]]
    elif place.point is None:
        return place
    node, where = int(nodes[len(nodes) // 2]), f"on {place.text}"
    if place.point is not None:
        away = distances_from(graph, place.point, nodes)
        node = int(nodes[away.argmin()])
        if place.alternatives is None or node not in place.alternatives:
            where = f"{distance_text(graph, away.min())} from {place.text}"
    warning = (
        f"There is no route {'from' if place.option == 'source' else 'to'} "
        f"{chosen_text(graph, place.node)}, the nearest to {place.text}. The {place.option} was "
        f"moved to the nearest node in the network's main part, {where}."
    )
    note = f"The {place.option} is {chosen_text(graph, node)}, {where}."
    return replace(place, node=node, note=note, warnings=(*place.warnings, warning))
