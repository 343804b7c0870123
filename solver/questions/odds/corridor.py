"""The best route in each set of costs, searched for only where it can lie.

A route that beats the given one in any set also beats it in the worst case, where that one's edges
are at their highest and all others at their lowest. Of the arcs of such routes, only those that
some search has met are given costs. Nothing else is left out.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.core.control import Control
from solver.core.graph import Graph
from solver.problems.paths.subgraph.arc_list import ArcList, Indices, Integers
from solver.problems.paths.subgraph.arcs import Arcs
from solver.questions.odds.cost_sets import CostSets

#: The costs of one batch stay in the processor's cache.
COSTS_PER_BATCH = 2**16
#: How the number of nodes with costs grows when a search needs more.
_GROWTH = 1.15


class Batch(NamedTuple):
    """For each of ``sets``: the cost of the route under study, and the least cost."""

    sets: range
    own: Integers
    best: Integers
    #: The edges of the routes that beat it, each from its last to its first, and where each ends.
    edges: Indices
    ends: Indices


class Corridor:
    def __init__(
        self, graph: Graph, pair: tuple[int, int], route: Indices, sets: CostSets, control: Control
    ) -> None:
        self._route, self._sets, self._control = route, sets, control
        self._pair = pair
        # No route that costs this much can beat the one under study.
        self._limit = int(sets.highest[route].sum())
        arcs = self._within_reach(Arcs.usable(graph, pair))
        to_target = self._distances(arcs, sets.lowest, backward=True)
        outlook = self._distances(arcs, sets.usual, backward=False) + to_target
        # Nodes are numbered in the order in which searches usually meet them.
        nodes = np.unique(np.concatenate([pair, arcs.tails]))
        nodes = nodes[np.argsort(outlook[nodes], kind="stable")]
        arcs, self._ends = arcs.among(nodes, pair)
        self._arcs = ArcList(arcs.tails, arcs.heads, to_target[nodes], control)
        self._edges = arcs.edges
        self._nodes_priced = int(np.count_nonzero(outlook[nodes] <= sets.usual[route].sum()))

    def batches(self) -> Iterator[Batch]:
        """All sets in order. Where batches end has no effect on what is found."""
        first, count, done = self._arcs.first, self._sets.count, 0
        while done < count:
            edges = self._edges[: first[min(self._nodes_priced, len(first) - 1)]]
            size = max(1, COSTS_PER_BATCH // (len(edges) + len(self._route)))
            sets = range(done, min(count, done + size))
            own = self._sets.costs(sets, self._route).sum(axis=1)
            found = self._arcs.search(self._ends, self._sets.costs(sets, edges), own, count - done)
            if len(found.best) < len(sets):
                self._nodes_priced = int(self._nodes_priced * _GROWTH) + 8
            if sets := sets[: len(found.best)]:
                yield Batch(sets, own[: len(sets)], found.best, edges[found.taken], found.taken_by)
            done += len(sets)

    def _within_reach(self, arcs: Arcs) -> Arcs:
        worst = self._sets.lowest.copy()
        worst[self._route] = self._sets.highest[self._route]
        before = self._distances(arcs, worst, backward=False)
        arcs = arcs.where(before[arcs.tails] < self._limit)
        after = self._distances(arcs, worst, backward=True)
        through = before[arcs.tails] + worst[arcs.edges] + after[arcs.heads]
        return arcs.where(through < self._limit)

    def _distances(self, arcs: Arcs, cost: Integers, *, backward: bool) -> Integers:
        """From the source, or with ``backward`` to the target, up to the limit."""
        root, weights = self._pair[backward], cost[arcs.edges]
        return arcs.distances(root, weights, self._limit, self._control, backward=backward)
