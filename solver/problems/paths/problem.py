"""A shortest route and its rivals."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Route, Solution
from solver.methods.problem import Problem
from solver.problems.paths.adjacency import nodes_along
from solver.problems.paths.endpoints import no_route, path_choices
from solver.problems.paths.enumeration import simple_routes
from solver.problems.paths.search import search_between
from solver.problems.request import Request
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
        given = () if request.route is None else given_path(graph, request.route)
        self._control = control
        self._search = search_between(graph, costs, self._pair, control)
        shortest = self._search.shortest()
        if shortest is None:
            raise no_route(graph, self._pair)
        super().__init__(graph, request.errors.comparison(graph, given or shortest, request.slack))
        self._first_rival: Solution | None = shortest
        if shortest == self.comparison.route:
            self._first_rival = self._search.first_rival(self.comparison)

    def cheapest(self, level: Fraction) -> Solution:
        return self._search.cheapest(self.comparison, level)

    def corridor(self, level: Fraction) -> set[int]:
        """The nodes of the route and of all that can tie with it at ``level``, and maybe more."""
        return self._search.corridor(self.comparison.weights(level))

    def first_rival(self) -> Solution | None:
        return self._first_rival

    def solutions(self) -> Iterator[Solution]:
        return simple_routes(self.graph, *self._pair, self._control)

    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        from solver.problems.paths.genetic import path_operators

        return path_operators(self.graph, self._pair, self.comparison, params, rng, self._control)

    def nodes_of(self, solution: Solution) -> Sequence[int]:
        return nodes_along(self.graph, self._pair[0], solution)


def given_path(graph: Graph, route: Route | Sequence[Hashable]) -> Solution:
    """The caller's own route. Between two nodes it means the cheapest edge."""
    return tuple(min(edges, key=graph.costs[0].units.item) for edges in path_choices(graph, route))
