"""Dijkstra's search in Python integers, for costs of any width.

Its ties are the rule for every search: nodes are settled by distance and then by number, and a node
keeps the first arc that reached it at its distance.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass
from heapq import heappop, heappush

from solver.core.control import Control
from solver.core.route import Solution
from solver.problems.paths.adjacency import Adjacency

_STEPS_PER_CHECK = 1024


@dataclass(frozen=True)
class Tree:
    """The distance of each node reached, and the (node, edge) that it was reached from."""

    distance: dict[int, int]
    parent: dict[int, tuple[int, int]]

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
) -> Tree:
    """Search from ``root`` until ``goal`` is settled, or else everything that can be reached."""
    distance = {root: 0}
    parent: dict[int, tuple[int, int]] = {}
    heap = [(0, root)]
    steps = 0
    while heap:
        reached, node = heappop(heap)
        if node == goal:
            break
        if reached > distance[node] or (node in ends_only and node != root):
            continue
        steps += 1
        if steps % _STEPS_PER_CHECK == 0:
            control.check()
        for neighbour, edge in arcs[node]:
            known = distance.get(neighbour)
            if known is not None and known <= reached:
                continue
            further = reached + weight(edge)
            if known is None or further < known:
                distance[neighbour] = further
                parent[neighbour] = (node, edge)
                heappush(heap, (further, neighbour))
    return Tree(distance, parent)
