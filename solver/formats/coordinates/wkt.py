"""Lines written as text: WKT, or the hexadecimal WKB that PostGIS exports."""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.core.geometry import Floats, distances
from solver.core.graph import Bends
from solver.formats.cells import Mask
from solver.formats.coordinates.positions import floats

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
    counts = np.zeros(len(texts), dtype=np.int64)
    parts: list[Floats] = []
    system, broken = "", []
    for index, text in enumerate(texts):
        try:
            stated, found = _parts(text)
        except (ValueError, struct.error):
            broken.append(index)
            continue
        system = system or stated
        counts[index] = sum(map(len, found))
        parts += found
    points = np.concatenate(parts) if parts else np.zeros((0, 2))
    starts_part = np.zeros(len(points), dtype=bool)
    starts_part[np.cumsum([0, *map(len, parts)])[:-1]] = True
    return Lines(Bends(np.concatenate([[0], counts.cumsum()]), points), starts_part, system, broken)


def _parts(text: str) -> tuple[str, list[Floats]]:
    if start := _WKT.match(text):
        system, body = start[1] or "", text[start.end() :].rstrip()
        if body.upper() == "EMPTY":
            return system, []
        if body.count("(") != body.count(")"):
            raise ValueError(text)
        parts = [_wkt_part(part) for part in body.split(")") if part.strip()]
    elif _WKB.match(text):
        system, parts, _ = _wkb(bytes.fromhex(text), 0)
    elif len(text.strip()) < 5:  # Empty, or a word such as NULL or nan.
        return "", []
    else:
        raise ValueError(text)
    if not all(len(part) > 1 and np.isfinite(part).all() for part in parts):
        raise ValueError(text)
    return system, parts


def _wkt_part(text: str) -> Floats:
    text = text.lstrip("(, ")
    points = floats(text.replace(",", " ").split()).reshape(text.count(",") + 1, -1)
    if not 2 <= points.shape[1] <= 4:
        raise ValueError(text)
    return points[:, :2]


def _wkb(data: bytes, at: int, is_part: bool = False) -> tuple[str, list[Floats], int]:
    """The system, the parts, and where they end."""
    (kind,), at, system = struct.unpack_from("<xI", data, at), at + 5, ""
    if kind & _HAS_SRID:
        system, at = str(struct.unpack_from("<I", data, at)[0]), at + 4
    (count,), at = struct.unpack_from("<I", data, at), at + 4
    if kind & 0xFF == 2 or is_part:
        width = 2 + bool(kind & _HAS_Z) + bool(kind & _HAS_M)
        points = np.frombuffer(data, "<f8", count * width, at).reshape(count, width)
        return system, [points[:, :2]], at + points.nbytes
    parts = []
    for _ in range(count):
        _, part, at = _wkb(data, at, is_part=True)
        parts += part
    return system, parts, at
