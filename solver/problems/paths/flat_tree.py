"""The search of ``dijkstra.py`` on arrays, for whole graphs.

It allocates nothing for the garbage collector to look at, which makes it several times faster.
"""

import math
from bisect import bisect_right
from collections.abc import Container, Mapping, Sequence
from heapq import heappop, heappush

from solver.core.control import Control
from solver.core.route import Solution
from solver.problems.paths.adjacency import FlatArcs

#: A heap entry is one integer: the distance, and then the node in these last bits.
_NODE_BITS = 31
_NODE_MASK = 2**_NODE_BITS - 1
_STEPS_PER_CHECK = 1024


class FlatTree:
    """``weights`` are by arc. A node is reached only at less than its ``distance`` at the start."""

    def __init__(
        self,
        arcs: FlatArcs,
        weights: Sequence[int] | Mapping[int, int],
        distance: list[int] | dict[int, int],
        root: int,
        control: Control,
        ends_only: Container[int] = (),
    ) -> None:
        self.root, self.distance = root, distance
        distance[root] = 0
        #: The arc into each node reached, and -1 for the root.
        self.reached_by = {root: -1}
        self._heap = [root]
        self._arcs, self._weights = arcs, weights
        self._control, self._ends_only = control, ends_only

    def grow(self, goal: int | None = None, limit: int | None = None) -> None:
        """Settle nodes up to ``goal`` or ``limit``. It can grow on, but not through the goal."""
        distance, reached_by, heap = self.distance, self.reached_by, self._heap
        first, neighbours, weights = self._arcs.first, self._arcs.neighbours, self._weights
        end = math.inf if limit is None else (limit + 1) << _NODE_BITS
        steps, ends_only = 0, self._ends_only
        while heap and heap[0] < end:
            entry = heappop(heap)
            reached, node = entry >> _NODE_BITS, entry & _NODE_MASK
            if node == goal:
                break
            if reached > distance[node] or (node in ends_only and node != self.root):
                continue
            steps += 1
            if steps % _STEPS_PER_CHECK == 0:
                self._control.check()
            for arc in range(first[node], first[node + 1]):
                further, neighbour = reached + weights[arc], neighbours[arc]
                if further < distance[neighbour]:
                    distance[neighbour], reached_by[neighbour] = further, arc
                    heappush(heap, further << _NODE_BITS | neighbour)

    def parent(self, node: int) -> tuple[int, int]:
        """The node and the edge that it was reached from."""
        arc = self.reached_by[node]
        return bisect_right(self._arcs.first, arc) - 1, self._arcs.edges[arc]

    def edges_to(self, node: int) -> Solution:
        """Empty for a node that was not reached."""
        edges = []
        while self.reached_by.get(node, -1) >= 0:
            node, edge = self.parent(node)
            edges.append(edge)
        return tuple(reversed(edges))
