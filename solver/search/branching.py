"""The worst case for a route, where several arcs share one error.

That is so for the edges of a group, and for the arcs of an edge that routes use in different ways.
No single set of costs is then the worst. This is a branch and bound on whether each shared error
is at its highest or its lowest. Until one is decided, its arcs err alone: high where the route
takes them, and low elsewhere. That can only help a rival, so the lightest route bounds the loss
from above. If that rival truly gains less, an error on which it gains too much is decided next.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import TypeAlias

from solver.core.arrays import np
from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.jit.runner import Integers, integer_type
from solver.core.route import Solution
from solver.search.arcs import Trip
from solver.search.trees import lightest_arcs
from solver.uncertainty.comparison import CostComparison

#: For each group whose error is decided, whether it is at its highest.
Decided: TypeAlias = Mapping[int, bool]


class SharedWorstCase:
    """The weights of a trip's arcs at one level. Without ``groups``, each edge is a group."""

    def __init__(
        self,
        trip: Trip,
        comparison: CostComparison,
        level: Fraction,
        groups: Indices | None = None,
    ) -> None:
        costs, route = comparison.costs, comparison.route
        self._whole, self._extra = comparison.slack.denominator, comparison.slack.numerator
        p, q = (level / costs.unit).as_integer_ratio()
        most = q * (costs.most_cost + 1) + (p + 1) * (costs.most_uncertainty + 1)
        kind = integer_type((self._whole + self._extra) * most)
        # The route's edges follow those of the arcs, so that one set of arrays prices both.
        edges = np.concatenate([trip.arcs.edges, route])
        cost = q * costs.cost.units[edges].astype(kind)
        spread = p * costs.uncertainty.units[edges].astype(kind)
        self._high, self._low = cost + spread, np.maximum(cost - spread, 0)
        self._group = edges if groups is None else groups[edges]
        self._route = np.arange(len(trip.arcs), len(edges))
        self._is_own = np.zeros(len(edges), dtype=bool)
        self._is_own[trip.own_arcs(route)] = self._is_own[self._route] = True
        self.groups_of_route = set(self._group[self._route].tolist())

    def weights(self, decided: Decided) -> tuple[Integers, int]:
        """The weight of each arc, and the limit that a rival must stay below to win."""
        own, extra = self._prices(decided, slice(None))
        size = len(own) - len(self._route)
        return (own + extra)[:size], int(own[size:].sum())

    def gains(self, arcs: Sequence[int], decided: Decided) -> Counter[int]:
        """For each group, what the rival gains on the route there, under ``weights``."""
        both = np.concatenate([arcs, self._route]).astype(np.intp)
        own, extra = self._prices(decided, both)
        own[: len(arcs)] = -(own + extra)[: len(arcs)]
        gains: Counter[int] = Counter()
        for group, gain in zip(self._group[both].tolist(), own.tolist(), strict=True):
            gains[group] += gain
        return gains

    def true_gains(self, arcs: Sequence[int]) -> dict[int, int]:
        """The same, with each error at whichever end helps the rival more."""
        groups = self.groups_of_route.union(self._group[arcs].tolist())
        high, low = (self.gains(arcs, dict.fromkeys(groups, end)) for end in (True, False))
        return {group: max(high[group], low[group]) for group in high}

    def _prices(self, decided: Decided, which: Indices | slice) -> tuple[Integers, Integers]:
        """What an arc costs in the route's place, and what the slack adds to that in a rival."""
        group, high, low = self._group[which], self._high[which], self._low[which]
        raised = np.isin(group, [each for each, is_high in decided.items() if is_high])
        open_and_own = self._is_own[which] & ~np.isin(group, list(decided))
        return (
            self._whole * np.where(raised | open_and_own, high, low),
            self._extra * np.where(raised, high, low),
        )


def winners(
    trip: Trip, case: SharedWorstCase, control: Control, guess: Decided | None = None
) -> Iterator[Solution]:
    """Rivals that win, each by more than the one before, up to the worst.

    ``most`` is the greatest true gain so far. Any rival that gains more does so in one of the
    waiting branches, each of which is filed under its parent's bound. So the search ends when no
    bound is above ``most``.

    ``guess`` is tried after the first search. A good one spares most of the branching.
    """
    most, order = 0, count()
    waiting: list[tuple[int, int, Decided]] = [(-1, -1, {})]
    while waiting and -waiting[0][0] > most:
        decided = heapq.heappop(waiting)[2]
        if not (arcs := lightest_arcs(trip, *case.weights(decided), control)):
            continue
        true = case.true_gains(arcs)
        if sum(true.values()) > most:
            most = sum(true.values())
            yield tuple(trip.arcs.edges[arcs].tolist())
        gains = case.gains(arcs, decided)
        if (bound := sum(gains.values())) > most:
            # Decide the group on which the bound flatters this rival most.
            group = max(gains, key=lambda each: gains[each] - true[each])
            branches = [{**decided, group: end} for end in (True, False)]
            for branch in [guess, *branches] if guess and not decided else branches:
                heapq.heappush(waiting, (-bound, next(order), branch))
