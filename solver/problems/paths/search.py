"""The searches between one source and one target, and the choice between their two forms."""

from collections.abc import Callable
from fractions import Fraction
from typing import Protocol, TypeVar

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.core.route import Solution
from solver.problems.paths.plain import PlainSearch
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts

T = TypeVar("T")

SWITCH = Switch("solver.problems.paths.compiled.kernels", compile_seconds=4)
#: About what a query across the graph takes in Python.
_SECONDS_PER_EDGE = 1e-6
#: On smaller graphs a search is cheap, so Newton's steps start from the top, as in the paper.
FIRST_RIVAL_FROM_EDGES = 20_000


class PathSearch(Protocol):
    """Ties fall as in ``dijkstra.py``, so every form gives the same routes."""

    def shortest(self) -> Solution | None:
        """A shortest route under the costs as written."""

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        """A rival read off ``shortest``, which must have just found the comparison's route."""

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        """As ``Problem.cheapest``."""

    def corridor(self, weights: Weights) -> set[int]:
        """The nodes of all routes no heavier than the limit, and maybe more."""


def search_between(
    graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
) -> PathSearch:
    """Searches in Python, until compiled code pays."""
    return _SwitchingSearch(graph, costs, pair, control)


class _SwitchingSearch:
    def __init__(
        self, graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
    ) -> None:
        self._query = graph, costs, pair, control
        self._edges = graph.edge_count
        self._plain = PlainSearch(*self._query)
        self._last: PathSearch = self._plain

    def shortest(self) -> Solution | None:
        return self._run(self._choose(), lambda search: search.shortest())

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        if self._edges < FIRST_RIVAL_FROM_EDGES:
            return None
        return self._run(self._last, lambda search: search.first_rival(comparison))

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        return self._run(self._choose(), lambda search: search.cheapest(comparison, level))

    def corridor(self, weights: Weights) -> set[int]:
        return self._run(self._choose(), lambda search: search.corridor(weights))

    def _choose(self) -> PathSearch:
        if self._last is self._plain and SWITCH.pays(self._edges * _SECONDS_PER_EDGE):
            from solver.problems.paths.compiled.search import CompiledSearch

            self._last = CompiledSearch(*self._query)
        return self._last

    def _run(self, search: PathSearch, work: Callable[[PathSearch], T]) -> T:
        if search is not self._plain:
            return work(search)
        with SWITCH.in_python():
            return work(search)


def warm_up() -> None:
    """Load or compile the kernels now, so that no later query waits. It suits a spare thread."""
    from solver.instances.generate import random_grid
    from solver.problems.paths.compiled.search import CompiledSearch

    graph = random_grid(2, 2)
    costs = UncertainCosts(graph.costs[0], graph.costs[0])
    search = CompiledSearch(graph, costs, (0, 3), Control())
    search.first_rival(CostComparison(costs, search.shortest() or ()))
    SWITCH.turn_on()
