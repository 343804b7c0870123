"""Which reader a file needs."""

from __future__ import annotations

import re
from collections.abc import Callable
from importlib import import_module

from solver.formats.network import Network
from solver.formats.source.compression import zip_members
from solver.formats.source.content import Source
from solver.formats.source.signs import (
    GTFS_COLUMNS,
    TEXT_SIGNS,
    UNREAD,
    ZIP_MARK,
    ZIPPED,
    binary_format,
)
from solver.formats.tables.delimiter import without_quoted_breaks
from solver.formats.tables.headers import known_ends
from solver.formats.tables.rows import Rows

_HEAD_BYTES = 2**16
_EXTENSIONS = {"tsp": "tsplib", "atsp": "tsplib", "gr": "dimacs", "tntp": "tntp", "gml": "gml"}

#: Each format's module. It is imported only when it is needed, since some bring a library along.
_READERS = {
    **dict.fromkeys(("edges", "matrix"), "readers.text_table"),
    **{
        name: f"readers.{name}"
        for name in ("dimacs", "tntp", "repetita", "graphml", "gml", "tsplib", "parquet")
    },
    "workbook": "readers.workbook.reader",
    "json": "readers.node_link",
    "mtx": "readers.matrix_market",
    "osm": "maps.osm.reader",
}
#: Likewise for layers of lines, whose modules have ``read_features`` in place of ``read``.
_LAYER_READERS = {
    **dict.fromkeys(("geojson", "topojson", "arcgis"), "maps.json_layers"),
    **dict.fromkeys(("kml", "gpx"), "maps.xml_layers"),
    **dict.fromkeys(("gpkg", "shapefile", "flatgeobuf"), "maps.gis"),
}

#: For an option that only some formats heed: those formats, and why another does not.
_HEEDED = {
    "sheet": (("workbook",), "this is no workbook"),
    "profile": (("osm",), "this is no OpenStreetMap extract"),
    "layer": (("gpkg", "shapefile", "flatgeobuf", "topojson"), "this file has no layers"),
    "columns": (
        ("edges", "workbook", "parquet", "json", *_LAYER_READERS),
        "this format fixes where an edge's ends are",
    ),
}


def read_network(source: Source) -> Network:
    name = _format_of(source)
    if name in UNREAD:
        raise source.error(UNREAD[name])
    _refuse_idle_options(source, name)
    if name in _LAYER_READERS:
        from solver.formats.maps.lines import line_network

        module = import_module(f"solver.formats.{_LAYER_READERS[name]}")
        return line_network(module.read_features(source, name))
    network: Network = import_module(f"solver.formats.{_READERS[name]}").read(source)
    return network


def open_rows(source: Source, is_node: Callable[[str], bool] | None = None) -> tuple[Rows, int]:
    """The rows of any table, network or not, and the line on which it may start.

    ``is_node`` knows the names that it holds, which show what splits its cells.
    """
    name = binary_format(source.raw)
    if name in UNREAD:
        raise source.error(UNREAD[name])
    if name == "workbook":
        from solver.formats.readers.workbook.reader import open_sheet

        return open_sheet(source), 1
    if name == "parquet":
        from solver.formats.readers.parquet import parquet_frame
        from solver.formats.readers.typed_table import TypedRows

        return TypedRows(source, parquet_frame(source)), 1
    from solver.formats.readers.text_table import text_rows

    return text_rows(source, is_node)


def _format_of(source: Source) -> str:
    stated, marked = source.options.input_format, binary_format(source.raw)
    if stated in ("osm", *_LAYER_READERS):
        return stated
    if not stated and source.raw.startswith(ZIP_MARK):
        members = [member.lower() for member in zip_members(source.raw)]
        if any(member.rpartition("/")[2] == "stop_times.txt" for member in members):
            return "GTFS"
        for name, extension in ZIPPED.items():
            if any(member.endswith(extension) for member in members):
                return name
    if marked in ("workbook", "parquet", *UNREAD):
        return marked
    if not stated and marked in (*_READERS, *_LAYER_READERS):
        return marked
    is_dbf = source.path.suffix.lower() == ".dbf" and not stated
    if is_dbf and any(source.finds(source.path.with_suffix(end)) for end in (".shp", ".SHP")):
        return "shapefile"
    # A large map is not decoded only to find its sign.
    is_plain = not source.options.encoding and re.match(rb"\s*[<{][^\0]{9}", source.raw)
    text = source.raw if is_plain or stated == "parquet" else source.data
    if not re.search(rb"\S", text):
        raise source.error("the file is empty. Check that this is the right one.")
    return stated or _text_format(source, text[:_HEAD_BYTES].decode(errors="ignore"))


def _text_format(source: Source, head: str) -> str:
    # A line inside a quoted cell is a sign of nothing.
    head = without_quoted_breaks(re.sub(r"\r\n?", "\n", head))
    for name, sign in TEXT_SIGNS:
        if re.search(sign, head):
            return name
    names = re.findall(r"\w+", head.partition("\n")[0])
    is_gtfs = any(columns.issubset(names) for columns in GTFS_COLUMNS)
    if is_gtfs and not source.options.columns and not known_ends(names):
        return "GTFS"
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
