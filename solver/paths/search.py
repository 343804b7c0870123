"""The searches between one source and one target, and the choice between their two forms."""

from fractions import Fraction
from typing import Protocol

from solver.control import Control
from solver.graph import Graph
from solver.paths.adjacency import adjacency
from solver.paths.dijkstra import grow_tree
from solver.problem import Solution
from solver.uncertainty import UncertainCosts
from solver.yardstick import CostYardstick, Weights

#: Below this many edges, Python has the answer before numba has loaded.
COMPILED_FROM_EDGES = 20_000


class Search(Protocol):
    def shortest(self) -> Solution | None:
        """A shortest route under the costs as written."""

    def first_rival(self, yardstick: CostYardstick) -> Solution | None:
        """A rival read off the last ``shortest``, whose route the yardstick must measure."""

    def cheapest(self, yardstick: CostYardstick, level: Fraction) -> Solution:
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

    def first_rival(self, yardstick: CostYardstick) -> Solution | None:
        return None

    def cheapest(self, yardstick: CostYardstick, level: Fraction) -> Solution:
        return self._lightest(yardstick.weights(level)) or yardstick.route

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
) -> Search:
    if graph.edge_count < COMPILED_FROM_EDGES:
        return PlainSearch(graph, costs, pair, control)
    from solver.paths.compiled.search import CompiledSearch

    return CompiledSearch(graph, costs, pair, control)
