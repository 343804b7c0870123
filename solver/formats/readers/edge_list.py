"""Tables with an edge in each row, among them those of Gephi, GMNS and pgRouting."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from solver.formats.edges.directions import (
    direction_column,
    read_directions,
    warn_of_unused_directions,
)
from solver.formats.edges.ends import link_ends
from solver.formats.network import Field, Links, Network, Table
from solver.formats.readers import pgrouting
from solver.formats.tables.edge_table import edge_table
from solver.formats.tables.end_columns import end_columns
from solver.formats.tables.header_row import is_remark, unnamed_header
from solver.formats.tables.headers import key
from solver.formats.tables.rows import Row, Rows

_GMNS_COSTS = (("cost", "weight"), ("length",))
_SNAP_COUNTS = re.compile(r"# Nodes: \d+ Edges: (\d{1,18})")


def read_edge_list(rows: Rows, head: Sequence[Row], header: Row | None) -> Network:
    data = [row for row in head if not is_remark(row)]
    if not data:
        raise rows.source.error("there are only comments. Check that the file is complete.")
    header = header or unnamed_header(data)
    table = edge_table(rows, data, header)
    return edge_network(table, header is not None, list(filter(is_remark, head)))


def edge_network(table: Table, has_header: bool = True, remarks: Sequence[Row] = ()) -> Network:
    ends = end_columns(table, has_header)
    if network := pgrouting.network(table, ends):
        return network
    structure = list(ends)
    if (direction := direction_column(table)) is None:
        warn_of_unused_directions(table, remarks)
    else:
        structure.append(direction)
    link = partial(_link, _declared_edges(remarks))
    keys = list(map(key, table.header))
    if "linkid" in keys and keys[ends[0]].startswith("fromnode"):
        return Network("gmns", table, link, structure, structure, _GMNS_COSTS)
    return Network("edges", table, link, structure, structure)


def _declared_edges(remarks: Sequence[Row]) -> int:
    found = (_SNAP_COUNTS.match(" ".join(row.cells)) for row in remarks)
    return next((int(counts[1]) for counts in found if counts), 0)


def _link(declared: int, fields: Sequence[Field]) -> Links:
    tails, heads, *stated = fields
    source = tails.source
    # More rows than that are no fault: SNAP counts an edge once, but may list it both ways.
    if declared > len(tails.cells):
        source.compare_count("edges", declared, len(tails.cells))
    two_way = read_directions(stated[0]) if stated else source.options.directed is False
    return link_ends(tails, heads, two_way)
