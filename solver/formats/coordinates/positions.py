"""Points from text or from the attributes of nodes, and whether they are degrees or in a plane."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from solver.core.geometry import Floats, fit_degrees
from solver.formats.coordinates.systems import is_in_degrees
from solver.formats.edges.cost_columns import is_missing
from solver.formats.source.progress import watched
from solver.formats.tables.headers import words

_AXES = (
    ("lon|long|lng|longitude?", "lat|latitude?"),
    ("x|east|easting", "y|north|northing"),
)
_FILLERS = re.compile(
    r"\b(node|stop|station|city|point|pos|position|geo|gps|wgs ?84|deg|degrees|dd|m|km|ft|utm)\b"
    r"|co ?ord(inate)?s?| "
)
#: Past this, squares of coordinates overflow. No map comes near it.
FARTHEST = 1e150

_PAIRS = ("pos", "position", "coordinates", "coords", "coord", "xy", "geometry")
_UNKNOWN = ("", "")


class Positions(NamedTuple):
    #: An (x, y) row for each node, of NaN where it is unknown.
    points: Floats
    in_degrees: bool
    #: Whether only the values speak for ``in_degrees``.
    guessed: bool = False


class Axes(NamedTuple):
    x: int
    y: int
    in_degrees: bool


def find_axes(names: Sequence[str]) -> Axes | None:
    """The columns of longitude and latitude, or else of x and y.

    >>> find_axes(["node_id", "x_coord", "y_coord"]), find_axes(["stop_lat", "stop_lon"])
    (Axes(x=1, y=2, in_degrees=False), Axes(x=1, y=0, in_degrees=True))
    """
    stems = [_FILLERS.sub("", words(name[:100])) for name in names]
    for axes in _AXES:
        xs, ys = ([at for at, stem in enumerate(stems) if re.fullmatch(a, stem)] for a in axes)
        if xs and ys:
            return Axes(xs[0], ys[0], axes is _AXES[0])
    return None


def floats(texts: Sequence[str]) -> Floats:
    """NaN where a value is missing, and infinite where it is no usable number."""
    try:
        values = np.array(texts, dtype=np.float64)
    except ValueError:
        values = np.array(list(map(_float, texts)), dtype=np.float64)
    values[np.abs(values) > FARTHEST] = np.inf
    return values


def _float(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-").rstrip("° "))
    except ValueError:
        return np.nan if is_missing(text) else np.inf


def positions(points: Floats, in_degrees: bool | None) -> Positions | None:
    """None if no point is known. Raises ``ValueError`` if stated degrees are out of range."""
    points[~np.isfinite(points).all(axis=1)] = np.nan
    known = points[~np.isnan(points[:, 0])]
    if not len(known):
        return None
    if in_degrees is None:
        return Positions(points, looks_like_degrees(known), guessed=True)
    if in_degrees and not fit_degrees(known):
        x, y = known[(np.abs(known) > (180, 90)).any(axis=1)][0]
        hint = " The two may be swapped." if fit_degrees(known[:, ::-1]) else ""
        raise ValueError(f"longitude {x:.10g} and latitude {y:.10g} are out of range.{hint}")
    return Positions(points, in_degrees)


def looks_like_degrees(known: Floats) -> bool:
    """A drawing also fits their range, but has round values or starts near the origin."""
    if not fit_degrees(known) or not (known * 2 % 1).any():
        return False
    least, most = known.min(axis=0), known.max(axis=0)
    off_origin = np.maximum(least, -most).max()
    return bool(off_origin > max(2, (most - least).max() / 4))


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
