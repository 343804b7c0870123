"""The ``nsga2`` method: an upper bound on the margin from evolving rivals (section 4)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from random import Random

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.events import GenerationFinished
from solver.core.numbers import Level
from solver.core.route import Point, Solution
from solver.methods.incumbent import Incumbent
from solver.methods.nsga2.population import Population
from solver.methods.nsga2.ranking import Member, by_ratio, crowded_winner
from solver.methods.operators import Operators
from solver.methods.params import MAX_DEFAULT_POPULATION, Nsga2Params
from solver.methods.problem import Comparison, Problem, point_of
from solver.methods.result import FrontPoint, MethodResult

LOCAL_SEARCH = "local search"
#: A fresh seed is short enough to type again.
_FRESH_SEEDS = 1_000_000
#: After a stop, the front's rivals have about so many edges at most, which can be written at once.
_EDGES_AFTER_A_STOP = 500_000


def run(problem: Problem[Comparison], control: Control, params: Nsga2Params) -> MethodResult:
    comparison = problem.comparison
    size = params.population or min(problem.graph.node_count, MAX_DEFAULT_POPULATION)
    seed = Random().randrange(_FRESH_SEEDS) if params.seed is None else params.seed
    params = replace(params, population=size, seed=seed)
    rng = Random(seed)
    best = Incumbent(problem)
    population = Population(comparison, best, size)
    progress = _GenerationEvents(comparison, params.generations)
    finished = 0
    try:
        operators = problem.operators(params, rng)
        for generation in range(params.generations + 1):
            rate = mutation_rate(params, generation)
            population.improved_by = None
            if generation:
                _breed(population, operators, rate, rng, control)
            else:
                _fill(population, operators, size, control)
            for rival in operators.improve(population.newcomers_by_ratio(), lambda: best.margin):
                population.add(rival, LOCAL_SEARCH)
                control.check()
            population.select()
            finished = generation
            if control.listening:
                control.emit(progress.event(population, generation, best.margin, rate))
    except StoppedError as cause:
        best.stop(cause)
        population.select()
    front = tuple(
        FrontPoint(*point_of(comparison, member.f1, member.f2), problem.describe(member.solution))
        for member in (_thinned(population) if best.stopped else population.front())
    )
    return best.result(
        "nsga2",
        exact=False,
        params=params,
        generations=finished,
        best_ratio=None if best.stopped and not front else population.best_ratio,
        front=front,
    )


def mutation_rate(params: Nsga2Params, generation: int) -> float:
    start, rise = params.mutation
    return start + rise * generation / max(params.generations, 1)


def _thinned(population: Population) -> list[Member]:
    """Evenly spaced members of the front, and its best."""
    front = population.front()
    step = 1 + sum(len(member.solution) for member in front) // _EDGES_AFTER_A_STOP
    best = by_ratio(front)[:1]
    return [member for place, member in enumerate(front) if place % step == 0 or member in best]


def _fill(population: Population, operators: Operators, size: int, control: Control) -> None:
    for solution in operators.first_population(size):
        population.add(solution, None)
        control.check()
        if len(population.newcomers) == size:
            return


def _breed(
    population: Population, operators: Operators, rate: float, rng: Random, control: Control
) -> None:
    """Make as many children as there are members. Parents that cannot cross may still mutate."""
    control.check()
    crossovers, mutations = operators.crossovers, operators.mutations
    shares = list(accumulate(crossover.share for crossover in crossovers))
    matings = (len(population.members) + 1) // 2
    drawn = rng.choices(crossovers, cum_weights=shares, k=matings)
    for crossover, parents in zip(drawn, _parents(population.members, rng), strict=False):
        for child in crossover.apply(*parents) or parents:
            name = crossover.name
            if rng.random() < rate:
                mutation = rng.choice(mutations)
                mutant = mutation.apply(child)
                if mutant != child:
                    child, name = mutant, mutation.name
            population.add(child, name)
        control.check()


def _parents(members: Sequence[Member], rng: Random) -> Iterator[tuple[Solution, Solution]]:
    """First the two with the least f1/f2, then the winners of crowded tournaments."""
    leaders = by_ratio(members)[:2]
    yield leaders[0].solution, leaders[-1].solution
    while True:
        one, two, three, four = rng.choices(members, k=4)
        yield crowded_winner(one, two).solution, crowded_winner(three, four).solution


class _GenerationEvents:
    """Builds each generation's event, reusing the points that the last one already had."""

    def __init__(self, comparison: Comparison, generations: int) -> None:
        self._comparison = comparison
        self._generations = generations
        self._points: dict[tuple[int, int], Point] = {}

    def event(
        self, population: Population, generation: int, margin: Level, mutation_rate: float
    ) -> GenerationFinished:
        members, best = population.members, population.best
        self._points = points = {
            scaled: self._points.get(scaled) or point_of(self._comparison, *scaled)
            for scaled in [(member.f1, member.f2) for member in members]
        }
        solutions = [member.solution for member in members]
        distinct_edges = len(set[int]().union(*solutions))
        return GenerationFinished(
            generation=generation,
            generations=self._generations,
            best_ratio=population.best_ratio,
            best=None if best is None else points[best.f1, best.f2],
            margin=margin,
            front=tuple(points[member.f1, member.f2] for member in population.front()),
            population=tuple(points.values()),
            diversity=Fraction(distinct_edges, sum(map(len, solutions)) or 1),
            mutation_rate=mutation_rate,
            improved_by=population.improved_by,
        )
