"""A shortest route and its rivals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from solver.control import Control
from solver.paths.adjacency import nodes_along
from solver.paths.endpoints import no_route, path_choices
from solver.paths.enumeration import simple_routes
from solver.paths.search import search_between
from solver.problem import Problem, Solution
from solver.request import Request
from solver.tolerances import Tolerances
from solver.uncertainty import uncertain_costs
from solver.yardstick import CostYardstick

if TYPE_CHECKING:
    from random import Random

    from solver.methods.nsga2.operators import Operators
    from solver.methods.nsga2.params import Nsga2Params


class PathProblem(Problem[CostYardstick]):
    def __init__(self, request: Request, control: Control) -> None:
        assert request.pair is not None
        graph, self._pair = request.graph, request.pair
        costs = uncertain_costs(graph, request.errors)
        choices = [] if request.route is None else path_choices(graph, request.route)
        given = tuple(min(edges, key=costs.cost.units.item) for edges in choices)
        self._control = control
        self._search = search_between(graph, costs, self._pair, control)
        shortest = self._search.shortest()
        if shortest is None:
            raise no_route(graph, self._pair)
        super().__init__(graph, CostYardstick(costs, given or shortest, request.slack))
        self._first_rival: Solution | None = shortest
        if shortest == self.yardstick.route:
            self._first_rival = self._search.first_rival(self.yardstick)

    def cheapest(self, level: Fraction) -> Solution:
        return self._search.cheapest(self.yardstick, level)

    def first_rival(self) -> Solution | None:
        return self._first_rival

    def solutions(self) -> Iterator[Solution]:
        return simple_routes(self.graph, *self._pair, self._control)

    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        from solver.paths.genetic import path_operators

        return path_operators(self.graph, self._pair, self.yardstick, params, rng, self._control)

    def nodes_of(self, solution: Solution) -> Sequence[int]:
        return nodes_along(self.graph, self._pair[0], solution)

    def tolerances(self) -> Tolerances:
        from solver.paths.tolerances import edge_tolerances

        return edge_tolerances(self.graph, self._pair, self.yardstick.route, self._control)


def pose(request: Request, control: Control) -> PathProblem:
    return PathProblem(request, control)
