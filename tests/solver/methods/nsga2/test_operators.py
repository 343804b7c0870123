"""Each operator against all that its definition allows, on small multigraphs."""

import math
from collections import namedtuple
from fractions import Fraction
from itertools import islice
from random import Random

import pytest

from solver import Nsga2Params
from solver.instances.generate import random_digraph, random_grid
from solver.instances.samples import load_sample
from solver.methods.params import VARIANTS
from solver.problems.paths.genetic import path_operators
from solver.problems.paths.genetic.crossovers import Mating
from solver.problems.paths.genetic.local_search import BypassSearch
from solver.problems.paths.genetic.paper import add_node, drop_node
from tests import oracle
from tests.solver.methods.nsga2.setting import edges_through, numbers_along, space_of

Scene = namedtuple("Scene", "network routes errors space parents")


def tangle(rng):
    """Dense enough to cross in, with loops, zeros, parallel and two-way edges and a zone."""
    ends = [(0, 1), (1, 7), *((rng.randrange(8), rng.randrange(8)) for _ in range(22))]
    edges = [
        oracle.Edge(*pair, Fraction(rng.randrange(9)), rng.random() < 0.5, rng.randrange(3))
        for pair in ends
    ]
    return oracle.Network(8, tuple(edges), frozenset({rng.choice([0, 2, 7])}))


@pytest.fixture(scope="module")
def scenes():
    rng, made = Random(1), []
    for errors in ["absolute", "relative", "sigma"] * 70:
        network = tangle(rng)
        routes, space = network.routes(), space_of(network.graph(), errors=errors)
        made.append(Scene(network, routes, errors, space, rng.choices(routes, k=2)))
    return made


def operators_of(space, variant="paper"):
    params = Nsga2Params(variant=variant)
    graph, pair, comparison = space.graph, space.pair, space.comparison
    return path_operators(graph, pair, comparison, params, Random(1), space.control)


def splices(routes, one, other, inserted):
    """The routes that start as one parent does, take so many edges, and end as the other does."""
    return {
        route
        for head, tail in [(one, other), (other, one)]
        for route in routes
        for i in range(len(route) - inserted + 1)
        if route[:i] == head[:i] and ends_with(tail, route[i + inserted :])
    }


def ends_with(route, end):
    return route[::-1][: len(end)] == end[::-1]


def shortens(short, long):
    return len(long) == len(short) + 1 and any(
        (short[:i], short[i + 1 :]) == (long[:i], long[i + 2 :]) for i in range(len(short))
    )


def ratio(scene, rival):
    network, route = scene.network, scene.space.comparison.route
    f1, f2 = oracle.objectives(network.costs(), network.uncertainties(scene.errors), route, rival)
    return f1 / f2 if f2 else math.inf


def test_one_node_finds_a_swap_whenever_there_is_one(scenes):
    for scene in scenes:
        allowed = splices(scene.routes, *scene.parents, 0) - {*scene.parents}
        children = Mating(scene.space, *scene.parents).one_node(Random(1))
        assert set(children) <= allowed
        assert bool(children) == bool(allowed)


def test_one_edge_joins_the_parents_by_an_edge(scenes):
    for scene in scenes:
        one, other = scene.parents
        allowed = splices(scene.routes, one, other, 1)
        children = Mating(scene.space, one, other).one_edge(Random(1))
        assert set(children) <= allowed
        assert children or all({*route} <= {*one, *other} for route in allowed)


def test_one_node_two_edges_keeps_the_two_least_ratios(scenes):
    for scene in scenes:
        network, mating = scene.network, Mating(scene.space, *scene.parents)
        inside = {node for parent in scene.parents for node in network.nodes_of(parent)}
        joined = splices(scene.routes, *scene.parents, 2) - {scene.space.comparison.route}
        broods = []
        for node in set(range(network.size)) - inside - network.zones:
            allowed = [rival for rival in joined if node in network.nodes_of(rival)]
            children = mating.best_through(node)
            assert len(set(children) & set(allowed)) == len(children)
            least = sorted(ratio(scene, rival) for rival in allowed)[:2]
            assert [ratio(scene, child) for child in children] == least
            broods += [children] if children else []
        assert mating.one_node_two_edges(Random(1)) in (broods or [[]])


def test_the_mutations_trade_two_edges_for_one_and_back(scenes):
    for scene in scenes:
        parent = scene.parents[0]
        shorter = [route for route in scene.routes if shortens(route, parent)]
        longer = [route for route in scene.routes if shortens(parent, route)]
        assert drop_node(scene.space, Random(1), parent) in (shorter or [parent])
        assert add_node(scene.space, Random(1), parent) in (longer or [parent])


def test_a_parent_that_cannot_cross_meets_the_route():
    graph = load_sample("paper")
    one_node = operators_of(space_of(graph)).crossovers[2]
    parent = edges_through(graph, 1, 7, 9, 2, 4, 6, 10)
    children = {numbers_along(graph, child) for child in one_node.apply(parent, parent)}
    assert children == {(1, 7, 9, 10), (1, 9, 2, 4, 6, 10)}


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_first_population_ends_with_every_route_and_nothing_else(variant, scenes):
    for scene in scenes[:30]:
        first = operators_of(scene.space, variant).first_population(10_000)
        assert set(first) == set(scene.routes)


def test_the_papers_first_population_never_looks_at_costs():
    def first_population(costs_seed):
        operators = operators_of(space_of(random_grid(12, 12, seed=costs_seed)))
        return list(islice(operators.first_population(50), 50))

    assert first_population(1) == first_population(2)
    assert len(set(first_population(1))) == 50


def test_a_large_first_population_is_still_breadth_first():
    first = operators_of(space_of(random_digraph(100))).first_population(2_000)
    assert max(map(len, islice(first, 2_000))) < 10


@pytest.mark.parametrize("level", [Fraction(0), Fraction(2, 3), Fraction(5)])
def test_local_search_finds_the_lightest_route_within_its_depth(level, scenes):
    for scene in scenes:
        end, _ = BypassSearch(scene.space, level).descend(scene.parents[0])
        weights = scene.space.comparison.weights(level)
        assert end in scene.routes
        assert weights.total(end) == min(map(weights.total, scene.routes))
