"""The ``paper`` variant: the operators of section 4."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from random import Random

from solver.methods.nsga2.operators import Crossover, Mutation
from solver.methods.nsga2.params import Nsga2Params
from solver.numbers import Level
from solver.paths.enumeration import simple_routes
from solver.paths.genetic.breadth_first import RandomTrees, distinct_routes
from solver.paths.genetic.crossovers import Mating
from solver.paths.genetic.mutations import add_node, drop_node
from solver.paths.genetic.terrain import Terrain
from solver.problem import Solution


class PaperOperators:
    def __init__(self, terrain: Terrain, params: Nsga2Params, rng: Random) -> None:
        self._terrain = terrain
        self._rng = rng
        kinds = {"ONTE": Mating.one_node_two_edges, "OE": Mating.one_edge, "ON": Mating.one_node}
        self.crossovers = [
            Crossover(name, share, partial(self._cross, kind))
            for (name, kind), share in zip(kinds.items(), params.crossover, strict=True)
        ]
        self.mutations = [
            Mutation("drop node", partial(drop_node, terrain, rng)),
            Mutation("add node", partial(add_node, terrain, rng)),
        ]

    def first_population(self, size: int) -> Iterator[Solution]:
        """Random routes, and where those keep repeating, a list of all that there are."""
        terrain = self._terrain
        yield from distinct_routes(self._drawn)
        yield from simple_routes(terrain.graph, *terrain.pair, terrain.control)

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
        terrain, rng = self._terrain, self._rng
        children = kind(Mating(terrain, one, other), rng)
        return children or kind(Mating(terrain, one, terrain.yardstick.route), rng)

    def _drawn(self, reach: int) -> Iterator[Solution]:
        terrain = self._terrain
        return map(
            terrain.without_cycles, RandomTrees(terrain, *terrain.pair, reach, self._rng).ways()
        )
