"""The searches of one query, in Python."""

from fractions import Fraction

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.problems.paths.adjacency import adjacency, flat_arcs
from solver.problems.paths.dijkstra import Tree
from solver.problems.paths.first_rival import best_detour, widths
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts


class PlainSearch:
    def __init__(
        self, graph: Graph, costs: UncertainCosts, pair: tuple[int, int], control: Control
    ) -> None:
        self._graph = graph
        self._costs = costs
        self._source, self._target = pair
        self._control = control
        self._of_shortest: Tree

    def shortest(self) -> Solution | None:
        self._of_shortest = tree = self._tree(Weights.as_written(self._costs))
        tree.grow(self._target)
        return tree.edges_to(self._target) or None

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        tree, target, graph = self._of_shortest, self._target, self._graph
        cost, entering = tree.distance[target], flat_arcs(graph, backward=True)
        for width in widths(cost, len(comparison.route)):
            tree.grow(limit=cost + width)
            if rival := best_detour(tree, entering, target, graph.ends_only, self._costs, width):
                return rival
        return None

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        weights = comparison.weights(level)
        tree = self._tree(weights)
        tree.grow(self._target, weights.limit - 1)
        wins = tree.distance.get(self._target, weights.limit) < weights.limit
        return tree.edges_to(self._target) if wins else comparison.route

    def corridor(self, weights: Weights) -> set[int]:
        there, back = self._tree(weights), self._tree(weights, backward=True)
        there.grow(limit=weights.limit)
        back.grow(limit=weights.limit)
        closed = self._graph.ends_only - {self._source, self._target}
        return {
            node
            for node in there.distance.keys() & back.distance.keys() - closed
            if there.distance[node] + back.distance[node] <= weights.limit
        }

    def _tree(self, weights: Weights, *, backward: bool = False) -> Tree:
        graph, root = self._graph, self._target if backward else self._source
        weight = weights.of_all().tolist().__getitem__
        arcs = adjacency(graph, backward=backward)
        return Tree(arcs, weight, root, self._control, graph.ends_only)
