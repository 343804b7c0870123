"""Random routes from breadth-first searches that never look at costs (section 4.1)."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from random import Random

from solver.paths.genetic.arcs import Arcs
from solver.paths.genetic.chance import in_random_order, pick
from solver.paths.genetic.terrain import Terrain
from solver.problem import Solution

#: The chance that a node waits for the next layer, which varies routes with no ties in hops.
_WAIT = 0.3
#: A search goes on past its goal until it has this many nodes, and twice as many as it had then.
_LEAST_NODES = 100
#: Of so many random meeting points, the one with the fewest hops is taken.
_MEETINGS = 3


class RandomTrees:
    """Two searches, from ``start`` and back from ``end``. Each node in both stands for a path."""

    def __init__(self, terrain: Terrain, start: int, end: int, rng: Random) -> None:
        self._rng = rng
        self._before = _grow(terrain, terrain.forward, start, end, rng)
        self._after = _grow(terrain, terrain.backward, end, start, rng)
        self._meetings = [node for node in self._before if node in self._after]
        self.size = len(self._before) + len(self._after)

    def draw(self) -> list[int]:
        """The nodes of a way from start to end, which may visit some of them twice."""
        ways = (self._through(pick(self._meetings, self._rng)) for _ in range(_MEETINGS))
        return min(ways, key=len)

    def _through(self, meeting: int) -> list[int]:
        _, *back_to_start = _climb(self._before, meeting)
        return [*reversed(back_to_start), *_climb(self._after, meeting)]


def _grow(terrain: Terrain, arcs: Arcs, root: int, goal: int, rng: Random) -> dict[int, int]:
    """The node from which each node was reached, with each layer taken in random order."""
    first, neighbours, _ = arcs
    ends_only = terrain.graph.ends_only
    parent = {root: root}
    enough = node_count = terrain.graph.node_count
    layer = [root]
    while layer and len(parent) < enough:
        terrain.control.check()
        following = []
        for node in in_random_order(layer, rng):
            if rng.random() < _WAIT:
                following.append(node)
                continue
            for neighbour in neighbours[first[node] : first[node + 1]]:
                if neighbour in parent:
                    continue
                if neighbour == goal:
                    parent[neighbour] = node
                    enough = min(node_count, max(_LEAST_NODES, 2 * len(parent)))
                elif neighbour not in ends_only:
                    parent[neighbour] = node
                    following.append(neighbour)
            if len(parent) >= enough:
                break
        layer = following
    return parent


def _climb(parent: dict[int, int], node: int) -> Iterator[int]:
    yield node
    while parent[node] != node:
        node = parent[node]
        yield node


def route_along(terrain: Terrain, nodes: Iterable[int], rng: Random) -> Solution:
    """The route that is left when every cycle is cut out, with any one of parallel edges."""
    way = list(nodes)
    last_visit = {node: index for index, node in enumerate(way)}
    simple, index = [], 0
    while index < len(way):
        simple.append(way[index])
        index = last_visit[way[index]] + 1
    return tuple(pick(terrain.leaving[tail][head], rng) for tail, head in pairwise(simple))
