"""Two and three criteria against the definition of dominance."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from tests import oracle
from tests.strategies import ERRORS, networks

pytestmark = pytest.mark.usefixtures("either_search")

CRITERIA = st.sampled_from([("cost", "toll"), ("sigma", "cost"), ("cost", "toll", "sigma")])


@st.composite
def networks_with_free_edges(draw):
    """Most tolls are 0 in real files, so that whole routes tie at 0 in a criterion."""
    network = draw(networks())
    free = draw(st.sets(st.sampled_from(["cost", "toll", "sigma"]), max_size=2))
    mostly = st.sampled_from([True, True, True, False])
    edges = (
        edge._replace(**{name: Fraction(0) for name in sorted(free) if draw(mostly)})
        for edge in network.edges
    )
    return replace(network, edges=tuple(edges))


class Definition:
    def __init__(self, network, names, errors):
        self.routes = network.routes()
        self.columns = [(network.costs(n), network.uncertainties(errors, n)) for n in names]

    def costs(self, route):
        return tuple(oracle.total(costs, route) for costs, _ in self.columns)

    def dominates(self, rival, route, level=0):
        leads = [oracle.lead(*column, route, rival, level) for column in self.columns]
        return max(leads) <= 0 and min(leads) < 0

    def is_pareto(self, route):
        return not any(self.dominates(rival, route) for rival in self.routes)

    def break_even(self, route, rival):
        """Dominance can only begin where some lead has a corner or a root."""
        levels = {Fraction(0)}
        for costs, spread in self.columns:
            levels |= {costs[edge] / spread[edge] for edge in rival if spread[edge]}
            if oracle.lead(costs, spread, route, rival, 0) >= 0:
                levels.add(oracle.break_even(costs, spread, route, rival))
        rising = sorted(levels - {math.inf})
        for level, following in zip(rising, [*rising[1:], rising[-1] + 1], strict=True):
            if self.dominates(rival, route, (level + following) / 2):
                return level
        return math.inf

    def margin(self, route):
        return min(self.break_even(route, rival) for rival in self.routes)


@given(networks_with_free_edges(), CRITERIA, ERRORS)
@settings(max_examples=200)
def test_the_list_has_every_trade_off_with_its_true_margin(network, names, errors):
    truth = Definition(network, names, errors)
    result = solver.stability_radius(
        network.graph(names),
        errors=errors,
        method=["exact", "exhaustive", "nsga2"],
        nsga2=solver.Nsga2Params(generations=2, seed=1),
    )

    trade_offs = {truth.costs(route) for route in truth.routes if truth.is_pareto(route)}
    assert [option.route.costs for option in result.pareto] == sorted(trade_offs)
    for option in result.pareto:
        route = option.route.edges
        assert route in truth.routes
        assert (option.margin, option.exact) == (truth.margin(route), True)
        assert option.margin == truth.break_even(route, (option.rival or option.route).edges)
    exact, exhaustive, estimate = result.methods
    assert exact.margin == exhaustive.margin == max(option.margin for option in result.pareto)
    assert estimate.margin >= exact.margin == truth.margin(result.route.edges)
    assert result.cap == min(oracle.cap(*column) for column in truth.columns)
    assert result.radius == min(result.cap, result.margin)


@given(networks_with_free_edges(), CRITERIA, ERRORS, st.randoms(use_true_random=False))
@settings(max_examples=200)
def test_a_given_route_has_its_margin_or_is_shown_a_route_that_dominates_it(
    network, names, errors, rng
):
    truth = Definition(network, names, errors)
    route = rng.choice(truth.routes)

    def ask():
        own = solver.Route(network.nodes_of(route), route, ())
        return solver.stability_radius(network.graph(names), errors=errors, route=own)

    if truth.is_pareto(route):
        result = ask()
        assert (result.route.edges, result.margin) == (route, truth.margin(route))
    else:
        with pytest.raises(solver.NotOptimalError) as refusal:
            ask()
        assert truth.dominates(refusal.value.better.edges, route)
