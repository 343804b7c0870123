"""The lightest tour under given weights, with a proof."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

import numpy as np

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.events import StageStarted
from solver.core.route import Solution
from solver.core.text import decimal_text
from solver.problems.tours.arcs import Order, TourArcs
from solver.problems.tours.local_search import LocalSearch, thorough_kicks
from solver.problems.tours.proof.cuts import Cut, whole_tour
from solver.problems.tours.proof.links import TourLinks
from solver.problems.tours.weight_table import WeightTable
from solver.uncertainty.comparison import Weights

if TYPE_CHECKING:
    from solver.problems.tours.proof.cp_sat import TourModel
    from solver.problems.tours.proof.relaxation import Bound


class SearchOutcome(NamedTuple):
    #: The lightest tour found below the limit of the weights, and whether no other is lighter.
    tour: Solution | None
    proved: bool = True
    #: Without the proof: no tour weighs less.
    least: int = 0


#: Told of the lightest tour so far, a weight that none is below, and whether only the proof is
#: left. It returns that tour, or a lighter one.
OnTour: TypeAlias = Callable[[Solution, int, bool], Solution]


def _unheeded(tour: Solution, least: int, last: bool) -> Solution:
    return tour


class TourSearch(Protocol):
    def lightest(self, weights: Weights, known: Solution | None) -> SearchOutcome:
        """``known`` is any tour to start from. A search that is stopped has no proof."""


class ListSearch:
    """Compares all the tours of a small graph."""

    def __init__(self, tours: Sequence[Solution]) -> None:
        self._tours = tours
        self._edges = set[int]().union(*tours)

    def lightest(self, weights: Weights, known: Solution | None) -> SearchOutcome:
        weight_of = {edge: weights.of(edge) for edge in self._edges}.__getitem__
        tour = min(self._tours, key=lambda edges: sum(map(weight_of, edges)), default=None)
        return SearchOutcome(tour if tour and weights.total(tour) < weights.limit else None)


class _Best:
    """The lightest tour of one search so far. Only those below ``limit`` are still of interest."""

    def __init__(self, table: WeightTable) -> None:
        self.table = table
        self.limit = table.weights.limit
        self.tour: Solution | None = None

    def offer(self, order: Order | None) -> bool:
        """Keep the tour if it is lighter, and say whether it was."""
        tour = self.table.tour(order) if order else None
        if tour is None or (weight := self.table.weights.total(tour)) >= self.limit:
            return False
        self.tour, self.limit = tour, weight
        return True


class CpSatSearch:
    """Local search finds a light tour, a bound rules links out, and CP-SAT settles the rest."""

    def __init__(self, arcs: TourArcs, control: Control) -> None:
        self._arcs = arcs
        self._control = control
        #: Those that the last bound rested on. They hold under any weights.
        self._cuts: list[Cut] = []

    def lightest(
        self, weights: Weights, known: Solution | None, on_tour: OnTour = _unheeded
    ) -> SearchOutcome:
        from solver.problems.tours.proof.relaxation import lower_bound

        table = WeightTable(self._arcs, weights)
        links, best = TourLinks.of(table), _Best(table)
        if known is None:
            return self._settle(links, best, None, None)
        local = LocalSearch(table, Random(0), self._control)
        order = local.lightest(self._arcs.order_of(known), links.size // 2)
        best.offer(order)
        if self._control.should_stop():
            return SearchOutcome(best.tour, proved=False)
        on_tour(best.tour or known, 0, False)
        bound = lower_bound(links, order, best.limit, self._cuts, self._control)
        self._cuts = bound.cuts
        # The bound's own tour has lost its direction, so both are tried.
        if whole := whole_tour(links.size, bound.usage):
            order = min(order, whole, whole[::-1], key=table.length)
            best.offer(order)
        if bound.weight < best.limit:
            on_tour(best.tour or known, bound.weight, False)
            order = local.lightest(order, thorough_kicks(links.size))
            best.offer(order)
        if bound.weight < best.limit:
            lighter = self._arcs.order_of(on_tour(best.tour or known, bound.weight, True))
            order = lighter if best.offer(lighter) else order
        if bound.weight >= best.limit:
            return SearchOutcome(best.tour)
        if not weights.on_route:
            self._announce(bound.weight, best.limit)
        return self._settle(links, best, bound, order)

    def _announce(self, least: int, most: int) -> None:
        """The proof can take hours, and the gap tells a user whether to wait for it."""
        scale = self._arcs.graph.costs[0].scale
        low, high = (decimal_text(Fraction(units, scale)) for units in (least, most))
        self._control.emit(StageStarted(f"Proving the optimal tour, of cost {low} to {high}"))

    def _settle(
        self, links: TourLinks, best: _Best, bound: Bound | None, start: Order | None
    ) -> SearchOutcome:
        """CP-SAT's part. It takes one solve, unless the weights are very wide."""
        least = bound.weight if bound else 0
        while not self._control.should_stop():
            try:
                model = _model(links, best.limit, bound, self._control)
                if model is None:
                    return SearchOutcome(best.tour)
                if start:
                    model.start_from(start)
            except StoppedError:
                break
            outcome = model.solve()
            least = max(least, min(outcome.least, best.limit))
            gained = best.offer(outcome.order)
            if outcome.proved:
                return SearchOutcome(best.tour)
            if not gained:
                break
        return SearchOutcome(best.tour, proved=False, least=least)


def _model(links: TourLinks, limit: int, bound: Bound | None, control: Control) -> TourModel | None:
    """Over the links that a tour below ``limit`` can use. None if they leave a node out."""
    usable = links.weights < limit
    if bound:
        usable &= bound.surcharges <= bound.room_below(limit)
    links = links.take(usable)
    if not links.reach_every_node():
        return None
    from solver.problems.tours.proof.cp_sat import TourModel

    model = TourModel(links, limit, control)
    if bound:
        model.require(np.flatnonzero(bound.surcharges[usable] < -bound.room_below(limit)))
        model.add_cuts(bound.cuts)
    return model
