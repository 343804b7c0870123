"""Formats that are not read. Each is named with a way forward, or it might pass for edges."""

from __future__ import annotations

import re
from collections.abc import Iterable

from solver.formats.source.content import Source
from solver.formats.tables.headers import known_ends

_EXPORT = "Export it as CSV or GraphML."
_RECIPE = 'The recipe "From {}" in docs/formats.md does that.'
_GTFS = (
    "this is part of a GTFS timetable, which lists stops and not links. Write a table of from, to "
    "and seconds, with a row for each two stops that follow each other in stop_times.txt. "
    + _RECIPE.format("GTFS")
)
_XML = r"\A\s*(?:<[?!][^<>]*>\s*|<!--(?s:.*?)-->\s*)*+<"


def _named(name: str, advice: str = _EXPORT) -> str:
    return f"this is in the {name} format, which is not read. {advice}"


_BINARY = {
    b"ARROW1\x00": _named("Arrow", "Save it as Parquet."),
    b"SQLite format 3\x00": _named("SQLite"),
}
_TEXT = {
    r"(?im)^\*vertices +\d": _named("Pajek"),
    r"(?m)^(strict +)?(di)?graph\b[^\n,;]*\{": _named("Graphviz"),
    r"(?m)^LEDA\.GRAPH": _named("LEDA"),
    r"\Anodedef>": _named("GDF"),
    _XML + r"(net|edges)[\s>]": _named(
        "SUMO",
        "Write a table with the from and to of each edge, and the length of its first lane. "
        + _RECIPE.format("SUMO"),
    ),
    _XML + r"network[\s>](?s:.*?)<(nodes|links)\b(?![^<>]*coordinatesType)": _named(
        "MATSim",
        "Write a table with the from, to and length of each link. " + _RECIPE.format("MATSim"),
    ),
    r"\A\s*DEMANDS \d+\s*\n": "this is Repetita's file for `demand`. Give the network, a .graph.",
}
#: Columns that mark a table of GTFS. With two for an edge's ends it is a network all the same.
_GTFS_COLUMNS = (
    {"trip_id", "stop_id", "stop_sequence"},
    {"stop_id", "stop_lat", "stop_lon"},
    {"route_id", "service_id", "trip_id"},
    {"route_id", "route_type"},
    {"shape_id", "shape_pt_sequence"},
)


def refuse_binary(source: Source) -> None:
    for mark, message in _BINARY.items():
        if source.raw.startswith(mark):
            raise source.error(message)


def refuse_text(source: Source, head: str) -> None:
    for sign, message in _TEXT.items():
        if re.search(sign, head):
            raise source.error(message)
    names = re.findall(r"\w+", head.partition("\n")[0])
    is_gtfs = any(columns.issubset(names) for columns in _GTFS_COLUMNS)
    if is_gtfs and not source.options.columns and not known_ends(names):
        raise source.error(_GTFS)


def refuse_archive(source: Source, members: Iterable[str]) -> None:
    if any(member.rpartition("/")[2] == "stop_times.txt" for member in members):
        raise source.error(_GTFS.replace("part of ", ""))
