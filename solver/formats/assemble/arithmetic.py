"""Exact sums and roundings of whole columns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.column import INT64_LIMIT, Column


def mean(name: str, columns: Sequence[Column]) -> Column:
    """
    >>> mean("mean", [Column.of_units("a", [1]), Column.of_units("b", [5], 10)])[0]
    Fraction(3, 4)
    """
    scale = math.lcm(*(column.scale for column in columns))
    widest = sum((column.most_units + 1) * (scale // column.scale) for column in columns)
    total = _with_room(np.zeros(len(columns[0].units), dtype=np.int64), widest)
    for column in columns:
        total += _with_room(column.units, widest) * (scale // column.scale)
    unit = columns[0].unit if len({column.unit for column in columns}) == 1 else ""
    return _narrowed(name, total, scale * len(columns), unit)


def rounded(column: Column, places: int) -> Column:
    """Halves go up."""
    scale = 10**places
    if scale % column.scale == 0:
        return column
    common = math.gcd(scale, column.scale)
    times, over = scale // common, column.scale // common
    units = _with_room(column.units, 2 * ((column.most_units + 1) * times + over))
    units = (2 * times * units + over) // (2 * over)
    while scale > 1 and not (units % 10).any():
        units, scale = units // 10, scale // 10
    return _narrowed(column.name, units, scale, column.unit)


def differing(one: Column, other: Column) -> NDArray[np.bool_]:
    """The edges whose values are not the same."""
    widest = max((one.most_units + 1) * other.scale, (other.most_units + 1) * one.scale)
    ours, theirs = _with_room(one.units, widest), _with_room(other.units, widest)
    return np.asarray(ours * other.scale != theirs * one.scale)


def _with_room(units: NDArray[Any], widest: int) -> NDArray[Any]:
    return units if widest < INT64_LIMIT else units.astype(object)


def _narrowed(name: str, units: NDArray[Any], scale: int, unit: str) -> Column:
    fits = units.max(initial=0) < INT64_LIMIT
    return Column(name, units.astype(np.int64, copy=False) if fits else units, scale, unit)
