"""One set of weights, laid out for the searches that compare many tours under it."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.memo import Memo
from solver.core.route import Solution
from solver.problems.tours.arcs import Order, TourArcs, steps
from solver.uncertainty.comparison import Weights

_NEAREST = 8


class WeightTable:
    """Of parallel edges only the lightest counts here. A step without an edge is very heavy."""

    def __init__(self, arcs: TourArcs, weights: Weights) -> None:
        self.arcs = arcs
        self.weights = weights
        self.of_edges = weights.of_many(np.arange(arcs.graph.edge_count), list(weights.route))
        self._no_edge = arcs.size * int(self.of_edges.max()) + 1
        #: ``rows[tail][head]`` is the weight of a step.
        self.rows: list[dict[int, int]] = [
            Memo(partial(self._step_weight, tail)) for tail in range(arcs.size)
        ]
        #: For each node, the heads and weights of its lightest steps, lightest first.
        self.nearest: dict[int, list[tuple[int, int]]] = Memo(self._find_nearest)

    def length(self, order: Order) -> int:
        rows = self.rows
        return sum([rows[tail][head] for tail, head in steps(order)])

    def tour(self, order: Order) -> Solution | None:
        """None if a step has no edge."""
        return self.arcs.tour_along(order, partial(min, key=self.of_edges.item))

    def nearest_neighbour_order(self) -> Order:
        """Always on to the nearest node not yet visited, or to any if no edge leads to one."""
        order, waiting = [0], np.ones(self.arcs.size, dtype=bool)
        for _ in range(self.arcs.size - 1):
            waiting[order[-1]] = False
            heads, weights = self._leaving(order[-1])
            free = waiting[heads]
            head = heads[free][weights[free].argmin()] if free.any() else waiting.argmax()
            order.append(int(head))
        return order

    def _step_weight(self, tail: int, head: int) -> int:
        edges = self.arcs.between[tail, head]
        return min(map(self.of_edges.item, edges), default=self._no_edge)

    def _find_nearest(self, node: int) -> list[tuple[int, int]]:
        heads, weights = self._leaving(node)
        nearest: dict[int, int] = {}
        for arc in np.argsort(weights, kind="stable"):
            nearest.setdefault(heads.item(arc), weights.item(arc))
            if len(nearest) == _NEAREST:
                break
        return list(nearest.items())

    def _leaving(self, node: int) -> tuple[NDArray[np.int32], NDArray[Any]]:
        leaving = self.arcs.leaving(node)
        return self.arcs.heads[leaving], self.of_edges[self.arcs.edges[leaving]]
