"""What each format writes near its start, and what to say of those that are not read."""

from __future__ import annotations

import re

ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"
PARQUET_MARK = b"PAR1\x15"

#: Each matches from the file's first byte.
BINARY_SIGNS = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9]1AY&SY",
    "xz": rb"\xfd7zXZ\x00",
    "workbook": ZIP_MARK + b"|" + OLE_MARK,
    "parquet": PARQUET_MARK,
    "osm": rb"....\n\tOSMHeader",
    "gpkg": rb"SQLite format 3\0.{52}GP",
    "shapefile": rb"\0\0\x27\x0a\0{20}",
    "flatgeobuf": rb"fgb\x03fgb....\0",
    "SQLite": rb"SQLite format 3\0",
    "Arrow": rb"ARROW1\0",
    "OMX": rb"\x89HDF\r\n\x1a\n",
}

_XML = r"\A\s*(?:<!--(?s:.*?)-->\s*|<[?!][^<>]*>\s*)*+<"
_JSON = r"(?s)\A[\s\x1e]*\{\s*"
#: Each is searched for in the start of the text. The first that fits decides.
TEXT_SIGNS = (
    ("osm", _XML + r"osm[\s>/]"),
    ("kml", _XML + r"(\w+:)?kml[\s>]"),
    ("gpx", _XML + r"(\w+:)?gpx[\s>]"),
    ("geojson", _JSON + r'"type"\s*:\s*"(Feature|(Multi)?LineString"|GeometryCollection")'),
    ("osm", _JSON + r'(?=.*"elements"\s*:\s*\[).*("osm3s"|"type"\s*:\s*"(node|way|relation)")'),
    ("arcgis", _JSON + r'.*("geometryType"\s*:\s*"esri|"geometry"\s*:\s*\{\s*"paths")'),
    ("topojson", _JSON + r'"arcs"\s*:\s*\[\s*\[\s*\['),
    ("topojson", _JSON + r'(?=.*"(arcs|objects)"\s*:).*"type"\s*:\s*"Topology"'),
    ("geojson", _JSON + r'("coordinates"\s*:\s*\[\s*\[|"geometries"\s*:\s*\[)'),
    ("geojson", _JSON + r'"(geometry|properties|id|features)".*"type"\s*:\s*"Feature'),
    (
        "geojson",
        _JSON + r'.*"features"\s*:\s*\[\s*\{(\s*"id"\s*:[^,]*,)?'
        r'\s*"(type|geometry|properties|bbox)"',
    ),
    ("Pajek", r"(?im)^\*vertices +\d"),
    ("Graphviz", r"(?m)^(strict +)?(di)?graph\b[^\n,;]*\{"),
    ("LEDA", r"(?m)^LEDA\.GRAPH"),
    ("GDF", r"\Anodedef>"),
    ("SUMO", _XML + r"(net|edges)[\s>]"),
    ("MATSim", _XML + r"network[\s>](?s:.*?)<(nodes|links)\b(?![^<>]*coordinatesType)"),
    ("Repetita demand", r"\A\s*DEMANDS \d+\s*\n"),
    ("mtx", r"(?i)\A\s*%+MatrixMarket"),
    ("graphml", r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html)"),
    ("json", r"""\A\s*(\{\s*["}]|\[\s*[\[{])"""),
    ("tntp", r"(?im)^[ \t]*<(NUMBER OF \w+|END OF METADATA)>"),
    ("repetita", r"\A\s*NODES[ \t]+\d+\s*\n\s*label\b"),
    ("tsplib", r"(?im)^[ \t]*EDGE_(WEIGHT_TYPE|DATA_FORMAT) *:"),
    ("tsplib", r"(?im)^[ \t]*(NODE_COORD|EDGE_WEIGHT|EDGE_DATA|TOUR)_SECTION[ :]*$"),
    ("gml", r"(?im)^[ \t]*graph\s*\["),
    ("dimacs", r"(?m)^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$|^p aux sp "),
)

#: The formats that are looked for among the several files of a zip, by their extensions.
ZIPPED = {"shapefile": ".shp", "gpkg": ".gpkg", "flatgeobuf": ".fgb", "kml": ".kml"}

_RECIPE = 'The recipe "From {}" in docs/formats.md does that.'
_ADVICE = {
    **dict.fromkeys(("SQLite", "Pajek", "Graphviz", "LEDA", "GDF"), "Export it as CSV or GraphML."),
    "Arrow": "Save it as Parquet.",
    "OMX": "Nor is any other kind of HDF5. Export the matrix as CSV.",
    "SUMO": "Write a table with the from and to of each edge, and the length of its first lane. "
    + _RECIPE.format("SUMO"),
    "MATSim": "Write a table with the from, to and length of each link. "
    + _RECIPE.format("MATSim"),
}
#: The refusal of each format that is not read. Without it, the file might pass for edges.
UNREAD = {
    **{
        name: f"this is in the {name} format, which is not read. {advice}"
        for name, advice in _ADVICE.items()
    },
    "Repetita demand": "this is Repetita's file for `demand`. Give the network, a .graph.",
    "GTFS": "this is part of a GTFS timetable, which lists stops and not links. Write a table of "
    "from, to and seconds, with a row for each two stops that follow each other in "
    "stop_times.txt. " + _RECIPE.format("GTFS"),
}
#: Columns that mark a table of GTFS. With two for an edge's ends it is a network all the same.
GTFS_COLUMNS = (
    {"trip_id", "stop_id", "stop_sequence"},
    {"stop_id", "stop_lat", "stop_lon"},
    {"route_id", "service_id", "trip_id"},
    {"route_id", "route_type"},
    {"shape_id", "shape_pt_sequence"},
)


def binary_format(raw: bytes) -> str | None:
    return next((name for name, sign in BINARY_SIGNS.items() if re.match(sign, raw, re.S)), None)
