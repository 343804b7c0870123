"""The searches of one query, compiled.

A rival that beats the route at some level beats it at every higher one. So the corridor of routes
that win at one level holds all that matter below it, and later searches stay inside it.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from solver.core.control import Control
from solver.core.jit.compiler import call
from solver.core.memo import Memo
from solver.core.route import Solution
from solver.search import plain
from solver.search.arcs import FORWARD, Trip
from solver.search.compiled import kernels
from solver.search.compiled.corridor import best_detour, grow
from solver.search.compiled.landmarks import per_landmark, with_landmarks
from solver.search.compiled.rounding import LowerWeights, lower_weights, narrowed
from solver.search.compiled.workspace import priced, workspace_of
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts

T = TypeVar("T")

#: A corridor more than 1/this heavier than its lightest route costs more to find than it saves.
_NARROW = 4


class CompiledSearch:
    """The twin of ``PlainSearch``.

    An answer takes two steps. ``_meet`` finds the least weight by searching from both ends, and
    ``_find_corridor`` then finds the routes up to some weight, with their ties broken as in Python.
    """

    def __init__(self, trip: Trip, costs: UncertainCosts, control: Control) -> None:
        self._trip, self._control = trip, control
        self._columns = narrowed(trip.arcs, costs)
        self._network = network = priced(trip.arcs, self._columns)
        space = workspace_of(trip.arcs, network, control)
        self._space, self._landmark_level = with_landmarks(
            trip.arcs, self._columns, network, space, control
        )
        self._state = space.state[0]
        #: The (level, mark) of nested corridors, the narrowest last.
        self._corridors: list[tuple[Fraction, int]] = []
        self._as_written = Weights.as_written(costs)
        self._first_bounds = lower_weights(self._as_written, self._columns)
        #: How far the search on the true costs has been widened, and the work done by then.
        self._widened, self._first_work = 0, -1

    def shortest(self) -> Solution | None:
        if not self._meet((), self._first_bounds, least_mark=0):
            return None
        return self._lightest(self._as_written, self._first_bounds)

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        route, bounds = comparison.route, self._first_bounds
        edges = np.array(route, dtype=np.int64)
        self._call(kernels.place_route, edges, self._columns.cost.units[edges] * bounds.per_cost)
        for width in plain.widths(comparison.route_units, len(route)):
            bound = min(bounds.scaled(comparison.route_units + width), bounds.limit)
            self._find_corridor(bound)
            self._widened, self._first_work = bound, self._read("work")
            if rival := self._best_detour(comparison, width):
                return rival
        return None

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        weights = comparison.weights(level)
        bounds = lower_weights(weights, self._columns)
        if not self._meet(comparison.route, bounds, self._least_mark(level, bounds)):
            return comparison.route
        if not self._worth_widening(self._read("best"), bounds.limit):
            return self._lightest(weights, bounds) or comparison.route
        self._corridors.append((level, self._find_corridor(bounds.limit)))
        found = self._found() if bounds.exact else self._lightest(weights, bounds)
        return found or comparison.route

    def corridor(self, weights: Weights) -> set[int]:
        bounds = lower_weights(replace(weights, limit=weights.limit + 1), self._columns)
        self._meet(weights.route, bounds, least_mark=0)
        self._find_corridor(bounds.limit)
        return self._corridor_vertices()

    def _least_mark(self, level: Fraction, bounds: LowerWeights) -> int:
        """The mark of the narrowest corridor that is known to hold every winner at the level."""
        widened = self._widened
        if self._first_work == self._read("work") and bounds.per_least_cost:
            # No weight is far below its cost, so a winner is nearly shortest as it is.
            bound = bounds.limit // bounds.per_least_cost * self._first_bounds.per_cost
            bound = min(bound, self._first_bounds.limit)
            if bound <= widened:
                self._corridors.append((level, self._read("last_mark")))
            elif self._worth_widening(widened, bound):
                self._corridors.append((level, self._find_corridor(bound)))
        while self._corridors and self._corridors[-1][0] < level:
            self._corridors.pop()
        return self._corridors[-1][1] if self._corridors else 0

    def _worth_widening(self, known: int, bound: int) -> bool:
        """Whether a corridor costs less to find than it saves. With landmarks it saves little."""
        return not len(self._space.landmarks) and _NARROW * (bound - known) <= bound

    def _meet(self, route: Solution, bounds: LowerWeights, least_mark: int) -> bool:
        """Search until the two sides meet, and say whether any route is within the limit."""
        space = self._space
        factor = per_landmark(bounds, self._landmark_level) if len(space.landmarks) else 0
        scalars = (bounds.per_cost, bounds.per_uncertainty, factor, bounds.limit, least_mark)
        call(self._control, kernels.begin, space, *self._trip[1:], *scalars)
        edges, weights = np.array((route, bounds.on_route), dtype=np.int64)
        self._call(kernels.place_route, edges, weights)
        self._finish(kernels.advance, kernels.UNTIL_MET)
        return self._read("best") <= bounds.limit

    def _find_corridor(self, bound: int) -> int:
        """Grow the tree over all routes up to this weight, and return that corridor's mark."""
        self._finish(kernels.advance, bound)
        self._finish(grow, bound)
        return self._read("last_mark")

    def _lightest(self, weights: Weights, bounds: LowerWeights) -> Solution | None:
        """After the sides have met: the true winner, if there is one."""
        self._find_corridor(self._read("best"))
        found = self._found()
        if bounds.exact:
            return found
        # The bounds cannot tell the routes of this corridor apart, but Python's integers can.
        self._find_corridor(min(bounds.limit, bounds.scaled(weights.total(found))))
        if self._read("tree_arcs") == len(found) and weights.total(found) < weights.limit:
            return found
        return self._exact_tree(weights).edges_to(self._trip.target) or None

    def _best_detour(self, comparison: CostComparison, width: int) -> Solution | None:
        route, cost, uncertainty = comparison.route, self._columns.cost, self._columns.uncertainty
        if cost.shift or uncertainty.shift:
            tree = self._exact_tree(self._as_written)
            tree.grow()
            return plain.best_detour(tree, self._trip, comparison, width)
        fork, end = self._call(best_detour, uncertainty.packed, width)
        return None if fork < 0 else route[:fork] + self._found() + route[end:]

    def _exact_tree(self, weights: Weights) -> plain.FlatTree:
        """Search the last corridor again in Python's integers, as far as the target."""
        arcs, own = self._trip.arcs.views[FORWARD], set(self._trip.own_arcs(weights.route))
        by_arc = Memo[int, int](
            lambda arc: (weights.of if arc in own else weights.lowered)(arcs.edge[arc])
        )
        distance = defaultdict(int, dict.fromkeys(self._corridor_vertices(), weights.limit))
        tree = plain.FlatTree(arcs, by_arc, distance, self._trip.source, self._control)
        tree.grow(self._trip.target)
        return tree

    def _corridor_vertices(self) -> set[int]:
        return set(self._space.listed[1, : self._read("in_tree")].tolist())

    def _read(self, field: str) -> int:
        return int(self._state[field])

    def _found(self) -> Solution:
        return tuple(self._space.found[: self._read("found")][::-1].tolist())

    def _finish(self, kernel: Callable[..., bool], bound: int) -> None:
        """Call a kernel until it is done. Between calls, the run can be stopped."""
        resume = False
        while not self._call(kernel, bound, resume):
            self._control.check()
            resume = True

    def _call(self, kernel: Callable[..., T], *arguments: Any) -> T:
        return call(self._control, kernel, self._network, self._space, *arguments)
