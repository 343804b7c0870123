"""The engine alone, on a made-up problem whose operators record what they are asked."""

import math
from collections import Counter
from fractions import Fraction
from itertools import count
from types import SimpleNamespace

import pytest

from solver import Nsga2Params
from solver.core.control import Control
from solver.methods.nsga2 import engine
from solver.methods.operators import Crossover, Mutation


class Points:
    """A problem, its comparison and its operators in one. A solution is (f1, f2, serial number)."""

    route = (0, 0, 0)
    cap = math.inf
    f1_scale = f2_scale = 1
    graph = SimpleNamespace(node_count=10)

    def __init__(self, points, break_even=None):
        self.comparison = self
        self.points = points
        self.break_even = break_even or (
            lambda rival: Fraction(*rival[:2]) if rival[1] else math.inf
        )
        self.matings, self.mutated = [], []
        self._serial = count(1)

    def objectives(self, rival):
        return rival[:2]

    def describe(self, solution):
        return solution[:2]

    def operators(self, params, rng):
        self.crossovers = [
            Crossover(name, share, lambda *parents, name=name: self._cross(name, parents))
            for name, share in zip("abc", params.crossover, strict=True)
        ]
        self.mutations = [
            Mutation(name, lambda rival, name=name: self.mutated.append(name) or rival)
            for name in "xy"
        ]
        return self

    def first_population(self, size):
        return [(*point, next(self._serial)) for point in self.points]

    def improve(self, rivals, margin):
        return ()

    def _cross(self, name, parents):
        self.matings.append((name, *(parent[:2] for parent in parents)))
        return []


def run(problem, **params):
    events = []
    return engine.run(problem, Control(events.append), Nsga2Params(seed=1, **params)), events


def test_each_generation_first_mates_the_two_least_ratios():
    problem = Points([(1, 1), (9, 2), (3, 4), (30, 9), (2, 3), (50, 10)])
    run(problem, generations=5)
    assert len(problem.matings) == 5 * 3
    assert {mating[1:] for mating in problem.matings[::3]} == {((2, 3), (3, 4))}


def test_tournaments_favour_the_better_fronts():
    problem = Points([(f1, 1) for f1 in range(1, 101)])
    run(problem, population=100)
    parents = [f1 for _, *pair in problem.matings for f1, _ in pair]
    # The better of two draws lies in the better half three times in four.
    assert sum(f1 <= 50 for f1 in parents) / len(parents) == pytest.approx(0.75, abs=0.04)


@pytest.mark.parametrize("shares", [(0.5, 0.3, 0.2), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
def test_crossovers_are_drawn_by_their_shares(shares):
    problem = Points([(f1, 1) for f1 in range(1, 201)])
    run(problem, population=200, crossover=shares)
    drawn = Counter(name for name, *_ in problem.matings)
    assert [drawn[name] / 2000 for name in "abc"] == pytest.approx(shares, rel=0.12)


def test_mutation_rises_and_picks_either_kind():
    problem = Points([(f1, 1) for f1 in range(1, 201)])
    _, events = run(problem, population=200)
    rates = [0.05 + 0.45 * generation / 20 for generation in range(21)]
    assert [event.mutation_rate for event in events] == pytest.approx(rates)
    each = 200 * sum(rates[1:]) / 2
    assert Counter(problem.mutated) == pytest.approx({"x": each, "y": each}, rel=0.12)


def test_children_that_repeat_their_parents_take_no_place():
    result, events = run(Points([(1, 1), (2, 3), (9, 2)]))
    assert {event.diversity for event in events} == {events[0].diversity}
    assert [point.rival for point in result.front] == [(1, 1), (2, 3)]


def test_the_margin_goes_by_break_even_and_the_best_ratio_by_the_objectives():
    levels = {(0, 1): math.inf, (1, 2): Fraction(7), (4, 2): Fraction(3), (5, 0): math.inf}
    result, _ = run(Points(levels, lambda rival: levels[rival[:2]]))
    assert (result.best_ratio, result.margin, result.rival) == (0, 3, (4, 2))


def test_the_best_of_several_ties_lies_on_the_front():
    _, events = run(Points([(0, 2), (0, 5), (0, 3)]))
    assert events[0].front == (events[0].best,) == ((0, 5),)
