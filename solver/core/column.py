"""One exact number, or one text, for each edge."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from solver.core.arrays import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

INT64_LIMIT = 2**63


@dataclass(frozen=True, eq=False)
class Column:
    """Edge ``i`` has the value ``units[i] / scale``, which is never negative.

    ``units`` holds int64, or Python integers where one of them is too wide for that.
    """

    name: str
    units: NDArray[Any]
    scale: int = 1
    #: What the values count, such as ``s`` or ``km``. It is empty unless the source says so.
    unit: str = ""

    @classmethod
    def of_units(cls, name: str, units: Sequence[int], scale: int = 1) -> Column:
        fits = max(units, default=0) < INT64_LIMIT
        return cls(name, np.array(units, dtype=np.int64 if fits else object), scale)

    @classmethod
    def of_fractions(cls, name: str, values: Sequence[Fraction]) -> Column:
        scale = math.lcm(*{value.denominator for value in values})
        units = [value.numerator * (scale // value.denominator) for value in values]
        return cls.of_units(name, units, scale)

    @classmethod
    def of_ones(cls, name: str, edge_count: int) -> Column:
        """All ones, in no memory."""
        return cls(name, np.broadcast_to(np.int64(1), edge_count))

    def __getitem__(self, edge: int) -> Fraction:
        return Fraction(self.units.item(edge), self.scale)

    def units_of(self, edges: Iterable[int]) -> list[int]:
        """Python integers, whose sums cannot overflow."""
        return cast(list[int], self.units[np.fromiter(edges, np.intp)].tolist())

    def total(self, edges: Iterable[int]) -> Fraction:
        return Fraction(sum(self.units_of(edges)), self.scale)

    @cached_property
    def as_list(self) -> list[int]:
        """All units, for Python loops that read them again and again."""
        return list(self.units.tolist())

    @cached_property
    def least_units(self) -> int:
        return int(self.units.min()) if len(self.units) else 0

    @cached_property
    def most_units(self) -> int:
        return int(self.units.max()) if len(self.units) else 0

    @cached_property
    def total_units(self) -> int:
        if self.most_units * len(self.units) < INT64_LIMIT:
            return int(self.units.sum())
        return sum(self.units.tolist())


@dataclass(frozen=True, eq=False)
class TextColumn:
    """Edge ``i`` has the text ``texts[codes[i]]``. The texts differ, and an empty cell is ""."""

    name: str
    codes: NDArray[np.int32]
    texts: Sequence[str]

    @classmethod
    def of_texts(cls, name: str, cells: Iterable[str]) -> TextColumn:
        known: dict[str, int] = {}
        codes = [known.setdefault(cell, len(known)) for cell in cells]
        return cls(name, np.array(codes, dtype=np.int32), tuple(known))

    def __getitem__(self, edge: int) -> str:
        return self.texts[self.codes.item(edge)]

    def texts_of(self, edges: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.texts.__getitem__, self.codes[np.fromiter(edges, np.intp)].tolist()))
