"""The lines in a geometry that is written as WKT or WKB. Heights and measures are dropped."""

from __future__ import annotations

import re
import struct
import sys
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.core.geometry import Floats, Indices
from solver.formats.edges.cost_columns import is_missing
from solver.formats.network import Table
from solver.formats.source.progress import watched

#: In the order of their numbers in WKB, from 1.
KINDS = (
    *("Point", "LineString", "Polygon"),
    *("MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"),
)
MALFORMED = "malformed"

_POINT, _LINE, _POLYGON = 1, 2, 3
#: PostGIS's flags. The ISO form adds 1000 for Z and 2000 for M instead.
_HAS_Z, _HAS_M, _HAS_SRID = 0x80000000, 0x40000000, 0x20000000
_FLOAT_BYTES = 8
_LINE_HEADER, _OWN_ORDER = struct.Struct("=BII"), sys.byteorder == "little"
_WKT = re.compile(rf"(?i)\s*(?:SRID=(\d+);)?\s*({'|'.join(KINDS)})\s*Z?M?\s*(?=\(|EMPTY)")
_WKT_LINES = re.compile(r"(?i)LINESTRING\s*Z?M?\s*(\((?:[^()]++|\([^()]*+\))*+\))")
_HEX_WKB = re.compile(r"(?i)(?:\\x|0x)?(?=(01[0-9a-f]{3}[037b]00.0|00.0000[037b]..)[0-9a-f]{32})")


class Shape(NamedTuple):
    #: What it is, to name it by if it has no line.
    kind: str
    #: For each line, its x and y in turn as this machine's floats.
    lines: Sequence[bytes] = ()
    #: Its coordinate system, if it names one.
    crs: str = ""

    @classmethod
    def of_lines(cls, lines: Iterable[Iterable[Sequence[float | str]]]) -> Shape:
        """From lists of points. A line of fewer than two is none."""
        flat = (
            array("d", [float(point[axis]) for point in line for axis in (0, 1)]) for line in lines
        )
        return cls("empty line", [values.tobytes() for values in flat if len(values) > 2])


NO_SHAPE = Shape("no geometry")


class Drawing(NamedTuple):
    """The lines of many shapes. Line ``i`` is part of shape ``owners[i]``."""

    owners: Indices
    #: How many of the ``points`` each line has.
    sizes: Indices
    points: Floats
    #: The shapes that have no line, counted by kind.
    others: Counter[str]
    systems: set[str]

    @classmethod
    def of(cls, shapes: Iterable[Shape]) -> Drawing:
        owners: list[int] = []
        lines: list[bytes] = []
        others, systems = Counter[str](), set[str]()
        for index, (kind, own, crs) in enumerate(watched(shapes)):
            if not own:
                others[kind] += 1
            elif crs:
                systems.add(crs)
            owners += [index] * len(own)
            lines += own
        sizes = np.array(list(map(len, lines)), dtype=np.int64) // (2 * _FLOAT_BYTES)
        points = np.frombuffer(b"".join(lines)).reshape(-1, 2)
        return cls(np.array(owners, dtype=np.int64), sizes, points, others, systems)


def line_column(table: Table) -> int | None:
    """The first column that holds lines as text."""
    for index, sample in enumerate(table.samples):
        if is_shape(next(filter(None, sample), "")) and any(map(_may_have_lines, sample)):
            return index
    return None


def is_shape(text: str) -> bool:
    return bool(_WKT.match(text) or _HEX_WKB.match(text))


def _may_have_lines(text: str) -> bool:
    return "LINESTRING" in text.upper() or bool(parse_text(text).lines)


def parse_text(text: str) -> Shape:
    """WKT, or WKB in hexadecimal as PostGIS exports it.

    >>> np.frombuffer(parse_text("LINESTRING Z (25 60 7, 25 61 9)").lines[0]).tolist()
    [25.0, 60.0, 25.0, 61.0]
    """
    try:
        if start := _WKT.match(text):
            return _wkt(start[2], text[start.end() :].rstrip())._replace(crs=_epsg(start[1]))
        if start := _HEX_WKB.match(text):
            return parse_wkb(bytes.fromhex(text[start.end() :]))
    except ValueError:
        return Shape(MALFORMED)
    return NO_SHAPE if is_missing(text) else Shape(MALFORMED)


def _epsg(srid: str | int | None) -> str:
    """PostGIS writes 0 where the system is unknown."""
    return f"EPSG:{srid}" if int(srid or 0) else ""


def _wkt(word: str, body: str) -> Shape:
    kind = next(kind for kind in KINDS if kind.upper() == word.upper())
    if body.count("(") != body.count(")"):
        raise ValueError(body)
    if not kind.endswith("LineString"):
        body = "".join(_WKT_LINES.findall(body))
    elif body.upper() == "EMPTY":
        return Shape("empty line")
    return Shape(kind, [_wkt_line(part.lstrip("(, ")) for part in body.split(")") if part.strip()])


def _wkt_line(text: str) -> bytes:
    values, count = list(map(float, text.replace(",", " ").split())), text.count(",") + 1
    width, rest = divmod(len(values), count)
    if count < 2 or rest or not 2 <= width <= 4:
        raise ValueError(text)
    if width > 2:
        values = [value for at, value in enumerate(values) if at % width < 2]
    return array("d", values).tobytes()


def parse_wkb(data: bytes | None) -> Shape:
    """In either byte order, and in the plain, the ISO or PostGIS's form.

    >>> np.frombuffer(parse_wkb(struct.pack(">BII4d", 0, 2, 2, 25, 60, 25, 61)).lines[0]).tolist()
    [25.0, 60.0, 25.0, 61.0]
    """
    try:
        return _wkb(data) if data else NO_SHAPE
    except (ValueError, IndexError, struct.error):
        return Shape(MALFORMED)


def _wkb(data: bytes) -> Shape:
    """A collection's header is followed by its members, so all can be read as one flat row."""
    count, rest = divmod(len(data) - _LINE_HEADER.size, 2 * _FLOAT_BYTES)
    if count > 1 and not rest and data.startswith(_LINE_HEADER.pack(_OWN_ORDER, _LINE, count)):
        # Most shapes are one plain line, whose points can be taken as they are.
        return Shape("empty line", [data[_LINE_HEADER.size :]])
    at, pending, name, crs, lines = 0, 1, "", "", []

    def number() -> int:
        nonlocal at
        at += 4
        return int(struct.unpack_from(f"{order}I", data, at - 4)[0])

    while pending:
        order, at, pending = "<" if data[at] else ">", at + 1, pending - 1
        code = number()
        extras, kind = divmod(code & 0xFFFF, 1000)
        if not 0 < kind <= len(KINDS):
            return Shape("curve or surface")
        name = name or ("empty line" if "Line" in KINDS[kind - 1] else KINDS[kind - 1])
        crs = _epsg(number()) if code & _HAS_SRID else crs
        width = 2 + extras.bit_count() + (code & (_HAS_Z | _HAS_M)).bit_count()
        if kind > _POLYGON:
            pending += number()
            continue
        for _ in range(number() if kind == _POLYGON else 1):
            count = 1 if kind == _POINT else number()
            if kind == _LINE and count > 1:
                values = np.frombuffer(data, f"{order}f8", count * width, at).reshape(-1, width)
                lines.append(values[:, :2].astype(float, copy=False).tobytes())
            at += count * width * _FLOAT_BYTES
    if at > len(data):
        raise ValueError("cut short")
    return Shape(name, lines, crs)
