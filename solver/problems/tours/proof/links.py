"""The variables of the exact search."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.problems.tours.proof.cuts import Cut
from solver.problems.tours.weight_table import WeightTable


@dataclass(frozen=True)
class TourLinks:
    """One for each step from a node to another. In a symmetric graph, one serves both ways."""

    size: int
    symmetric: bool
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    weights: NDArray[Any]

    @classmethod
    def of(cls, table: WeightTable) -> "TourLinks":
        arcs = table.arcs
        tails, heads = arcs.tails[arcs.pair_starts], arcs.heads[arcs.pair_starts]
        weights = np.minimum.reduceat(table.of_edges[arcs.edges], arcs.pair_starts)
        links = cls(arcs.size, arcs.symmetric, tails, heads, weights)
        return links.take(tails < heads) if arcs.symmetric else links

    def __len__(self) -> int:
        return len(self.tails)

    def take(self, which: NDArray[Any]) -> "TourLinks":
        return TourLinks(
            self.size, self.symmetric, self.tails[which], self.heads[which], self.weights[which]
        )

    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.tails.tolist(), self.heads.tolist(), strict=True))

    def reach_every_node(self) -> bool:
        return len(np.union1d(self.tails, self.heads)) == self.size

    def along(self, order: list[int]) -> NDArray[np.bool_]:
        """Which links a tour uses."""
        following = np.empty(self.size, dtype=np.int32)
        following[order] = np.roll(order, -1)
        used: NDArray[np.bool_] = following[self.tails] == self.heads
        return used | (following[self.heads] == self.tails) if self.symmetric else used

    def within(self, cut: Cut) -> NDArray[np.intp]:
        """The links that count in the cut."""
        found = []
        for group in cut.groups:
            inside = np.zeros(self.size, dtype=bool)
            inside[list(group)] = True
            leaving = np.concatenate([self._leaving[node] for node in group])
            found.append(leaving[inside[self.heads[leaving]]])
        return np.concatenate(found)

    @cached_property
    def _leaving(self) -> list[NDArray[np.intp]]:
        by_tail = np.argsort(self.tails, kind="stable")
        return np.split(by_tail, self.tails[by_tail].searchsorted(np.arange(1, self.size)))
