"""What keeps NSGA-II linear in the length of the route."""

from random import Random

import networkx as nx
import pytest

import solver
from solver.core.control import Control
from solver.methods.nsga2 import engine
from solver.problems.paths.endpoints import find_ends
from solver.problems.paths.genetic import guided
from solver.problems.paths.genetic.crossovers import Mating
from solver.problems.paths.genetic.search_space import SearchSpace
from solver.uncertainty.comparison import CostComparison
from solver.uncertainty.models import ABSOLUTE


@pytest.fixture(scope="module")
def ladder():
    graph, rng = nx.ladder_graph(300), Random(1)
    for edge in graph.edges.values():
        edge["weight"] = rng.randint(1, 10**6)
    return solver.from_networkx(graph)


def evolve(graph, stop_after=None, **params):
    events = []
    return solver.stability_radius(
        graph,
        0,
        599,
        method="nsga2",
        nsga2=solver.Nsga2Params(population=30, seed=1, **params),
        on_event=events.append,
        stop=lambda: getattr(events and events[-1], "generation", -1) == stop_after,
    ).methods[0]


@pytest.fixture
def space(ladder):
    route = solver.stability_radius(ladder, 0, 599).route.edges
    pair = find_ends(ladder, 0, 599).pair
    return SearchSpace(ladder, pair, CostComparison(ABSOLUTE.costs(ladder), route), Control())


def test_parents_that_differ_in_one_place_have_no_new_child(ladder, space):
    rival = solver.stability_radius(ladder, 0, 599).rival.edges
    assert Mating(space, rival, space.comparison.route).one_node(Random(1)) == []


def test_of_many_detours_those_with_the_least_ratio_are_tried(ladder, space, monkeypatch):
    rival = evolve(ladder, generations=0).front[-1].rival.edges
    operators = guided.GuidedOperators(space, solver.Nsga2Params(), Random(1))

    def ratios(most):
        monkeypatch.setattr(guided, "_MOST_DETOURS", most)
        rivals = map(operators._taking, operators._detours(rival))
        return sorted(f1 / f2 for f1, f2 in map(space.comparison.objectives, rivals))

    assert len(ratios(1000)) > 5
    assert ratios(5) == ratios(1000)[:5]


def test_a_stop_thins_a_large_front_but_keeps_its_best(ladder, monkeypatch):
    whole = evolve(ladder, stop_after=3)
    monkeypatch.setattr(engine, "_EDGES_AFTER_A_STOP", 1000)
    thinned = evolve(ladder, stop_after=3)

    assert set(thinned.front) < set(whole.front)
    assert min(point.f1 / point.f2 for point in thinned.front) == whole.best_ratio
    assert thinned.margin == whole.margin
