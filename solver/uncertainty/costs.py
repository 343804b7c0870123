"""How uncertain each cost is, and the cap that follows from it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from solver.core.arrays import np
from solver.core.column import Column
from solver.core.numbers import Level


@dataclass(frozen=True, eq=False)
class UncertainCosts:
    """At level ρ, an edge of cost c and uncertainty u costs from max(0, c - ρ·u) to c + ρ·u."""

    cost: Column
    uncertainty: Column
    #: How often one route may use an edge.
    most_uses: int = 1

    @property
    def most_cost(self) -> int:
        """What no route's units add up to more than."""
        return self.most_uses * self.cost.total_units

    @property
    def most_uncertainty(self) -> int:
        return self.most_uses * self.uncertainty.total_units

    @cached_property
    def unit(self) -> Fraction:
        """The level at which one unit of uncertainty moves a cost by one of its own units."""
        return Fraction(self.uncertainty.scale, self.cost.scale)

    @cached_property
    def first_floor(self) -> Level:
        """The least level at which a positive cost can fall to 0."""
        cost, uncertainty = self.cost.units, self.uncertainty.units
        falling = (cost > 0) & (uncertainty > 0)
        if not falling.any():
            return math.inf
        if self.uncertainty is self.cost:
            return Fraction(1)
        if self.uncertainty.least_units == self.uncertainty.most_units:
            least = cost.min(where=falling, initial=self.cost.most_units)
            return Fraction(int(least), self.uncertainty.most_units) * self.unit
        above, below = 1, 0
        for c, u in zip(cost[falling].tolist(), uncertainty[falling].tolist(), strict=True):
            if c * below < above * u:
                above, below = c, u
        return Fraction(above, below) * self.unit

    @cached_property
    def cap(self) -> Level:
        """The least cost over uncertainty among the edges that are uncertain at all."""
        if np.any((self.cost.units == 0) & (self.uncertainty.units > 0)):
            return Fraction(0)
        return self.first_floor
