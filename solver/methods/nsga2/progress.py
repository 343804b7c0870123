"""NSGA-II's state as events."""

from fractions import Fraction

from solver.core.events import GenerationFinished
from solver.core.numbers import Level
from solver.core.route import Point
from solver.methods.nsga2.population import Population
from solver.methods.problem import Comparison, point_of


class GenerationEvents:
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
