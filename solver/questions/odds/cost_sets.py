"""Many sets of costs in integers on one scale, and those that were observed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Protocol

import numpy as np

from solver.core.column import Column
from solver.core.geometry import Indices
from solver.core.jit.runner import ROOM, Integers


class CostSets(Protocol):
    """In int64 where all costs together stay below ``ROOM``."""

    count: int
    #: Whether they are a random sample, and not all there is to know.
    sampled: bool
    #: How many of these integers make a cost of 1.
    scale: Fraction
    #: For each edge: bounds that hold in every set, and a cost that is usual.
    lowest: Integers
    highest: Integers
    usual: Integers

    def costs(self, sets: range, edges: Indices) -> Integers:
        """A row for each of the sets, and a column for each of the edges."""


class ObservedCosts:
    """A set for each column, exactly as written."""

    sampled = False

    def __init__(self, columns: Sequence[Column], most_uses: int) -> None:
        self._columns = columns
        self.count = len(columns)
        self._scale = math.lcm(*(column.scale for column in columns))
        self.scale = Fraction(self._scale)
        self._kind: type = object
        most = max((column.most_units + 1) * (self._scale // column.scale) for column in columns)
        if most * most_uses * len(columns[0].units) < ROOM:
            self._kind = np.int64
        everything = slice(None)
        self.lowest = reduce(np.minimum, (self._units(each, everything) for each in columns))
        self.highest = reduce(np.maximum, (self._units(each, everything) for each in columns))
        self.usual = self._units(columns[0], everything)

    def costs(self, sets: range, edges: Indices) -> Integers:
        return np.stack([self._units(self._columns[number], edges) for number in sets])

    def _units(self, column: Column, edges: Indices | slice) -> Integers:
        units: Integers = column.units[edges].astype(self._kind)
        return units * (self._scale // column.scale)
