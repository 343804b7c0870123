"""Tables with an edge in each row, among them those of Gephi, GMNS and pgRouting."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from solver.core.components import Mask
from solver.formats.coordinates.shapes import is_shape, line_column, parse_text
from solver.formats.edges import pgrouting
from solver.formats.edges.directions import (
    direction_column,
    is_stated_in,
    read_directions,
)
from solver.formats.edges.ends import link_ends, without_node_rows
from solver.formats.maps.features import table_features
from solver.formats.maps.lines import line_network
from solver.formats.maps.one_way import directed_links, read_rule
from solver.formats.network import Field, Links, Network, Table
from solver.formats.notation import looks_numeric
from solver.formats.source.progress import watched
from solver.formats.tables.header_row import edge_table, is_remark, unnamed_header
from solver.formats.tables.headers import end_columns, key, known_ends
from solver.formats.tables.rows import Row, Rows

_GMNS_COSTS = (("cost", "weight"), ("length",))
_SNAP_COUNTS = re.compile(r"# Nodes: \d+ Edges: (\d{1,18})")


def read_edge_list(rows: Rows, head: Sequence[Row], header: Row | None) -> Network:
    data = [row for row in head if not is_remark(row)]
    if not data:
        raise rows.source.error("there are only comments. Check that the file is complete.")
    header = header or _header_over_lines(data) or unnamed_header(data)
    table = edge_table(rows, data, header)
    return edge_network(table, header is not None, list(filter(is_remark, head)))


def _header_over_lines(data: Sequence[Row]) -> Row | None:
    top = next((at for at, row in enumerate(data) if any(map(is_shape, row.cells))), 0)
    for row in data[:top]:
        is_full = sum(map(bool, row.cells)) >= sum(map(bool, data[top].cells))
        if is_full and not any(map(looks_numeric, row.cells)):
            return row
    return None


def edge_network(
    table: Table, has_header: bool = True, remarks: Sequence[Row] = (), crs: str | None = None
) -> Network:
    """A table that has lines, and no columns for their ends, is a layer in the system ``crs``."""
    has_ends = table.source.options.columns or (has_header and known_ends(table.header))
    if not has_ends and (column := line_column(table)) is not None:
        texts, codes = table.read([column])[0].distinct()
        parsed = list(map(parse_text, watched(texts)))
        shapes = [parsed[code] for code in codes.tolist()]
        return line_network(table_features("wkt", table, column, shapes, crs))
    ends = end_columns(table, has_header)
    if network := pgrouting.network(table, ends):
        return network
    direction = direction_column(table)
    structure = [*ends] if direction is None else [*ends, direction]
    link = partial(_link, _declared_edges(remarks))
    network = Network(
        "edges",
        table,
        link,
        structure,
        structure,
        assumes_one_way=direction is None and not is_stated_in(table.source, remarks),
        negative_is_absent=pgrouting.has_its_columns(table, ends),
    )
    if table.source.options.one_way and (rule := read_rule(table, lists_arcs=True)):
        network = replace(
            network,
            link=partial(_link_by_rule, link, rule.exists),
            structure=ends,
            reserved=[*structure, *rule.columns],
            assumes_one_way=False,
            heeds=("one_way",),
        )
    keys = list(map(key, table.header))
    if "linkid" in keys and keys[ends[0]].startswith("fromnode"):
        return replace(network, format="gmns", usual_costs=_GMNS_COSTS)
    return network


def _declared_edges(remarks: Sequence[Row]) -> int:
    found = (_SNAP_COUNTS.match(" ".join(row.cells)) for row in remarks)
    return next((int(counts[1]) for counts in found if counts), 0)


def _link(declared: int, fields: Sequence[Field]) -> Links:
    source, count = fields[0].source, len(fields[0].cells)
    # More rows than that are no fault: SNAP counts an edge once, but may list it both ways.
    if declared > count:
        source.compare_count("edges", declared, count)
    (tails, heads, *stated), rows = without_node_rows(fields)
    two_way = read_directions(stated[0]) if stated else source.options.directed is False
    links = link_ends(tails, heads, two_way)
    return replace(links, rows=rows, left_out=count - len(links.tails))


def _link_by_rule(
    link: Callable[[Sequence[Field]], Links], exists: Mask, fields: Sequence[Field]
) -> Links:
    links = link(fields)
    return directed_links(
        fields[0].source, links, exists if links.rows is None else exists[links.rows]
    )
