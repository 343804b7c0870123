"""Tables with an edge in each row, among them those of Gephi, GMNS and pgRouting."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from solver.errors import listing
from solver.formats import pgrouting
from solver.formats.body import Body
from solver.formats.cells import Mask, first
from solver.formats.ends import link_ends, stated_direction
from solver.formats.header_row import is_remark, unnamed_header, usual_width
from solver.formats.headers import find_column, is_numeric, key, known_ends, no_such_column
from solver.formats.network import Field, Links, Network, Table
from solver.formats.rows import Row, Rows
from solver.formats.source import quoted

_TWO_WAY = {
    **dict.fromkeys(("directed", "1", "1.0", "true", "t", "yes", "y", ""), False),
    **dict.fromkeys(("undirected", "mutual", "0", "0.0", "false", "f", "no", "n"), True),
}


def read_edge_list(rows: Rows, head: Sequence[Row], header: Row | None) -> Network:
    data = [row for row in head if not is_remark(row)]
    if not data:
        raise rows.source.error("there are only comments. Check that the file is complete.")
    header = header or unnamed_header(data)
    table = (_headed(rows, data, header) if header else _headless(rows, data)).table()
    ends = _find_ends(table, has_header=header is not None)
    keys = list(map(key, table.header))
    if "reversecost" in keys and "cost" in keys:
        return pgrouting.network(table, ends)
    structure = [*ends, *_direction_column(table, keys)]
    if "linkid" in keys and keys[ends[0]].startswith("fromnode"):
        usual = (("cost", "weight"), ("length",))
        return Network("gmns", table, _link, structure, structure, usual)
    # OSMnx has a column oneway too, but lists a two-way street twice.
    unused = "oneway" in keys and "osmid" not in keys and len(structure) == 2
    if unused and rows.source.options.directed is None:
        rows.source.warn(
            "the column 'oneway' is not used, and each row is one arc. To mark two-way rows, "
            "rename it 'directed'."
        )
    return Network("edges", table, _link, structure, structure)


def _headed(rows: Rows, data: Sequence[Row], header: Row) -> Body:
    below = [row for row in data if row.line > header.line]
    names = [" ".join(name.split()) for name in header.cells]
    # R writes no name over its row numbers.
    is_wider = all(len(row.cells) == len(names) + 1 and row.cells[-1] for row in below)
    if is_wider and rows.delimiter != "," and _counts_rows([row.cells[0] for row in below]):
        names.insert(0, "")
    following = rows.starting(header.line)
    next(following)
    for line, _ in following:
        return Body(rows, line, names)
    raise rows.source.error("there are no edges under the header. Check that the file is complete.")


def _headless(rows: Rows, data: Sequence[Row]) -> Body:
    start = next((row for row in data if sum(map(bool, row.cells)) > 1), None)
    if start is None:
        raise rows.source.error(
            f"{quoted(''.join(data[0].cells))} is not an edge, and no known format fits. Write "
            "FROM,TO,COST on each line, or name the format with --input-format.",
            rows.place(data[0].line),
            "input_format",
        )
    if start is not data[0]:
        title = quoted("".join(data[0].cells))
        rows.source.warn(f"{title} was left out as a title.", rows.place(data[0].line))
    below = [row for row in data if row.line >= start.line]
    width = max(usual_width(below), 2)
    used = [index for index in range(width) if any(any(row.cells[index:][:1]) for row in below)]
    names = [str(index + 1) if index in used else "" for index in range(width)]
    if len(used) == 3 and not rows.source.options.columns:
        names[used[0]], names[used[1]], names[used[2]] = "from", "to", "cost"
    return Body(rows, start.line, names)


def _counts_rows(cells: Sequence[str]) -> bool:
    counts = [str(number) for number in range(len(cells) + 1)]
    return len(cells) > 1 and list(cells) in (counts[:-1], counts[1:])


def _find_ends(table: Table, has_header: bool) -> tuple[int, int]:
    source, header = table.source, table.header
    if source.options.columns:
        tail, head = map(partial(_given_end, table), source.options.columns)
        if tail == head:
            raise source.error("--columns names one column twice. Give FROM,TO.", option="columns")
        return tail, head
    if len(known := known_ends(header)) == 1:
        return known[0]
    used = [index for index, name in enumerate(header) if name and any(table.samples[index])]
    rest_is_numeric = all(is_numeric(table.samples[index]) for index in used[2:])
    may_start_with_id = len(used) > 3 and (has_header or _counts_rows(table.samples[used[0]]))
    if not known and len(used) > 1 and rest_is_numeric and not may_start_with_id:
        if has_header:
            source.warn(
                f"edges were read as running from {quoted(header[used[0]])} to "
                f"{quoted(header[used[1]])}. Give --columns FROM,TO to confirm or change that."
            )
        return used[0], used[1]
    raise source.error(
        f"it is not clear which of the columns {listing(filter(None, header), 30)} hold an edge's "
        "ends. Give --columns FROM,TO, or --input-format matrix for a cost matrix.",
        option="columns",
    )


def _given_end(table: Table, name: str) -> int:
    if (index := find_column(table, name, "columns")) is None:
        raise no_such_column(table, name, "columns", filter(None, table.header))
    return index


def _direction_column(table: Table, keys: Sequence[str]) -> list[int]:
    for index, name in enumerate(keys):
        texts = {text.lower() for text in table.samples[index]}
        if name in ("directed", "isdirected") or (
            name in ("type", "edgetype", "direction") and texts & {"directed", "undirected"}
        ):
            return [index]
    return []


def _link(fields: Sequence[Field]) -> Links:
    tails, heads, *stated = fields
    source = tails.source
    if stated and source.options.directed is not False:
        return link_ends(tails, heads, stated_direction(source, _two_way(stated[0])))
    return link_ends(tails, heads, source.options.directed is False)


def _two_way(field: Field) -> Mask:
    spellings, codes = field.cells.distinct()
    texts = [text.strip().lower() for text in spellings]
    if field.source.options.directed is None:
        if (unknown := np.array([text not in _TWO_WAY for text in texts])[codes]).any():
            advice = "Write true or false, or give --directed or --undirected for all edges."
            raise field.error(first(unknown), f"is not a direction. {advice}", "directed")
        if (blank := np.array([not text for text in texts])[codes]).any():
            field.source.warn(
                f"{quoted(field.name)} is empty, so the edge was read as one-way "
                f"({blank.sum():,} in all).",
                field.place(first(blank)),
            )
    return np.array([_TWO_WAY.get(text, False) for text in texts], dtype=bool)[codes]
