import math
from fractions import Fraction

import pytest
from hypothesis import given, settings

import solver
from solver.instances.samples import load_sample
from tests import oracle
from tests.strategies import networks

pytestmark = pytest.mark.usefixtures("either_search")


@given(networks(most_nodes=7, most_edges=16))
@settings(max_examples=300)
def test_each_limit_is_the_lead_over_the_best_route_that_the_change_helps(network):
    costs, routes = network.costs(), network.routes()
    result = solver.stability_radius(network.graph(), tolerances=True)

    assert [row.edge for row in result.tolerances] == list(range(len(costs)))
    for row in result.tolerances:
        assert row.on_route == (row.edge in result.route.edges)
        helped = [route for route in routes if (row.edge in route) != row.on_route]
        lead = min((oracle.total(costs, r) - result.route.cost for r in helped), default=math.inf)
        assert row.limit == (lead if row.on_route or lead < costs[row.edge] else math.inf)


def test_the_most_fragile_edges_come_first_with_the_routes_own_ahead():
    tolerances = solver.stability_radius(load_sample("paper"), tolerances=True).tolerances

    assert [(row.source, row.target, row.limit) for row in tolerances.most_fragile(9)] == [
        ("1", "9", 14),
        ("9", "10", 14),
        ("6", "10", 14),
        ("7", "6", 14),
        ("7", "9", 19),
    ]
    assert tolerances[-1].limit == math.inf
    assert tolerances[3].cost == Fraction(19)
