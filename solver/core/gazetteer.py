"""The addresses and named places of a map, which need not lie on its roads."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from solver.core.arrays import np


class Gazetteer(NamedTuple):
    names: Sequence[str]
    #: A (longitude, latitude) row for each name.
    points: NDArray[np.float64]
