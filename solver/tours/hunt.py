"""Newton steps with local search in place of the exact one."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random

from solver.control import Control
from solver.numbers import Level
from solver.problem import Solution
from solver.tours.arcs import Arcs
from solver.tours.landscape import Landscape
from solver.tours.local_search import LocalSearch
from solver.yardstick import CostYardstick


class Hunt:
    """Looks for rivals that beat the route in the worst case at the margin so far."""

    def __init__(self, arcs: Arcs, yardstick: CostYardstick, rng: Random, control: Control):
        self._arcs = arcs
        self._yardstick = yardstick
        self._rng = rng
        self._control = control
        self._last: tuple[Level, Landscape] | None = None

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
            start = self._yardstick.route

    def _lightest_rival(self, start: Solution, kicks: int, landscape: Landscape) -> Solution | None:
        """The walk ends at the first rival that wins."""
        search = LocalSearch(landscape, self._rng, self._control)
        lightest, least = None, 0
        for weight, order in search.walk(self._arcs.order_of(start), kicks):
            if lightest is None or weight < least:
                tour = landscape.tour(order)
                if tour and tour != self._yardstick.route:
                    lightest, least = tour, weight
                    if weight < landscape.weights.limit:
                        break
        return lightest

    def _worst_case(self, level: Level) -> Landscape:
        if self._last is None or self._last[0] != level:
            finite = level if isinstance(level, Fraction) else self._yardstick.ceiling()
            self._last = level, Landscape(self._arcs, self._yardstick.weights(finite))
        return self._last[1]
