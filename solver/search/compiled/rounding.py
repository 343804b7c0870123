"""Weights that fit an int64: the true ones where possible, and else lower bounds on them.

A search on lower bounds decides nothing. It finds the few edges that a winner could use, and
Python's integers then settle the matter among those.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.core.column import Column
from solver.core.jit.runner import ROOM
from solver.search.arcs import Arcs
from solver.uncertainty.comparison import Weights
from solver.uncertainty.costs import UncertainCosts

#: A column's total keeps this many bits, which leaves the rest for a level's multiplier.
_COLUMN_BITS = 44
_STEEPNESS_BITS = 17


@dataclass(frozen=True, eq=False)
class Narrowed:
    """A column's units with ``shift`` bits rounded off."""

    units: NDArray[np.int64]
    shift: int
    least: int
    most: int

    @cached_property
    def packed(self) -> NDArray[np.int64]:
        """The units as kernels take them: only one, where all are the same."""
        return np.require(
            self.units[:1] if self.least == self.most else self.units, None, ("C", "W")
        )


class NarrowedCosts(NamedTuple):
    """The costs rounded down, and the uncertainties up."""

    cost: Narrowed
    uncertainty: Narrowed
    #: The greatest uncertainty over a positive cost, rounded up, in ``_STEEPNESS_BITS`` places.
    steepness: int


class LowerWeights(NamedTuple):
    """``Weights`` times ``above / below``, rounded down, for the narrowed columns."""

    per_cost: int
    per_uncertainty: int
    #: No edge weighs less than its cost times this.
    per_least_cost: int
    on_route: list[int]
    #: Every solution that beats the route weighs at most this.
    limit: int
    above: int = 1
    below: int = 1
    exact: bool = True

    def scaled(self, weight: int) -> int:
        """What no solution of this true weight exceeds here."""
        return weight * self.above // self.below


def narrowed(arcs: Arcs, costs: UncertainCosts) -> NarrowedCosts:
    def build() -> NarrowedCosts:
        cost = _narrowed(arcs, costs.cost, up=False)
        uncertainty = _narrowed(arcs, costs.uncertainty, up=True)
        above, below = uncertainty.units, cost.units
        if uncertainty.least == uncertainty.most:
            least = below.min(where=below > 0, initial=cost.most, keepdims=True)
            above, below = above[:1], least
        ratios = (-above << _STEEPNESS_BITS) // np.maximum(below, 1)
        return NarrowedCosts(cost, uncertainty, -int(ratios.min(where=below > 0, initial=0)))

    return arcs.derived(("narrowed", costs), build)


def _narrowed(arcs: Arcs, column: Column, *, up: bool) -> Narrowed:
    shift = max(0, column.total_units.bit_length() - _COLUMN_BITS)
    up = up and shift > 0

    def build() -> Narrowed:
        units = column.units
        if shift:
            units = -(-units >> shift) if up else units >> shift
        units = units.astype(np.int64, copy=False)
        least, most = (int(units.min()), int(units.max())) if len(units) else (0, 0)
        return Narrowed(units, shift, least, most)

    return arcs.derived(("narrowed", column, up), build)


def lower_weights(weights: Weights, columns: NarrowedCosts) -> LowerWeights:
    """The weights as they are if they fit, and else scaled down until they do.

    Costs are then rounded down and what lowers them up, so that no arc weighs more than its true
    weight at that scale. Every true winner is therefore still within the limit.
    """
    cost, uncertainty, steepness = columns

    def least(per_cost: int, per_uncertainty: int) -> int:
        return max(0, per_cost + (-per_uncertainty * steepness >> _STEEPNESS_BITS))

    on_route = weights.on_route
    per_cost = weights.per_cost << cost.shift
    per_uncertainty = weights.per_uncertainty << uncertainty.shift
    limit = weights.limit - 1
    widest = (
        weights.limit
        + max(on_route, default=0)
        + per_cost * (cost.most + 1)
        + per_uncertainty * (uncertainty.most + 1)
    )
    if widest <= ROOM and not cost.shift and not (uncertainty.shift and per_uncertainty):
        return LowerWeights(
            per_cost, per_uncertainty, least(per_cost, per_uncertainty), on_route, limit
        )
    above = ROOM * per_cost // widest
    lowering = -(-per_uncertainty * above // per_cost)
    return LowerWeights(
        above,
        lowering,
        least(above, lowering),
        [weight * above // per_cost for weight in on_route],
        limit * above // per_cost,
        above,
        per_cost,
        exact=False,
    )
