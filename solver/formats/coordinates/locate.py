"""Which of the places that may hold a network's coordinates are read, and when."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from solver.core.errors import InputError
from solver.core.geometry import Floats
from solver.core.graph import Graph
from solver.formats.coordinates.lines import geometry_of, with_lines
from solver.formats.coordinates.node_table import NoPositionsError, read_node_table, table_beside
from solver.formats.coordinates.positions import (
    Axes,
    Positions,
    find_axes,
    floats,
    node_positions,
    positions,
)
from solver.formats.coordinates.shapes import line_column
from solver.formats.network import Field, Geometry, Links, Network, Table
from solver.formats.source.content import Source, quoted
from solver.formats.tables.headers import key, words

#: From this size on, a table's coordinates are read only when they are first needed.
_LARGE_BYTES = 2**18
_END_WORDS = (
    re.compile(r"\b(from|source|start|origin|orig|src|u|a)\b|1$"),
    re.compile(r"\b(to|target|end|destination|dest|dst|v|b)\b|2$"),
)

_DEFERRED = ("coordinates", "in_degrees", "bends")


def locate(network: Network, links: Links) -> Geometry:
    """From the table given as ``coordinates``, or else the file itself, or a table beside it."""
    source = network.table.source
    found: Positions | None
    if (given := source.options.coordinates) is not None:
        found = _completed(_given(source, given, links), _of_nodes(network, links))
    elif links.coordinates is not None:
        return links.geometry
    else:
        found = _of_nodes(network, links) or _of_ends(network, links) or _beside(network, links)
    if (column := line_column(network.table)) is None:
        return geometry_of(found)
    return _with_column(network.table, column, links, found)


def takes_long(network: Network, links: Links) -> bool:
    """Whether ``locate`` would add much to the time of a load."""
    table, source = network.table, network.table.source
    if source.options.coordinates is not None or links.coordinates is not None:
        return False
    if network.node_attributes:  # Parsing such a format again would take longer still.
        return False
    beside = table_beside(source, network.format)
    if len(source.raw) > _LARGE_BYTES and (line_column(table) is not None or _end_axes(table)):
        return True
    return beside is not None and _unpacked_size(beside) > _LARGE_BYTES


def _unpacked_size(path: Path) -> int:
    return path.stat().st_size * (4 if path.suffix in (".gz", ".bz2", ".xz", ".zip") else 1)


def _given(source: Source, path: str, links: Links) -> Positions:
    try:
        return read_node_table(source, path, links.nodes)
    except InputError as fault:
        raise InputError(str(fault), "coordinates") from None


def _completed(given: Positions, own: Positions | None) -> Positions:
    """A table need only list the nodes that a file leaves out, where both are in degrees."""
    if own is None or not (own.in_degrees and given.in_degrees):
        return given
    return given._replace(points=np.where(np.isnan(given.points), own.points, given.points))


def _beside(network: Network, links: Links) -> Positions | None:
    source = network.table.source
    if (path := table_beside(source, network.format)) is None:
        return None
    try:
        return read_node_table(source, path, links.nodes, is_optional=True)
    except NoPositionsError:
        return None
    except InputError as fault:
        source.warn(f"the coordinates beside it were left out. {fault}")
        return None


def _of_nodes(network: Network, links: Links) -> Positions | None:
    if not network.node_attributes:
        return None
    unlisted: list[dict[str, str]] = [{}] * (len(links.nodes) - len(network.node_attributes))
    records = [*network.node_attributes, *unlisted]
    return node_positions(records, network.crs, network.table.source.warn)


def _end_axes(table: Table) -> list[Axes]:
    """The columns of both ends' positions, as pgRouting's x1, y1, x2 and y2."""
    names = [words(name[:100]) for name in table.header]
    found = [
        find_axes([end.sub("", name) if end.search(name) else "" for name in names])
        for end in _END_WORDS
    ]
    return list(filter(None, found)) if all(found) else []


def _of_ends(network: Network, links: Links) -> Positions | None:
    table = network.table
    if not (both := _end_axes(table)):
        return None
    fields = table.fields([index for axes in both for index in (axes.x, axes.y)])
    ends = np.array([[_floats(fields[axes.x]), _floats(fields[axes.y])] for axes in both])
    ends = ends.transpose(0, 2, 1)[:, slice(None) if links.rows is None else links.rows]
    if links.backward is not None:
        ends = np.where(links.backward[:, None], ends[::-1], ends)
    known = np.isfinite(ends).all(axis=2)
    points = np.full((len(links.nodes), 2), np.nan)
    points[np.stack([links.tails, links.heads])[known]] = ends[known]
    try:
        return positions(points, both[0].in_degrees or None)
    except ValueError as fault:
        table.source.warn(f"{fault} The coordinates were left out.")
        return None


def _floats(field: Field) -> Floats:
    texts, codes = field.cells.distinct()
    return floats(texts)[codes]


def _with_column(table: Table, column: int, links: Links, found: Positions | None) -> Geometry:
    # GMNS marks the lines that are drawn against their link.
    flags = [index for index, name in enumerate(table.header) if key(name) == "dirflag"][:1]
    fields = table.fields([column, *flags])
    lines = fields[column].take(links.rows)
    turned = np.zeros(len(links.tails), dtype=bool) if links.backward is None else links.backward
    for flag in flags:
        turned = turned ^ (_floats(fields[flag].take(links.rows)) == -1)

    def warn(text: str, edge: int) -> None:
        table.source.warn(f"in {quoted(lines.name)}, {text}", lines.place(int(edge)))

    texts, codes = lines.cells.distinct()
    count = len(links.nodes)
    return with_lines(found, links.tails, links.heads, count, texts, codes, turned, warn)


class _Deferred:
    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, graph: DeferredGraph, owner: type | None = None) -> Any:
        return getattr(graph.derived("geometry", graph.read_geometry), self._name)


class DeferredGraph(Graph):
    coordinates: Any = _Deferred()
    in_degrees: Any = _Deferred()
    bends: Any = _Deferred()
    _locate: Callable[[], tuple[Geometry, list[str]]]

    @classmethod
    def of(cls, graph: Graph, locate: Callable[[], tuple[Geometry, list[str]]]) -> DeferredGraph:
        """``locate`` returns the geometry, and the warnings that reading it gave."""
        deferred = cls(**{item.name: getattr(graph, item.name) for item in fields(graph)})
        for name in _DEFERRED:
            del vars(deferred)[name]
        deferred._locate = locate
        return deferred

    def read_geometry(self) -> Geometry:
        geometry, warnings = self._locate()
        self.warnings += tuple(text for text in warnings if text not in self.warnings)
        return geometry
