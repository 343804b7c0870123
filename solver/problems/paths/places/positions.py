"""Places given as ``@LAT,LON``, or ``@X,Y`` on a plane."""

from __future__ import annotations

import re

from solver.core.arrays import np
from solver.core.errors import InputError
from solver.core.geometry import Floats, distances, fit_degrees
from solver.core.graph import Graph
from solver.problems.paths.places.place import Place, distance_text, distances_from, linked_nodes
from solver.problems.paths.places.streets import chosen_text

_NUMBER = r"\s*([-+]?(?:\d{1,30}\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?)\s*"
#: A web map's address adds its zoom, as in ``,15z``.
_POSITION = re.compile(rf"@{_NUMBER},{_NUMBER}(?:,[\d.]+[zm])?")
#: A node within so many metres is never far, however short the edges are.
_NEAR_METRES = 250
_EDGES_MEASURED = 10_000


def nearest_node(graph: Graph, x: float, y: float) -> tuple[int, float]:
    """Among the nodes with an edge, and how far off it is. With degrees, x is the longitude."""
    nodes = linked_nodes(graph)
    away = distances_from(graph, np.array([x, y]), nodes)
    return int(nodes[away.argmin()]), float(away.min())


def position_text(graph: Graph, node: int) -> str:
    """Where a node lies, as it can be given."""
    assert graph.coordinates is not None
    return _text(graph, graph.coordinates[node])


def at_position(graph: Graph, text: str, option: str) -> Place:
    point = _point(graph, text, option)
    node, away = nearest_node(graph, *point)
    warnings = []
    is_possible = not graph.in_degrees or fit_degrees(point)
    if away > _far(graph) or not is_possible:
        other, other_away = nearest_node(graph, *point[::-1])
        if graph.in_degrees and fit_degrees(point[::-1]) and _is_swapped(graph, away, other_away):
            point, node, away = point[::-1], other, other_away
            warnings.append(
                f"The {option} {text} seems to have its latitude and longitude swapped, so it was "
                f"read as {_text(graph, point)}. The latitude comes first."
            )
            text = _text(graph, point)
        elif not is_possible:
            raise InputError(
                f"The {option} {text} is out of range. Give @LAT,LON in degrees, such as "
                f"`{option}={_example(graph)!r}`.",
                option,
            )
    if away > _far(graph):
        warnings.append(
            f"The {option} {text} is far from the network: its nearest node is "
            f"{distance_text(graph, away)} away. {_extent(graph)}"
        )
    note = f"The {option} is {chosen_text(graph, node)}, {distance_text(graph, away)} from {text}."
    return Place(option, node, note, tuple(warnings), text, point)


def _point(graph: Graph, text: str, option: str) -> Floats:
    if graph.coordinates is None or np.isnan(graph.coordinates[linked_nodes(graph)]).all():
        remedy = "give a table of its nodes as `coordinates`"
        if graph.reading.format == "networkx":
            remedy = "give its nodes the attributes x and y"
        raise InputError(
            f"{graph.name} has no coordinates, so the {option} cannot be {text!r}. Name a node, "
            f"such as {graph.nodes.examples()}, or {remedy}.",
            option,
        )
    if not (found := _POSITION.fullmatch(text.replace("−", "-"))):
        raise InputError(
            f"The {option} {text!r} is no position. Write @{_form(graph)} with decimal points, "
            f"such as `{option}={_example(graph)!r}`.",
            option,
        )
    point = np.array([float(found[1]), float(found[2])])
    return point[::-1] if graph.in_degrees else point


def _is_swapped(graph: Graph, away: float, swapped_away: float) -> bool:
    """Whether the other order is on the map, or at least beside it where this one is nowhere."""
    return swapped_away <= _far(graph) or 100 * swapped_away < away


def _far(graph: Graph) -> float:
    """Further than a usual edge is long."""

    def measure() -> float:
        assert graph.coordinates is not None
        some = slice(None, None, 1 + graph.edge_count // _EDGES_MEASURED)
        ends = graph.coordinates[graph.tails[some]], graph.coordinates[graph.heads[some]]
        lengths = distances(*ends, graph.in_degrees)
        lengths = lengths[lengths > 0]
        usual = float(np.median(lengths)) if len(lengths) else 0.0
        return max(usual, _NEAR_METRES if graph.in_degrees else 0)

    return graph.derived("far", measure)


def _extent(graph: Graph) -> str:
    assert graph.coordinates is not None
    low, high = np.nanmin(graph.coordinates, axis=0), np.nanmax(graph.coordinates, axis=0)
    corners = f"{_text(graph, low)} to {_text(graph, high)}"
    form = "as @LAT,LON" if graph.in_degrees else "as @X,Y on a plane, and not in degrees"
    return f"{graph.name} reaches from {corners}, {form}."


def _example(graph: Graph) -> str:
    assert graph.coordinates is not None
    return position_text(graph, nearest_node(graph, *np.nanmedian(graph.coordinates, axis=0))[0])


def _form(graph: Graph) -> str:
    return "LAT,LON" if graph.in_degrees else "X,Y"


def _text(graph: Graph, point: Floats) -> str:
    x, y = point.tolist()
    return f"@{round(y, 7):.10g},{round(x, 7):.10g}" if graph.in_degrees else f"@{x:.12g},{y:.12g}"
