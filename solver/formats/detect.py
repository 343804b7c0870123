"""Which reader a file needs."""

from __future__ import annotations

import re
from collections.abc import Callable

from solver.formats import unread
from solver.formats.maps import map_format, read_map
from solver.formats.network import Network
from solver.formats.source.compression import OLE_MARK, PARQUET_MARK, ZIP_MARK
from solver.formats.source.content import Source
from solver.formats.tables.delimiter import without_quoted_breaks
from solver.formats.tables.rows import Rows

_HEAD_BYTES = 2**16

#: What only this format writes near its start. The first that fits decides.
_SIGNS = {
    "mtx": r"(?i)\A\s*%+MatrixMarket",
    "graphml": r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html)",
    "json": r"""\A\s*(\{\s*["}]|\[\s*[\[{])""",
    "tntp": r"(?im)^[ \t]*<(NUMBER OF \w+|END OF METADATA)>",
    "repetita": r"\A\s*NODES[ \t]+\d+\s*\n\s*label\b",
    "tsplib": r"(?im)^[ \t]*(EDGE_(WEIGHT_TYPE|DATA_FORMAT) *:"
    r"|(NODE_COORD|EDGE_WEIGHT|EDGE_DATA|TOUR)_SECTION[ :]*$)",
    "gml": r"(?im)^[ \t]*graph\s*\[",
    "dimacs": r"(?m)^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$|^p aux sp ",
}
_EXTENSIONS = {"tsp": "tsplib", "atsp": "tsplib", "gr": "dimacs", "tntp": "tntp", "gml": "gml"}
_LAYERED = ("gis", "gpkg", "shapefile")

#: For an option that only some formats heed: those formats, and why another does not.
_HEEDED = {
    "sheet": (("workbook",), "this is no workbook"),
    "profile": (("osm",), "this is no OpenStreetMap extract"),
    "layer": (_LAYERED, "this file has no layers"),
    "columns": (
        ("edges", "workbook", "parquet", "json", "geojson", *_LAYERED),
        "this format fixes where an edge's ends are",
    ),
}


def read_network(source: Source) -> Network:
    if name := map_format(source):
        _refuse_idle_options(source, name)
        return read_map(source, name)
    name = _format_of(source)
    _refuse_idle_options(source, name)
    return _reader(name)(source)


def open_rows(source: Source, is_node: Callable[[str], bool] | None = None) -> tuple[Rows, int]:
    """The rows of any table, network or not, and the line on which it may start.

    ``is_node`` knows the names that it holds, which show what splits its cells.
    """
    if source.raw.startswith((ZIP_MARK, OLE_MARK)):
        from solver.formats.readers.workbook.reader import open_sheet

        return open_sheet(source), 1
    if source.raw.startswith(PARQUET_MARK):
        from solver.formats.readers.frames.frame import FrameRows
        from solver.formats.readers.frames.parquet import parquet_frame

        return FrameRows(source, parquet_frame(source)), 1
    from solver.formats.readers.text_table import text_rows

    return text_rows(source, is_node)


def _reader(name: str) -> Callable[[Source], Network]:
    """Imported only now, since some bring a library with them."""
    match name:
        case "workbook":
            from solver.formats.readers.workbook.reader import read
        case "parquet":
            from solver.formats.readers.frames.parquet import read
        case "dimacs":
            from solver.formats.readers.dimacs import read
        case "tntp":
            from solver.formats.readers.tntp import read
        case "repetita":
            from solver.formats.readers.repetita import read
        case "graphml":
            from solver.formats.readers.graphml import read
        case "gml":
            from solver.formats.readers.gml import read
        case "json":
            from solver.formats.readers.node_link import read
        case "mtx":
            from solver.formats.readers.matrix_market import read
        case "tsplib":
            from solver.formats.readers.tsplib.reader import read
        case _:
            from solver.formats.readers.text_table import read
    return read


def _format_of(source: Source) -> str:
    stated = source.options.input_format
    if source.raw.startswith((ZIP_MARK, OLE_MARK)):
        return "workbook"
    if source.raw.startswith(PARQUET_MARK) or stated == "parquet":
        return "parquet"
    unread.refuse_binary(source)
    if not re.search(rb"\S", source.data):
        raise source.error("the file is empty. Check that this is the right one.")
    return stated or _text_format(source)


def _text_format(source: Source) -> str:
    head = re.sub(r"\r\n?", "\n", source.data[:_HEAD_BYTES].decode(errors="ignore"))
    # A line inside a quoted cell is a sign of nothing.
    head = without_quoted_breaks(head)
    unread.refuse_text(source, head)
    for name, sign in _SIGNS.items():
        if re.search(sign, head):
            return name
    lines = [line.split() for line in head.split("\n", 200)[:200]]
    kinds = [(words[0], len(words)) for words in lines[:-1] or lines if words and words[0] != "c"]
    if set(kinds) == {("a", 4)} and re.search(r"(?m)^\s?a[ \t]+\d+[ \t]+\d+[ \t]", head):
        return "dimacs"
    name = re.sub(r"\.(gz|bz2|xz|zip)$", "", source.name.lower())
    return _EXTENSIONS.get(name.rpartition(".")[2], "edges")


def _refuse_idle_options(source: Source, name: str) -> None:
    if source.options.input_format == "matrix" and source.options.columns:
        name = "matrix"
    for option, (formats, reason) in _HEEDED.items():
        if getattr(source.options, option) not in (None, ()) and name not in formats:
            raise source.error(f"{reason}. Leave out `{option}`.", option=option)
