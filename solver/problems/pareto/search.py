"""The two things that labels are set for: the Pareto-optimal routes, and a dominating rival."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.problems.pareto.comparison import DominanceComparison
from solver.problems.pareto.labels import Area, Criterion, Outlook, undominated
from solver.problems.pareto.two_criteria import two_criteria_dominator
from solver.problems.paths.adjacency import adjacency
from solver.problems.paths.search import search_between
from solver.problems.paths.subgraph.arcs import Arcs
from solver.uncertainty.comparison import Weights
from solver.uncertainty.costs import UncertainCosts

#: How finely two criteria's leads are compared. That only chooses among rivals.
_STEPS_IN_A_LEVEL = 2**20


class CriteriaSearch:
    def __init__(
        self,
        graph: Graph,
        criteria: Sequence[UncertainCosts],
        pair: tuple[int, int],
        control: Control,
    ) -> None:
        self._graph = graph
        self._criteria = criteria
        self._pair = pair
        self._control = control
        self._searches = [search_between(graph, costs, pair, control) for costs in criteria]

    def shortest_in_each(self) -> list[Solution]:
        """Empty where there is no route."""
        return [route for search in self._searches if (route := search.shortest())]

    def pareto_routes(self, among: Sequence[Sequence[int]] | None = None) -> Iterator[Solution]:
        """One for each trade-off, by rising first cost. ``among`` has each step's edges to use."""
        area = self._whole if among is None else self._chain(among)
        criteria = [
            Criterion(costs.cost.as_list.__getitem__, costs.cost.total_units)
            for costs in self._criteria
        ]
        return (route for _, route in undominated(area, criteria, tuple, self._control))

    def dominator(self, comparison: DominanceComparison, level: Fraction) -> Solution | None:
        """A rival that dominates in the worst case at ``level``, if any does.

        It prefers one that wins by much even in the criterion where it wins by the least, which
        makes Newton's steps long.
        """
        weights = [part.weights(level) for part in comparison.parts]
        searches = zip(self._searches, weights, strict=True)
        nodes = set.intersection(*(search.corridor(own) for search, own in searches))
        # Each lead counts as a share of how fast the route's own weight rises with the level.
        speeds = [
            Fraction(part.own_line()[1] or 1) * own.per_cost * part.f1_scale
            for part, own in zip(comparison.parts, weights, strict=True)
        ]
        if len(weights) == 2:
            units = [max(1, int(speed * level) // _STEPS_IN_A_LEVEL) for speed in speeds]
            arcs, ends = self._arcs.among(np.sort(list(nodes)), self._pair)
            return two_criteria_dominator(arcs, ends, weights, units, self._control)
        common = math.lcm(*(speed.numerator for speed in speeds))
        criteria = [
            _stretched(own, int(common / speed)) for own, speed in zip(weights, speeds, strict=True)
        ]
        area = self._whole.within(nodes)
        outlook, rival = next(undominated(area, criteria, _worst_first, self._control))
        return rival if any(outlook) else None

    @cached_property
    def _arcs(self) -> Arcs:
        return Arcs.usable(self._graph, self._pair)

    @property
    def _whole(self) -> Area:
        graph = self._graph
        return Area(adjacency(graph), adjacency(graph, backward=True), graph.ends_only, *self._pair)

    @staticmethod
    def _chain(choices: Sequence[Sequence[int]]) -> Area:
        leaving, entering = defaultdict(list), defaultdict(list)
        for step, edges in enumerate(choices):
            leaving[step] = [(step + 1, edge) for edge in edges]
            entering[step + 1] = [(step, edge) for edge in edges]
        return Area(leaving, entering, (), 0, len(choices))


def _stretched(weights: Weights, factor: int) -> Criterion:
    return Criterion(lambda edge: factor * weights.of(edge), factor * weights.limit)


def _worst_first(outlook: Outlook) -> tuple[Any, ...]:
    return sorted(outlook, reverse=True), *outlook
