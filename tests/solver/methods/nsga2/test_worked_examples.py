"""The examples of sections 4.4 and 4.5, on the paper's 10-node graph."""

from fractions import Fraction
from random import Random

import pytest

from solver.instances.samples import load_sample
from solver.methods.params import VARIANTS
from solver.problems.paths.genetic.crossovers import Mating
from solver.problems.paths.genetic.paper import add_node, drop_node
from tests.solver.methods.nsga2.setting import edges_through, evolve, numbers_along, space_of

GRAPH = load_sample("paper")
SPACE = space_of(GRAPH)
PARENTS = edges_through(GRAPH, 1, 2, 5, 7, 6, 10), edges_through(GRAPH, 1, 3, 5, 7, 9, 10)
MATING = Mating(SPACE, *PARENTS)


def numbered(routes):
    return {numbers_along(GRAPH, route) for route in routes}


def outcomes(operator):
    return numbered(child for seed in range(200) for child in operator(Random(seed)))


def test_one_node_at_node_7():
    children = {(1, 2, 5, 7, 9, 10), (1, 3, 5, 7, 6, 10)}
    assert numbered(MATING.swapped_at(7 - 1)) == children
    assert outcomes(MATING.one_node) == children


def test_one_edge_over_the_edges_2_3_and_1_7():
    assert {(1, 2, 3, 5, 7, 9, 10), (1, 7, 6, 10)} <= outcomes(MATING.one_edge)


def test_one_node_two_edges_through_node_4():
    children = {(1, 2, 4, 9, 10), (1, 3, 4, 6, 10)}
    assert numbered(MATING.best_through(4 - 1)) == children
    assert children <= outcomes(MATING.one_node_two_edges)


def test_the_first_mutation_drops_node_7():
    longer = edges_through(GRAPH, 1, 7, 9, 10)
    assert outcomes(lambda rng: [drop_node(SPACE, rng, longer)]) == {(1, 9, 10)}


def test_the_second_mutation_puts_it_back():
    shorter = edges_through(GRAPH, 1, 9, 10)
    assert outcomes(lambda rng: [add_node(SPACE, rng, shorter)]) == {(1, 7, 9, 10)}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_default_run_finds_the_margin(variant):
    found, _ = evolve(GRAPH, variant=variant)
    assert (found.radius, found.margin, found.best_ratio) == (1, Fraction(14, 5), Fraction(14, 5))
    assert found.rival.nodes == ("1", "7", "6", "10")


@pytest.mark.parametrize("variant", VARIANTS)
def test_room_for_all_68_rivals_gives_the_true_front(variant):
    found, _ = evolve(GRAPH, variant=variant, population=68, generations=0)
    front = [(14, 5), (32, 6), (41, 7), (47, 8), (65, 9), (97, 10), (140, 11)]
    assert [(point.f1, point.f2) for point in found.front] == front
