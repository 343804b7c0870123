"""Positions among the attributes of nodes, as in GraphML, GML, JSON and NetworkX."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from solver.formats.coordinates.positions import (
    Positions,
    find_axes,
    floats,
    positions,
)
from solver.formats.coordinates.systems import is_in_degrees
from solver.formats.edges.watched import watched

_PAIRS = ("pos", "position", "coordinates", "coords", "coord", "xy", "geometry")
_UNKNOWN = ("", "")


def node_positions(
    records: Sequence[Mapping[Any, object]],
    crs: object = None,
    warn: Callable[[str], object] = lambda _: None,
) -> Positions | None:
    """A row for each record. ``crs`` names the coordinate system, where the graph states one."""
    names = [name for name in dict.fromkeys(chain.from_iterable(records)) if isinstance(name, str)]
    in_degrees = is_in_degrees(crs)
    pairs: Iterable[Sequence[object]]
    if axes := find_axes(names):
        x, y = names[axes.x], names[axes.y]
        pairs = ((record.get(x), record.get(y)) for record in records)
        in_degrees = axes.in_degrees or in_degrees
    elif name := next((name for name in names if name.lower() in _PAIRS), None):
        pairs = (as_pair(record.get(name)) for record in records)
    else:
        return None
    texts = list(map(str, chain.from_iterable(watched(pairs))))
    values = floats(texts)
    if np.isinf(values).any():
        bad = texts[int(np.isinf(values).argmax())]
        warn(f"the coordinate {bad[:40]!r} is not a number, so its node has no position.")
    try:
        return positions(values.reshape(-1, 2), in_degrees)
    except ValueError as fault:
        warn(f"{fault} The coordinates were left out.")
        return None


def as_pair(value: object) -> Sequence[object]:
    """The x and y of a list, an object, or a text such as ``POINT (1 2)`` or ``1,2``."""
    if isinstance(value, Mapping):
        keys = list(value)
        if axes := find_axes(list(map(str, keys))):
            return value[keys[axes.x]], value[keys[axes.y]]
        value = value.get("coordinates")
    if not isinstance(value, list | tuple | np.ndarray):
        value = re.findall(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", str(value).split(";")[-1])
    return (value[0], value[1]) if len(value) in (2, 3) else _UNKNOWN
