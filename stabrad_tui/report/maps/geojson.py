"""A map as GeoJSON (RFC 7946). Properties may be added, but never renamed or removed."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import TypeAlias

import numpy as np

from solver import Graph, Route
from solver.core.geometry import polylines
from solver.core.numbers import Level
from solver.core.text import nearest_float
from solver.problems.paths.places import node_text
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.json_values import Json, json_text, own_id
from stabrad_tui.report.maps.content import MapContent
from stabrad_tui.report.section import Drawn, EdgeFigures

GEOJSON_VERSION = 1

Polyline: TypeAlias = list[list[float]]


def geojson_text(graph: Graph, content: MapContent, warnings: Sequence[str] = ()) -> str:
    # A GIS draws them in this order, which leaves the route on top.
    features = [
        *_edge_features(graph, content.edges),
        *(_route_feature(graph, drawn) for drawn in content.routes[::-1]),
        *(_node_feature(graph, role, name) for role, name in content.nodes.items()),
    ]
    if graph.credit:
        # A GIS keeps only the features when it saves the layer in another format.
        for feature in features:
            feature["properties"]["credit"] = graph.credit
    return json_text(
        {
            "type": "FeatureCollection",
            "version": GEOJSON_VERSION,
            "network": graph.name,
            "description": content.caption,
            "costs": [column.name for column in graph.costs],
            **content.facts,
            "credit": graph.credit,
            "warnings": list(map(as_flags, [*content.warnings, *warnings])),
            "features": features,
        }
    )


def _route_feature(graph: Graph, drawn: Drawn) -> Json:
    route = drawn.route
    properties = {
        "role": drawn.role,
        "caption": drawn.caption,
        "source": str(route.nodes[0]),
        "target": str(route.nodes[-1]),
        **_figures(_costs(route.costs) | dict(drawn.figures)),
    }
    if streets := [street for street, _ in groupby(filter(None, route.streets))]:
        properties["streets"] = " → ".join(streets)
    if drawn.role == "link":
        properties |= own_id(graph, route.edges[0])
    return _feature(_geometry(graph, _route_line(graph, route)), properties)


def _edge_features(graph: Graph, figures: Sequence[EdgeFigures]) -> Iterator[Json]:
    edges = sorted({edge for each in figures for edge in each.values})
    for edge, line in zip(edges, _lines(graph, edges), strict=True):
        own = {each.name: each.values[edge] for each in figures if edge in each.values}
        properties = {
            "role": "edge",
            "edge": edge if graph.own_edges is None else graph.own_edges.item(edge),
            "source": str(graph.nodes[graph.tails.item(edge)]),
            "target": str(graph.nodes[graph.heads.item(edge)]),
            **({"name": graph.streets[edge]} if graph.streets else {}),
            **_figures(_costs([column[edge] for column in graph.costs]) | own),
            **own_id(graph, edge),
        }
        yield _feature(_geometry(graph, line), properties)


def _node_feature(graph: Graph, role: str, name: object) -> Json:
    node = graph.nodes.index_of(name)
    assert node is not None
    assert graph.coordinates is not None
    point = graph.coordinates[node].tolist()
    return _feature(
        {"type": "Point", "coordinates": point} if _is_known(point) else None,
        {"role": role, "node": str(name), "name": node_text(graph, node)},
    )


def _feature(geometry: Json | None, properties: Json) -> Json:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _costs(costs: Sequence[Fraction]) -> dict[str, Level | int]:
    return {f"cost_{n}" if n > 1 else "cost": cost for n, cost in enumerate(costs, 1)}


def _figures(figures: Mapping[str, Level | int]) -> Json:
    """A number that a GIS can style by, which is null where infinite, and the exact value."""
    properties: Json = {}
    for name, value in figures.items():
        if isinstance(value, int) or (isinstance(value, float) and value != math.inf):
            properties[name] = value
        else:
            properties |= {name: nearest_float(value), f"{name}_exact": str(value)}
    return properties


def _lines(graph: Graph, edges: Sequence[int]) -> list[Polyline]:
    first, points = polylines(graph, np.array(edges, dtype=np.intp))
    listed = points.tolist()
    return [listed[start:stop] for start, stop in pairwise(first.tolist())]


def _route_line(graph: Graph, route: Route) -> Polyline:
    whole: Polyline = []
    for node, edge, line in zip(route.nodes, route.edges, _lines(graph, route.edges), strict=False):
        is_forward = graph.nodes[graph.tails.item(edge)] == node
        whole[-1:] = line if is_forward else line[::-1]
    return whole


def _geometry(graph: Graph, line: Polyline) -> Json | None:
    """The line, in parts where a point is unknown or it crosses the date line."""
    parts = [list(run) for known, run in groupby(line, _is_known) if known]
    if graph.in_degrees:
        parts = [piece for part in parts for piece in _cut_at_date_line(part)]
    parts = [part for part in parts if len(part) > 1]
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts} if parts else None


def _is_known(point: list[float]) -> bool:
    return not math.isnan(point[0] + point[1])


def _cut_at_date_line(line: Polyline) -> list[Polyline]:
    parts = [line[:1]]
    for (x, y), point in pairwise(line):
        if abs(point[0] - x) > 180:
            side, across = math.copysign(180, x), 360 - abs(point[0] - x)
            crossing = y + (point[1] - y) * abs(side - x) / across if across else y
            parts[-1].append([side, crossing])
            parts.append([[-side, crossing]])
        parts[-1].append(point)
    return parts
