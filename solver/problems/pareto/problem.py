"""A Pareto-optimal route and the rivals that could come to dominate it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from solver.core.control import Control
from solver.core.route import Solution, nodes_along
from solver.methods.incumbent import Incumbent
from solver.methods.problem import Problem
from solver.problems.pareto.comparison import DominanceComparison
from solver.problems.pareto.search import CriteriaSearch
from solver.problems.request import Request
from solver.search.enumeration import simple_routes
from solver.search.labels import TooManyLabelsError

if TYPE_CHECKING:
    from random import Random

    from solver.methods.operators import Operators
    from solver.methods.params import Nsga2Params

#: As shares of the level at which the route's worst case doubles its cost.
_PROBES = tuple(Fraction(4) ** power for power in range(-2, 3))


class Setting:
    """What all the routes between one source and one target share."""

    def __init__(self, request: Request, control: Control) -> None:
        assert request.pair is not None
        self.graph, self.pair, self.control = request.graph, request.pair, control
        self.criteria = [
            request.errors.costs(self.graph, criterion)
            for criterion in range(len(self.graph.costs))
        ]
        self.search = CriteriaSearch(self.graph, self.criteria, self.pair, control)


class CriteriaProblem(Problem[DominanceComparison]):
    """``rivals`` are those known without a search."""

    def __init__(self, setting: Setting, route: Solution, rivals: Sequence[Solution]) -> None:
        super().__init__(setting.graph, DominanceComparison(setting.criteria, route))
        self._setting = setting
        self.rivals = rivals
        #: Up to this level, no rival is left to find.
        self._safe = Fraction(0)

    def cheapest(self, level: Fraction) -> Solution:
        """A rival whose ``break_even`` is below ``level``, or else the route."""
        below = self.comparison.just_below(level)
        try:
            for probe in (*self._probes(level), below):
                if rival := self._setting.search.dominator(self.comparison, probe):
                    return rival
                self._safe = probe
        except TooManyLabelsError as limit:
            self.warnings += (f"{limit} The margin is only an upper bound.",)
            raise
        return self.comparison.route

    def _probes(self, level: Fraction) -> list[Fraction]:
        """Lower levels to try first: a search far above the margin covers most of the graph."""
        lines = [part.own_line() for part in self.comparison.parts]
        doubling = min((cost / slope for cost, slope in lines if cost and slope), default=0)
        levels = (doubling * share for share in _PROBES)
        return [probe for probe in levels if self._safe < probe <= level / 2]

    def first_rival(self) -> Solution | None:
        best = Incumbent(self)
        for rival in self.rivals:
            best.offer(rival)
        return best.rival

    def solutions(self) -> Iterator[Solution]:
        return simple_routes(self._setting.search.trip, self._setting.control)

    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        from solver.problems.paths.genetic import path_operators

        pair, control = self._setting.pair, self._setting.control
        return path_operators(self.graph, pair, self.comparison.parts[0], params, rng, control)

    def nodes_of(self, solution: Solution) -> Sequence[int]:
        return nodes_along(self.graph, self._setting.pair[0], solution)
