"""Dijkstra's search in Python integers, for costs of any width.

Its ties are the rule for every search: nodes are settled by distance and then by number, and a node
keeps the first arc that reached it at its distance.
"""

import math
from collections.abc import Callable, Container
from heapq import heappop, heappush

from solver.core.control import Control
from solver.core.route import Solution
from solver.problems.paths.adjacency import Adjacency

_STEPS_PER_CHECK = 1024


class Tree:
    """The distance of each node reached, and the (node, edge) that it was reached from."""

    def __init__(
        self,
        arcs: Adjacency,
        weight: Callable[[int], int],
        root: int,
        control: Control,
        ends_only: Container[int] = (),
    ) -> None:
        self.distance = {root: 0}
        self.parent: dict[int, tuple[int, int]] = {}
        self._heap = [(0, root)]
        self._arcs, self._weight, self._root = arcs, weight, root
        self._control, self._ends_only = control, ends_only

    def grow(self, goal: int | None = None, limit: float = math.inf) -> None:
        """Settle nodes up to ``goal`` or ``limit``. It can grow on, but not through the goal."""
        distance, parent, heap = self.distance, self.parent, self._heap
        arcs, weight, ends_only = self._arcs, self._weight, self._ends_only
        steps = 0
        while heap and heap[0][0] <= limit:
            reached, node = heappop(heap)
            if node == goal:
                break
            if reached > distance[node] or (node in ends_only and node != self._root):
                continue
            steps += 1
            if steps % _STEPS_PER_CHECK == 0:
                self._control.check()
            for neighbour, edge in arcs[node]:
                known = distance.get(neighbour)
                if known is not None and known <= reached:
                    continue
                further = reached + weight(edge)
                if known is None or further < known:
                    distance[neighbour] = further
                    parent[neighbour] = (node, edge)
                    heappush(heap, (further, neighbour))

    def edges_to(self, node: int) -> Solution:
        edges = []
        while node in self.parent:
            node, edge = self.parent[node]
            edges.append(edge)
        return tuple(reversed(edges))


def grow_tree(
    arcs: Adjacency,
    weight: Callable[[int], int],
    root: int,
    control: Control,
    *,
    ends_only: Container[int] = (),
    goal: int | None = None,
    limit: float = math.inf,
) -> Tree:
    """Search from ``root`` until ``goal`` is settled, or else everything within ``limit``."""
    tree = Tree(arcs, weight, root, control, ends_only)
    tree.grow(goal, limit)
    return tree
