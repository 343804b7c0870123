"""The searches of one query on a big graph.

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
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.problems.paths.compiled import kernels
from solver.problems.paths.compiled.detour import best_detour
from solver.problems.paths.compiled.network import network_of
from solver.problems.paths.compiled.rounding import Bounds, bounds_of, narrowed
from solver.problems.paths.compiled.workspace import BEST, TOUCHED, workspace_of
from solver.problems.paths.dijkstra import grow_tree
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts

T = TypeVar("T")

#: A corridor more than 1/this heavier than its lightest route costs more to find than it saves.
_NARROW = 4


class CompiledSearch:
    def __init__(
        self, graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
    ) -> None:
        self._costs = costs
        self._pair = pair
        self._control = control
        self._network = network_of(graph, costs, control)
        self._cost, self._uncertainty = narrowed(graph, costs)
        self._space = workspace_of(graph, self._network, control)
        #: The (level, mark) of nested corridors, the narrowest last.
        self._corridors: list[tuple[Level, int]] = []
        #: Whether the workspace holds a search on the true costs that can still be widened.
        self._resumable = False

    def shortest(self) -> Solution | None:
        weights = Weights.as_written(self._costs)
        bounds = bounds_of(weights, self._cost, self._uncertainty)
        found = self._meet((), bounds, least_mark=0)
        self._resumable = bounds.exact
        if found and not bounds.exact:
            return self._settle(found, weights, bounds, widened=False)
        return found or None

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        edges = np.fromiter(comparison.route, np.int64)
        self._call(kernels.place_route, edges, self._cost.units[edges])
        uncertainty = self._uncertainty
        uniform = uncertainty.least == uncertainty.most
        columns = self._cost.units, uncertainty.units[:1] if uniform else uncertainty.units
        rival = self._call(best_detour, *(np.require(units, None, ("C", "W")) for units in columns))
        if not len(rival):
            return None
        found = tuple(rival.tolist())
        if self._resumable:
            self._widen_first_search(comparison, comparison.break_even(found))
        return found

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        while self._corridors and self._corridors[-1][0] < level:
            self._corridors.pop()
        weights = comparison.weights(level)
        bounds = bounds_of(weights, self._cost, self._uncertainty)
        found = self._meet(
            comparison.route, bounds, self._corridors[-1][1] if self._corridors else 0
        )
        if not found:
            return comparison.route
        narrow = _NARROW * (bounds.limit - self._space.state.item(BEST)) <= bounds.limit
        if narrow:
            self._add_corridor(level, bounds.limit)
        if not bounds.exact:
            found = self._settle(found, weights, bounds, widened=narrow) or comparison.route
        return found

    def corridor(self, weights: Weights) -> set[int] | None:
        with_ties = replace(weights, limit=weights.limit + 1)
        bounds = bounds_of(with_ties, self._cost, self._uncertainty)
        self._meet(tuple(weights.on_route), bounds, least_mark=0)
        self._advance(bounds.limit)
        touched = self._space.touched[: self._space.state[TOUCHED]]
        return set(touched[self._space.distance[touched].sum(axis=1) <= bounds.limit].tolist())

    def _meet(self, route: Solution, bounds: Bounds, least_mark: int) -> Solution:
        """The lightest route under the bounds, if one is within their limit."""
        scalars = (bounds.per_cost, bounds.per_uncertainty, bounds.limit, least_mark)
        call(self._control, kernels.begin, self._space, *self._pair, *scalars)
        edges, weights = (np.fromiter(row, np.int64) for row in (route, bounds.on_route))
        self._call(kernels.place_route, edges, weights)
        self._advance(kernels.UNTIL_MET)
        return tuple(self._call(kernels.lightest_route).tolist())

    def _widen_first_search(self, comparison: CostComparison, level: Level) -> None:
        """Spare a whole search where the level is small beside every positive cost.

        Each weight is then at least ``1 - level / first_floor`` times its cost, so a winner at
        that level is nearly shortest as it is.
        """
        floor = self._costs.first_floor
        if isinstance(level, Fraction) and isinstance(floor, Fraction) and 0 < level < floor:
            cost, slope = comparison.own_line()
            reach = (cost + level * slope) / (1 - level / floor)
            if _NARROW * (reach - cost) <= cost:
                self._add_corridor(level, int(reach * self._costs.cost.scale))

    def _add_corridor(self, level: Fraction, bound: int) -> None:
        self._advance(bound)
        mark = call(self._control, kernels.mark_corridor, self._space, bound)
        self._corridors.append((level, mark))

    def _settle(
        self, found: Solution, weights: Weights, bounds: Bounds, *, widened: bool
    ) -> Solution | None:
        """The true winner, if any, among the routes that the bounds cannot tell from ``found``."""
        bound = min(bounds.limit, bounds.scaled(weights.total(found)))
        if not widened:
            self._advance(bound)
        arcs = self._call(kernels.corridor_arcs, bound)
        if len(arcs) > len(found):
            leaving = defaultdict(list)
            for tail, head, edge in arcs:
                leaving[tail].append((head, edge))
            source, target = self._pair
            found = grow_tree(leaving, weights.of, source, self._control, goal=target).edges_to(
                target
            )
        return found if weights.total(found) < weights.limit else None

    def _advance(self, bound: int) -> None:
        while not self._call(kernels.advance, bound):
            self._control.check()

    def _call(self, kernel: Callable[..., T], *arguments: Any) -> T:
        return call(self._control, kernel, self._network, self._space, *arguments)
