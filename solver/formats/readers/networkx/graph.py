"""A NetworkX graph as a ``Graph``, with the same node objects."""

from __future__ import annotations

import datetime
import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from solver.core.column import Column, TextColumn
from solver.core.components import Mask
from solver.core.errors import InputError
from solver.core.graph import Graph, Reading
from solver.core.nodes import Nodes
from solver.core.patterns import matching_columns
from solver.formats.assemble.arithmetic import mean
from solver.formats.assemble.scenarios import mean_name
from solver.formats.cells import first
from solver.formats.coordinates.lines import geometry_of, with_lines
from solver.formats.coordinates.locate import DeferredGraph
from solver.formats.coordinates.positions import node_positions
from solver.formats.edges.cost_columns import HOPS
from solver.formats.edges.streets import OSM_CREDIT, street_name
from solver.formats.network import Geometry
from solver.formats.readers.networkx.edges import EdgeData

_METHODS = ("is_directed", "is_multigraph", "adjacency")

_MISFITS = (AttributeError, LookupError, TypeError)


def convert(graph: Any, weight: object, scenarios: Sequence[str] = ()) -> Graph:
    if isinstance(graph, type) or not all(hasattr(graph, method) for method in _METHODS):
        raise InputError(
            f"This {type(graph).__name__} is no graph. Pass a NetworkX graph, or what solver.load "
            "or solver.from_table returns.",
            "graph",
        )
    edges = EdgeData.of(graph)
    costs = _costs(graph, edges, weight, scenarios)
    columns, warnings = [column for column, _ in costs], []
    if (absent := np.any([infinite for _, infinite in costs], axis=0)).any():
        warnings.append(
            f"{edges.called(first(absent))} was left out, as its weight is infinite or None "
            f"({absent.sum():,} in all)."
        )
        edges = edges.where(~absent)
        columns = [replace(column, units=column.units[~absent]) for column in columns]
    top = edges.records[0] if edges.records else {}
    converted = Graph(
        str(graph.name or "the graph"),
        Nodes(edges.nodes),
        edges.tails,
        edges.heads,
        np.full(len(edges.tails), not graph.is_directed()),
        tuple(columns),
        Reading("networkx", columns=tuple(str(key) for key in top if _is_number(top[key]))),
        tuple(warnings),
        streets=_streets(edges) if "osmid" in top else None,
        credit=OSM_CREDIT if "osmid" in top else "",
        attributes=edges,
    )
    return DeferredGraph.of(converted, partial(_locate, graph, edges))


def _costs(
    graph: Any, edges: EdgeData, weight: object, scenarios: Sequence[str]
) -> list[tuple[Column, Mask]]:
    if weight is None and scenarios and edges.records:
        days = matching_columns(scenarios, edges.names, "scenarios")
        if "weight" in days or "weight" not in edges.keys:
            column = mean(mean_name(scenarios), edges.numbers(days, "scenarios"))
            return [(column, np.zeros(len(edges.records), dtype=bool))]
    given: list[Any] = ["weight" if weight is None else weight]
    if isinstance(weight, Iterable) and not isinstance(weight, str):
        given = list(weight)
    if not given or not all(isinstance(each, str) or callable(each) for each in given):
        raise InputError(
            f"`weight` must name an edge attribute, be a function, or be {HOPS!r} to count edges. "
            f"It is {weight!r}.",
            "weight",
        )
    costs = []
    for number, each in enumerate(given, 1):
        if isinstance(each, str):
            costs.append(edges.column(each, "weight"))
        else:
            name = getattr(each, "__name__", "")
            name = name if name.isidentifier() else f"weight{number if len(given) > 1 else ''}"
            costs.append(edges.exact(f"{name}()", weights(graph, edges, each), "weight"))
    return costs


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal | datetime.timedelta) and not isinstance(value, bool)


def _streets(edges: EdgeData) -> TextColumn | None:
    written = TextColumn.of_texts("name", (str(own.get("name") or "") for own in edges.records))
    names = TextColumn.of_texts("name", map(street_name, written.texts))
    return replace(names, codes=names.codes[written.codes]) if any(names.texts) else None


def _locate(graph: Any, edges: EdgeData) -> tuple[Geometry, list[str]]:
    warnings: list[str] = []
    records = [graph.nodes.get(node, {}) for node in edges.nodes]
    positions = node_positions(records, graph.graph.get("crs"), warnings.append)
    if "geometry" not in edges.keys:
        return geometry_of(positions), warnings
    # Shapely writes a line as WKT.
    lines = edges.texts("geometry", "weight")
    count = len(edges.nodes)
    located = with_lines(positions, edges.tails, edges.heads, count, lines.texts, lines.codes)
    return located, warnings


def weights(graph: Any, edges: EdgeData, function: Callable[..., object]) -> list[object]:
    """None hides an edge, and so becomes infinity."""
    is_multigraph, is_directed = graph.is_multigraph(), graph.is_directed()

    def weigh(tail: Hashable, head: Hashable, record: Mapping[Any, Any]) -> object:
        try:
            return function(tail, head, record)
        except _MISFITS:
            # NetworkX passes all parallel edges by their keys. Here each is an edge of its own.
            if is_multigraph:
                with suppress(*_MISFITS):
                    return function(tail, head, {0: record})
            raise

    found = []
    for edge, record in enumerate(edges.records):
        tail, head = edges.ends(edge)
        try:
            weight = weigh(tail, head, record)
            back = weight if is_directed else weigh(head, tail, record)
        except Exception as fault:
            raise InputError(
                f"{edges.called(edge)} made the `weight` function fail with {fault!r}. It is "
                "called with the edge's two nodes and its dict of attributes.",
                "weight",
            ) from fault
        if back is not weight and np.any(back != weight) and str(back) != str(weight):
            raise InputError(
                f"{edges.called(edge)} has the weight {weight!r}, but {back!r} the other way. An "
                "undirected edge has one cost, so pass graph.to_directed().",
                "weight",
            )
        found.append(math.inf if weight is None else weight)
    return found
