"""A layer of lines as a network. Its ends come from id columns, or else from shared vertices."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from solver.core.geometry import Floats, distances
from solver.core.graph import Bends
from solver.core.nodes import Nodes, Numbered
from solver.formats.cells import Cells, Indices, first
from solver.formats.coordinates.lines import fit_lines
from solver.formats.edges.cost_columns import (
    GEOMETRY,
    is_missing,
    is_named_as_cost,
    numeric_columns,
)
from solver.formats.edges.ends import link_ends
from solver.formats.maps.features import Features, in_degrees_if_known
from solver.formats.maps.junctions import cut_at_junctions, warn_of_pieces
from solver.formats.maps.one_way import directed_links, one_way_column, open_directions
from solver.formats.maps.shares import shared_by_length
from solver.formats.network import Links, Network, Table
from solver.formats.readers import pgrouting
from solver.formats.source.content import quoted
from solver.formats.tables.end_columns import end_columns
from solver.formats.tables.headers import key, known_ends

#: With a larger share of the lines away from their nodes, the columns hold something else.
_SHARE_MISFITTING = 0.2
_ALONG = re.compile(r"^(ab|ft)(?=_)|(?<=_)(ab|ft)$")


def line_network(features: Features) -> Network:
    points, in_degrees, projection = in_degrees_if_known(features)
    features = replace(features, points=points)
    ends = _id_columns(features.table)
    network = ends and _by_ids(features, ends, in_degrees)
    return replace(network or _by_vertices(features, in_degrees), projection=projection)


def _id_columns(table: Table) -> tuple[int, int] | None:
    if not table.source.options.columns:
        known = known_ends(table.header)
        if not any(all(_is_filled(table, end) for end in pair) for pair in known):
            return None
        # OSMnx saves u and v, and beside them from and to, which run the way that the line does.
        if {"u", "v", "from", "to"} <= set(table.header):
            return table.header.index("from"), table.header.index("to")
    return end_columns(table, has_header=True)


def _is_filled(table: Table, column: int) -> bool:
    return 2 * sum(map(is_missing, table.samples[column])) < len(table.samples[column])


def _by_ids(features: Features, ends: tuple[int, int], in_degrees: bool) -> Network | None:
    """An edge for each feature, as in an edge list. None if the columns hold no nodes after all."""
    table, fields = features.table, features.table.fields(ends)
    source = table.source
    # The lines of one feature are joined into one.
    sizes = np.bincount(features.rows, features.sizes).astype(np.int64)
    lines = Bends(np.concatenate([[0], sizes.cumsum()]), features.points)
    links = link_ends(fields[ends[0]], fields[ends[1]], two_way=False)
    fitted = fit_lines(None, links.tails, links.heads, len(links.nodes), lines, in_degrees)
    links = replace(
        links, coordinates=fitted.coordinates, in_degrees=in_degrees, bends=fitted.bends
    )
    if not _fit(table, ends, links, lines):
        return None
    warn_of_pieces(source, links, "Check the ids of the lines' ends.")
    if routing := pgrouting.network(table, ends):
        arcs = routing.links()
        assert arcs.rows is not None
        drawn = replace(links.take(arcs.rows, arcs.backward), two_way=arcs.two_way)
        return replace(routing, format=features.format, link=lambda _: drawn)
    network = _network(features.format, table, links, ends, two_way=False)
    names = [table.header[index] for index in numeric_columns(network)]
    named = list(filter(is_named_as_cost, names))
    if any(key(name) in ("cost", "weight") for name in named):
        return replace(network, own_cost="")
    return replace(network, own_cost=named[0]) if len(named) == 1 else network


def _fit(table: Table, ends: tuple[int, int], links: Links, lines: Bends) -> bool:
    """Whether the lines end at their nodes. Columns called from and to may also name streets."""
    assert links.coordinates is not None
    nodes = links.coordinates[np.stack([links.tails, links.heads])]
    own = lines.points[np.stack([lines.first[:-1], lines.first[1:] - 1])]
    gaps = np.minimum(*(distances(nodes, way, False).sum(axis=0) for way in (own, own[::-1])))
    spans = distances(own[0], own[1], False)
    astray = gaps > np.maximum(spans, np.median(spans)) / 2
    names = " and ".join(quoted(table.header[end]) for end in ends)
    if astray.mean() > _SHARE_MISFITTING and not table.source.options.columns:
        table.source.warn(
            f"{names} do not fit where the lines end, so lines were joined at shared vertices. "
            "If they do name the nodes, give them as `columns`."
        )
        return False
    if astray.any():
        table.source.warn(
            f"by {names}, this line has a node that other lines put elsewhere ({astray.sum():,} "
            "in all). Check the ids.",
            table.place(first(astray)),
        )
    return True


def _by_vertices(features: Features, in_degrees: bool) -> Network:
    source = features.table.source
    parts = cut_at_junctions(features.sizes, _vertices(features.points), features.points)
    if not len(parts.lines):
        raise source.error("there are no lines with two different points.")
    nodes = Nodes(Numbered(np.arange(1, len(parts.nodes) + 1)))
    links = parts.links(nodes, np.ones(len(parts.lines), dtype=bool), in_degrees)
    warn_of_pieces(source, links, "Lines join only at a vertex that is exactly the same in both.")
    rows = features.rows[parts.lines]
    network = _network(features.format, _with_rows(features.table, rows), links, (), two_way=True)
    if (np.diff(rows) > 0).all():
        return network
    return replace(network, divide=partial(shared_by_length, rows, parts.lengths(in_degrees)))


def _vertices(points: Floats) -> Indices:
    """For each point, the place where it first appears."""
    _, firsts, which = np.unique(
        points[:, 0] + 1j * points[:, 1], return_index=True, return_inverse=True
    )
    return np.asarray(firsts[which])


def _with_rows(table: Table, rows: Indices) -> Table:
    def read(wanted: Sequence[int]) -> list[Cells]:
        return [cells.take(rows) for cells in table.read(wanted)]

    return replace(table, read=read, place=lambda row: table.place(int(rows[row])))


def _network(name: str, table: Table, links: Links, ends: Sequence[int], two_way: bool) -> Network:
    """``two_way`` holds where neither a column nor an option says anything."""
    source, column = table.source, one_way_column(table)
    if column is None:
        exists = np.tile([True, two_way and not source.options.directed], (len(links.tails), 1))
    else:
        exists = open_directions(table, column)
    links = directed_links(source, links, exists)
    reverses = _reverses(table)
    if {key(table.header[index]) for index in reverses} & set(map(key, source.options.cost)):
        arcs = links.both_ways(np.column_stack([np.ones_like(links.two_way), links.two_way]))
        links = replace(arcs, two_way=np.zeros_like(arcs.two_way))
    return Network(
        name,
        table,
        lambda _: links,
        reserved=[*ends, *([] if column is None else [column])],
        reverses=reverses,
        own_cost=GEOMETRY,
        assumes_one_way=column is None and not two_way,
    )


def _reverses(table: Table) -> dict[int, int]:
    """Columns in pairs such as ``time_ab`` and ``time_ba``, for along the line and against it."""
    columns = {name.lower(): index for index, name in enumerate(table.header)}
    pairs = [
        (_ALONG.sub(lambda mark: mark[0][::-1], name), index) for name, index in columns.items()
    ]
    return {index: columns[other] for other, index in pairs if columns.get(other, index) != index}
