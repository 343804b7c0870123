"""The ``paper`` variant: the operators of section 4."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from random import Random

from solver.core.numbers import Level
from solver.core.route import Solution
from solver.methods.operators import Crossover, Mutation
from solver.methods.params import Nsga2Params
from solver.problems.paths.enumeration import simple_routes
from solver.problems.paths.genetic.breadth_first import RandomTrees, distinct_routes
from solver.problems.paths.genetic.crossovers import Mating
from solver.problems.paths.genetic.mutations import add_node, drop_node
from solver.problems.paths.genetic.search_space import SearchSpace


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
        yield from simple_routes(space.graph, *space.pair, space.control)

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
        return map(space.without_cycles, RandomTrees(space, *space.pair, reach, self._rng).ways())
