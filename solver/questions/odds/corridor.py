"""The best route in each set of costs, searched for only where it can lie.

A route that beats the given one in any set also beats it in the worst case, where that one's edges
are at their highest and all others at their lowest. Of the arcs of such routes, only those that
the search meets are given costs. Nothing else is left out.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from solver.core.arrays import distinct
from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.jit.runner import Integers, integer_type
from solver.core.route import Solution
from solver.questions.odds.cost_sets import CostSets
from solver.search.arcs import BACKWARD, FORWARD, Arcs, Trip
from solver.search.enumeration import simple_routes
from solver.search.many_costs import RepeatedSearch
from solver.search.trees import arcs_within, distances, lightest_arcs

#: A batch holds about so many costs and distances, but its sets stay between these two counts.
_NUMBERS_PER_BATCH, _FEWEST_SETS, SETS_PER_BATCH = 2**24, 25, 2048
#: Ties can be countless, so they are listed for so many scenarios, and so many for each.
_SCENARIOS_WITH_TIES, _TIES_LISTED = 200, 20


class Batch(NamedTuple):
    """For each of ``sets``: the cost of the route under study, and the least cost."""

    sets: range
    own: Integers
    best: Integers
    #: The edges of the routes that beat it, each from its last to its first, and where each ends.
    edges: Indices
    ends: Indices


class Corridor:
    def __init__(self, trip: Trip, route: Solution, sets: CostSets, control: Control) -> None:
        self._route, self._sets, self._control = np.array(route), sets, control
        # No route that costs this much can tie with the one under study.
        self._limit = int(sets.highest[self._route].sum()) + 1
        worst, own = sets.lowest[trip.arcs.edges], trip.own_arcs(route)
        worst[own] = sets.highest[trip.arcs.edges[own]]
        may_win = arcs_within(trip, worst, self._limit, control)
        trip = trip.within(distinct(np.append(trip.arcs.heads[may_win], trip.source)), may_win)
        edges = trip.arcs.edges
        to_target = self._distances(trip, sets.lowest[edges], BACKWARD)
        usual = self._distances(trip, sets.usual[edges], FORWARD)
        outlook = usual + to_target
        # The vertices that most searches meet come first.
        order = np.argsort(outlook, kind="stable")
        self._trip = trip = trip.within(order)
        weights = sets.usual[trip.arcs.edges]
        self._search = RepeatedSearch(trip, to_target[order], usual[order], weights, control)
        likely = np.count_nonzero(outlook <= sets.usual[self._route].sum())
        #: About how many arcs one search takes.
        self.size = 1 + int(trip.arcs.first[FORWARD, likely])

    def batches(self) -> Iterator[Batch]:
        """All sets in order, in batches of even size."""
        count = self._sets.count
        most = min(SETS_PER_BATCH, max(_FEWEST_SETS, _NUMBERS_PER_BATCH // self._search.rows))
        size = math.ceil(count / math.ceil(count / most))
        for start in range(0, count, size):
            sets = range(start, min(count, start + size))
            own = self._sets.costs(sets, self._route).sum(axis=1)
            yield Batch(sets, own, *self._search.search(partial(self._sets.costs, sets), own))

    def tied_winners(self) -> Iterator[Solution]:
        """The shortest routes of each scenario, where it has several. A search finds only one."""
        trip, arcs, count = self._trip, self._trip.arcs, self._sets.count
        for number in range(0, count, -(-count // _SCENARIOS_WITH_TIES)):
            cost = self._sets.costs(range(number, number + 1), arcs.edges)[0]
            there, back = (self._distances(trip, cost, side) for side in (FORWARD, BACKWARD))
            on = np.flatnonzero(there[arcs.tails] + cost + back[arcs.heads] == there[trip.target])
            shortest = Arcs(arcs.vertices, arcs.tails[on], arcs.heads[on], arcs.edges[on])
            routes = simple_routes(trip._replace(arcs=shortest), self._control)
            if len(tied := list(islice(routes, _TIES_LISTED))) > 1:
                yield from tied

    def least_mean(self) -> Solution:
        """The route whose cost over all sets is least, and with it its mean loss."""
        edges, sets = self._trip.arcs.edges, self._sets
        limit = sets.count * self._limit
        totals: Integers = np.zeros(
            len(edges), dtype=integer_type(sets.count * int(sets.highest.max()))
        )
        for number in range(sets.count):
            self._control.check()
            totals += sets.costs(range(number, number + 1), edges)[0].astype(totals.dtype)
        return tuple(edges[lightest_arcs(self._trip, totals, limit, self._control)].tolist())

    def _distances(self, trip: Trip, weights: Integers, side: int) -> Integers:
        """From the source or to the target, and at most the limit."""
        root = trip.target if side == BACKWARD else trip.source
        return distances(trip.arcs, weights, root, self._limit, self._control, side=side)
