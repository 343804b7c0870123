"""The two things that labels are set for: the Pareto-optimal routes, and a dominating rival."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.problems.pareto.comparison import DominanceComparison
from solver.problems.pareto.labels import Area, Criterion, Outlook, undominated
from solver.problems.paths.adjacency import adjacency
from solver.problems.paths.search import search_between
from solver.uncertainty.comparison import Weights
from solver.uncertainty.costs import UncertainCosts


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
        area = self._area(None) if among is None else self._chain(among)
        criteria = [Criterion(w.of, w.limit) for w in map(Weights.as_written, self._criteria)]
        return (route for _, route in undominated(area, criteria, tuple, self._control))

    def dominator(self, comparison: DominanceComparison, level: Fraction) -> Solution | None:
        """The rival that dominates most evenly in the worst case at ``level``, if any does.

        Evenly means by the most in the criterion where it wins by the least, which makes Newton's
        steps long.
        """
        weights = [part.weights(level) for part in comparison.parts]
        corridors = [
            corridor
            for search, own in zip(self._searches, weights, strict=True)
            if (corridor := search.corridor(own)) is not None
        ]
        area = self._area(set.intersection(*corridors) if corridors else None)
        # Each lead as a share of how fast the route's own weight rises with the level.
        speeds = [
            (part.own_line()[1] or 1) * own.per_cost * part.f1_scale
            for part, own in zip(comparison.parts, weights, strict=True)
        ]
        common = math.lcm(*(speed.numerator for speed in speeds))
        criteria = [
            _stretched(own, int(common / Fraction(speed)))
            for own, speed in zip(weights, speeds, strict=True)
        ]
        outlook, rival = next(undominated(area, criteria, _worst_first, self._control))
        return rival if any(outlook) else None

    def _area(self, nodes: set[int] | None) -> Area:
        graph = self._graph
        whole = adjacency(graph), adjacency(graph, backward=True)
        if nodes is None:
            return Area(*whole, graph.ends_only, *self._pair)
        leaving, entering = (
            {node: [arc for arc in arcs[node] if arc[0] in nodes] for node in nodes}
            for arcs in whole
        )
        return Area(leaving, entering, graph.ends_only, *self._pair)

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
