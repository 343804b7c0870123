"""GeoJSON, whole or as a feature to a line. Numbers in its properties stay as they are written."""

from __future__ import annotations

import json
import re
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from solver.formats.cells import Stored
from solver.formats.maps.features import Features, check_kinds, feature_table
from solver.formats.source.content import Source, quoted

_BETWEEN = re.compile(r"[\s\x1e]*")
_OBJECTS_PER_REPORT = 2000
_KINDS = (
    *("LineString", "MultiLineString", "GeometryCollection"),
    *("Point", "MultiPoint", "Polygon", "MultiPolygon"),
)


class _Geometry(NamedTuple):
    kind: str
    #: The x and y of each line's points in turn, or None if they are malformed.
    lines: list[array[float]] | None
    crs: object = None


def read_features(source: Source) -> Features:
    documents = list(_documents(source))
    numbers: list[int] = []
    crs = documents[0].get("crs") if isinstance(documents[0], dict) else None
    properties, rows, lines = [], [], []
    others: Counter[str] = Counter()
    for number, feature in enumerate(_features(source, documents), 1):
        geometry, own = feature.get("geometry"), feature.get("properties") or {}
        if not isinstance(geometry, _Geometry | None) or (geometry and geometry.lines is None):
            raise source.error(
                "the geometry is malformed. A line is a list of points, each as [longitude, "
                "latitude].",
                f"feature {number}",
            )
        if not isinstance(own, dict):
            raise source.error('"properties" is no object. Correct it.', f"feature {number}")
        if not geometry or not geometry.lines:
            others[geometry.kind if geometry else "no geometry"] += 1
            continue
        rows += [len(numbers)] * len(geometry.lines)
        lines += geometry.lines
        numbers.append(number)
        crs = geometry.crs or crs
        properties.append(own)
    check_kinds(source, len(lines), others)
    names = list({name: None for own in properties for name in own})

    def texts(column: int, part: slice) -> list[str]:
        return [_text(own.get(names[column])) for own in properties[part]]

    return Features(
        "geojson",
        feature_table(source, list(map(_text, names)), texts, numbers),
        np.array(rows),
        np.array(list(map(len, lines))) // 2,
        np.frombuffer(b"".join(lines)).reshape(-1, 2),
        _system(source, {"crs": crs}),
    )


def _documents(source: Source) -> Iterator[Any]:
    text, at = source.data.decode(), 0
    done, total = count(), text.count("{")

    def compact(pairs: list[tuple[str, Any]]) -> object:
        """Points become floats at once, as their text would take ten times the memory."""
        if not (step := next(done)) % _OBJECTS_PER_REPORT:
            source.progress(step, total)
        if len(found := dict(pairs)) < len(pairs):
            for name, value in pairs:
                if found[name] != value:
                    raise source.error(f"an object gives {quoted(name)} two values. Keep one.")
        has_parts = isinstance(found.get("coordinates", found.get("geometries")), list)
        return (
            _geometry(found)._replace(crs=found.get("crs"))
            if has_parts and found.get("type") in _KINDS
            else found
        )

    decoder = json.JSONDecoder(
        parse_float=Stored, parse_int=str, parse_constant=str, object_pairs_hook=compact
    )
    try:
        while (gap := _BETWEEN.match(text, at)) and (gap.end() < len(text) or not at):
            document, at = decoder.raw_decode(text, gap.end())
            yield document
    except json.JSONDecodeError as fault:
        raise source.error(
            f"the JSON is malformed or cut short ({fault.msg}, column {fault.colno}). Correct it.",
            fault.lineno,
        ) from None
    except RecursionError:
        raise source.too_deep() from None


def _geometry(found: dict[str, Any]) -> _Geometry:
    kind = found["type"]
    try:
        if kind == "GeometryCollection":
            return _Geometry(kind, [line for part in found["geometries"] for line in part.lines])
        if not kind.endswith("LineString"):
            return _Geometry(kind, [])
        parts = [found["coordinates"]] if kind == "LineString" else found["coordinates"]
        lines = [line for line in map(_line, parts) if len(line) > 2]
        return _Geometry(kind if lines else "empty line", lines)
    except (AttributeError, LookupError, TypeError, ValueError):
        return _Geometry(kind, None)


def _line(points: Any) -> array[float]:
    if not all(type(point) is list for point in points):
        raise TypeError
    return array("d", [float(point[axis]) for point in points for axis in (0, 1)])


def _features(source: Source, documents: list[Any]) -> Iterator[dict[str, Any]]:
    for document in documents:
        if isinstance(document, _Geometry):
            document = {"geometry": document}
        is_single = isinstance(document, dict) and "geometry" in document
        found = [document] if is_single else isinstance(document, dict) and document.get("features")
        if not isinstance(found, list) or not all(isinstance(each, dict) for each in found):
            raise source.error('GeoJSON needs "features", a list of objects. Export it again.')
        yield from found


def _system(source: Source, document: Any) -> str:
    """RFC 7946 allows only degrees, but GIS programs still name other systems the older way."""
    match document:
        case {"crs": {"properties": {"name": str(name)}}} | {"crs": str(name)}:
            return name
        case {"crs": {"type": "EPSG", "properties": {"code": code}}}:
            return f"EPSG:{code}"
        case {"crs": crs} if crs is not None:
            raise source.error('its "crs" names no coordinate system. Export it as EPSG:4326.')
    return "CRS84"


def _text(value: Any) -> str:
    """A list, such as OSMnx makes of a merged street's names, becomes ``A; B``."""
    if isinstance(value, list):
        return "; ".join(_text(item) for item in value if not isinstance(item, list))
    if not isinstance(value, str):
        return json.dumps(value) if isinstance(value, bool) else ""
    # JSON can spell half of a surrogate pair, which no output could write.
    return value if value.isascii() else value.encode(errors="backslashreplace").decode()
