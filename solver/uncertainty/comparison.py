"""The exact arithmetic of a route against its rivals, for one criterion.

The worst case for the route raises its own edges and lowers all others, no further than 0. With
a slack ``s`` the route only has to stay within ``1 + s`` times a rival, so a rival's edges count
``1 + s`` times, and an edge that the two share still counts ``s`` times, at its lowest.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol

from solver.core.arrays import np
from solver.core.column import INT64_LIMIT
from solver.core.errors import BeatenError
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.uncertainty.costs import UncertainCosts

if TYPE_CHECKING:
    from numpy.typing import NDArray


class _HasCeiling(Protocol):
    def ceiling(self) -> Fraction: ...


def finite_level(comparison: _HasCeiling, level: Level) -> Fraction:
    """The level itself, or for an infinite one, a level at which the same rivals win."""
    return level if isinstance(level, Fraction) else comparison.ceiling()


@dataclass(frozen=True)
class Weights:
    """The worst case at one level, in integers. A solution lighter than ``limit`` beats the route.

    An edge off the route weighs ``max(0, per_cost·c - per_uncertainty·u)``, in its columns' units.
    """

    costs: UncertainCosts
    per_cost: int
    per_uncertainty: int
    #: The weights of the route's own edges, in the route's order.
    on_route: dict[int, int]
    limit: int

    @classmethod
    def as_written(cls, costs: UncertainCosts) -> Weights:
        """The costs themselves, with a limit that every solution is below."""
        return cls(costs, 1, 0, {}, costs.cost.total_units + 1)

    def of(self, edge: int) -> int:
        weight = self.on_route.get(edge)
        if weight is not None:
            return weight
        lowered = self.per_cost * self.costs.cost.units.item(edge)
        if self.per_uncertainty:
            lowered -= self.per_uncertainty * self.costs.uncertainty.units.item(edge)
        return lowered if lowered > 0 else 0

    def of_all(self) -> NDArray[Any]:
        """``of`` for every edge, in int64 where that is wide enough."""
        cost, uncertainty = self.costs.cost, self.costs.uncertainty
        widest = max(
            self.per_cost * (cost.most_units + 1),
            self.per_uncertainty * (uncertainty.most_units + 1),
            self.limit,
            *self.on_route.values(),
        )
        kind = np.int64 if widest < INT64_LIMIT else object
        weights: NDArray[Any] = self.per_cost * cost.units.astype(kind)
        if self.per_uncertainty:
            weights -= self.per_uncertainty * uncertainty.units.astype(kind)
            weights = np.maximum(weights, 0)
        weights[list(self.on_route)] = list(self.on_route.values())
        return weights

    def total(self, edges: Iterable[int]) -> int:
        return sum(map(self.of, edges))


class CostComparison:
    """Measures rivals against ``route``, which may cost up to ``1 + slack`` times the best."""

    def __init__(self, costs: UncertainCosts, route: Solution, slack: Fraction = Fraction(0)):
        self.costs = costs
        self.route = route
        self.cap = costs.cap
        # 1 + slack is (whole + extra) / whole.
        self._whole, self._extra = slack.denominator, slack.numerator
        self.f1_scale = costs.cost.scale * self._whole
        self.f2_scale = costs.uncertainty.scale * self._whole
        self._on_route = frozenset(route)
        self._route_costs = costs.cost.units_of(route)
        self._route_uncertainties = costs.uncertainty.units_of(route)
        self.route_units = sum(self._route_costs)
        self._route_uncertainty = sum(self._route_uncertainties)
        self._last: tuple[Solution | None, Level] = (None, math.inf)

    def own_line(self) -> tuple[Fraction, Fraction]:
        """The route's cost, and how fast its worst case rises with the level."""
        return (
            Fraction(self.route_units, self.costs.cost.scale),
            Fraction(self._route_uncertainty, self.costs.uncertainty.scale),
        )

    def weights(self, level: Fraction) -> Weights:
        in_units = level / self.costs.unit
        p, q = in_units.numerator, in_units.denominator
        whole, extra = self._whole, self._extra
        edges = zip(self.route, self._route_costs, self._route_uncertainties, strict=True)
        if extra:
            on_route = {
                edge: whole * (q * c + p * u) + extra * max(0, q * c - p * u)
                for edge, c, u in edges
            }
        else:
            on_route = {edge: q * c + p * u for edge, c, u in edges}
        limit = whole * (q * self.route_units + p * self._route_uncertainty)
        return Weights(self.costs, (whole + extra) * q, (whole + extra) * p, on_route, limit)

    def objectives(self, rival: Solution) -> tuple[int, int]:
        """Each is a constant plus a term for each edge, which NSGA-II's operators rely on."""
        cost, uncertainty = self.costs.cost.units.item, self.costs.uncertainty.units.item
        whole, stretched = self._whole, self._whole + self._extra
        shared = sum(map(uncertainty, self._on_route.intersection(rival)))
        return (
            stretched * sum(map(cost, rival)) - whole * self.route_units,
            stretched * sum(map(uncertainty, rival))
            + whole * (self._route_uncertainty - 2 * shared),
        )

    def break_even(self, rival: Solution) -> Level:
        # The search and the method both ask this of a new rival, one after the other.
        if rival is not self._last[0]:
            self._last = rival, self._root_of_lead(rival)
        return self._last[1]

    def _root_of_lead(self, rival: Solution) -> Level:
        """The rival's lead falls ever more slowly, as its costs reach 0."""
        lead, slope, falling = self._terms(rival)
        if lead < 0:
            raise BeatenError(rival)
        while True:
            speed = slope + sum(u for _, u in falling)
            if not speed:
                return math.inf
            # An edge that has reached 0 by the line's root has done so by the true root too.
            floored = [c for c, u in falling if c * speed <= lead * u]
            if not floored:
                unit = self.costs.unit
                return Fraction(lead * unit.numerator, speed * unit.denominator)
            falling = [(c, u) for c, u in falling if c * speed > lead * u]
            lead -= sum(floored)

    def draws_level(self, rival: Solution) -> Level:
        """The level from which the rival can cost no more than the route.

        That is its ``break_even``, unless it can at best tie, with all its costs at their lowest.
        """
        level = self.break_even(rival)
        if level < math.inf:
            return level
        lead, _, falling = self._terms(rival)
        if lead > sum(c for c, u in falling if u):
            return math.inf
        floors = (Fraction(c, u) for c, u in falling if u)
        return max(floors, default=Fraction(0)) * self.costs.unit

    def ceiling(self) -> Fraction:
        # In units, a lead starts at most at this height and falls at least 1 for each 1 of level.
        return ((self._whole + self._extra) * self.costs.cost.total_units + 1) * self.costs.unit

    def loss(self, rival: Solution, level: Fraction) -> Fraction:
        """How much more than the rival the route costs in the worst case at ``level``."""
        lead, rising, falling = self._terms(rival)
        in_units = level / self.costs.unit
        fallen = sum(min(Fraction(c), in_units * u) for c, u in falling)
        return (in_units * rising + fallen - lead) / self.f1_scale

    def _terms(self, rival: Solution) -> tuple[int, int, list[tuple[int, int]]]:
        """The scaled f1, the uncertainty of the rising edges, and each falling edge's (c, u)."""
        cost, uncertainty = self.costs.cost, self.costs.uncertainty
        whole, extra = self._whole, self._extra
        own = [edge for edge in rival if edge not in self._on_route]
        left = self._on_route.difference(rival)
        falling = self._scaled(own, whole + extra)
        if extra:
            falling += self._scaled(list(self._on_route - left), extra)
        f1 = sum(c for c, _ in falling) - whole * sum(cost.units_of(left))
        return f1, whole * sum(uncertainty.units_of(left)), falling

    def _scaled(self, edges: list[int], factor: int) -> list[tuple[int, int]]:
        pairs = zip(
            self.costs.cost.units_of(edges), self.costs.uncertainty.units_of(edges), strict=True
        )
        return list(pairs) if factor == 1 else [(factor * c, factor * u) for c, u in pairs]
