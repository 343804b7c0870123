"""The best tour that the means at hand can find."""

from dataclasses import replace
from random import Random

from solver.core.control import Control
from solver.core.errors import InputError, StoppedError
from solver.core.events import StageStarted
from solver.core.route import Solution
from solver.problems.tours.enumeration import TooManyStepsError, tours
from solver.problems.tours.infeasibility import no_tour
from solver.problems.tours.local_search import LocalSearch, thorough_kicks
from solver.problems.tours.proof.links import TourLinks
from solver.problems.tours.proof.search import CpSatSearch, OnTour, SearchOutcome, TourSearch
from solver.problems.tours.weight_table import WeightTable

#: Below this many nodes every stage is over at once.
SLOW_FROM = 30
_KICKS_PER_NODE = 10
_MOST_KICKS = 10_000
#: CP-SAT refuses a sum that could reach this.
_WIDEST_SUM = 2**62 - 1


def best_tour(
    costs: WeightTable,
    given: Solution | None,
    search: TourSearch | None,
    control: Control,
    on_tour: OnTour,
) -> tuple[Solution, SearchOutcome]:
    """No dearer than the ``given`` one. The outcome says what is proved of it."""
    if search is None:
        _announce(costs, "Looking for a short tour", control)
        tour = polished(costs, given, control) or _any_tour(costs, control)
        return tour, SearchOutcome(tour, proved=False)
    _announce(costs, "Finding the optimal tour", control)
    known = given or _descended(costs, control)
    weights = replace(costs.weights, limit=costs.weights.total(known)) if known else costs.weights
    if isinstance(search, CpSatSearch):
        _refuse_wide(costs, weights.limit)
        outcome = search.lightest(weights, known, on_tour)
    else:
        outcome = search.lightest(weights, known)
    if found := outcome.tour or known:
        return found, outcome
    if outcome.proved:
        raise no_tour(costs.arcs.graph)
    raise StoppedError("The run was stopped before it found a tour.")


def polished(costs: WeightTable, start: Solution | None, control: Control) -> Solution | None:
    """The best tour of a long local search. Without a start it may find none."""
    arcs = costs.arcs
    order = arcs.order_of(start) if start else costs.nearest_neighbour_order()
    kicks = min(_KICKS_PER_NODE * arcs.size + thorough_kicks(arcs.size), _MOST_KICKS)
    return costs.tour(LocalSearch(costs, Random(0), control).lightest(order, kicks))


def _descended(costs: WeightTable, control: Control) -> Solution | None:
    """The first real tour of a local search."""
    if costs.arcs.size < 3:
        return next(tours(costs.arcs, control), None)
    search = LocalSearch(costs, Random(0), control)
    walk = search.walk(costs.nearest_neighbour_order(), min(costs.arcs.size, _MOST_KICKS))
    return next(filter(None, (costs.tour(order) for _, order in walk)), None)


def _any_tour(costs: WeightTable, control: Control) -> Solution:
    graph = costs.arcs.graph
    control.check()
    try:
        tour = next(tours(costs.arcs, control), None)
    except TooManyStepsError:
        raise InputError(
            f"No tour of {graph.name} was found, which does not prove that it has none. "
            "`method='exact'` decides that, with OR-Tools "
            '(in a clone of the project: pip install ".[tours]").',
            "method",
        ) from None
    if tour is None:
        raise no_tour(graph)
    return polished(costs, tour, control) or tour


def _refuse_wide(costs: WeightTable, limit: int) -> None:
    """An edge that alone costs the ``limit`` is in no optimal tour, and may be of any width."""
    weights = TourLinks.of(costs).weights
    total = weights[weights < limit].sum(dtype=object)
    if total >= _WIDEST_SUM:
        raise InputError(
            f"{costs.arcs.graph.name} has costs too wide for CP-SAT: as whole numbers, their sum "
            f"has {len(str(total))} digits, and 18 fit. Give `round` to keep fewer decimals, or "
            "use a larger unit. `method='nsga2'` and `method='exhaustive'` take costs of any "
            "width.",
            "round",
        )


def _announce(costs: WeightTable, stage: str, control: Control) -> None:
    if costs.arcs.size >= SLOW_FROM:
        control.emit(StageStarted(stage))
