"""The two things that labels are set for: the Pareto-optimal routes, and a dominating rival."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.problems.pareto.comparison import DominanceComparison
from solver.search.arcs import Trip
from solver.search.between import RouteSearch
from solver.search.branching import Decided, SharedWorstCase
from solver.search.labels import Criterion, Outlook, undominated
from solver.search.two_labels import dominating_arcs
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
        self._criteria, self._control = criteria, control
        self._searches = [RouteSearch(graph, costs, pair, control) for costs in criteria]
        self.trip = self._searches[0].legal.trip

    def shortest_in_each(self) -> list[Solution]:
        """Empty where there is no route."""
        return [route for search in self._searches if (route := search.shortest())]

    def pareto_routes(self, among: Trip | None = None) -> Iterator[Solution]:
        """One for each trade-off, by rising first cost: of all routes, or of those ``among``."""
        trip = among or self.trip.ending_there()
        edges = trip.arcs.edges
        criteria = [Criterion(costs.cost.units[edges], costs.most_cost) for costs in self._criteria]
        for _, arcs in undominated(trip, criteria, tuple, self._control):
            yield tuple(edges[arcs].tolist())

    def dominator(self, comparison: DominanceComparison, level: Fraction) -> Solution | None:
        """A rival that dominates in the worst case at ``level``, if any does.

        It prefers one that wins by much even in the criterion where it wins by the least, which
        makes Newton's steps long. Where it seems to win only because it uses an edge in another way
        than the route, that edge is decided as in ``branching``, in all criteria at once.
        """
        weights = [part.weights(level) for part in comparison.parts]
        searches = zip(self._searches, weights, strict=True)
        vertices = set.intersection(*(search.legal.corridor(own) for search, own in searches))
        trip = self.trip.within(vertices)
        cases = [SharedWorstCase(trip, part, level) for part in comparison.parts]
        # Each lead counts as a share of how fast the route's own weight rises with the level.
        speeds = [
            Fraction(part.own_line()[1] or 1) * own.per_cost * part.f1_scale
            for part, own in zip(comparison.parts, weights, strict=True)
        ]
        waiting: list[Decided] = [{}]
        while waiting:
            decided = waiting.pop()
            criteria = [Criterion(*case.weights(decided)) for case in cases]
            if not (arcs := self._dominating(trip, criteria, speeds, level)):
                continue
            true = [case.true_gains(arcs) for case in cases]
            totals = [sum(gains.values()) for gains in true]
            if min(totals) >= 0 and any(totals):
                return tuple(trip.arcs.edges[arcs].tolist())
            edge = next(
                edge
                for case, truly in zip(cases, true, strict=True)
                for edge, gain in case.gains(arcs, decided).items()
                if gain > truly[edge]
            )
            waiting += [{**decided, edge: is_high} for is_high in (False, True)]
        return None

    def _dominating(
        self, trip: Trip, criteria: list[Criterion], speeds: list[Fraction], level: Fraction
    ) -> list[int]:
        if len(criteria) == 2:
            units = [max(1, int(speed * level) // _STEPS_IN_A_LEVEL) for speed in speeds]
            return dominating_arcs(trip, criteria, units, self._control)
        common = math.lcm(*(speed.numerator for speed in speeds))
        stretched = [
            Criterion(weights.astype(object) * (factor := int(common / speed)), limit * factor)
            for (weights, limit), speed in zip(criteria, speeds, strict=True)
        ]
        outlook, arcs = next(undominated(trip, stretched, _worst_first, self._control))
        return arcs if any(outlook) else []


def _worst_first(outlook: Outlook) -> tuple[Any, ...]:
    return sorted(outlook, reverse=True), *outlook
