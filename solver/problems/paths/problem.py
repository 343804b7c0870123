"""A shortest route and its rivals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.route import Solution, nodes_along
from solver.methods.problem import Problem, SearchStoppedError
from solver.problems.paths.endpoints import no_route
from solver.problems.paths.given import GivenPath
from solver.problems.request import Request
from solver.search.between import RouteSearch
from solver.search.enumeration import simple_routes
from solver.uncertainty.comparison import CostComparison

if TYPE_CHECKING:
    from random import Random

    from solver.methods.operators import Operators
    from solver.methods.params import Nsga2Params


class PathProblem(Problem[CostComparison]):
    def __init__(self, request: Request, control: Control) -> None:
        assert request.pair is not None
        graph, self._pair = request.graph, request.pair
        costs = request.errors.costs(graph)
        given = () if request.route is None else GivenPath(graph, request.route).cheapest
        self._control = control
        self.search = RouteSearch(graph, costs, self._pair, control)
        shortest = self.search.shortest()
        if not shortest:
            raise no_route(graph, self._pair)
        super().__init__(graph, request.errors.comparison(graph, given or shortest, request.slack))
        self._first_rival: Solution | None = shortest
        if shortest == self.comparison.route:
            self._first_rival = self.search.first_rival(self.comparison)

    def cheapest(self, level: Fraction) -> Solution:
        return last_of(self.search.winners(self.comparison, level)) or self.comparison.route

    def winner(self, level: Fraction) -> Solution:
        return next(self.search.winners(self.comparison, level), self.comparison.route)

    def first_rival(self) -> Solution | None:
        return self._first_rival

    def solutions(self) -> Iterator[Solution]:
        return simple_routes(self.search.legal.trip, self._control)

    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        from solver.problems.paths.genetic import path_operators

        return path_operators(self.graph, self._pair, self.comparison, params, rng, self._control)

    def nodes_of(self, solution: Solution) -> Sequence[int]:
        return nodes_along(self.graph, self._pair[0], solution)


def last_of(winners: Iterator[Solution]) -> Solution | None:
    """The worst of ever worse rivals. A stop hands on the one that had been found."""
    found = None
    try:
        for rival in winners:
            found = rival
    except StoppedError:
        if found is None:
            raise
        raise SearchStoppedError(found) from None
    return found
