"""The lightest tour under given weights, with a proof."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING, NamedTuple, Protocol

from solver.control import Control
from solver.errors import InputError
from solver.problem import Solution
from solver.tours.arcs import Arcs, Order
from solver.tours.cuts import Cut, whole_tour
from solver.tours.landscape import Landscape
from solver.tours.links import Links
from solver.tours.local_search import LocalSearch, thorough_kicks
from solver.yardstick import Weights

if TYPE_CHECKING:
    from solver.tours.relaxation import Bound

#: CP-SAT refuses a sum that could reach this.
_WIDEST_SUM = 2**62 - 1


class Outcome(NamedTuple):
    #: The lightest tour found below the limit of the weights, and whether no other is lighter.
    tour: Solution | None
    proved: bool = True
    #: Without the proof: no tour weighs less.
    least: int = 0


class Search(Protocol):
    def lightest(self, weights: Weights, known: Solution | None) -> Outcome:
        """``known`` is any tour to start from. A search that is stopped has no proof."""


class ListSearch:
    """Compares all the tours of a small graph."""

    def __init__(self, tours: Sequence[Solution]) -> None:
        self._tours = tours
        self._edges = set[int]().union(*tours)

    def lightest(self, weights: Weights, known: Solution | None) -> Outcome:
        weight_of = {edge: weights.of(edge) for edge in self._edges}.__getitem__
        tour = min(self._tours, key=lambda edges: sum(map(weight_of, edges)), default=None)
        return Outcome(tour if tour and weights.total(tour) < weights.limit else None)


class _Best:
    """The lightest tour of one search so far. Only those below ``limit`` are still of interest."""

    def __init__(self, landscape: Landscape) -> None:
        self.landscape = landscape
        self.limit = landscape.weights.limit
        self.tour: Solution | None = None

    def offer(self, order: Order | None) -> None:
        tour = self.landscape.tour(order) if order else None
        if tour and (weight := self.landscape.weights.total(tour)) < self.limit:
            self.tour, self.limit = tour, weight


class CpSatSearch:
    """Local search finds a light tour, a bound rules links out, and CP-SAT settles the rest."""

    def __init__(self, arcs: Arcs, control: Control) -> None:
        self._arcs = arcs
        self._control = control
        #: Those that the last bound rested on. They hold under any weights.
        self._cuts: list[Cut] = []

    def lightest(self, weights: Weights, known: Solution | None) -> Outcome:
        from solver.tours.relaxation import lower_bound

        landscape = Landscape(self._arcs, weights)
        links, best = Links.of(landscape), _Best(landscape)
        if known is None:
            return self._settle(links, best, None, None)
        local = LocalSearch(landscape, Random(0), self._control)
        best.offer(order := local.lightest(self._arcs.order_of(known), links.size // 2))
        if self._control.should_stop():
            return Outcome(best.tour, proved=False)
        bound = lower_bound(links, order, best.limit, self._cuts, self._control)
        self._cuts = bound.cuts
        best.offer(whole_tour(links.size, bound.usage))
        if bound.weight < best.limit:
            best.offer(order := local.lightest(order, thorough_kicks(links.size)))
        if bound.weight >= best.limit:
            return Outcome(best.tour)
        outcome = self._settle(links, best, bound, order)
        return outcome._replace(least=max(outcome.least, bound.weight))

    def _settle(
        self, links: Links, best: _Best, bound: Bound | None, start: Order | None
    ) -> Outcome:
        if self._control.should_stop():
            return Outcome(best.tour, proved=False)
        left = links.weights < best.limit
        if bound:
            left &= bound.surcharges <= bound.room_below(best.limit)
        links = links.take(left)
        if not links.reach_every_node():
            return Outcome(best.tour)
        refuse_wide(self._arcs, links)
        from solver.tours.cp_sat import TourModel

        model = TourModel(links, best.limit)
        if bound and start:
            model.require(bound.surcharges[left] < -bound.room_below(best.limit))
            model.add_cuts(bound.cuts)
            model.start_from(start)
        verdict = model.solve(self._control)
        best.offer(verdict.order)
        return Outcome(best.tour, verdict.proved, min(verdict.least, best.limit))


def refuse_wide(arcs: Arcs, links: Links) -> None:
    total = sum(links.weights.tolist())
    if total >= _WIDEST_SUM:
        raise InputError(
            f"{arcs.graph.name} has costs too wide for CP-SAT: as whole numbers, their sum has "
            f"{len(str(total))} digits, and 18 fit. Give --round to keep fewer decimals, or use a "
            "larger unit. -m nsga2 and -m exhaustive take costs of any width.",
            "round",
        )
