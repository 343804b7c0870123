"""Each exact method against the definitions, on both forms of the search."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from tests import oracle
from tests.strategies import ERRORS, LEVELS, networks

pytestmark = pytest.mark.usefixtures("either_search")

SLACKS = st.sampled_from([0, 0, Fraction(1, 20), Fraction(1, 2), Fraction(3)])


@given(networks(), ERRORS, SLACKS)
@settings(max_examples=400)
def test_every_exact_method_finds_the_true_radius_and_margin(network, errors, slack):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    methods = ["exact", "parametric", "exhaustive"]
    result = solver.stability_radius(network.graph(), errors=errors, slack=slack, method=methods)

    route = result.route.edges
    assert route in routes
    assert result.route.cost == min(oracle.total(costs, other) for other in routes)
    margin, cap = oracle.margin(costs, spread, route, routes, slack), oracle.cap(costs, spread)
    assert (result.margin, result.cap, result.exact) == (margin, cap, True)
    for method in result.methods:
        assert method.radius == min(cap, margin)
        hidden = method.name == "parametric" and cap <= margin and cap < math.inf
        assert method.margin == (None if hidden else margin)
        if method.rival is None:
            assert hidden or margin == math.inf
        else:
            assert method.rival.edges in routes
            assert oracle.break_even(costs, spread, route, method.rival.edges, slack) == margin


@given(networks(), ERRORS)
def test_the_pieces_are_the_least_worst_case_cost(network, errors):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    result = solver.stability_radius(network.graph(), errors=errors, method="parametric")
    route, pieces = result.route.edges, result.methods[0].pieces

    assert [piece.start for piece in pieces] == [0, *(piece.end for piece in pieces[:-1])]
    assert pieces[-1].end == result.cap
    assert len({piece.slope for piece in pieces}) == len(pieces)
    for piece in pieces:
        for level in {piece.start, piece.end} - {math.inf}:
            own = oracle.total(costs, route) + level * oracle.total(spread, route)
            least = own + min(oracle.lead(costs, spread, route, r, level) for r in routes)
            assert piece.intercept + piece.slope * level == least


@given(networks(), ERRORS)
def test_exhaustive_gives_formula_6_and_the_true_front(network, errors):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    result = solver.stability_radius(network.graph(), errors=errors, method="exhaustive")
    route, listed = result.route.edges, result.methods[0]

    points = {oracle.objectives(costs, spread, route, rival) for rival in routes if rival != route}
    front = [p for p in points if not any(q != p and q[0] <= p[0] and q[1] >= p[1] for q in points)]
    assert listed.routes == len(routes)
    assert [(point.f1, point.f2) for point in listed.front] == sorted(front)
    assert listed.best_ratio == min((f1 / f2 for f1, f2 in points if f2), default=math.inf)


@given(networks(), ERRORS, SLACKS, LEVELS, st.randoms(use_true_random=False))
@settings(max_examples=200)
def test_a_given_route_has_its_own_margin_and_loss_or_is_refused(network, errors, slack, at, rng):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    route = rng.choice(routes)
    given_route = solver.Route(network.nodes_of(route), route, ())
    gap = oracle.total(costs, route) - (best := min(oracle.total(costs, r) for r in routes))

    def ask():
        return solver.stability_radius(
            network.graph(), errors=errors, route=given_route, slack=slack, at=at
        )

    if gap > slack * best:
        with pytest.raises(solver.NotOptimalError) as refusal:
            ask()
        assert (refusal.value.gap, refusal.value.better.cost) == ((gap,), best)
        return
    result = ask()
    assert result.route.edges == route
    assert result.margin == oracle.margin(costs, spread, route, routes, slack)
    loss = -min(oracle.lead(costs, spread, route, rival, at) for rival in routes)
    assert result.worst_case.loss == loss
    if loss:
        assert oracle.lead(costs, spread, route, result.worst_case.rival.edges, at) == -loss


@given(networks(), ERRORS, st.randoms(use_true_random=False))
def test_no_costs_within_the_margin_beat_the_route_but_some_just_past_it_do(network, errors, rng):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    result = solver.stability_radius(network.graph(), errors=errors)
    route = result.route.edges

    def moved(level, shares):
        return [max(0, c + level * u * s) for c, u, s in zip(costs, spread, shares, strict=True)]

    for _ in range(5):
        shares = [Fraction(rng.randint(-2, 2), 2) for _ in costs]
        drawn = moved(min(result.margin, 10**40), shares)
        assert oracle.total(drawn, route) == min(oracle.total(drawn, r) for r in routes)
    if result.rival:
        shares = [1 if edge in route else -1 for edge in range(len(costs))]
        worst = moved(result.margin + Fraction(1, 10**60), shares)
        assert oracle.total(worst, result.rival.edges) < oracle.total(worst, route)
