"""The ``paper`` variant: the operators of section 4."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from random import Random

from solver.methods.nsga2.operators import Crossover, Mutation
from solver.methods.nsga2.params import Nsga2Params
from solver.numbers import Level
from solver.paths.enumeration import simple_routes
from solver.paths.genetic.breadth_first import RandomTrees
from solver.paths.genetic.crossovers import Mating
from solver.paths.genetic.mutations import add_node, drop_node
from solver.paths.genetic.terrain import Terrain
from solver.problem import Solution

#: After so many draws for each place in the population, few routes can be left to find.
_PATIENCE = 5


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
        terrain, rng = self._terrain, self._rng
        draws_left = _PATIENCE * size
        while draws_left > 0:
            for way in RandomTrees(terrain, *terrain.pair, rng).ways():
                draws_left -= 1
                yield terrain.without_cycles(way)
        yield from simple_routes(terrain.graph, *terrain.pair, terrain.control)

    def improve(
        self, rivals: Sequence[Solution], margin: Callable[[], Level]
    ) -> Iterable[Solution]:
        return ()

    def _cross(
        self, kind: Callable[[Mating, Random], list[Solution]], one: Solution, other: Solution
    ) -> list[Solution]:
        return kind(Mating(self._terrain, one, other), self._rng)
