"""Results and events as JSON. Fields may be added, but never renamed or removed."""

import json
import re
from dataclasses import asdict, fields
from fractions import Fraction
from typing import Any

from solver import Event, Result, Route
from solver.core.route import Point
from solver.methods.result import MethodResult
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.json_values import Json, number, route_json
from stabrad_tui.report.questions import sections_of

RESULT_VERSION = 1
EVENTS_VERSION = 1


def result_json(result: Result) -> Json:
    instance, question = result.instance, result.question
    document: Json = {
        "version": RESULT_VERSION,
        "instance": asdict(instance) | {"directed": instance.direction != "undirected"},
        "question": asdict(question) | {"slack": number(question.slack)},
        "route": route_json(result.route),
        "radius": number(result.radius),
        "cap": number(result.cap),
        "margin": number(result.margin),
        "exact": result.exact,
        "proved": result.proved,
        "cost_bound": number(result.cost_bound),
        "stopped": result.stopped,
        "rival": route_json(result.rival),
        "methods": list(map(_method_json, result.methods)),
    }
    for section in sections_of(result):
        document |= section.json(result)
    if result.pareto:
        document["pareto"] = [
            {
                "route": route_json(option.route),
                "margin": number(option.margin),
                "exact": option.exact,
                "rival": route_json(option.rival),
                "most_stable": option.route == result.route,
            }
            for option in result.pareto
        ]
        document["pareto_complete"] = result.pareto_complete
    return document | {
        "notes": list(map(as_flags, result.notes)),
        "warnings": list(map(as_flags, result.warnings)),
    }


def event_line(event: Event) -> str:
    name = re.sub("(?<=.)(?=[A-Z])", "_", type(event).__name__).lower()
    values = {item.name: _event_value(getattr(event, item.name)) for item in fields(event)}
    for key in ("level", "margin", "cap", "best_ratio"):
        if isinstance(values.get(key), float):
            values[key] = number(values[key])
    return json.dumps({"version": EVENTS_VERSION, "event": name} | values, allow_nan=False) + "\n"


def _event_value(value: Any) -> Any:
    if isinstance(value, Result):
        return result_json(value)
    if isinstance(value, Route):
        return route_json(value)
    if isinstance(value, Point):
        return {"f1": number(value.f1), "f2": number(value.f2)}
    if isinstance(value, tuple):
        return list(map(_event_value, value))
    return number(value) if isinstance(value, Fraction) else value


def _method_json(method: MethodResult) -> Json:
    entry: Json = {
        "name": method.name,
        "radius": number(method.radius),
        "margin": number(method.margin),
        "exact": method.exact,
        "stopped": method.stopped,
        "rival": route_json(method.rival),
        "seconds": method.seconds,
    }
    if method.searches is not None:
        entry["searches"] = method.searches
    if method.name == "parametric":
        entry["pieces"] = [
            {key: number(getattr(piece, key)) for key in ("start", "end", "intercept", "slope")}
            | {"route": route_json(piece.route)}
            for piece in method.pieces
        ]
    if method.routes is not None:
        entry["routes"] = method.routes
    if method.name in ("exhaustive", "nsga2"):
        entry["best_ratio"] = number(method.best_ratio)
        entry["front"] = [
            {"f1": number(point.f1), "f2": number(point.f2)} | (route_json(point.rival) or {})
            for point in method.front
        ]
    if method.params is not None:
        entry |= {
            "error": number(method.error),
            "normalized_error": number(method.normalized_error),
            "margin_error": number(method.margin_error),
            "generations": method.generations,
            "params": asdict(method.params),
        }
    return entry
