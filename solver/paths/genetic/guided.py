"""The ``guided`` variant: the paper's operators, a start near the route, and local search."""

import math, os
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from random import Random

from solver.methods.nsga2.params import Nsga2Params
from solver.numbers import Level
from solver.paths.genetic.breadth_first import RandomTrees
from solver.paths.genetic.local_search import LocalSearch
from solver.paths.genetic.paper import PaperOperators
from solver.paths.genetic.terrain import Terrain
from solver.problem import Solution

#: A generation's steps of local search, for each newcomer and each edge of the route.
_EFFORT = float(os.environ.get("B",3))
#: Even a short route has long detours, so it counts as this many edges longer.
_EXTRA_EDGES = 8


class GuidedOperators(PaperOperators):
    def __init__(self, terrain: Terrain, params: Nsga2Params, rng: Random) -> None:
        super().__init__(terrain, params, rng)
        self._route = terrain.walk(terrain.yardstick.route)
        self._level: Level | None = None
        self._search: LocalSearch
        self._steps_left = 0

    def first_population(self, size: int) -> Iterator[Solution]:
        """The route with one stretch drawn anew, and the paper's routes where those are too few."""
        for _ in range(size // 2):
            yield from self._redrawn()
        yield from super().first_population(size)

    def improve(self, rivals: Sequence[Solution], margin: Callable[[], Level]) -> Iterator[Solution]:
        """Descend from the best newcomers' detours, and from fresh ones with the steps left."""
        self._steps_left = _EFFORT * len(rivals) * (len(self._route.edges) + _EXTRA_EDGES)
        fresh = chain.from_iterable(iter(self._redrawn, None))
        yield from self._follow(margin)
        if os.environ.get("TOP"): rivals = rivals[:int(len(rivals)*float(os.environ["TOP"]))]
        for rival in chain(rivals, fresh):
            self._steps_left -= len(rival)
            for detour in self._detours(rival):
                if self._steps_left <= 0 or not margin():
                    return
                yield from self._descend(detour)
                yield from self._follow(margin)
            if self._steps_left <= 0:
                return

    def _follow(self, margin: Callable[[], Level]) -> Iterator[Solution]:
        """Weigh the edges at the margin, and each time that it falls, search from the route."""
        while (level := margin()) != self._level:
            self._level = level
            finite = self._terrain.yardstick.ceiling() if level == math.inf else Fraction(level)
            self._search = LocalSearch(self._terrain, finite)
            yield from self._descend(self._route.edges)

    def _descend(self, start: Solution) -> Iterator[Solution]:
        lighter, steps = self._search.descend(start)
        self._steps_left -= steps
        yield lighter
        yield from self._detours(lighter)

    def _detours(self, rival: Solution) -> Iterator[Solution]:
        """The route with just one of the rival's detours; the best rival seldom has two."""
        route, nodes = self._route, self._terrain.walk(rival).nodes
        met = [(i, route.position[node]) for i, node in enumerate(nodes) if node in route.position]
        for (i, leaves), (j, joins) in pairwise(met):
            if joins > leaves and rival[i] != route.edges[leaves]:
                yield route.edges[:leaves] + rival[i:j] + route.edges[joins:]

    def _redrawn(self) -> Iterator[Solution]:
        """A few routes that replace one random stretch of the route, found as the paper's are."""
        edges, nodes, rng = self._route.edges, self._route.nodes, self._rng
        length = rng.randint(1, len(edges))
        start = rng.randint(0, len(edges) - length)
        trees = RandomTrees(self._terrain, nodes[start], nodes[start + length], rng)
        self._steps_left -= trees.size
        for way in trees.ways():
            yield self._terrain.without_cycles(edges[:start] + way + edges[start + length :])
