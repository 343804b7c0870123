"""The searches between one source and one target, and the choice between their two forms."""

from fractions import Fraction
from typing import Protocol

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.problems.paths.adjacency import adjacency
from solver.problems.paths.dijkstra import grow_tree
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts

#: Below this many edges, Python has the answer before numba has loaded.
COMPILED_FROM_EDGES = 20_000


class PathSearch(Protocol):
    def shortest(self) -> Solution | None:
        """A shortest route under the costs as written."""

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        """A rival read off the last ``shortest``, whose route the comparison must measure."""

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        """As ``Problem.cheapest``."""

    def corridor(self, weights: Weights) -> set[int] | None:
        """The nodes of all routes no heavier than the limit, and maybe more. None means all."""


class PlainSearch:
    """Searches the whole graph in Python."""

    def __init__(
        self, graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
    ) -> None:
        self._graph = graph
        self._costs = costs
        self._source, self._target = pair
        self._control = control

    def shortest(self) -> Solution | None:
        return self._lightest(Weights.as_written(self._costs))

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        return None

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        return self._lightest(comparison.weights(level)) or comparison.route

    def corridor(self, weights: Weights) -> set[int] | None:
        return None

    def _lightest(self, weights: Weights) -> Solution | None:
        tree = grow_tree(
            adjacency(self._graph),
            weights.of,
            self._source,
            self._control,
            ends_only=self._graph.ends_only,
            goal=self._target,
        )
        wins = tree.distance.get(self._target, weights.limit) < weights.limit
        return tree.edges_to(self._target) if wins else None


def search_between(
    graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
) -> PathSearch:
    if graph.edge_count < COMPILED_FROM_EDGES:
        return PlainSearch(graph, costs, pair, control)
    from solver.problems.paths.compiled.search import CompiledSearch

    return CompiledSearch(graph, costs, pair, control)
