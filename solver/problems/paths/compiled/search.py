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
from solver.core.graph import Graph
from solver.core.jit.compiler import call
from solver.core.memo import Memo
from solver.core.route import Solution
from solver.problems.paths import first_rival
from solver.problems.paths.adjacency import FlatArcs, nodes_along
from solver.problems.paths.compiled import kernels
from solver.problems.paths.compiled.detour import best_detour
from solver.problems.paths.compiled.landmarks import per_landmark, with_landmarks
from solver.problems.paths.compiled.layout import (
    BACKWARD,
    BEST,
    FORWARD,
    FOUND,
    IN_TREE,
    LAST_MARK,
    TREE_ARCS,
    WORK,
)
from solver.problems.paths.compiled.network import network_of
from solver.problems.paths.compiled.rounding import Bounds, bounds_of, narrowed
from solver.problems.paths.compiled.tree import grow
from solver.problems.paths.compiled.workspace import workspace_of
from solver.problems.paths.flat_tree import FlatTree
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts

T = TypeVar("T")

#: A corridor more than 1/this heavier than its lightest route costs more to find than it saves.
_NARROW = 4


class CompiledSearch:
    def __init__(
        self, graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
    ) -> None:
        self._graph = graph
        self._costs = costs
        self._pair = pair
        self._control = control
        self._network = network = network_of(graph, costs, control)
        self._columns = narrowed(graph, costs)
        space = workspace_of(graph, network, control)
        self._space, self._landmark_level = with_landmarks(
            graph, self._columns, network, space, pair[0], control
        )
        #: The (level, mark) of nested corridors, the narrowest last.
        self._corridors: list[tuple[Fraction, int]] = []
        self._as_written = Weights.as_written(costs)
        self._first_bounds = bounds_of(self._as_written, self._columns)
        #: How far the search on the true costs has been widened, and ``WORK`` while it is the last.
        self._widened, self._first_work = 0, -1

    def shortest(self) -> Solution | None:
        if not self._meet((), self._first_bounds, least_mark=0):
            return None
        return self._lightest(self._as_written, self._first_bounds)

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        route, bounds = comparison.route, self._first_bounds
        edges = np.array(route, dtype=np.int64)
        self._call(kernels.place_route, edges, self._columns.cost.units[edges] * bounds.per_cost)
        for width in first_rival.widths(comparison.route_units, len(route)):
            bound = min(bounds.scaled(comparison.route_units + width), bounds.limit)
            self._find_corridor(bound)
            self._widened, self._first_work = bound, self._space.state.item(WORK)
            if rival := self._best_detour(route, width):
                return rival
        return None

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        weights = comparison.weights(level)
        bounds = bounds_of(weights, self._columns)
        if not self._meet(comparison.route, bounds, self._least_mark(level, bounds)):
            return comparison.route
        if not self._worth_widening(self._space.state.item(BEST), bounds.limit):
            return self._lightest(weights, bounds) or comparison.route
        self._corridors.append((level, self._find_corridor(bounds.limit)))
        found = self._found() if bounds.exact else self._lightest(weights, bounds)
        return found or comparison.route

    def corridor(self, weights: Weights) -> set[int]:
        bounds = bounds_of(replace(weights, limit=weights.limit + 1), self._columns)
        self._meet(tuple(weights.on_route), bounds, least_mark=0)
        self._find_corridor(bounds.limit)
        return self._corridor_nodes()

    def _least_mark(self, level: Fraction, bounds: Bounds) -> int:
        """Of the narrowest corridor that is known to hold every winner at the level."""
        state, widened = self._space.state, self._widened
        if self._first_work == state.item(WORK) and bounds.per_least_cost:
            # No weight is far below its cost, so a winner is nearly shortest as it is.
            bound = bounds.limit // bounds.per_least_cost * self._first_bounds.per_cost
            bound = min(bound, self._first_bounds.limit)
            if bound <= widened:
                self._corridors.append((level, state.item(LAST_MARK)))
            elif self._worth_widening(widened, bound):
                self._corridors.append((level, self._find_corridor(bound)))
        while self._corridors and self._corridors[-1][0] < level:
            self._corridors.pop()
        return self._corridors[-1][1] if self._corridors else 0

    def _worth_widening(self, known: int, bound: int) -> bool:
        """Whether a corridor costs less to find than it saves. With landmarks it saves little."""
        return not len(self._space.landmarks) and _NARROW * (bound - known) <= bound

    def _meet(self, route: Solution, bounds: Bounds, least_mark: int) -> bool:
        """Whether a route is within the limit of the bounds."""
        space = self._space
        factor = per_landmark(bounds, self._landmark_level) if len(space.landmarks) else 0
        scalars = (bounds.per_cost, bounds.per_uncertainty, factor, bounds.limit, least_mark)
        call(self._control, kernels.begin, space, *self._pair, *scalars)
        edges, weights = np.array((route, bounds.on_route), dtype=np.int64)
        self._call(kernels.place_route, edges, weights)
        self._finish(kernels.advance, kernels.UNTIL_MET)
        return bool(space.state.item(BEST) <= bounds.limit)

    def _find_corridor(self, bound: int) -> int:
        """Grow the tree over it, and return its mark."""
        self._finish(kernels.advance, bound)
        self._finish(grow, bound)
        return int(self._space.state.item(LAST_MARK))

    def _lightest(self, weights: Weights, bounds: Bounds) -> Solution | None:
        """After the sides have met: the true winner, if there is one."""
        self._find_corridor(self._space.state.item(BEST))
        found = self._found()
        if bounds.exact:
            return found
        # The bounds cannot tell the routes of this corridor apart, but Python's integers can.
        self._find_corridor(min(bounds.limit, bounds.scaled(weights.total(found))))
        if self._space.state.item(TREE_ARCS) > len(found):
            return self._exact_tree(weights).edges_to(self._pair[1]) or None
        return found if weights.total(found) < weights.limit else None

    def _best_detour(self, route: Solution, width: int) -> Solution | None:
        cost, uncertainty = self._columns.cost, self._columns.uncertainty
        if cost.shift or uncertainty.shift:
            tree = self._exact_tree(self._as_written)
            tree.grow()
            entering, nodes = self._arcs(BACKWARD), nodes_along(self._graph, tree.root, route)
            return first_rival.best_detour(tree, entering, route, nodes, (), self._costs, width)
        fork, end = self._call(best_detour, uncertainty.packed, width)
        return None if fork < 0 else route[:fork] + self._found() + route[end:]

    def _exact_tree(self, weights: Weights) -> FlatTree:
        """Within the last corridor and the limit, and as far as the target."""
        arcs = self._arcs(FORWARD)
        by_arc = Memo[int, int](lambda arc: weights.of(arcs.edges[arc]))
        distance = defaultdict(int, dict.fromkeys(self._corridor_nodes(), weights.limit))
        tree = FlatTree(arcs, by_arc, distance, self._pair[0], self._control)
        tree.grow(self._pair[1])
        return tree

    def _arcs(self, side: int) -> FlatArcs:
        return FlatArcs(*(column[side].data for column in self._network[:3]))

    def _corridor_nodes(self) -> set[int]:
        return set(self._space.listed[1, : self._space.state.item(IN_TREE)].tolist())

    def _found(self) -> Solution:
        return tuple(self._space.found[: self._space.state.item(FOUND)][::-1].tolist())

    def _finish(self, kernel: Callable[..., bool], bound: int) -> None:
        resume = False
        while not self._call(kernel, bound, resume):
            self._control.check()
            resume = True

    def _call(self, kernel: Callable[..., T], *arguments: Any) -> T:
        return call(self._control, kernel, self._network, self._space, *arguments)
