"""Lines written as text: WKT, or the hexadecimal WKB that PostGIS exports."""

from __future__ import annotations

import math
import re
import struct
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.core.geometry import Floats, distances
from solver.core.graph import Bends
from solver.formats.cells import Mask
from solver.formats.coordinates.positions import FARTHEST
from solver.formats.edges.cost_columns import is_missing
from solver.formats.edges.watched import watched

_WKT = re.compile(r"(?i)\s*(?:SRID=(\d+);)?\s*(?:MULTI)?LINESTRING\s*Z?M?\s*(?=\(|EMPTY)")
_WKB = re.compile(r"01(02|05)0000[02468ACEace]0[0-9A-Fa-f]{40}")
_HAS_Z, _HAS_M, _HAS_SRID = 0x80000000, 0x40000000, 0x20000000


class Lines(NamedTuple):
    #: All points of each line, its ends too. A text that is no line has none.
    points: Bends
    #: The points that start a line, or a further part of one.
    starts_part: Mask
    #: The number of the coordinate system, or "".
    system: str
    #: The texts that are neither a line nor empty.
    broken: list[int]

    def lengths(self, in_degrees: bool) -> Floats:
        """NaN for a text that is no line."""
        first, points = self.points
        steps = distances(np.roll(points, 1, axis=0), points, in_degrees) * ~self.starts_part
        lengths = np.full(len(first) - 1, np.nan)
        if len(drawn := np.flatnonzero(np.diff(first))):
            lengths[drawn] = np.add.reduceat(steps, first[drawn])
        return lengths


def is_line(text: str) -> bool:
    return bool(_WKT.match(text) or _WKB.match(text))


def read_lines(texts: Sequence[str]) -> Lines:
    """
    >>> read_lines(["LINESTRING (0 0, 3 4)", ""]).lengths(in_degrees=False)
    array([ 5., nan])
    """
    values, first, starts = array("d"), [0], []
    system, broken = "", []
    for index, text in enumerate(watched(texts)):
        try:
            stated, parts = _parts(text)
        except (ValueError, struct.error):
            stated, parts = "", []
            broken.append(index)
        system = system or stated
        for part in parts:
            starts.append(len(values) // 2)
            values.fromlist(part)
        first.append(len(values) // 2)
    points = np.array(values, dtype=np.float64).reshape(-1, 2)
    starts_part = np.zeros(len(points), dtype=bool)
    starts_part[starts] = True
    return Lines(Bends(np.array(first, dtype=np.int64), points), starts_part, system, broken)


def _parts(text: str) -> tuple[str, list[list[float]]]:
    """The system, and the x and y of each part's points in turn."""
    if start := _WKT.match(text):
        system, body = start[1] or "", text[start.end() :].rstrip()
        if body.upper() == "EMPTY":
            return system, []
        if body.count("(") != body.count(")"):
            raise ValueError(text)
        return system, [_wkt_part(part.lstrip("(, ")) for part in body.split(")") if part.strip()]
    if _WKB.match(text):
        return _wkb(bytes.fromhex(text), 0)[:2]
    if is_missing(text):
        return "", []
    raise ValueError(text)


def _wkt_part(text: str) -> list[float]:
    return _flat(list(map(float, text.replace(",", " ").split())), text.count(",") + 1)


def _flat(values: list[float], count: int) -> list[float]:
    """The values of ``count`` points, without heights and measures."""
    width, rest = divmod(len(values), max(count, 1))
    if count < 2 or rest or not 2 <= width <= 4:
        raise ValueError
    if width > 2:
        values = [value for at, value in enumerate(values) if at % width < 2]
    if not math.hypot(*values) < FARTHEST:
        raise ValueError
    return values


def _wkb(data: bytes, at: int, is_part: bool = False) -> tuple[str, list[list[float]], int]:
    """The system, the parts, and where they end."""
    (kind,), at, system = struct.unpack_from("<xI", data, at), at + 5, ""
    if kind & _HAS_SRID:
        system, at = str(struct.unpack_from("<I", data, at)[0]), at + 4
    (count,), at = struct.unpack_from("<I", data, at), at + 4
    if kind & 0xFF == 2 or is_part:
        size = count * (2 + bool(kind & _HAS_Z) + bool(kind & _HAS_M))
        values = list(struct.unpack_from(f"<{size}d", data, at))
        return system, [_flat(values, count)], at + 8 * size
    parts = []
    for _ in range(count):
        _, part, at = _wkb(data, at, is_part=True)
        parts += part
    return system, parts, at
