"""An optimal tour and its rivals."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING

from solver.core.control import Control
from solver.core.errors import BeatenError, InputError, StoppedError
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.core.text import decimal_text
from solver.methods.incumbent import Incumbent
from solver.methods.params import Nsga2Params
from solver.methods.problem import Problem, SearchStoppedError
from solver.problems.request import Request
from solver.problems.tours.arcs import arcs_of
from solver.problems.tours.backend import Backend, backend_for
from solver.problems.tours.given import given_tour
from solver.problems.tours.heuristic_newton import HeuristicNewton
from solver.problems.tours.infeasibility import refuse_infeasible, refuse_zones
from solver.problems.tours.local_search import thorough_kicks
from solver.problems.tours.moves import or_opt
from solver.problems.tours.optimum import best_tour, polished
from solver.problems.tours.symmetry import mirror_warning
from solver.problems.tours.weight_table import WeightTable
from solver.uncertainty.comparison import CostComparison, Weights

if TYPE_CHECKING:
    from solver.methods.operators import Operators

MAX_RESTARTS = 5
#: A run that is stopped before it has a rival takes this long to find one.
_GRACE_SECONDS = 0.25
_MOST_FIRST_MOVES = 200
#: With more nodes, a given tour that loses is not worth the wait for the optimal one.
_QUICK_PROOFS_UP_TO = 100


@dataclass
class _Run:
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
        self, run: _Run, route: Solution, best: Solution, abandoned: tuple[Solution, ...] = ()
    ) -> None:
        comparison = CostComparison(run.costs.weights.costs, route, run.request.slack)
        super().__init__(run.request.graph, comparison)
        self._run, self._arcs, self._control = run, run.costs.arcs, run.control
        self._best, self._abandoned = best, abandoned
        self._cost = run.costs.weights.total(route)
        self.proved = False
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
            for tour in (self._best, *self._abandoned):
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
        costs, size, rng = self._run.costs, self._arcs.size, Random(0)
        if size < 3:
            return
        order = self._arcs.order_of(self._best)
        moved = (costs.tour(or_opt(order, costs, rng)) for _ in range(min(size, _MOST_FIRST_MOVES)))
        yield from filter(None, moved)
        descent = HeuristicNewton(self._arcs, self.comparison, rng, control)
        yield from descent.rivals(self._best, size // 2 + thorough_kicks(size), margin)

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
            for tour in (self._abandoned[0], self._best)
        )
        if len(self._abandoned) < MAX_RESTARTS:
            return [
                f"A cheaper tour turned up ({last}, not {first}), so the run started over on it."
            ]
        return [
            f"A cheaper tour turned up {MAX_RESTARTS} times (now {last}, at first {first}), and "
            "the run started over each time. It then ignored cheaper ones, which are likely."
        ]


def pose(request: Request, control: Control) -> TourProblem:
    """``request.graph`` is already folded. With no method, only worst cases will be asked for."""
    graph = request.graph
    _refuse_crossover(request.nsga2)
    refuse_zones(graph)
    weights = Weights.as_written(request.errors.costs(graph))
    arcs = arcs_of(graph)
    refuse_infeasible(arcs)
    given = None if request.route is None else given_tour(arcs, request.route)
    backend = backend_for(request, arcs, control)
    run = _Run(request, control, WeightTable(arcs, weights), backend)
    if given and not request.methods:
        return TourProblem(run, given, given)
    if given and arcs.size > _QUICK_PROOFS_UP_TO:
        better = polished(run.costs, given, control) or given
        if (1 + request.slack) * weights.total(better) < weights.total(given):
            return TourProblem(run, given, better)
    best, outcome = best_tour(run.costs, given, backend.search, control)
    problem = TourProblem(run, given or best, best)
    problem.proved = outcome.proved
    if not outcome.proved and outcome.least:
        problem.cost_bound = Fraction(outcome.least, graph.costs[0].scale)
    return problem


def _refuse_crossover(params: Nsga2Params) -> None:
    if params.crossover != Nsga2Params().crossover:
        raise InputError(
            "`crossover` does not apply to tours: it gives the shares of three crossovers for "
            "paths, and tours use an order and an edge crossover, half and half. Leave it out.",
            "crossover",
        )
