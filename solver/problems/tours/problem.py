"""An optimal tour and its rivals."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING

from solver.core.control import Control
from solver.core.errors import BeatenError, StoppedError
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.core.text import decimal_text
from solver.methods.incumbent import Incumbent
from solver.methods.params import Nsga2Params
from solver.methods.problem import Problem, SearchStoppedError
from solver.problems.request import Request
from solver.problems.tours.backend import Backend
from solver.problems.tours.heuristic_newton import HeuristicNewton
from solver.problems.tours.local_search import thorough_kicks
from solver.problems.tours.moves import or_opt
from solver.problems.tours.optimum import polished
from solver.problems.tours.symmetry import mirror_warning
from solver.problems.tours.weight_table import WeightTable
from solver.uncertainty.comparison import CostComparison

if TYPE_CHECKING:
    from solver.methods.operators import Operators

MAX_RESTARTS = 5
#: A run that is stopped before it has a rival takes this long to find one.
_GRACE_SECONDS = 0.25
_MOST_FIRST_MOVES = 200


@dataclass
class TourRun:
    """What stays the same when the run starts over on a cheaper tour."""

    request: Request
    control: Control
    costs: WeightTable
    backend: Backend

    @cached_property
    def grace(self) -> Control:
        return Control(time_limit=_GRACE_SECONDS)


class TourProblem(Problem[CostComparison]):
    """``best`` is the best tour known, and ``abandoned`` the routes that it has replaced."""

    def __init__(
        self, run: TourRun, route: Solution, best: Solution, abandoned: tuple[Solution, ...] = ()
    ) -> None:
        comparison = CostComparison(run.costs.weights.costs, route, run.request.slack)
        super().__init__(run.request.graph, comparison)
        self._run, self._arcs, self._control = run, run.costs.arcs, run.control
        self.best, self._abandoned = best, abandoned
        self._cost = run.costs.weights.total(route)
        self.proved = False
        #: From the search about an earlier tour.
        self.known_rivals: tuple[Solution | None, ...] = ()
        self.unavailable = run.backend.unavailable
        self.warnings = (
            *run.backend.warnings,
            *mirror_warning(self.graph),
            *self._restart_warning(),
        )

    def cheapest(self, level: Fraction) -> Solution:
        search, route = self._run.backend.search, self.comparison.route
        assert search is not None
        outcome = search.lightest(self.comparison.weights(level), route)
        if outcome.proved:
            return outcome.tour or route
        if outcome.tour and self._admits(outcome.tour):
            raise SearchStoppedError(outcome.tour)
        raise StoppedError("The search for a rival was stopped.")

    def first_rival(self) -> Solution | None:
        return self._first_rival

    def near_rivals(self) -> Iterator[Solution]:
        """The best tour, and what small moves make of it."""
        yield self.best
        yield from self._small_moves(Random(0))

    def solutions(self) -> Iterator[Solution]:
        assert self._run.backend.tours is not None
        return iter(self._run.backend.tours)

    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        from solver.problems.tours.genetic import TourOperators

        guided = params.variant == "guided"
        return TourOperators(
            self._run.costs, self.comparison, self._admits, guided, rng, self._control
        )

    def nodes_of(self, solution: Solution) -> Sequence[int]:
        return self._arcs.nodes_of(solution)

    def with_route(self, route: Solution) -> TourProblem:
        """The cheaper tour is polished first, so that few others are left to turn up."""
        best = polished(self._run.costs, route, self._control) or route
        problem = TourProblem(self._run, best, best, (*self._abandoned, self.comparison.route))
        problem.cost_bound = self.cost_bound
        return problem

    @cached_property
    def _first_rival(self) -> Solution | None:
        best = Incumbent(self)
        control = self._run.grace if self._control.should_stop() else self._control
        try:
            for tour in (self.best, *self._abandoned, *self.known_rivals):
                best.offer(tour)
            for rival in self._likely_rivals(lambda: best.margin, control):
                if self._admits(rival):
                    best.offer(rival)
                if best.rival and control.should_stop():
                    break
        except BeatenError as beaten:
            if self._run.request.route is None:
                raise
            return beaten.rival
        return best.rival

    def _likely_rivals(self, margin: Callable[[], Level], control: Control) -> Iterator[Solution]:
        """Small moves give a first margin at once, and local search from there lowers it."""
        size, rng = self._arcs.size, Random(0)
        if size < 3:
            return
        yield from self._small_moves(rng)
        descent = HeuristicNewton(self._arcs, self.comparison, rng, control)
        yield from descent.rivals(self.best, size // 2 + thorough_kicks(size), margin)

    def _small_moves(self, rng: Random) -> Iterator[Solution]:
        costs, order = self._run.costs, self._arcs.order_of(self.best)
        moves = range(min(len(order), _MOST_FIRST_MOVES))
        return filter(None, (costs.tour(or_opt(order, costs, rng)) for _ in moves))

    def _admits(self, tour: Solution) -> bool:
        """A cheaper tour than our own starts the run over, or is left out if too many have."""
        if self.proved or self._run.request.route is not None:
            return True
        if sum(self.graph.costs[0].units_of(tour)) >= self._cost:
            return True
        if len(self._abandoned) < MAX_RESTARTS:
            raise BeatenError(tour)
        return False

    def _restart_warning(self) -> list[str]:
        if not self._abandoned:
            return []
        first, last = (
            decimal_text(self.graph.costs[0].total(tour))
            for tour in (self._abandoned[0], self.best)
        )
        if len(self._abandoned) < MAX_RESTARTS:
            return [
                f"A cheaper tour turned up ({last}, not {first}), so the run started over on it."
            ]
        return [
            f"A cheaper tour turned up {MAX_RESTARTS} times (now {last}, at first {first}), and "
            "the run started over each time. It then ignored cheaper ones, which are likely."
        ]
