"""A shortest route and its rivals, where the edges of a group share one error."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

from solver.core.control import Control
from solver.core.events import StageStarted
from solver.core.route import Solution
from solver.methods import newton
from solver.methods.operators import Operators
from solver.methods.params import Nsga2Params
from solver.methods.problem import Problem
from solver.problems.paths.problem import PathProblem, last_of
from solver.problems.request import Request
from solver.search.branching import SharedWorstCase, winners
from solver.uncertainty.groups import GroupComparison
from solver.uncertainty.models import RELATIVE, Grouped


class GroupedProblem(Problem[GroupComparison]):
    """The same route under errors edge by edge gives a first rival, a bound, and the corridors."""

    def __init__(self, request: Request, model: Grouped, control: Control) -> None:
        self._control = control
        # First, so that a missing column is refused before any search.
        model.draws_taken(request.graph)
        self._alone = PathProblem(replace(request, errors=RELATIVE), control)
        route = self._alone.comparison.route
        super().__init__(request.graph, model.comparison(request.graph, route, request.slack))
        self.independent_margin = None
        self._first_rival = self._alone.first_rival()
        is_beaten = self._first_rival and self.comparison.objectives(self._first_rival)[0] < 0
        if request.methods and not is_beaten:
            alone = newton.run(self._alone, control.muted())
            self.independent_margin = alone.margin if alone.exact else None
            self._first_rival = alone.rival.edges if alone.rival else None

    def cheapest(self, level: Fraction) -> Solution:
        self._control.emit(StageStarted("Searching the ways in which the groups can err"))
        # A rival that wins with shared errors also wins where each edge errs alone.
        trip = self._alone.search.corridor(self.comparison.weights(level))
        case = SharedWorstCase(trip, self.comparison, level, self.comparison.groups)
        return last_of(winners(trip, case, self._control)) or self.comparison.route

    def first_rival(self) -> Solution | None:
        return self._first_rival

    def solutions(self) -> Iterator[Solution]:
        return self._alone.solutions()

    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        return self._alone.operators(params, rng)

    def nodes_of(self, solution: Solution) -> Sequence[int]:
        return self._alone.nodes_of(solution)
