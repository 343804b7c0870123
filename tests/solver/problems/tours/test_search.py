"""The exact search where its weights are wide, and the bound that prepares it."""

from fractions import Fraction
from itertools import combinations, pairwise, permutations
from random import Random

import numpy as np
import pytest

import solver
from solver.core.control import Control
from solver.problems.tours.proof.cuts import broken_cuts
from solver.problems.tours.proof.links import TourLinks
from tests.oracle import Edge, Network
from tests.solver.problems.tours.instances import cities
from tests.solver.problems.tours.oracle import Truth

pytestmark = pytest.mark.usefixtures("or_tools")


def complete(costs, size):
    pairs = combinations(range(size), 2)
    edges = (Edge(*pair, Fraction(cost), True) for pair, cost in zip(pairs, costs, strict=True))
    return Network(size, tuple(edges))


def orders(size):
    return [[0, *inner] for inner in permutations(range(1, size))]


@pytest.mark.parametrize("bits", [30, 47, 90])
@pytest.mark.parametrize("symmetric", [True, False])
def test_cp_sat_finds_the_lightest_tour_at_any_width(bits, symmetric):
    from solver.problems.tours.proof.cp_sat import TourModel

    rng, pairs = Random(bits), list((combinations if symmetric else permutations)(range(6), 2))
    tails, heads = np.array(pairs, dtype=np.int32).T
    for _ in range(20):
        weights = [rng.choice([0, rng.randrange(40)]) * 2**bits + rng.randrange(40) for _ in pairs]
        links = TourLinks(6, symmetric, tails, heads, np.array(weights, dtype=object))
        lengths = [links.weights[links.along(order)].sum() for order in orders(6)]
        limit, proved = rng.choice(lengths), False
        while not proved:
            order, proved, least = TourModel(links, limit, Control()).solve()
            if order:
                limit = links.weights[links.along(order)].sum()
                assert least <= min(lengths)
        assert limit == min(lengths)


def test_weights_on_which_the_presolve_of_or_tools_9_15_proves_a_heavier_tour_optimal():
    from solver.problems.tours.proof.cp_sat import TourModel

    tails, heads = np.array(list(combinations(range(5), 2)), dtype=np.int32).T
    weights = np.array([0, 6, 0, 0, 0, 0, 1, 0, 4, 5]) * 10**9 + np.arange(10)
    links = TourLinks(5, True, tails, heads, weights)
    outcome = TourModel(links, 12_000_000_022, Control()).solve()
    assert (weights[links.along(outcome.order)].sum(), outcome.proved) == (1_000_000_022, True)


def test_every_cut_holds_for_every_tour_whatever_the_floats():
    rng, pairs = Random(0), list(combinations(range(7), 2))
    cuts = set()
    for _ in range(300):
        usage = {pair: rng.choice([1.0, 0.5, rng.random()]) for pair in rng.sample(pairs, 9)}
        cuts.update(broken_cuts(7, usage, Control()))
    assert {len(cut.groups) for cut in cuts} >= {1, 4}

    tours = [list(map(set, pairwise([*order, 0]))) for order in orders(7)]
    for cut in cuts:
        within = (sum(step <= group for step in tour for group in cut.groups) for tour in tours)
        assert max(within) <= cut.most


@pytest.mark.usefixtures("any_search")
def test_tours_that_floats_cannot_tell_apart():
    graph = complete([2**53 + extra for extra in (0, 1, 0, 0, 0, 0)], 4).graph()
    result = solver.stability_radius(graph, tour=True)
    assert (result.route.cost, result.margin) == (2**55, Fraction(1, 4))


@pytest.mark.usefixtures("any_search")
def test_costs_that_fit_are_not_refused_when_a_level_widens_them():
    truth = Truth(cities(7, side=10**12), "relative")
    result = solver.stability_radius(truth.network.graph(), tour=True, errors="relative")
    assert result.exact
    assert result.margin == truth.margin(truth.edges(result.route))


@pytest.mark.parametrize("method", ["exact", "parametric"])
def test_costs_too_wide_are_refused_until_they_are_rounded(tmp_path, method):
    rng, path = Random(0), tmp_path / "floats.csv"
    rows = (f"{a},{b},{rng.uniform(0, 10) ** 3}\n" for a, b in combinations("abcdefgh", 2))
    path.write_text("from,to,cost\n" + "".join(rows))

    with pytest.raises(solver.InputError, match=r"too wide for CP-SAT.*`round`"):
        solver.stability_radius(solver.load(path, directed=False), tour=True, method=method)
    rounded = solver.load(path, directed=False, round=6)
    assert solver.stability_radius(rounded, tour=True, method=method).exact


def test_a_huge_cost_that_only_forbids_an_edge_is_not_too_wide():
    result = solver.stability_radius(complete([1, 10**30, 2, 3, 9, 4], 4).graph(), tour=True)
    assert (result.route.cost, result.exact) == (10, True)
