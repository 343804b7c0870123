import math
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest
from hypothesis import given, settings

import solver
from solver.core.control import Control
from solver.core.jit.runner import Kernel
from solver.core.jit.switch import Switch
from solver.instances.generate import random_grid
from solver.studies.pairs import choose_pairs
from solver.studies.survey import surveyor as survey
from solver.studies.survey.answers import Status
from solver.studies.survey.surveyor import Surveyor
from tests import oracle
from tests.oracle import Edge, Network
from tests.strategies import ERRORS, networks

both_forms = pytest.mark.parametrize("compiled", [False, True], ids=["python", "compiled"])


@pytest.fixture(autouse=True)
def always_a_tree(monkeypatch):
    """Single runs are what the trees are checked against, so they must not stand in for them."""
    monkeypatch.setattr(survey, "_least_targets", lambda graph, pairs: 1)


def surveyor_of(graph, errors):
    return Surveyor(graph, errors, choose_pairs(graph, "all"))


def surveyed(graph, errors, compiled, pairs=None):
    pairs = pairs or list(permutations(range(graph.node_count), 2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Switch, "forced", compiled)
        answers = surveyor_of(graph, errors).answer(pairs, Control())
    return dict(zip(pairs, answers, strict=True))


def assert_as_single_runs(graph, errors, answers):
    for pair, answer in answers.items():
        try:
            result = solver.stability_radius(graph, *graph.nodes.names_of(pair), errors=errors)
        except solver.NoRouteError:
            assert answer.status is Status.UNREACHABLE
            continue
        assert Fraction(answer.units, graph.costs[0].scale) == result.route.cost
        assert answer.separation.margin == result.margin, pair


def crowded(seed):
    """Small costs, so that ties, zeros and fixed edges are everywhere."""
    rng = Random(seed)
    size, most = rng.randint(3, 8), rng.choice([1, 3, 9, 60])
    edges = [
        Edge(
            rng.randrange(size),
            rng.randrange(size),
            Fraction(rng.randint(rng.choice([0, 1]), most)),
            rng.random() < 0.4,
            Fraction(rng.choice([0, 0, 1, 2, 7]), 2),
        )
        for _ in range(rng.randint(size, 2 * size))
    ]
    return Network(size, tuple(edges), frozenset(rng.sample(range(size), rng.randint(0, 2))))


@both_forms
@settings(max_examples=120)
@given(network=networks(), errors=ERRORS)
def test_every_pair_agrees_with_a_single_run(compiled, network, errors):
    graph = network.graph()
    assert_as_single_runs(graph, errors, surveyed(graph, errors, compiled))


@pytest.mark.parametrize("errors", ["absolute", "relative", "sigma"])
def test_ties_zeros_and_fixed_edges_agree_with_single_runs_in_both_forms(errors):
    for seed in range(150):
        graph = crowded(seed).graph()
        plain, compiled = (surveyed(graph, errors, form) for form in (False, True))
        assert_as_single_runs(graph, errors, plain)
        assert repr(plain) == repr(compiled)


@pytest.mark.parametrize("errors", ["absolute", "relative", "sigma"])
def test_the_separating_edges_are_those_of_a_route_and_its_deciding_rival(errors):
    checked = 0
    for seed in range(500):
        network = crowded(seed)
        pair = (0, network.size - 1)
        separation = surveyed(network.graph(), errors, False, [pair])[pair].separation
        if separation is None or separation.margin == math.inf:
            continue
        costs, spreads, routes = network.costs(), network.uncertainties(errors), network.routes()
        best = min(oracle.total(costs, route) for route in routes)
        levels = [
            oracle.break_even(costs, spreads, route, rival)
            for route, rival in permutations(routes, 2)
            if oracle.total(costs, route) == best
            and set(route) - set(rival) == set(separation.route_only)
            and set(rival) - set(route) == set(separation.rival_only)
        ]
        assert separation.margin in levels, seed
        checked += 1
    assert checked > 100


@pytest.mark.parametrize("errors", ["absolute", "relative"])
def test_costs_are_exact_on_both_sides_of_the_limit_of_int64(errors):
    forms = set()
    for bits in range(20, 63):
        graph = random_grid(3, 3, (2**bits // 3, 2**bits), seed=bits)
        forms.add(Kernel.bits_for(surveyor_of(graph, errors).largest))
        pairs = [(0, target) for target in range(1, 9)]
        assert_as_single_runs(graph, errors, surveyed(graph, errors, True, pairs))
    assert forms == ({64, 128} if errors == "absolute" else {64, 128, 256})


def test_a_big_graph_gives_a_lone_target_a_single_run(monkeypatch):
    graph = random_grid(6, 6, seed=2)
    monkeypatch.undo()
    monkeypatch.setattr(survey, "_BIG_EDGES", 1)
    monkeypatch.delattr(Surveyor, "_margins")
    assert_as_single_runs(graph, "absolute", surveyed(graph, "absolute", False, [(0, 35), (7, 3)]))


def test_several_criteria_are_refused():
    graph = random_grid(2, 2)
    with pytest.raises(solver.InputError, match="one criterion"):
        surveyor_of(replace(graph, costs=graph.costs * 2), "absolute")


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("ChicagoSketch_net.tntp", "absolute"),
        ("ChicagoSketch_net.tntp", "length"),
        ("Anaheim_net.tntp", "relative"),
        ("piedmont.graphml", "absolute"),
    ],
)
def test_real_networks_agree_with_single_runs(shared, name, errors):
    graph = solver.load(shared / "data" / name)
    pairs = [(5, target) for target in range(6, graph.node_count, graph.node_count // 40)]
    assert_as_single_runs(graph, errors, surveyed(graph, errors, True, pairs))
