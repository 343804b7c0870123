"""The exact arithmetic of a route against its rivals, for one criterion.

The worst case for the route raises its own edges and lowers all others, no further than 0. With
a slack ``s`` the route only has to stay within ``1 + s`` times a rival, so a rival's edges count
``1 + s`` times, and an edge that the two share still counts ``s`` times, at its lowest.

Under the rules of the road a route may use an edge more than once. The edge still has one cost, so
only its net uses count: the rival's, less the route's.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Protocol

from solver.core.arrays import np
from solver.core.errors import BeatenError
from solver.core.geometry import Indices
from solver.core.jit.runner import Integers, integer_type
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.uncertainty.costs import UncertainCosts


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
    route: Solution
    #: The weight of each of the route's own edges, in its order.
    on_route: list[int]
    limit: int

    @classmethod
    def as_written(cls, costs: UncertainCosts) -> Weights:
        """The costs themselves, with a limit that every solution is below."""
        return cls(costs, 1, 0, (), [], costs.most_cost + 1)

    @cached_property
    def own(self) -> dict[int, int]:
        """``on_route`` by edge."""
        return dict(zip(self.route, self.on_route, strict=True))

    def of(self, edge: int) -> int:
        weight = self.own.get(edge)
        return self.lowered(edge) if weight is None else weight

    def lowered(self, edge: int) -> int:
        weight = self.per_cost * self.costs.cost.units.item(edge)
        if self.per_uncertainty:
            weight -= self.per_uncertainty * self.costs.uncertainty.units.item(edge)
        return weight if weight > 0 else 0

    def of_many(self, edges: Indices, own: Sequence[int]) -> Integers:
        """For each of ``edges``, of which only those at the places ``own`` count as the route's."""
        cost, uncertainty = self.costs.cost, self.costs.uncertainty
        kind = integer_type(
            self.per_cost * (cost.most_units + 1)
            + (self.per_uncertainty + 1) * (uncertainty.most_units + 1)
            + max(self.on_route, default=0)
        )
        weights: Integers = self.per_cost * cost.units[edges].astype(kind, copy=False)
        if self.per_uncertainty:
            weights -= self.per_uncertainty * uncertainty.units[edges].astype(kind, copy=False)
            np.maximum(weights, 0, out=weights)
        weights[own] = [self.own[edge] for edge in edges[own].tolist()]
        return weights

    def total(self, edges: Iterable[int]) -> int:
        return sum(map(self.of, edges))


class CostComparison:
    """Measures rivals against ``route``, which may cost up to ``1 + slack`` times the best."""

    def __init__(self, costs: UncertainCosts, route: Solution, slack: Fraction = Fraction(0)):
        self.costs = costs
        self.route, self.slack = route, slack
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
        edges = zip(self._route_costs, self._route_uncertainties, strict=True)
        if extra:
            on_route = [whole * (q * c + p * u) + extra * max(0, q * c - p * u) for c, u in edges]
        else:
            on_route = [q * c + p * u for c, u in edges]
        limit = whole * (q * self.route_units + p * self._route_uncertainty)
        stretched = whole + extra
        return Weights(self.costs, stretched * q, stretched * p, self.route, on_route, limit)

    def objectives(self, rival: Solution) -> tuple[int, int]:
        """Unless an edge is used twice, each is a constant plus a term for each edge."""
        if self.costs.most_uses > 1 and self._has_repeats(rival):
            lead, rising, falling = self._terms(rival)
            return lead, rising + sum(u for _, u in falling)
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
            self._last = rival, self._root_of_lead(rival, *self._terms(rival))
        return self._last[1]

    def break_even_apart(self, rival: Solution, alike: Sequence[bool]) -> Level:
        """A lower bound on ``break_even``, as if each way of using an edge had its own error.

        ``alike`` says of each of the rival's edges whether the route uses it in the same way.
        """
        shared = [edge for edge, same in zip(rival, alike, strict=True) if same]
        own = [edge for edge, same in zip(rival, alike, strict=True) if not same]
        left = list((Counter(self.route) - Counter(shared)).elements())
        return self._root_of_lead(rival, *self._terms_of(own, left, shared))

    def _root_of_lead(
        self, rival: Solution, lead: int, slope: int, falling: list[tuple[int, int]]
    ) -> Level:
        """The rival's lead falls ever more slowly, as its costs reach 0."""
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
        return ((self._whole + self._extra) * self.costs.most_cost + 1) * self.costs.unit

    def loss(self, rival: Solution, level: Fraction) -> Fraction:
        """How much more than the rival the route costs in the worst case at ``level``."""
        lead, rising, falling = self._terms(rival)
        in_units = level / self.costs.unit
        fallen = sum(min(Fraction(c), in_units * u) for c, u in falling)
        return (in_units * rising + fallen - lead) / self.f1_scale

    def _terms(self, rival: Solution) -> tuple[int, int, list[tuple[int, int]]]:
        """The scaled f1, the uncertainty of the rising edges, and each falling edge's (c, u)."""
        if self._has_repeats(rival):
            return self._net_terms(rival)
        own = [edge for edge in rival if edge not in self._on_route]
        left = self._on_route.difference(rival)
        return self._terms_of(own, left, self._on_route - left if self._extra else ())

    def _terms_of(
        self, own: Iterable[int], left: Collection[int], shared: Iterable[int]
    ) -> tuple[int, int, list[tuple[int, int]]]:
        """From the edges that only the rival uses, those that only the route does, and the rest."""
        whole, extra = self._whole, self._extra
        falling = self._scaled(list(own), whole + extra)
        if extra:
            falling += self._scaled(list(shared), extra)
        f1 = sum(c for c, _ in falling) - whole * sum(self.costs.cost.units_of(left))
        return f1, whole * sum(self.costs.uncertainty.units_of(left)), falling

    def _net_terms(self, rival: Solution) -> tuple[int, int, list[tuple[int, int]]]:
        """An edge falls if it counts for more in the rival than in the route, and else it rises."""
        theirs, ours = Counter(rival), Counter(self.route)
        f1, rising, falling = 0, 0, []
        for edge in theirs.keys() | ours.keys():
            factor = (self._whole + self._extra) * theirs[edge] - self._whole * ours[edge]
            c, u = self.costs.cost.units.item(edge), self.costs.uncertainty.units.item(edge)
            f1 += factor * c
            if factor > 0:
                falling.append((factor * c, factor * u))
            else:
                rising -= factor * u
        return f1, rising, falling

    def _has_repeats(self, rival: Solution) -> bool:
        return len(self._on_route) < len(self.route) or len(set(rival)) < len(rival)

    def _scaled(self, edges: list[int], factor: int) -> list[tuple[int, int]]:
        pairs = zip(
            self.costs.cost.units_of(edges), self.costs.uncertainty.units_of(edges), strict=True
        )
        return list(pairs) if factor == 1 else [(factor * c, factor * u) for c, u in pairs]
