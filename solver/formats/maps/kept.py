"""What a graph keeps of a map, so that another column costs no second reading."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Self

import numpy as np
from numpy.typing import NDArray

from solver.formats.cells import Cells, Indices, Plain
from solver.formats.source.content import Source


def without_content(source: Source) -> Source:
    """The source lets go of the file's bytes, and goes on giving its name to messages."""
    source.raw = b""
    vars(source).pop("data", None)
    return source


@dataclass(frozen=True)
class FixedCells(Cells):
    """Cell ``i`` is ``units[i] / 10**places``."""

    units: NDArray[np.int64]
    places: int

    def __len__(self) -> int:
        return len(self.units)

    def distinct(self) -> tuple[list[str], Indices]:
        different, codes = np.unique(self.units, return_inverse=True)
        return [f"{Decimal(units).scaleb(-self.places):f}" for units in different.tolist()], codes

    def take(self, rows: Indices) -> Self:
        return type(self)(self.units[rows], self.places)

    def followed_by(self, other: Self) -> Self:
        return type(self)(np.concatenate([self.units, other.units]), self.places)

    def plain(self) -> Plain:
        places = np.full(len(self), self.places, dtype=np.int8)
        return Plain(self.units.copy(), places, np.zeros(0, dtype=np.intp))
