"""The best tour that the means at hand can find."""

from dataclasses import replace
from random import Random

from solver.control import Control
from solver.errors import InputError
from solver.events import StageStarted
from solver.problem import Solution
from solver.tours.enumeration import TooManyStepsError, tours
from solver.tours.landscape import Landscape
from solver.tours.links import Links
from solver.tours.local_search import LocalSearch, thorough_kicks
from solver.tours.obstacles import no_tour
from solver.tours.search import CpSatSearch, Outcome, Search, refuse_wide

#: Below this many nodes every stage is over at once.
_SLOW_FROM = 30
_KICKS_PER_NODE = 10
_MOST_KICKS = 10_000


def best_tour(
    costs: Landscape, given: Solution | None, search: Search | None, control: Control
) -> tuple[Solution, Outcome]:
    """No dearer than the ``given`` one. The outcome says what is proved of it."""
    graph, weights = costs.arcs.graph, costs.weights
    if search is None:
        _announce(costs, "Looking for a short tour", control)
        tour = polished(costs, given, control) or _any_tour(costs, control)
        return tour, Outcome(tour, proved=False)
    known = given
    if isinstance(search, CpSatSearch):
        _announce(costs, "Finding the optimal tour", control)
        known = given or _descended(costs, control)
    if known:
        weights = replace(weights, limit=weights.total(known))
    if isinstance(search, CpSatSearch):
        links = Links.of(costs)
        refuse_wide(costs.arcs, links.take(links.weights < weights.limit))
    outcome = search.lightest(weights, known)
    found = outcome.tour or known
    if found is None:
        if not outcome.proved:
            control.check()
        raise no_tour(graph)
    return found, outcome


def polished(costs: Landscape, start: Solution | None, control: Control) -> Solution | None:
    """The best tour of a long local search. Without a start it may find none."""
    arcs = costs.arcs
    order = arcs.order_of(start) if start else costs.nearest_neighbour_order()
    kicks = min(_KICKS_PER_NODE * arcs.size + thorough_kicks(arcs.size), _MOST_KICKS)
    return costs.tour(LocalSearch(costs, Random(0), control).lightest(order, kicks))


def _descended(costs: Landscape, control: Control) -> Solution | None:
    """The first real tour of a local search."""
    search = LocalSearch(costs, Random(0), control)
    walk = search.walk(costs.nearest_neighbour_order(), min(costs.arcs.size, _MOST_KICKS))
    return next(filter(None, (costs.tour(order) for _, order in walk)), None)


def _any_tour(costs: Landscape, control: Control) -> Solution:
    graph = costs.arcs.graph
    control.check()
    try:
        tour = next(tours(costs.arcs, control), None)
    except TooManyStepsError:
        raise InputError(
            f"No tour of {graph.name} was found, which does not prove that it has none. -m exact "
            'decides that, with OR-Tools (in a clone of the project: pip install ".[tours]").',
            "method",
        ) from None
    if tour is None:
        raise no_tour(graph)
    return polished(costs, tour, control) or tour


def _announce(costs: Landscape, stage: str, control: Control) -> None:
    if costs.arcs.size >= _SLOW_FROM:
        control.emit(StageStarted(stage))
