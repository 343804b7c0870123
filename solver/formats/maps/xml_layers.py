"""KML and GPX, which are always in degrees. Nothing that they link to is opened."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, iterparse

from solver.formats.coordinates.shapes import MALFORMED, Shape
from solver.formats.maps.features import Features, record_features
from solver.formats.source.compression import zip_member, zip_members
from solver.formats.source.content import MAX_NESTING, Source
from solver.formats.source.progress import watched
from solver.formats.source.signs import ZIP_MARK

_FEATURE_TAGS = {"kml": ("Placemark",), "gpx": ("trk", "rte", "wpt")}
_PLAIN_PROPERTIES = ("name", "description", "desc", "type", "number")


def read_features(source: Source, name: str) -> Features:
    if source.raw.startswith(ZIP_MARK):  # A KMZ, whose first KML file is the main one.
        members = [each for each in zip_members(source.raw) if each.lower().endswith(".kml")]
        source.raw = zip_member(source.raw, members[0], source.name) if members else b""
    shapes, records = [], []
    for element in _features(source, _FEATURE_TAGS[name]):
        try:
            shapes.append(_kml_shape(element) if name == "kml" else _gpx_shape(element))
        except (LookupError, ValueError):
            shapes.append(Shape(MALFORMED))
        records.append(_properties(element))
    return record_features(source, name, shapes, records, lambda text: text or "", "CRS84")


def _features(source: Source, tags: tuple[str, ...]) -> Iterator[Element]:
    """Each is emptied after its turn, and its tags have lost their namespaces."""
    if b"<!ENTITY" in source.data:
        raise source.error("XML entity declarations are refused. Export the layer again.")
    depth = 0
    try:
        text = io.StringIO(source.data.decode().lstrip())
        for event, element in watched(iterparse(text, ("start", "end"))):
            depth += 1 if event == "start" else -1
            if depth > MAX_NESTING:
                raise source.too_deep()
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
                if element.tag in tags:
                    yield element
                    element.clear()
    except ParseError as fault:
        raise source.error(
            f"the XML is malformed or cut short ({fault}). Export it again."
        ) from None


def _kml_shape(placemark: Element) -> Shape:
    texts = (line.findtext("coordinates", "") for line in placemark.iter("LineString"))
    lines = [[at.split(",") for at in re.sub(r"\s*,\s*", ",", text).split()] for text in texts]
    for track in placemark.iter("Track"):
        lines.append([(point.text or "").split() for point in track.iter("coord")])
    others = [each.tag for each in placemark.iter() if each.tag in ("Point", "Polygon")]
    return Shape(others[0]) if others and not lines else Shape.of_lines(lines)


def _gpx_shape(feature: Element) -> Shape:
    if feature.tag == "wpt":
        return Shape("Point")
    return Shape.of_lines(
        [(at.attrib["lon"], at.attrib["lat"]) for at in line if at.tag in ("trkpt", "rtept")]
        for line in feature.findall("trkseg") or [feature]
    )


def _properties(feature: Element) -> dict[str, str | None]:
    found = {each.tag: each.text for each in feature if each.tag in _PLAIN_PROPERTIES}
    found |= {each.tag: each.text for each in feature.iterfind("extensions/*") if not len(each)}
    found |= {each.get("name", ""): each.findtext("value") for each in feature.iter("Data")}
    found |= {each.get("name", ""): each.text for each in feature.iter("SimpleData")}
    if "id" in feature.attrib:
        found.setdefault("id", feature.get("id"))
    return found
