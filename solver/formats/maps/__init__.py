"""Maps: OpenStreetMap's files, and lines from GeoJSON, GeoPackage and Shapefile."""

from __future__ import annotations

import io
import re
from typing import TYPE_CHECKING

from solver.formats.source.compression import ZIP_MARK

if TYPE_CHECKING:
    from solver.formats.network import Network
    from solver.formats.source.content import Source

_HEAD_BYTES = 2**16
_SIGNS = {
    "osm": rb"....\n\tOSMHeader|\s*(<!--.*?-->\s*|<[?!][^>]*>\s*)*+<osm[\s>/]",
    "gpkg": rb"SQLite format 3\0.{52}GP",
    "shapefile": rb"\0\0\x27\x0a\0{20}",
    "geojson": rb"[\s\x1e]*\{\s*(?:%b)"
    % b"|".join(
        [
            rb'"type"\s*:\s*"(Feature|(Multi)?LineString")',
            rb'.*"features"\s*:\s*\[\s*\{(\s*"id"\s*:[^,]*,)?\s*"(type|geometry|properties|bbox)"',
            rb'"(geometry|properties|id|features)".*"type"\s*:\s*"Feature',
        ]
    ),
}
_ZIPPED = {"shapefile": ".shp", "gpkg": ".gpkg"}
_BYTE_ORDER_MARKS = (b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")


def map_format(source: Source) -> str | None:
    """``osm``, ``geojson``, ``gpkg`` or ``shapefile``, or None if the file is no map."""
    if given := source.options.input_format:
        return given if given in _SIGNS else None
    raw = source.raw
    if raw.startswith(ZIP_MARK):
        return next((name for name in _ZIPPED if zipped(raw, name)), None)
    if source.path.suffix.lower() == ".dbf" and source.path.with_suffix(".shp").is_file():
        return "shapefile"
    head = (source.data if raw.startswith(_BYTE_ORDER_MARKS) else raw)[:_HEAD_BYTES]
    return next((name for name, sign in _SIGNS.items() if re.match(sign, head, re.DOTALL)), None)


def zipped(raw: bytes, name: str) -> list[str]:
    """The files of this format in a zip."""
    from zipfile import ZipFile

    members = ZipFile(io.BytesIO(raw)).namelist()
    return [
        member
        for member in members
        if member.lower().endswith(_ZIPPED[name]) and not member.startswith("__MACOSX/")
    ]


def read_map(source: Source, name: str) -> Network:
    """Each reader loads its own libraries, and only when it is needed."""
    if name == "osm":
        from solver.formats.maps.osm.reader import read

        return read(source)
    from solver.formats.maps.lines import line_network

    if name == "geojson":
        from solver.formats.maps.geojson import read_features

        return line_network(read_features(source))
    from solver.formats.maps.gis import read_layer

    return line_network(read_layer(source, name))
