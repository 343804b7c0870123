"""The arithmetic of errors that the edges of a group share, and the search for their worst case.

All edges of a group cost ``1 + t`` times as written, for one ``t`` from ``max(-1, -ρ)`` to ``ρ``.
So only a rival's balance in each group counts: its cost there less the route's. The worst case
lowers the groups with a positive balance, and raises the others.
"""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING, TypeAlias

from solver.core.errors import BeatenError
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.uncertainty.comparison import CostComparison
from solver.uncertainty.costs import UncertainCosts

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    import numpy as np
    from numpy.typing import NDArray

#: Gives the lightest route for a weight of each edge.
Lightest: TypeAlias = Callable[[Callable[[int], int]], Solution]


class GroupComparison(CostComparison):
    """``groups`` has each edge's group. Those past the ``names`` are edges that err alone.

    Its ``weights`` are still those of errors edge by edge, which bound the shared ones.
    """

    def __init__(
        self,
        costs: UncertainCosts,
        route: Solution,
        slack: Fraction,
        groups: NDArray[np.int32],
        names: Sequence[str],
    ) -> None:
        super().__init__(costs, route, slack)
        self._slack, self._group, self._names = slack, groups.item, names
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

    def winners(self, level: Fraction, lightest: Lightest) -> Iterator[Solution]:
        """Rivals that win at ``level``, each by more than the one before, up to the worst.

        This is a branch and bound on whether each group rises or falls. A group that is not yet
        decided errs edge by edge, which bounds the loss from above.
        """
        p, q = level.as_integer_ratio()
        low, high = max(q - p, 0), q + p
        most, order = 0, count()
        waiting: list[tuple[int, int, dict[int, int]]] = [(-1, -1, {})]
        while waiting and -waiting[0][0] > most:
            decided = heapq.heappop(waiting)[2]
            rival = lightest(self._relaxed(decided, low, high))
            true = {g: -b * (low if b > 0 else high) for g, b in self._balances(rival).items()}
            if sum(true.values()) > most:
                most = sum(true.values())
                yield rival
            gains = self._gains(rival, decided, low, high)
            if (bound := sum(gains.values())) > most:
                group = max(gains, key=lambda g: gains[g] - true[g])
                for factor in (high, low):
                    heapq.heappush(waiting, (-bound, next(order), decided | {group: factor}))

    def _relaxed(self, decided: Mapping[int, int], low: int, high: int) -> Callable[[int], int]:
        """The weights under which the lightest route has the largest ``_gains``."""
        cost, group = self.costs.cost.units.item, self._group
        whole, extra = self._slack.denominator, self._slack.numerator
        on_route = frozenset(self.route)

        def weight(edge: int) -> int:
            theirs = decided.get(group(edge), low)
            own = decided.get(group(edge), high) if edge in on_route else theirs
            return int((whole * own + extra * theirs) * cost(edge))

        return weight

    def _gains(
        self, rival: Solution, decided: Mapping[int, int], low: int, high: int
    ) -> Counter[int]:
        """For each group, what the rival gains on the route there in the relaxed worst case."""
        whole, weight = self._slack.denominator, self._relaxed(decided, low, high)
        gains = Counter({g: whole * decided.get(g, high) * own for g, own in self._own.items()})
        for edge in rival:
            gains[self._group(edge)] -= weight(edge)
        return gains

    def _balances(self, rival: Solution) -> dict[int, int]:
        whole, extra = self._slack.denominator, self._slack.numerator
        theirs = self._by_group(rival)
        return {
            g: (whole + extra) * theirs[g] - whole * self._own[g] for g in {*theirs, *self._own}
        }

    def _by_group(self, edges: Solution) -> Counter[int]:
        totals: Counter[int] = Counter()
        for edge, units in zip(edges, self.costs.cost.units_of(edges), strict=True):
            totals[self._group(edge)] += units
        return totals
