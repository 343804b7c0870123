"""Maps: OpenStreetMap's files, and lines from GeoJSON, GeoPackage and Shapefile."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.formats.network import Network
    from solver.formats.source.content import Source

_HEAD_BYTES = 2**16
_SIGNS = {
    "osm": rb"\A....\n\tOSMHeader|\A\s*(<[?!][^>]*>\s*|<!--.*?-->\s*)*+<osm[\s>]",
    "geojson": rb'\A[\s\x1e]*\{.*?"type"\s*:\s*"(Feature|FeatureCollection)"',
    "gis": rb"\ASQLite format 3\0.{52}GP|\A\0\0\x27\x0a\0{20}",
}
_BYTE_ORDER_MARKS = (b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")


def map_format(source: Source) -> str | None:
    """``osm``, ``geojson`` or ``gis``, or None if the file is no map."""
    if given := source.options.input_format:
        return given if given in _SIGNS else None
    raw = source.raw
    if raw.startswith(b"PK\x03\x04"):
        # A zip lists its files at its end.
        return "gis" if re.search(rb"(?i)\.(shp|gpkg)(PK|\W)", raw[-_HEAD_BYTES:]) else None
    text = source.data if raw.startswith(_BYTE_ORDER_MARKS) else raw
    head = text[:_HEAD_BYTES]
    name = next((name for name, sign in _SIGNS.items() if re.match(sign, head, re.DOTALL)), None)
    if name == "geojson" and re.search(rb'"(nodes|links|edges)"\s*:\s*\[', head):
        return name if re.search(rb'"features"\s*:\s*\[', head) else None
    if name is None and re.match(
        rb'\s*\{.*?"features"\s*:\s*\[\s*\{\s*"geometry"', head, re.DOTALL
    ):
        return "geojson"
    return name


def read_map(source: Source, name: str) -> Network:
    """Each reader loads its own libraries, and only when it is needed."""
    if name == "osm":
        from solver.formats.maps.osm.reader import read
    elif name == "geojson":
        from solver.formats.maps.geojson import read
    else:
        from solver.formats.maps.gis import read
    return read(source)
