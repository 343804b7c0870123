"""The searches between one source and one target: in which form, and on which table of arcs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Protocol, TypeVar

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.core.route import Solution, nodes_along
from solver.search.arcs import Trip, plain_arcs
from solver.search.branching import SharedWorstCase, winners
from solver.search.plain import PlainSearch
from solver.search.turns import first_breach, legal_arcs
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts

T = TypeVar("T")

SWITCH = Switch("solver.search.compiled.kernels", compile_seconds=4)
#: About what a query across the graph takes in Python.
_SECONDS_PER_ARC = 6e-7
#: On smaller graphs a search is cheap, so Newton's steps start from the top, as in the paper.
FIRST_RIVAL_FROM_EDGES = 20_000


class RouteSearch:
    """Finds legal routes and rivals.

    The rules of the road only take routes away. So a route that is lightest without them is the
    answer if it is legal, as it mostly is. Once a search finds an illegal one, it and all later
    searches use the larger table of legal arcs.
    """

    def __init__(
        self, graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
    ) -> None:
        self._graph, self._costs, self._pair, self._control = graph, costs, pair, control
        self.plain = TripSearch(plain_arcs(graph).trip(pair), costs, control)
        self._needs_rules = False

    @cached_property
    def legal(self) -> TripSearch:
        if self._graph.rules is None:
            return self.plain
        return TripSearch(legal_arcs(self._graph).trip(self._pair), self._costs, self._control)

    def shortest(self) -> Solution | None:
        """A shortest route under the costs as written."""
        route = self.plain.shortest()
        if not self._stands(route):
            route = (found := self.legal.shortest()) and self._ended(found)
        return route

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        """A good rival, read off ``shortest``, which must have just found the route."""
        if self._graph.edge_count < FIRST_RIVAL_FROM_EDGES:
            return None
        if not self._needs_rules:
            if self._stands(rival := self.plain.first_rival(comparison)):
                return rival
            if (shortest := self.legal.shortest()) != comparison.route:
                return shortest and self._ended(shortest)
        rival = self.legal.first_rival(comparison)
        return rival and self._ended(rival)

    def winners(self, comparison: CostComparison, level: Fraction) -> Iterator[Solution]:
        """Rivals that beat the route at ``level``. The last does so by most."""
        route = comparison.route
        if not self._needs_rules and self._is_simple(route):
            rival = self.plain.cheapest(comparison, level)
            if rival == route or self._stands(rival):
                yield from [rival] if rival != route else []
                return
        rival = self.legal.cheapest(comparison, level)
        if rival == route:
            return
        ended = self._ended(rival)
        if ended == rival and not set(route).intersection(self._used_otherwise(route, rival)):
            yield rival
            return
        # The search priced an edge low for the rival and high for the route, so it gave a bound.
        if comparison.loss(ended, level) > 0:
            yield ended
        trip = self.corridor(comparison.weights(level))
        case = SharedWorstCase(trip, comparison, level)
        yield from winners(trip, case, self._control, guess=dict.fromkeys(route, True))

    def corridor(self, weights: Weights) -> Trip:
        """The route, all legal ones that may be no heavier than the limit, and maybe more."""
        trip = self.legal.trip
        return trip.within(self.legal.corridor(weights).union(trip.walk(weights.route)))

    def _stands(self, found: Solution | None) -> bool:
        """Whether what was found without the rules is the answer under them."""
        self._needs_rules |= bool(found and first_breach(self._graph, self._pair[0], found))
        return not self._needs_rules

    def _is_simple(self, route: Solution) -> bool:
        if self._graph.rules is None:
            return True
        return len(set(nodes_along(self._graph, self._pair[0], route))) > len(route)

    def _used_otherwise(self, route: Solution, rival: Solution) -> list[int]:
        """The rival's edges, but for those that it takes just as the route does."""
        alike = self.legal.trip.alike(route, rival)
        return [edge for edge, same in zip(rival, alike, strict=True) if not same]

    def _ended(self, found: Solution) -> Solution:
        """The route up to where it first reaches the target.

        Over edges that weigh nothing, a search may pass the target and come back to it.
        """
        return found[: nodes_along(self._graph, self._pair[0], found).index(self._pair[1])]


class _Form(Protocol):
    """What ``PlainSearch`` and ``CompiledSearch`` both do. ``TripSearch`` describes each method."""

    def shortest(self) -> Solution | None: ...

    def first_rival(self, comparison: CostComparison) -> Solution | None: ...

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution: ...

    def corridor(self, weights: Weights) -> set[int]: ...


class TripSearch:
    """Searches one table in Python, until compiled code pays. Both forms find the same routes.

    The route's weights go to its ``Trip.own_arcs``, and all other arcs are at their lowest.
    """

    def __init__(self, trip: Trip, costs: UncertainCosts, control: Control) -> None:
        self.trip, self._costs, self._control = trip, costs, control
        self._in_python = PlainSearch(trip, costs, control)
        self._last: _Form = self._in_python

    def shortest(self) -> Solution | None:
        return self._run(lambda form: form.shortest())

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        """A good rival, from the tree that ``shortest`` left. So it must run in the same form."""
        if self._last is self._in_python:
            with SWITCH.in_python():
                return self._last.first_rival(comparison)
        return self._run(lambda form: form.first_rival(comparison) if form is self._last else None)

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        """The lightest route in the worst case at ``level``; the route, unless one is lighter."""
        return self._run(lambda form: form.cheapest(comparison, level))

    def corridor(self, weights: Weights) -> set[int]:
        """The vertices of all routes no heavier than the limit, and maybe more."""
        return self._run(lambda form: form.corridor(weights))

    def _run(self, work: Callable[[_Form], T]) -> T:
        def compiled() -> T:
            search = self._last
            if search is self._in_python:
                from solver.search.compiled.search import CompiledSearch

                search = CompiledSearch(self.trip, self._costs, self._control)
            outcome = work(search)
            self._last = search
            return outcome

        seconds = len(self.trip.arcs) * _SECONDS_PER_ARC
        return SWITCH.run(compiled, lambda: work(self._in_python), self._control, seconds)


def warm_up() -> None:
    """Load or compile the kernels now, so that no later query waits. It suits a spare thread."""
    from solver.instances.generate import random_grid

    def search_once() -> None:
        from solver.search.compiled.search import CompiledSearch

        graph = random_grid(2, 2)
        costs = UncertainCosts(graph.costs[0], graph.costs[0])
        search = CompiledSearch(plain_arcs(graph).trip((0, 3)), costs, Control())
        search.first_rival(CostComparison(costs, search.shortest() or ()))

    SWITCH.run(search_once, lambda: None, Control(), seconds_ahead=float("inf"))
