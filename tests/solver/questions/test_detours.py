"""Rivals and why-not against a listing of all routes."""

import math
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from tests import oracle
from tests.oracle import Edge, Network
from tests.strategies import ERRORS, networks


@st.composite
def long_routes(draw):
    """A line with chords, since the routes of small random graphs have few edges."""
    size = draw(st.integers(5, 9))
    cost, node = st.integers(0, 6), st.integers(0, size - 1)
    line = [Edge(at, at + 1, Fraction(draw(cost)), draw(st.booleans())) for at in range(size - 1)]
    chords = []
    for tail, head in draw(st.lists(st.tuples(node, node), max_size=7)):
        length = Fraction(3 * abs(head - tail) + draw(cost))
        chords.append(Edge(tail, head, length, draw(st.booleans()), Fraction(draw(cost) // 2)))
    return Network(size, (*line, *chords))


NETWORKS = st.one_of(networks(most_nodes=7), long_routes())


def single_detours(network, route):
    """Each rival that leaves the route once and meets it once, with the places that it bypasses."""
    for rival in network.routes():
        places = [place for place, edge in enumerate(route) if edge not in rival]
        if not places:
            continue
        start, end = places[0], places[-1] + 1
        inner = network.nodes_of(rival)[start + 1 : len(rival) - len(route) + end]
        keeps_ends = (
            rival[:start] == route[:start] and rival[start + len(inner) + 1 :] == route[end:]
        )
        if keeps_ends and set(inner).isdisjoint(network.nodes_of(route)):
            yield rival, range(start, end)


@pytest.mark.usefixtures("either_search")
@given(NETWORKS, ERRORS)
@settings(max_examples=300)
def test_each_edge_holds_up_to_its_weakest_detour(network, errors):
    costs, spread = network.costs(), network.uncertainties(errors)
    result = solver.stability_radius(network.graph(), errors=errors, rivals=99)
    route = result.route.edges
    detours = {
        rival: (oracle.break_even(costs, spread, route, rival), places)
        for rival, places in single_detours(network, route)
    }
    holds = tuple(
        min((level for level, places in detours.values() if place in places), default=math.inf)
        for place in range(len(route))
    )
    assert result.holds == holds
    assert min(holds) == result.margin

    listed = [rival.route.edges for rival in result.rivals]
    assert len(set(listed)) == len(listed)
    assert [r.level for r in result.rivals] == sorted(r.level for r in result.rivals)
    explained = set()
    for rival in result.rivals:
        places = rival.bypasses
        assert detours[rival.route.edges] == (rival.level, places)
        assert rival.extra_cost == rival.route.cost - result.route.cost
        ends = result.route.nodes[places.start], result.route.nodes[places.stop]
        assert (rival.leaves, rival.rejoins) == ends
        sets = {place for place in places if holds[place] == rival.level}
        assert sets
        explained |= sets
    assert explained == {place for place, level in enumerate(holds) if level < math.inf}


@pytest.mark.usefixtures("either_search")
@given(NETWORKS, ERRORS, st.integers(0, 50))
@settings(max_examples=300)
def test_why_not_gives_the_first_level_at_which_nothing_need_be_cheaper(network, errors, pick):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    own = routes[pick % len(routes)]
    given_route = solver.Route(network.nodes_of(own), own, (oracle.total(costs, own),))
    result = solver.stability_radius(
        network.graph(), errors=errors, route=given_route, why_not=True
    )
    why_not = result.why_not

    def excess(rival, level):
        return oracle.lead(costs, spread, rival, own, level)

    assert why_not.route == given_route
    assert result.route.cost == min(oracle.total(costs, route) for route in routes)
    assert why_not.gap == given_route.cost - result.route.cost
    assert (why_not.level == 0) == (why_not.gap == 0) == (why_not.rival is None)
    if why_not.level == math.inf:
        assert excess(why_not.rival.edges, Fraction(10**80)) > 0
    else:
        assert max(excess(rival, why_not.level) for rival in routes) <= 0
    if 0 < why_not.level < math.inf:
        assert why_not.rival.edges in routes
        assert excess(why_not.rival.edges, why_not.level * (1 - Fraction(1, 10**80))) > 0
    blamed = [place for shortcut in why_not.shortcuts for place in shortcut.bypasses]
    assert len(set(blamed)) == len(blamed)
    assert all(each.extra_cost < 0 and each.route.edges in routes for each in why_not.shortcuts)


@pytest.fixture
def two_forks():
    """From s to m a tie, and from m to t a way round that costs 6 more."""
    edges = [
        ("s", "m", 10),
        ("s", "a", 4),
        ("a", "m", 6),
        ("m", "t", 10),
        ("m", "b", 8),
        ("b", "t", 8),
    ]
    return nx.DiGraph([(tail, head, {"weight": cost}) for tail, head, cost in edges])


def test_a_tie_comes_first_and_then_the_real_alternatives(two_forks):
    result = solver.stability_radius(two_forks, route=["s", "m", "t"], rivals=5)
    assert [(r.level, r.leaves, r.rejoins) for r in result.rivals] == [(0, "s", "m"), (2, "m", "t")]
    assert len(solver.stability_radius(two_forks, route=["s", "m", "t"], rivals=1).rivals) == 1


def test_the_refusal_of_a_route_points_to_why_not(two_forks):
    with pytest.raises(solver.NotOptimalError, match="`why_not=True`"):
        solver.stability_radius(two_forks, route=["s", "m", "b", "t"])


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"rivals": 0}, "whole number from 1"),
        ({"rivals": 2.5}, "whole number from 1"),
        ({"rivals": 2, "slack": "5%"}, "does not combine with `slack`"),
        ({"rivals": 2, "groups": "weight"}, "does not combine with `groups`"),
        ({"why_not": True}, "Give it as `route`"),
        ({"why_not": True, "route": ["s", "t"]}, "no edge from 's' to 't'"),
        ({"why_not": True, "route": ["s", "m", "t"], "slack": 1}, "does not combine"),
    ],
)
def test_what_has_no_meaning_is_refused(two_forks, asked, words):
    with pytest.raises(solver.InputError, match=words):
        solver.stability_radius(two_forks, "s", "t", **asked)
