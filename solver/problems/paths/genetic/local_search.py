"""Local search of bounded depth: replace a stretch of a route by a few lighter edges.

Weights are those of the worst case at one level, so a rival that gets lighter than the route
breaks even below that level. The search keeps no distances and never looks past ``DEPTH`` edges.
"""

from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from solver.core.memo import Memo
from solver.core.route import Solution
from solver.problems.paths.genetic.search_space import SearchSpace, Walk

#: A bypass has at most so many edges, and is sought for a stretch of so many.
DEPTH = 8
_STRETCH = 16
_STEPS_PER_PLACE = 1_000
_SETTLED_KEPT = 20_000


class _Bypass(NamedTuple):
    edges: Solution
    #: The place where it joins the route again.
    end: int


class BypassSearch:
    def __init__(self, space: SearchSpace, level: Fraction) -> None:
        self._space = space
        self._weight = Memo(space.comparison.weights(level).of)
        self._lightest_first = Memo(self._sorted_arcs)
        #: Stretches from whose first node no bypass was found. Rivals have many in common.
        self._settled: set[Solution] = set()
        self._steps = 0

    def descend(self, edges: Solution) -> tuple[Solution, int]:
        """Take bypasses until none is left. Also returns the steps of work that this took."""
        self._steps = 0
        if len(self._settled) > _SETTLED_KEPT:
            self._settled.clear()
        while (lighter := self._sweep(self._space.walk(edges))) != edges:
            edges = self._space.without_cycles(lighter)
        return edges, self._steps

    def _sweep(self, walk: Walk) -> Solution:
        """The route with a bypass wherever one starts. Two of them may cross."""
        before = list(accumulate(map(self._weight.__getitem__, walk.edges), initial=0))
        self._steps += len(before)
        edges: list[int] = []
        place, bypassed = 0, False
        while place < len(walk.edges):
            stretch = walk.edges[place : place + _STRETCH]
            if stretch not in self._settled:
                self._space.control.check()
                if bypass := self._best_bypass(walk, before, place, place + len(stretch)):
                    edges += bypass.edges
                    place, bypassed = bypass.end, True
                    continue
                # A way on from here may be blocked by a node that an earlier bypass leaves out.
                if not bypassed:
                    self._settled.add(stretch)
            edges.append(stretch[0])
            place += 1
        return tuple(edges)

    def _best_bypass(self, walk: Walk, before: list[int], start: int, last: int) -> _Bypass | None:
        """Depth first from place ``start``, while the way is lighter than the route to ``last``."""
        arcs, position, limit = self._lightest_first, walk.position, before[last]
        best, gain, steps = None, 0, 0
        way: dict[int, int] = {}  # For each node off the route, the edge that led there.

        def extend(node: int, so_far: int) -> None:
            nonlocal best, gain, steps
            steps += 1
            may_go_on = len(way) + 1 < DEPTH
            for weight, edge, neighbour in arcs[node]:
                weight += so_far
                if weight + gain >= limit:
                    return
                if neighbour in position:
                    end = position[neighbour]
                    if end > start and before[end] - weight > gain:
                        best, gain = _Bypass((*way.values(), edge), end), before[end] - weight
                elif may_go_on and steps < _STEPS_PER_PLACE and neighbour not in way:
                    way[neighbour] = edge
                    extend(neighbour, weight)
                    del way[neighbour]

        extend(walk.nodes[start], before[start])
        self._steps += steps
        return best

    def _sorted_arcs(self, node: int) -> list[tuple[int, int, int]]:
        space, weight = self._space, self._weight
        space.control.check()
        return sorted(
            (weight[edge], edge, neighbour)
            for neighbour, edges in space.leaving[node].items()
            for edge in edges
        )
