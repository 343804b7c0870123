"""The arithmetic of errors that the edges of a group share.

All edges of a group cost ``1 + t`` times as written, for one ``t`` from ``max(-1, -ρ)`` to ``ρ``.
So only a rival's balance in each group counts: its cost there less the route's. The worst case
lowers the groups with a positive balance, and raises the others.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from solver.core.errors import BeatenError
from solver.core.geometry import Indices
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.uncertainty.comparison import CostComparison
from solver.uncertainty.costs import UncertainCosts


class GroupComparison(CostComparison):
    """``groups`` has each edge's group. Those past the ``names`` are edges that err alone.

    Its ``weights`` are still those of errors edge by edge, which bound the shared ones.
    """

    def __init__(
        self,
        costs: UncertainCosts,
        route: Solution,
        slack: Fraction,
        groups: Indices,
        names: Sequence[str],
    ) -> None:
        super().__init__(costs, route, slack)
        self.groups, self._names = groups, names
        self._own = self._by_group(route)

    def objectives(self, rival: Solution) -> tuple[int, int]:
        balances = self._balances(rival).values()
        return sum(balances), sum(map(abs, balances))

    def break_even(self, rival: Solution) -> Level:
        f1, f2 = self.objectives(rival)
        if f1 < 0:
            raise BeatenError(rival)
        return Fraction(f1, f2) if f1 < f2 else math.inf

    def ceiling(self) -> Fraction:
        return Fraction(1)

    def loss(self, rival: Solution, level: Fraction) -> Fraction:
        f1, f2 = self.objectives(rival)
        ahead, behind = (f2 - f1) // 2, (f2 + f1) // 2
        return (ahead * (1 + level) - behind * max(1 - level, Fraction(0))) / self.f1_scale

    def shifts(self, rival: Solution) -> list[tuple[str, Fraction]]:
        """Each group's name and balance, the largest first. Lone edges are summed by sign."""
        merged: Counter[tuple[str, bool]] = Counter()
        for group, balance in self._balances(rival).items():
            merged[self._names[group] if group < len(self._names) else "", balance > 0] += balance
        by_size = sorted(merged.items(), key=lambda item: (-abs(item[1]), item[0]))
        return [(name, Fraction(units, self.f1_scale)) for (name, _), units in by_size if units]

    def _balances(self, rival: Solution) -> dict[int, int]:
        whole, extra = self._whole, self._extra
        theirs = self._by_group(rival)
        return {
            g: (whole + extra) * theirs[g] - whole * self._own[g] for g in {*theirs, *self._own}
        }

    def _by_group(self, edges: Solution) -> Counter[int]:
        totals: Counter[int] = Counter()
        for edge, units in zip(edges, self.costs.cost.units_of(edges), strict=True):
            totals[self.groups.item(edge)] += units
        return totals
