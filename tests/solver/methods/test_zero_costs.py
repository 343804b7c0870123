"""Every method against the definitions, where many or all of the costs are 0."""

import math
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.methods.choice import METHODS
from solver.methods.params import VARIANTS
from tests import oracle
from tests.solver.problems.tours import instances
from tests.solver.problems.tours.oracle import Truth
from tests.strategies import ERRORS, networks

SLACKS = st.sampled_from([0, 0, Fraction(1, 2)])


@st.composite
def with_zeros(draw, source):
    network, rng = draw(source), Random(draw(st.integers(0, 999)))
    share = draw(st.sampled_from([0.3, 0.6, 0.9, 1]))
    edges = (
        edge._replace(cost=Fraction(0)) if rng.random() < share else edge for edge in network.edges
    )
    return replace(network, edges=tuple(edges))


def ask(network, errors, slack, variant, **options):
    params = solver.Nsga2Params(variant=variant, population=10, generations=2, seed=1)
    return solver.stability_radius(
        network.graph(), errors=errors, slack=slack, method=METHODS, nsga2=params, **options
    )


def assert_true(result, cap, margin, rivals, break_even):
    assert [method.name for method in result.methods] == list(METHODS)
    assert (result.cap, result.margin, result.exact) == (cap, margin, True)
    for method in result.methods:
        if method.name == "parametric" and cap <= margin and cap < math.inf:
            assert (method.radius, method.margin) == (cap, None)
            continue
        estimated = method.name == "nsga2" and rivals > method.params.population
        assert method.margin >= margin if estimated else method.margin == margin
        assert method.radius == min(cap, method.margin)
        assert method.margin == (break_even(method.rival) if method.rival else math.inf)


@pytest.mark.usefixtures("either_search")
@given(with_zeros(networks(6, 14)), ERRORS, SLACKS, st.sampled_from(VARIANTS))
@settings(max_examples=150)
def test_on_paths(network, errors, slack, variant):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    result = ask(network, errors, slack, variant)

    route = result.route.edges
    assert result.route.cost == min(oracle.total(costs, other) for other in routes)
    assert_true(
        result,
        oracle.cap(costs, spread),
        oracle.margin(costs, spread, route, routes, slack),
        len(routes) - 1,
        lambda rival: oracle.break_even(costs, spread, route, rival.edges, slack),
    )


@given(with_zeros(instances.networks()), ERRORS, SLACKS, st.sampled_from(VARIANTS))
@settings(max_examples=60)
def test_on_tours(network, errors, slack, variant):
    pytest.importorskip("ortools")
    truth = Truth(network, errors, slack)
    result = ask(network, errors, slack, variant, tour=True)

    route = truth.edges(result.route)
    assert result.route.cost == truth.optimum()
    assert_true(
        result,
        truth.cap,
        truth.margin(route),
        len(truth.tours) - 1,
        lambda rival: truth.break_even(route, truth.edges(rival)),
    )
