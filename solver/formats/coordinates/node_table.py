"""A table with a node and its position in each row: CSV, TNTP's ``_node`` or DIMACS's ``.co``."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from solver.core.errors import listing
from solver.core.geometry import Floats, Indices, fit_degrees
from solver.core.nodes import Nodes
from solver.formats.cells import first
from solver.formats.coordinates.positions import (
    Axes,
    Positions,
    as_pair,
    find_axes,
    floats,
    looks_like_degrees,
    positions,
)
from solver.formats.edges.ends import node_name
from solver.formats.network import SAMPLE_ROWS, Field, Table
from solver.formats.notation import looks_numeric, whole_float
from solver.formats.source.content import Source
from solver.formats.source.options import Options
from solver.formats.source.progress import watched
from solver.formats.source.signs import ZIP_MARK
from solver.formats.tables.body import Body
from solver.formats.tables.delimiter import find_delimiter
from solver.formats.tables.headers import key
from solver.formats.tables.rows import SPACES, Row, TextRows

_ID_NAMES = re.compile(r"(node|vertex|stop|station|osm)?(id|index|no|nr|number|code)?|n")
_BARE_HEADER = ("id", "x", "y")
_ADVICE = "A node table has the columns id, x and y, or id, longitude and latitude."
_PACKINGS = ("", ".gz", ".bz2", ".xz", ".zip")
_EDGE_WORD = re.compile(r"(?i)(?<![a-z])(net|network|links?|edges?|arcs?|edge_?list)$")
_NODE_WORDS = ("node", "nodes", "Node", "Nodes", "NODE", "NODES", "vertices")


class NoPositionsError(Exception):
    """The table is sound, but tells other things of the nodes."""


def table_beside(source: Source, format: str) -> Path | None:
    """Once found it counts among the network's files, since it may be read much later."""
    network = source.path
    if not source.finds(network):
        return None
    packing = next(end for end in reversed(_PACKINGS) if network.name.lower().endswith(end))
    bare = Path(network.name[: len(network.name) - len(packing)])
    for name in _names(bare.stem, bare.suffix, format):
        for end in dict.fromkeys(("", packing, ".gz")):
            if source.finds(path := network.parent / f"{name}{end}") and path != network:
                source.claim(path)
                return path
    return None


def _names(stem: str, suffix: str, format: str) -> Iterator[str]:
    """
    >>> "Anaheim_node.tntp" in _names("Anaheim_net", ".tntp", "tntp")
    True
    """
    if format == "dimacs":
        yield f"{stem}.co"
        # Times and distances share the coordinates that are named after the distances.
        yield f"{stem.replace('-t.', '-d.')}.co"
    starts = [f"{stem}_", f"{stem}-"]
    if found := _EDGE_WORD.search(stem):
        starts.append(stem[: found.start()])
    is_table = suffix.lower() in (".tntp", ".tsv", ".txt", ".csv")
    for end in dict.fromkeys((suffix if is_table else ".csv", ".csv")):
        yield from (f"{start}{word}{end}" for start in starts for word in _NODE_WORDS)


def open_node_table(network: Source, path: str | Path) -> Source:
    """A table that is not in UTF-8 most likely shares the network's code page."""
    table = network.open_other(path, Options())
    try:
        table.raw.decode()
    except UnicodeDecodeError:
        encoding = network.options.encoding or network.encoding
        if encoding and not encoding.lower().startswith("utf") and b"\0" not in table.raw:
            table.options = Options(encoding=encoding)
    return table


def read_node_table(
    network: Source, path: str | Path, nodes: Nodes, is_optional: bool = False
) -> Positions:
    """The positions of these nodes. The table may list more of them, or fewer."""
    table = text_table(source := open_node_table(network, path))
    axes = find_axes(table.header) or _point_column(table)
    if axes is None:
        if is_optional and {"id", "label", "name", "nodeid"} & set(map(key, table.header)):
            raise NoPositionsError
        raise source.error(f"none of {listing(table.header)} holds a position. {_ADVICE}")
    id_column = _id_column(table, axes, nodes)
    fields = table.fields([id_column, axes.x, axes.y])
    if axes.x == axes.y:
        texts, codes = fields[axes.x].cells.distinct()
        listed = floats([str(part) for text in texts for part in as_pair(text)])
        listed = listed.reshape(-1, 2)[codes]
    else:
        listed = np.column_stack([_numbers(fields[axes.x]), _numbers(fields[axes.y])])
    points = _by_node(fields[id_column], listed, nodes)
    is_millionths = table.header[0] == "v" and _are_millionths(points)
    try:
        stated = axes.in_degrees or is_millionths or None
        found = positions(points / 1e6 if is_millionths else points, stated)
    except ValueError as fault:
        raise source.error(str(fault)) from None
    if found is None:
        raise source.error(
            f"no row gives a position to a node of the network, such as {nodes.examples()}."
        )
    if table.header is _BARE_HEADER and (found.in_degrees or looks_like_degrees(listed[:, ::-1])):
        network.warn(
            f"{source.name} has no header, so it was read as id, x and y, where x is the "
            "longitude. If the latitude comes first, add the header id,latitude,longitude."
        )
    return found


def text_table(source: Source) -> Table:
    if source.raw.startswith(ZIP_MARK):
        raise source.error("a node table must be text. Save the sheet as CSV.")
    head = source.data[: 2**14]
    if re.search(rb"(?m)^p aux sp co|^v[ \t]+\d+[ \t]+-?\d", head):
        rows = TextRows(source, SPACES, quoting=False)
        line = next((line for line, cells in rows.starting(1) if cells[0] == "v"), 1)
        return Body(rows, line, ("v", "id", "x", "y"), comment="c").table()
    if ".tntp" in source.name.lower() or re.search(rb"[ \t];\s*$", head.rpartition(b"\n")[0]):
        source.data = re.sub(rb"(?m)^<.*|[;~]", b"", source.data).replace(b"\t", b" ")
        delimiter, line = SPACES, 1
    else:
        delimiter, line = find_delimiter(source)
    rows = TextRows(source, delimiter)
    top = list(islice((row for row in rows.stripped(line) if any(row.cells)), SAMPLE_ROWS))
    if len(top) < 2:
        raise source.error(f"there are no nodes. {_ADVICE}")
    at = next((at for at, row in enumerate(top[:-1]) if find_axes(row.cells)), 0)
    header = top[at]
    if _is_bare(header):
        return Body(rows, header.line, _BARE_HEADER).table()
    names = [header.cells[0].lstrip("# "), *header.cells[1:]]
    return Body(rows, top[at + 1].line, names).table()


def _is_bare(row: Row) -> bool:
    return len(row.cells) == 3 and all(map(looks_numeric, row.cells[1:]))


def _point_column(table: Table) -> Axes | None:
    for index, sample in enumerate(table.samples):
        if re.match(r"(?i)(SRID=\d+;)?POINT", next(filter(None, sample), "")):
            return Axes(index, index, in_degrees=False)
    return None


def _id_column(table: Table, axes: Axes, nodes: Nodes) -> int:
    """The column that names nodes. Its header decides between those that seem to."""
    matches = {
        index: int(np.count_nonzero(_indices(list(set(sample)), nodes) >= 0))
        for index, sample in enumerate(table.samples)
        if index not in (axes.x, axes.y)
    }
    if not matches:
        raise table.source.error(f"no column names the nodes. {_ADVICE}")
    most = max(matches.values())

    def rank(index: int) -> tuple[bool, bool, int]:
        name = key(table.header[index])
        is_id = bool(name and _ID_NAMES.fullmatch(name)) and 2 * matches[index] >= most
        return is_id, is_id and name.startswith("node"), matches[index]

    return max(matches, key=rank)


def _indices(texts: Sequence[str], nodes: Nodes) -> Indices:
    """The node that each text names, or -1."""

    def index(text: str) -> int:
        name = node_name(text)
        if (found := nodes.index_of(name)) is None:
            found = nodes.index_of(whole_float(name))
        labelled = nodes.aliases.get(name, ())
        return found if found is not None else labelled[0] if len(labelled) == 1 else -1

    return np.array(list(map(index, watched(texts))), dtype=np.int64)


def _numbers(field: Field) -> Floats:
    texts, codes = field.cells.distinct()
    values = floats(texts)[codes]
    if np.isinf(values).any():
        raise field.error(first(np.isinf(values)), "is not a coordinate. Correct or empty it.")
    return values


def _by_node(ids: Field, listed: Floats, nodes: Nodes) -> Floats:
    owners = nodes_named(ids, nodes)
    rows = np.flatnonzero((owners >= 0) & ~np.isnan(listed).any(axis=1))
    points = np.full((len(nodes), 2), np.nan)
    points[owners[rows[::-1]]] = listed[rows[::-1]]
    if (differs := (points[owners[rows]] != listed[rows]).any(axis=1)).any():
        fault = "has another position in an earlier row. Keep one."
        raise ids.error(int(rows[first(differs)]), fault)
    return points


def nodes_named(ids: Field, nodes: Nodes) -> Indices:
    """Each row's node, or -1."""
    if nodes.are_numbered and (wanted := ids.cells.integers()) is not None:
        found = nodes.numbers.searchsorted(wanted).clip(max=len(nodes) - 1)
        return np.where(nodes.numbers[found] == wanted, found, -1)
    texts, codes = ids.cells.distinct()
    return _indices(texts, nodes)[codes]


def _are_millionths(points: Floats) -> bool:
    """DIMACS writes millionths of a degree. Metres on a map stay below ten million."""
    return fit_degrees(points / 1e6) and bool((np.abs(points) > 1e7).any())
