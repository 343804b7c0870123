"""The addresses and named places of a map, which need not lie on its roads."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from solver.core.arrays import np


class Gazetteer(NamedTuple):
    """The best known come first. A name may repeat, and a place may have several."""

    #: An address is its street and then its number.
    names: Sequence[str]
    #: A (longitude, latitude) row for each name.
    points: NDArray[np.float64]
    #: What each is, in a word or two: ``station``, ``library``, ``address``.
    kinds: Sequence[str]
