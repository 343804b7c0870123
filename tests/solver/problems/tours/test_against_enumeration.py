"""Each method against the definitions, for tours of up to 8 cities."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from tests import oracle
from tests.solver.problems.tours.instances import WIDE, cities, networks
from tests.solver.problems.tours.oracle import Truth
from tests.strategies import ERRORS, LEVELS

SLACKS = st.sampled_from([0, 0, 0, Fraction(1, 20), Fraction(1, 2)])
VARIANTS = st.sampled_from(["paper", "guided"])


def ask(truth, **options):
    graph = truth.network.graph()
    return solver.stability_radius(
        graph, tour=True, errors=truth.errors, slack=truth.slack, **options
    )


def assert_true(result, truth):
    route = truth.edges(result.route)
    margin = truth.margin(route)
    assert result.route.cost == truth.optimum()
    assert (result.cap, result.exact, result.proved) == (truth.cap, True, True)
    for method in result.methods:
        assert method.radius == min(truth.cap, margin)
        hidden = method.name == "parametric" and truth.cap <= margin and truth.cap < math.inf
        assert method.margin == (None if hidden else margin)
        if method.rival is None:
            assert hidden or margin == math.inf
        else:
            assert truth.break_even(route, truth.edges(method.rival)) == margin


@pytest.mark.usefixtures("any_search")
@given(networks(), ERRORS, SLACKS)
@settings(max_examples=50)
def test_exact_and_parametric_find_the_true_radius_and_margin(network, errors, slack):
    truth = Truth(network, errors, slack)
    assert_true(ask(truth, method=["exact", "parametric"]), truth)


@pytest.mark.usefixtures("or_tools")
def test_eight_cities_with_every_edge():
    truth = Truth(cities(8), "relative")
    result = ask(truth, method=["exact", "parametric", "exhaustive"])
    assert_true(result, truth)
    assert result.methods[2].routes == 2520


@pytest.mark.usefixtures("no_or_tools")
@given(networks(WIDE), ERRORS)
@settings(max_examples=50)
def test_exhaustive_lists_each_tour_once_at_any_width(network, errors):
    truth = Truth(network, errors)
    result = ask(truth, method="exhaustive")
    assert_true(result, truth)

    route = truth.edges(result.route)
    points = [oracle.objectives(truth.costs, truth.spread, route, tour) for tour in truth.tours]
    assert result.methods[0].routes == len(truth.tours)
    assert result.methods[0].best_ratio == min(
        (f1 / f2 for f1, f2 in points if f2), default=math.inf
    )


@pytest.mark.usefixtures("no_or_tools")
@given(networks(WIDE), ERRORS, VARIANTS)
@settings(max_examples=60)
def test_nsga2_is_never_below_the_truth(network, errors, variant):
    truth = Truth(network, errors)
    params = solver.Nsga2Params(variant=variant, generations=3, seed=1)
    result = ask(truth, method="nsga2", nsga2=params)

    route = truth.edges(result.route)
    assert not result.exact
    assert not result.proved
    assert result.route.cost == truth.optimum()
    assert result.margin >= truth.margin(route)
    if result.rival:
        assert truth.break_even(route, truth.edges(result.rival)) == result.margin
    for point in result.methods[0].front:
        rival = truth.edges(point.rival)
        assert (point.f1, point.f2) == oracle.objectives(truth.costs, truth.spread, route, rival)


@pytest.mark.usefixtures("any_search")
@given(networks(), ERRORS, LEVELS)
@settings(max_examples=30)
def test_the_worst_case_is_the_greatest_loss(network, errors, level):
    truth = Truth(network, errors)
    result = ask(truth, at=level)

    route, worst = truth.edges(result.route), result.worst_case
    assert worst.loss == truth.worst_loss(route, level)
    rival = truth.edges(worst.rival) if worst.rival else route
    assert truth.loss(route, rival, level) == worst.loss


@pytest.mark.usefixtures("or_tools")
@given(networks(), ERRORS, SLACKS, st.randoms(use_true_random=True))
@settings(max_examples=40)
def test_a_given_tour_gets_its_margin_or_the_optimal_tour(network, errors, slack, rng):
    truth = Truth(network, errors, slack)
    tour = rng.choice(sorted(truth.tours, key=truth.cost)[:4])
    mine = solver.Route(truth.tours[tour], tuple(tour), (truth.cost(tour),))

    if truth.cost(tour) <= (1 + slack) * truth.optimum():
        result = ask(truth, route=mine)
        assert truth.edges(result.route) == tour
        assert result.margin == truth.margin(tour)
    else:
        with pytest.raises(solver.NotOptimalError) as refusal:
            ask(truth, route=mine)
        assert truth.cost(truth.edges(refusal.value.better)) == truth.optimum()
        assert refusal.value.gap == (truth.cost(tour) - truth.optimum(),)


@pytest.mark.usefixtures("or_tools")
@given(networks(with_tour=False), st.sampled_from(["exact", "exhaustive", "nsga2"]))
def test_only_a_graph_without_a_tour_is_said_to_have_none(network, method):
    truth = Truth(network)
    params = solver.Nsga2Params(generations=0, seed=1)
    if truth.tours:
        assert ask(truth, method=method, nsga2=params).route.cost == truth.optimum()
    else:
        with pytest.raises(solver.NoRouteError, match="has no tour"):
            ask(truth, method=method, nsga2=params)
