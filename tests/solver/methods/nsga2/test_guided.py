"""What the ``guided`` variant adds."""

from fractions import Fraction
from random import Random

import networkx as nx
import pytest

import solver
from solver.instances.generate import random_digraph, random_grid
from solver.problems.paths.genetic.guided import GuidedOperators
from solver.problems.paths.genetic.local_search import DEPTH, BypassSearch
from tests.oracle import Edge, Network
from tests.solver.methods.nsga2.setting import evolve, space_of


@pytest.mark.parametrize("cost_range", [(1, 100), (5, 200)])
@pytest.mark.parametrize("errors", ["absolute", "relative"])
def test_it_finds_the_margin_in_the_papers_families(cost_range, errors):
    for seed in range(3):
        graph = random_digraph(100, cost_range=cost_range, seed=seed)
        found, _ = evolve(graph, question={"errors": errors}, variant="guided")
        assert found.margin == solver.stability_radius(graph, errors=errors).margin


def test_it_finds_the_margin_of_a_long_route():
    graph = random_grid(20, 20, cost_range=(100, 10_000))
    found, _ = evolve(graph, variant="guided", population=40)
    assert found.margin == solver.stability_radius(graph).margin


@pytest.mark.parametrize(("length", "taken"), [(DEPTH, True), (DEPTH + 1, False)])
def test_local_search_looks_no_further_than_its_depth(length, taken):
    chain = [Edge(*ends, Fraction(1)) for ends in nx.path_graph(length + 1).edges]
    network = Network(length + 1, (*chain, Edge(0, length, Fraction(100))))
    end, _ = BypassSearch(space_of(network.graph()), Fraction(0)).descend((length,))
    assert end == (tuple(range(length)) if taken else (length,))


def test_the_steering_route_need_not_be_the_shortest():
    graph = random_digraph(8, seed=1)
    shortest = solver.stability_radius(graph)
    space = space_of(graph, route=shortest.rival.edges)
    operators = GuidedOperators(space, solver.Nsga2Params(), Random(1))
    assert shortest.route.edges in operators.improve([], lambda: Fraction(0))
