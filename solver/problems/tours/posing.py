"""From a request to its optimal tour, with estimates for the caller while the proof takes time."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product

from solver.core.control import Control
from solver.core.errors import BeatenError, InputError, listing
from solver.core.interruptible import run_abandonable
from solver.core.route import Route, Solution
from solver.methods.incumbent import Incumbent
from solver.methods.params import Nsga2Params
from solver.problems.given_route import edge_choices, refuse_repeats, route_nodes
from solver.problems.request import Request
from solver.problems.tours.arcs import Order, TourArcs, arcs_of
from solver.problems.tours.backend import backend_for
from solver.problems.tours.infeasibility import refuse_infeasible, refuse_zones
from solver.problems.tours.optimum import SLOW_FROM, best_tour, polished
from solver.problems.tours.problem import MAX_RESTARTS, TourProblem, TourRun
from solver.problems.tours.proof.search import SearchOutcome
from solver.problems.tours.weight_table import WeightTable
from solver.uncertainty.comparison import Weights

#: With more nodes, a given tour that loses is not worth the wait for the optimal one.
_QUICK_PROOFS_UP_TO = 100


def pose(request: Request, control: Control) -> TourProblem:
    """``request.graph`` is already folded. With no method, only worst cases will be asked for."""
    graph = request.graph
    _refuse_crossover(request.nsga2)
    refuse_zones(graph)
    weights = Weights.as_written(request.errors.costs(graph))
    arcs = run_abandonable(lambda: arcs_of(graph), control)
    run_abandonable(lambda: refuse_infeasible(arcs), control)
    given = None if request.route is None else _given_tour(arcs, request.route)
    backend = backend_for(request, arcs, control)
    run = TourRun(request, control, WeightTable(arcs, weights), backend)
    if given and not request.methods:
        return TourProblem(run, given, given)
    if given and arcs.size > _QUICK_PROOFS_UP_TO:
        better = polished(run.costs, given, control) or given
        if (1 + request.slack) * weights.total(better) < weights.total(given):
            return TourProblem(run, given, better)
    estimates = _Estimates(run, given)
    return estimates.conclude(*best_tour(run.costs, given, backend.search, control, estimates.note))


def _given_tour(arcs: TourArcs, route: Route | Sequence[Hashable]) -> Solution:
    """The caller's own tour, over the cheapest of any parallel edges.

    It may start anywhere, and need not name its start again.
    """
    graph, cost = arcs.graph, arcs.graph.costs[0]
    order = route_nodes(graph, route)
    if order[0] == order[-1]:
        order.pop()
    refuse_repeats(graph, order)
    _refuse_gaps(arcs, order)
    choices = edge_choices(graph, route, [*order, order[0]])
    if arcs.size != 2:
        return arcs.tour(order, [min(edges, key=cost.units.item) for edges in choices])
    # Two nodes take the same edge there and back only if they have no other.
    pairs = min(product(*choices), key=lambda edges: (edges[0] == edges[1], cost.total(edges)))
    return arcs.tour(order, pairs)


def _refuse_gaps(arcs: TourArcs, order: Order) -> None:
    if missing := sorted(set(range(arcs.size)).difference(order)):
        raise InputError(
            f"`route` is no tour: it visits {len(order):,} of the {arcs.size:,} nodes of "
            f"{arcs.graph.name}. Add {listing(arcs.graph.nodes.names_of(missing))}.",
            "route",
        )


class _Estimates:
    """The margin of the best tour so far. A run that is stopped in the proof keeps it."""

    def __init__(self, run: TourRun, given: Solution | None) -> None:
        self._run = run
        self._given = given
        self._wanted = bool(run.request.methods) and run.costs.arcs.size >= SLOW_FROM
        #: The one whose rivals were searched just before the proof.
        self._searched: TourProblem | None = None

    def note(self, tour: Solution, least: int, last: bool) -> Solution:
        """An ``OnTour``. The search for rivals may come across a cheaper tour."""
        if self._wanted and self._run.request.preview:
            self._show(self._problem(tour, least), quick=True)
        for _ in range(MAX_RESTARTS if self._wanted and last else 0):
            problem = self._problem(tour, least)
            try:
                problem.first_rival()
            except BeatenError as beaten:
                tour = beaten.rival
                continue
            self._searched = problem
            self._show(problem, quick=False)
            break
        return tour

    def conclude(self, best: Solution, outcome: SearchOutcome) -> TourProblem:
        searched, problem = (
            self._searched,
            self._problem(best, 0 if outcome.proved else outcome.least),
        )
        if searched and searched.best == best:
            searched.cost_bound, problem = problem.cost_bound, searched
        elif searched and not outcome.proved:
            problem.known_rivals = (searched.best, searched.first_rival())
        problem.proved = outcome.proved
        if self._wanted and not self._run.control.should_stop():
            # Without a proof, a thorough search could meet a cheaper tour, and be in vain.
            self._show(problem, quick=not outcome.proved)
        return problem

    def _problem(self, tour: Solution, least: int) -> TourProblem:
        problem = TourProblem(self._run, self._given or tour, tour)
        problem.cost_bound = Fraction(least, problem.graph.costs[0].scale) if least else None
        return problem

    def _show(self, problem: TourProblem, *, quick: bool) -> None:
        request, best = self._run.request, Incumbent(problem)
        if request.preview is None:
            return
        # A tour that is already beaten has no margin to show.
        with suppress(BeatenError):
            for rival in problem.near_rivals() if quick else [problem.first_rival()]:
                best.offer(rival)
            if best.rival:
                name = next(name for name in request.methods if name not in problem.unavailable)
                request.preview(problem, best.result(name, exact=False))


def _refuse_crossover(params: Nsga2Params) -> None:
    if params.crossover != Nsga2Params().crossover:
        raise InputError(
            "`crossover` does not apply to tours: it gives the shares of three crossovers for "
            "paths, and tours use an order and an edge crossover, half and half. Leave it out.",
            "crossover",
        )
