"""TSPLIB's distance functions, which it defines in double precision.

Each takes one point and many, and gives whole numbers as floats.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

# The published optima depend on these very digits.
_PI = 3.141592
_EARTH_KM = 6378.388


def degrees(points: Floats) -> Floats:
    """From degrees and minutes written as DDD.MM. The published optima truncate the degrees."""
    whole = np.trunc(points)
    return whole + 5.0 * (points - whole) / 3.0


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _squared(one: Floats, others: Floats) -> Floats:
    sums: Floats = np.square(others - one).sum(axis=1)
    return sums


def _euclidean(one: Floats, others: Floats) -> Floats:
    return _nearest(np.sqrt(_squared(one, others)))


def _ceiling(one: Floats, others: Floats) -> Floats:
    return np.ceil(np.sqrt(_squared(one, others)))


def _pseudo_euclidean(one: Floats, others: Floats) -> Floats:
    return np.ceil(np.sqrt(_squared(one, others) / 10.0))


def _manhattan(one: Floats, others: Floats) -> Floats:
    return _nearest(np.abs(others - one).sum(axis=1))


def _maximum(one: Floats, others: Floats) -> Floats:
    return _nearest(np.abs(others - one).max(axis=1))


def _geographical(one: Floats, others: Floats) -> Floats:
    latitude, longitude = _PI * degrees(one) / 180.0
    latitudes, longitudes = (_PI * degrees(others) / 180.0).T
    q1 = np.cos(longitude - longitudes)
    q2 = np.cos(latitude - latitudes)
    q3 = np.cos(latitude + latitudes)
    cosine = np.clip(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0)
    kilometres: Floats = _EARTH_KM * np.arccos(cosine)
    return np.floor(kilometres + 1.0)


#: For each EDGE_WEIGHT_TYPE, its number of coordinates and its function.
DISTANCES: dict[str, tuple[int, Callable[[Floats, Floats], Floats]]] = {
    "EUC_2D": (2, _euclidean),
    "EUC_3D": (3, _euclidean),
    "CEIL_2D": (2, _ceiling),
    "ATT": (2, _pseudo_euclidean),
    "MAN_2D": (2, _manhattan),
    "MAN_3D": (3, _manhattan),
    "MAX_2D": (2, _maximum),
    "MAX_3D": (3, _maximum),
    "GEO": (2, _geographical),
}
