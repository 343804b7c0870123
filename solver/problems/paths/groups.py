"""A shortest route and its rivals, where the edges of a group share one error."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.events import StageStarted
from solver.core.memo import Memo
from solver.core.route import Solution
from solver.methods import newton
from solver.methods.operators import Operators
from solver.methods.params import Nsga2Params
from solver.methods.problem import Problem, SearchStoppedError
from solver.problems.paths.adjacency import flat_arcs
from solver.problems.paths.dijkstra import grow_tree
from solver.problems.paths.problem import PathProblem
from solver.problems.request import Request
from solver.uncertainty.groups import GroupComparison, Lightest
from solver.uncertainty.models import RELATIVE, Grouped


class GroupedProblem(Problem[GroupComparison]):
    """The same route under errors edge by edge gives a first rival, a bound, and the corridors."""

    def __init__(self, request: Request, model: Grouped, control: Control) -> None:
        assert request.pair is not None
        self._pair, self._control = request.pair, control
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
        found = None
        try:
            for rival in self.comparison.winners(level, self._lightest_in_corridor(level)):
                found = rival
        except StoppedError:
            if found is None:
                raise
            raise SearchStoppedError(found) from None
        return found or self.comparison.route

    def first_rival(self) -> Solution | None:
        return self._first_rival

    def solutions(self) -> Iterator[Solution]:
        return self._alone.solutions()

    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        return self._alone.operators(params, rng)

    def nodes_of(self, solution: Solution) -> Sequence[int]:
        return self._alone.nodes_of(solution)

    def _lightest_in_corridor(self, level: Fraction) -> Lightest:
        """A rival that wins with shared errors also wins where each edge errs alone."""
        nodes, whole = self._alone.corridor(level), flat_arcs(self.graph)
        arcs = Memo[int, list[tuple[int, int]]](
            lambda at: [arc for arc in whole[at] if arc[0] in nodes]
        )
        source, target = self._pair

        def lightest(weight: Callable[[int], int]) -> Solution:
            self._control.check()
            zones = self.graph.ends_only
            tree = grow_tree(arcs, weight, source, self._control, ends_only=zones, goal=target)
            return tree.edges_to(target)

        return lightest
