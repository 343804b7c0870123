"""Layers of lines in JSON: GeoJSON, TopoJSON and ArcGIS's own. Properties keep every digit."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from solver.core.errors import InputError
from solver.formats.cells import Stored
from solver.formats.coordinates.shapes import KINDS, MALFORMED, NO_SHAPE, Shape
from solver.formats.maps.features import Features, chosen_layer, record_features
from solver.formats.source.content import Source
from solver.formats.source.json_text import json_text, read_documents

#: What a value of the wrong type or length raises.
_MISFITS = (AttributeError, LookupError, TypeError, ValueError)
#: From here on, a system's number is Esri's own and not EPSG's.
_FIRST_ESRI_CODE = 32768


def read_features(source: Source, name: str) -> Features:
    def compact(found: dict[str, Any]) -> object:
        """Points become floats at once, as their text would take ten times the memory."""
        has_parts = isinstance(found.get("coordinates", found.get("geometries")), list)
        if name == "geojson" and has_parts and found.get("type") in KINDS:
            return _geometry(source, found)
        return found

    documents = read_documents(source, Stored, compact)
    top = documents[0] if isinstance(documents[0], dict) else {}
    for about in (top, top.get("properties")):
        if isinstance(about, dict) and about.get("exceededTransferLimit") is True:
            source.warn("the server cut the layer short at its limit. Fetch the other pages too.")
    system: str | None
    try:
        if name == "geojson":
            found, system = list(_geojson(source, documents)), _crs(source, top) or "CRS84"
        elif name == "topojson":
            found, system = list(_topojson(source, top)), _crs(source, top) or None
        else:
            found, system = list(_arcgis(top)), _esri_system(top.get("spatialReference"))
    except InputError:
        raise
    except _MISFITS:
        raise source.error("its features are malformed. Export the layer again.") from None
    records = [_record(source, number, *each[1:]) for number, each in enumerate(found, 1)]
    return record_features(source, name, [each[0] for each in found], records, json_text, system)


def _record(source: Source, number: int, properties: Any, own_id: Any) -> dict[str, Any]:
    if not isinstance(properties := properties or {}, dict):
        raise source.error('"properties" is no object. Correct it.', f"feature {number}")
    return properties if own_id is None or "id" in properties else {**properties, "id": own_id}


def _geojson(source: Source, documents: list[Any]) -> Iterator[tuple[Shape, Any, Any]]:
    """Each feature's shape, properties and id, as the two other formats give them too."""
    for document in documents:
        if isinstance(document, Shape):
            document = {"geometry": document}
        is_single = isinstance(document, dict) and "geometry" in document
        found = [document] if is_single else isinstance(document, dict) and document.get("features")
        if not isinstance(found, list) or not all(isinstance(each, dict) for each in found):
            raise source.error('GeoJSON needs "features", a list of objects. Export it again.')
        for feature in found:
            shape = NO_SHAPE if feature.get("geometry") is None else feature["geometry"]
            shape = shape if isinstance(shape, Shape) else Shape(MALFORMED)
            yield shape, feature.get("properties"), feature.get("id")


def _geometry(source: Source, found: dict[str, Any]) -> Shape:
    kind, crs = found["type"], _crs(source, found) if "crs" in found else ""
    try:
        if kind == "GeometryCollection":
            parts = found["geometries"]
            if any(part.kind == MALFORMED for part in parts):
                raise ValueError
            crs = next((part.crs for part in parts if part.crs), crs)
            return Shape(kind, [line for part in parts for line in part.lines], crs)
        if not kind.endswith("LineString"):
            return Shape(kind)
        lines = [found["coordinates"]] if kind == "LineString" else found["coordinates"]
        return _lines(lines)._replace(crs=crs)
    except _MISFITS:
        return Shape(MALFORMED)


def _lines(lines: Any) -> Shape:
    if not all(type(point) is list for line in lines for point in line):
        raise TypeError
    return Shape.of_lines(lines)


def _crs(source: Source, holder: dict[str, Any]) -> str:
    """RFC 7946 allows only degrees, but GIS programs still name other systems the older way."""
    match holder.get("crs"):
        case None:
            return ""
        case {"properties": {"name": str(name)}} | str(name):
            return name
        case {"type": "EPSG", "properties": {"code": code}}:
            return f"EPSG:{code}"
    raise source.error('its "crs" names no coordinate system. Export it as EPSG:4326.')


def _topojson(source: Source, topology: dict[str, Any]) -> Iterator[tuple[Shape, Any, Any]]:
    """A line lists shared arcs by number, with ``~n`` for arc ``n`` in reverse."""
    arcs = [np.array([point[:2] for point in arc], dtype=float) for arc in topology["arcs"]]
    if grid := topology.get("transform"):  # Then each point is a step from the one before it.
        scale, shift = np.array([grid["scale"], grid["translate"]], dtype=float)
        arcs = [arc.cumsum(axis=0) * scale + shift for arc in arcs]

    def line(numbers: list[str]) -> bytes:
        parts = [arcs[at] if at >= 0 else arcs[~at][::-1] for at in map(int, numbers)]
        return np.concatenate([parts[0], *(part[1:] for part in parts[1:])]).tobytes()

    def shape(item: dict[str, Any]) -> Shape:
        kind = item.get("type") or NO_SHAPE.kind
        if kind == "GeometryCollection":
            return Shape(kind, [own for part in item["geometries"] for own in shape(part).lines])
        lines = {"LineString": [item.get("arcs")], "MultiLineString": item.get("arcs")}
        return Shape(kind, list(map(line, filter(None, lines.get(kind) or ()))))

    layers = {name: item.get("geometries", [item]) for name, item in topology["objects"].items()}
    has_lines = {name: any(shape(it).lines for it in items) for name, items in layers.items()}
    for item in layers[chosen_layer(source, has_lines)]:
        yield shape(item), item.get("properties"), item.get("id")


def _arcgis(document: dict[str, Any]) -> Iterator[tuple[Shape, Any, Any]]:
    for feature in document["features"]:
        geometry = feature.get("geometry") or {}
        kinds = {"x": "Point", "points": "MultiPoint", "rings": "Polygon", "curvePaths": "curve"}
        shape = next((Shape(kinds[word]) for word in kinds if word in geometry), NO_SHAPE)
        if "paths" in geometry:
            crs = _esri_system(geometry.get("spatialReference")) or ""
            shape = _lines(geometry["paths"])._replace(crs=crs)
        yield shape, feature.get("attributes"), None


def _esri_system(reference: Any) -> str | None:
    match reference:
        case {"latestWkid": str(code)} | {"wkid": str(code)}:
            number = int(code.removesuffix(".0"))
            return f"{'EPSG' if number < _FIRST_ESRI_CODE else 'ESRI'}:{number}"
        case {"wkt": str(text)}:
            return text
    return None
