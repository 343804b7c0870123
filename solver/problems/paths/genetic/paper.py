"""The ``paper`` variant: the operators of section 4."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from random import Random

from solver.core.numbers import Level
from solver.core.route import Solution
from solver.methods.operators import Crossover, Mutation
from solver.methods.params import Nsga2Params
from solver.problems.paths.genetic.breadth_first import RandomTrees, distinct_routes
from solver.problems.paths.genetic.crossovers import Mating
from solver.problems.paths.genetic.search_space import (
    SearchSpace,
    in_random_order,
    pick,
    places_to_try,
)
from solver.search.enumeration import simple_routes


class PaperOperators:
    def __init__(self, space: SearchSpace, params: Nsga2Params, rng: Random) -> None:
        self._space = space
        self._rng = rng
        kinds = {"ONTE": Mating.one_node_two_edges, "OE": Mating.one_edge, "ON": Mating.one_node}
        self.crossovers = [
            Crossover(name, share, partial(self._cross, kind))
            for (name, kind), share in zip(kinds.items(), params.crossover, strict=True)
        ]
        self.mutations = [
            Mutation("drop node", partial(drop_node, space, rng)),
            Mutation("add node", partial(add_node, space, rng)),
        ]

    def first_population(self, size: int) -> Iterator[Solution]:
        """Random routes, and where those keep repeating, a list of all that there are."""
        space = self._space
        yield from distinct_routes(self._drawn)
        yield from simple_routes(space.trip, space.control)

    def improve(
        self, rivals: Sequence[Solution], margin: Callable[[], Level]
    ) -> Iterable[Solution]:
        return ()

    def _cross(
        self, kind: Callable[[Mating, Random], list[Solution]], one: Solution, other: Solution
    ) -> list[Solution]:
        """The paper is silent on parents that cannot cross. Here the first then meets the route.

        In a sparse graph that is how rivals come to share most of the route, as close ones do.
        """
        space, rng = self._space, self._rng
        children = kind(Mating(space, one, other), rng)
        return children or kind(Mating(space, one, space.comparison.route), rng)

    def _drawn(self, reach: int) -> Iterator[Solution]:
        space = self._space
        trees = RandomTrees(space, space.trip.source, space.trip.target, reach, self._rng)
        return map(space.without_cycles, trees.ways())


def drop_node(space: SearchSpace, rng: Random, edges: Solution) -> Solution:
    """The first mutation of section 4.5: replace two edges by one, at a random place."""
    nodes = space.walk(edges).nodes
    for i in places_to_try(range(len(edges) - 1), rng):
        if shortcuts := space.leaving[nodes[i]].get(nodes[i + 2]):
            return (*edges[:i], pick(shortcuts, rng), *edges[i + 2 :])
    return edges


def add_node(space: SearchSpace, rng: Random, edges: Solution) -> Solution:
    """The second: replace one edge by two."""
    walk = space.walk(edges)
    for i in places_to_try(range(len(edges)), rng):
        leaving, entering = space.leaving[walk.nodes[i]], space.entering[walk.nodes[i + 1]]
        for node in in_random_order(leaving, rng):
            if node in entering and node not in walk.position:
                link = pick(leaving[node], rng), pick(entering[node], rng)
                return edges[:i] + link + edges[i + 1 :]
    return edges
