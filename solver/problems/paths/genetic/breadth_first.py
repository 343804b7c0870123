"""Random routes from breadth-first searches that never look at costs (section 4.1)."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from random import Random

from solver.core.route import Solution
from solver.problems.paths.genetic.search_space import SearchSpace, pick
from solver.search.arcs import Side

#: The chance that a node waits for the next layer, which varies routes with no ties in hops.
_WAIT = 0.3
#: A search goes on past its goal until it has twice the nodes it had then, and at least its reach.
FIRST_REACH = 100
#: Of so many random meeting points, the one with the fewest hops is taken. Past the first reach
#: the short ways are used up, and any one will do.
_MEETINGS = 3
#: A pair of searches gives this many ways, and more where it had to visit many nodes.
_LEAST_WAYS = 5
_NODES_PER_WAY = 4_000
#: After so many repeats in a row, few routes can be left to find.
_PATIENCE = 60
_NODES_PER_CHECK = 1_000


class RandomTrees:
    """Two searches, from ``start`` and back from ``end``. Each node in both stands for a way."""

    def __init__(self, space: SearchSpace, start: int, end: int, reach: int, rng: Random) -> None:
        self._leaving = space.leaving
        self._rng = rng
        self._draws = _MEETINGS if reach == FIRST_REACH else 1
        self._before = _grow(space, space.forward, start, end, reach, rng)
        self._after = _grow(space, space.backward, end, start, reach, rng)
        self._meetings = [node for node in self._before if node in self._after]
        self.size = len(self._before) + len(self._after)

    def ways(self) -> Iterator[Solution]:
        """The edges of a few ways from start to end, which may visit a node twice."""
        leaving, rng = self._leaving, self._rng
        for _ in range(max(_LEAST_WAYS, self.size // _NODES_PER_WAY)):
            nodes = min(map(self._through, rng.choices(self._meetings, k=self._draws)), key=len)
            yield tuple([pick(leaving[tail][head], rng) for tail, head in pairwise(nodes)])

    def _through(self, meeting: int) -> list[int]:
        return _climb(self._before, meeting)[:0:-1] + _climb(self._after, meeting)


def distinct_routes(draw: Callable[[int], Iterable[Solution]]) -> Iterator[Solution]:
    """The new routes of ``draw(reach)``. Repeats double the reach, and many of them end it."""
    seen: set[Solution] = set()
    reach, repeats = FIRST_REACH, 0
    while repeats < _PATIENCE:
        for route in draw(reach):
            if route not in seen:
                seen.add(route)
                repeats = 0
                yield route
                continue
            repeats += 1
            if repeats % _LEAST_WAYS == 0:
                reach *= 2
                break


def _grow(
    space: SearchSpace, arcs: Side, root: int, goal: int, reach: int, rng: Random
) -> dict[int, int]:
    """The node from which each node was reached, with each layer taken in random order."""
    first, neighbours, random = arcs.first, arcs.neighbour, rng.random
    parent = {root: root}
    enough = node_count = space.trip.arcs.vertices
    layer, checked = [root], 0
    while layer and len(parent) < enough:
        if len(parent) > checked:
            space.control.check()
            checked = len(parent) + _NODES_PER_CHECK
        layer.sort(key=lambda _: random())
        waiting = int(_WAIT * len(layer) + random())
        following = layer[:waiting]
        for node in layer[waiting:]:
            for neighbour in neighbours[first[node] : first[node + 1]]:
                if neighbour in parent:
                    continue
                parent[neighbour] = node
                if neighbour == goal:
                    enough = min(node_count, max(reach, 2 * len(parent)))
                else:
                    following.append(neighbour)
            if len(parent) >= enough:
                break
        layer = following
    return parent


def _climb(parent: dict[int, int], node: int) -> list[int]:
    nodes = [node]
    while node != (node := parent[node]):
        nodes.append(node)
    return nodes
