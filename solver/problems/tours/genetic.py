"""NSGA-II's operators for tours."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from random import Random

from solver.core.control import Control
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.methods.operators import Crossover, Mutation
from solver.problems.tours import moves
from solver.problems.tours.arcs import Order
from solver.problems.tours.enumeration import TooManyStepsError, tours
from solver.problems.tours.heuristic_newton import HeuristicNewton
from solver.problems.tours.weight_table import WeightTable
from solver.uncertainty.comparison import CostComparison

#: In a sparse graph most moves need an edge that is not there.
_TRIES = 8
#: After so many draws for each place in the population, few tours can be left to find.
_PATIENCE = 5
_LISTING_STEPS = 200_000
_MOST_FIRST_MOVES = 4
_DESCENTS_PER_GENERATION = 4
_KICKS_PER_DESCENT = range(10, 61)

Move = Callable[[Order, WeightTable, Random], Order]


class TourOperators:
    """``costs`` holds the costs as written. Only the tours that ``admits`` passes are given out."""

    def __init__(
        self,
        costs: WeightTable,
        comparison: CostComparison,
        admits: Callable[[Solution], bool],
        guided: bool,
        rng: Random,
        control: Control,
    ) -> None:
        self._costs, self._arcs = costs, costs.arcs
        self._route = comparison.route
        self._admits = admits
        self._rng = rng
        self._control = control
        self._descent = HeuristicNewton(costs.arcs, comparison, rng, control) if guided else None
        self.crossovers = [
            Crossover("order crossover", 0.5, partial(self._cross, moves.order_crossover)),
            Crossover("edge crossover", 0.5, partial(self._cross, moves.edge_crossover)),
        ]
        self.mutations = [
            Mutation("2-opt", partial(self._mutate, moves.two_opt)),
            Mutation("Or-opt", partial(self._mutate, moves.or_opt)),
        ]
        if costs.arcs.has_parallels:
            self.mutations.append(Mutation("parallel edge", self._swap_parallel))

    def first_population(self, size: int) -> Iterator[Solution]:
        """The route after a few random moves, and where those keep repeating, all tours."""
        rng = self._rng
        for _ in range(_PATIENCE * size):
            tour = self._route
            for _ in range(rng.randint(1, _MOST_FIRST_MOVES)):
                tour = rng.choice(self.mutations).apply(tour)
            yield tour
        with suppress(TooManyStepsError):
            yield from filter(self._admits, tours(self._arcs, self._control, _LISTING_STEPS))

    def improve(
        self, rivals: Sequence[Solution], margin: Callable[[], Level]
    ) -> Iterable[Solution]:
        """Walks on the worst-case weights: from the route, the best newcomer and a few others."""
        if self._descent is None or self._arcs.size < 3:
            return
        others = self._rng.sample(rivals[1:], min(len(rivals[1:]), _DESCENTS_PER_GENERATION - 2))
        kicks = min(max(self._arcs.size // 2, _KICKS_PER_DESCENT[0]), _KICKS_PER_DESCENT[-1])
        for start in (self._route, *rivals[:1], *others):
            yield from filter(self._admits, self._descent.rivals(start, kicks, margin))

    def _cross(
        self,
        cross: Callable[[Order, Order, WeightTable, Random], Order],
        one: Solution,
        other: Solution,
    ) -> list[Solution]:
        if self._arcs.size < 3:
            return []
        first, second = self._arcs.order_of(one), self._arcs.order_of(other)
        children = (
            self._tour(cross(*parents, self._costs, self._rng), one + other)
            for parents in ((first, second), (second, first))
        )
        return [child for child in children if child]

    def _mutate(self, move: Move, tour: Solution) -> Solution:
        order = self._arcs.order_of(tour)
        for _ in range(_TRIES if self._arcs.size > 2 else 0):
            mutant = self._tour(move(order, self._costs, self._rng), tour)
            if mutant and mutant != tour:
                return mutant
        return tour

    def _swap_parallel(self, tour: Solution) -> Solution:
        nodes = self._arcs.nodes_of(tour)
        swaps = [
            (*tour[:place], edge, *tour[place + 1 :])
            for place in range(len(tour))
            for edge in self._arcs.between[nodes[place], nodes[place + 1]]
            if edge not in tour
        ]
        mutant = self._arcs.tour(nodes[:-1], self._rng.choice(swaps)) if swaps else tour
        return mutant if self._admits(mutant) else tour

    def _tour(self, order: Order, inherited: Solution) -> Solution | None:
        """Of parallel edges, one that a parent has, or else the cheapest."""

        def choose(edges: list[int]) -> int:
            own = [edge for edge in edges if edge in inherited]
            return self._rng.choice(own) if own else min(edges, key=self._costs.of_edges.item)

        tour = self._arcs.tour_along(order, choose)
        return tour if tour and self._admits(tour) else None
