"""Numbers, routes and documents as JSON."""

import json
from typing import Any

from solver import Graph, Route
from solver.core.numbers import Level
from solver.core.text import nearest_float

Json = dict[str, Any]


def number(value: Level | None) -> Json | None:
    return None if value is None else {"exact": str(value), "value": nearest_float(value)}


def route_json(route: Route | None) -> Json | None:
    if route is None:
        return None
    return {
        "nodes": list(map(str, route.nodes)),
        "edges": list(route.edges),
        "cost": list(map(number, route.costs)),
        **({"labels": list(route.labels)} if route.labels else {}),
        **({"streets": list(route.streets)} if route.streets else {}),
    }


def own_id(graph: Graph, edge: int) -> Json:
    """The edge's id in its layer, by which a GIS joins results back. Nothing if it has none."""
    if (column := graph.reading.id_column) is None:
        return {}
    return {"layer_id": graph.text_column(column, "layer")[edge]}


def json_text(document: Json) -> str:
    """A field to a line, and an item to a line in lists of objects. Always ASCII."""
    lines = [f" {json.dumps(key)}: {_field_text(value)}" for key, value in document.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _field_text(value: Any) -> str:
    if value and isinstance(value, list) and isinstance(value[0], dict):
        return "[\n  " + ",\n  ".join(json.dumps(item, allow_nan=False) for item in value) + "\n ]"
    return json.dumps(value, allow_nan=False)
