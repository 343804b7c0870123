"""The searches of one query, in Python."""

from dataclasses import replace
from fractions import Fraction

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.problems.paths.adjacency import flat_arcs, nodes_along
from solver.problems.paths.first_rival import best_detour, widths
from solver.problems.paths.flat_tree import FlatTree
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
        self._of_shortest: FlatTree

    def shortest(self) -> Solution | None:
        self._of_shortest = tree = self._tree(Weights.as_written(self._costs))
        tree.grow(self._target)
        return tree.edges_to(self._target) or None

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        tree, graph, route = self._of_shortest, self._graph, comparison.route
        entering, nodes = flat_arcs(graph, backward=True), nodes_along(graph, self._source, route)
        for width in widths(comparison.route_units, len(route)):
            tree.grow(limit=comparison.route_units + width)
            rival = best_detour(tree, entering, route, nodes, graph.ends_only, self._costs, width)
            if rival:
                return rival
        return None

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        tree = self._tree(comparison.weights(level))
        tree.grow(self._target)
        return tree.edges_to(self._target) or comparison.route

    def corridor(self, weights: Weights) -> set[int]:
        with_ties = replace(weights, limit=weights.limit + 1)
        there, back = self._tree(with_ties), self._tree(with_ties, backward=True)
        there.grow()
        back.grow()
        closed = self._graph.ends_only - {self._source, self._target}
        return {
            node
            for node in there.reached_by
            if there.distance[node] + back.distance[node] <= weights.limit and node not in closed
        }

    def _tree(self, weights: Weights, *, backward: bool = False) -> FlatTree:
        """It reaches the nodes that are nearer than the limit."""
        graph, root = self._graph, self._target if backward else self._source
        arcs = flat_arcs(graph, backward=backward)
        by_arc = weights.of_all().take(arcs.edges)  # type: ignore[call-overload]
        readable = by_arc.tolist() if by_arc.dtype == object else by_arc.data
        distance = [weights.limit] * graph.node_count
        return FlatTree(arcs, readable, distance, root, self._control, graph.ends_only)
