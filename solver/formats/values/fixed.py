"""Numbers that a reader has worked out, as the cells of a column."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Self

import numpy as np
from numpy.typing import NDArray

from solver.core.geometry import Indices
from solver.formats.cells import Cells, Plain, TextCells


@dataclass(frozen=True)
class FixedCells(Cells):
    """Cell ``i`` is ``units[i] / 10**places``."""

    units: NDArray[np.int64]
    places: int
    are_stored = True

    def __len__(self) -> int:
        return len(self.units)

    def distinct(self) -> tuple[list[str], Indices]:
        different, codes = np.unique(self.units, return_inverse=True)
        return [f"{Decimal(units).scaleb(-self.places):f}" for units in different.tolist()], codes

    def take(self, rows: Indices) -> Self:
        return type(self)(self.units[rows], self.places)

    def followed_by(self, other: Cells) -> Cells:
        return TextCells(*self.distinct()).followed_by(other)

    def plain(self) -> Plain:
        places = np.full(len(self), self.places, dtype=np.int8)
        return Plain(self.units.copy(), places, np.zeros(0, dtype=np.intp))
