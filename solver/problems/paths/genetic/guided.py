"""The ``guided`` variant: the paper's operators, a start near the route, and local search."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import nsmallest
from itertools import chain, pairwise, repeat
from random import Random
from typing import NamedTuple

from solver.core.numbers import Level, ratio
from solver.core.route import Solution
from solver.methods.params import Nsga2Params
from solver.problems.paths.genetic.breadth_first import FIRST_REACH, RandomTrees, distinct_routes
from solver.problems.paths.genetic.local_search import BypassSearch
from solver.problems.paths.genetic.paper import PaperOperators
from solver.problems.paths.genetic.search_space import SearchSpace
from solver.uncertainty.comparison import finite_level

#: A generation's steps of local search, for each edge of each newcomer.
_EFFORT = 2
#: Reading a route or growing a tree is cheaper: so many nodes of that count as one step.
_NODES_PER_STEP = 3
_TRIED_KEPT = 20_000
#: Each detour of a rival takes a pass over the whole route, so of many only the best are tried.
_MOST_DETOURS = 40


class _Detour(NamedTuple):
    """Edges that leave the route at one place, and first meet it again at a later one."""

    leaves: int
    edges: Solution
    joins: int


class GuidedOperators(PaperOperators):
    def __init__(self, space: SearchSpace, params: Nsga2Params, rng: Random) -> None:
        super().__init__(space, params, rng)
        self._route = space.walk(space.comparison.route)
        self._level: Level | None = None
        self._search: BypassSearch
        self._tried: set[_Detour] = set()
        #: Work is counted in steps and not in seconds, so that a seed repeats its run.
        self._steps = 0

    def first_population(self, size: int) -> Iterator[Solution]:
        """The route with one stretch drawn anew, and the paper's routes where those are too few."""
        yield from distinct_routes(self._redrawn)
        yield from super().first_population(size)

    def improve(
        self, rivals: Sequence[Solution], margin: Callable[[], Level]
    ) -> Iterator[Solution]:
        """Descend from the best newcomers' detours, and from fresh ones with the steps left."""
        effort = _EFFORT * sum(map(len, rivals))
        end = self._steps + effort
        yield from self._follow(margin)
        yield from self._descend_from(rivals, end - effort // 2, margin)
        fresh = chain.from_iterable(map(self._redrawn, repeat(FIRST_REACH)))
        yield from self._descend_from(fresh, end, margin)

    def _descend_from(
        self, rivals: Iterable[Solution], end: int, margin: Callable[[], Level]
    ) -> Iterator[Solution]:
        """Until step ``end``, or a tie, which no rival can improve on."""
        rivals = iter(rivals)
        while self._steps < end and margin() and (rival := next(rivals, None)):
            self._steps += 1 + len(rival) // _NODES_PER_STEP
            for detour in self._detours(rival):
                if detour not in self._tried:
                    self._tried.add(detour)
                    yield from self._descend(self._taking(detour))
                    yield from self._follow(margin)
        if len(self._tried) > _TRIED_KEPT:
            self._tried.clear()

    def _follow(self, margin: Callable[[], Level]) -> Iterator[Solution]:
        """Weigh the edges at the margin, and each time that it falls, search from the route."""
        while (level := margin()) != self._level:
            self._level = level
            self._search = BypassSearch(self._space, finite_level(self._space.comparison, level))
            self._tried.clear()
            yield from self._descend(self._route.edges)

    def _descend(self, start: Solution) -> Iterator[Solution]:
        """Where local search ends, and each detour of that alone: the best rival seldom has two."""
        lighter, steps = self._search.descend(start)
        self._steps += steps
        yield lighter
        yield from map(self._taking, self._detours(lighter))

    def _detours(self, rival: Solution) -> list[_Detour]:
        route, nodes = self._route, self._space.walk(rival).nodes
        met = [(i, route.position[node]) for i, node in enumerate(nodes) if node in route.position]
        detours = [
            _Detour(leaves, rival[i:j], joins)
            for (i, leaves), (j, joins) in pairwise(met)
            if joins > leaves and rival[i] != route.edges[leaves]
        ]
        if len(detours) > _MOST_DETOURS:
            return nsmallest(_MOST_DETOURS, detours, key=self._ratio)
        return detours

    def _ratio(self, detour: _Detour) -> Level:
        """The scaled f1/f2 of the route with this detour, without building that."""
        space, (leaves, edges, joins) = self._space, detour
        f1, f2 = (
            origin + before[-1] - before[joins] + before[leaves] + sum(steps)
            for origin, before, *steps in zip(
                space.origin,
                self._route.running_totals,
                *(space.steps[edge] for edge in edges),
                strict=True,
            )
        )
        return ratio(f1, f2)

    def _taking(self, detour: _Detour) -> Solution:
        edges = self._route.edges
        return edges[: detour.leaves] + detour.edges + edges[detour.joins :]

    def _redrawn(self, reach: int) -> Iterator[Solution]:
        """A few routes that replace one random stretch of the route, found as the paper's are."""
        edges, nodes, rng = self._route.edges, self._route.nodes, self._rng
        # Short stretches are drawn most often: there are more of them, and each costs less.
        length = rng.randint(1, rng.randint(1, len(edges)))
        start = rng.randint(0, len(edges) - length)
        trees = RandomTrees(self._space, nodes[start], nodes[start + length], reach, rng)
        self._steps += trees.size // _NODES_PER_STEP
        for way in trees.ways():
            yield self._space.without_cycles(edges[:start] + way + edges[start + length :])
