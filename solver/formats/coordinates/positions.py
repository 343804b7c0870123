"""Points from text, and whether they are degrees or in a plane."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.core.geometry import Floats, fit_degrees
from solver.formats.edges.cost_columns import is_missing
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
