"""Newton steps with local search in place of the exact one."""

from collections.abc import Callable, Iterator
from random import Random

from solver.core.control import Control
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.problems.tours.arcs import TourArcs
from solver.problems.tours.local_search import LocalSearch
from solver.problems.tours.weight_table import WeightTable
from solver.uncertainty.comparison import CostComparison, finite_level


class HeuristicNewton:
    """Looks for rivals that beat the route in the worst case at the margin so far."""

    def __init__(self, arcs: TourArcs, comparison: CostComparison, rng: Random, control: Control):
        self._arcs = arcs
        self._comparison = comparison
        self._rng = rng
        self._control = control
        self._last: tuple[Level, WeightTable] | None = None

    def rivals(
        self, start: Solution, kicks: int, margin: Callable[[], Level]
    ) -> Iterator[Solution]:
        """Each winner near ``start``, for as long as they lower ``margin()``, then a near miss."""
        while True:
            level = margin()
            found = self._lightest_rival(start, kicks, self._worst_case(level))
            if found is None:
                return
            yield found
            if margin() == level:
                return
            # Far above the margin the winners are far from the route, and lead nowhere.
            start = self._comparison.route

    def _lightest_rival(self, start: Solution, kicks: int, table: WeightTable) -> Solution | None:
        """The walk ends at the first rival that wins."""
        search = LocalSearch(table, self._rng, self._control)
        lightest, least = None, 0
        for weight, order in search.walk(self._arcs.order_of(start), kicks):
            if lightest is None or weight < least:
                tour = table.tour(order)
                if tour and tour != self._comparison.route:
                    lightest, least = tour, weight
                    if weight < table.weights.limit:
                        break
        return lightest

    def _worst_case(self, level: Level) -> WeightTable:
        if self._last is None or self._last[0] != level:
            finite = finite_level(self._comparison, level)
            self._last = level, WeightTable(self._arcs, self._comparison.weights(finite))
        return self._last[1]
