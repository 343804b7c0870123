"""The lines in a geometry of the Well-Known Binary format, in two dimensions."""

from __future__ import annotations

import struct
from typing import NamedTuple

import numpy as np

_KINDS = {1: "Point", 3: "Polygon", 4: "MultiPoint", 6: "MultiPolygon"}
_LINE, _COLLECTIONS = 2, (5, 7)
_HEAD_BYTES, _POINT_BYTES = 9, 16


class Parsed(NamedTuple):
    #: For each line, its x and y in turn as this machine's floats.
    lines: list[bytes]
    #: What it is, if it has no line.
    kind: str


def parse_wkb(wkb: bytes | None) -> Parsed:
    """
    >>> lines, _ = parse_wkb(struct.pack(">BII4d", 0, 2, 2, 25, 60, 25, 61))
    >>> np.frombuffer(lines[0]).tolist()
    [25.0, 60.0, 25.0, 61.0]
    """
    if not wkb:
        return Parsed([], "no geometry")
    lines, at = [], 0
    # A collection's header is followed by its members, so they can be read as a flat row.
    while at < len(wkb):
        order = "<" if wkb[at] else ">"
        kind, count = struct.unpack_from(f"{order}II", wkb, at + 1)
        at += _HEAD_BYTES
        if kind == _LINE:
            if count > 1:
                points = np.frombuffer(wkb, f"{order}f8", 2 * count, at)
                lines.append(points.astype(float, copy=False).tobytes())
            at += count * _POINT_BYTES
        elif kind not in _COLLECTIONS:
            return Parsed([], _KINDS.get(kind, "other"))
    return Parsed(lines, "empty line")
