"""Shared errors against every corner of the groups' errors, over a listing of all routes."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import chain, product, repeat
from types import SimpleNamespace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.core.column import TextColumn
from tests.strategies import networks

LABELS = st.lists(st.sampled_from(["a", "a", "b", "c", ""]), min_size=20, max_size=20)
SLACKS = st.sampled_from([0, 0, Fraction(1, 10)])


def grouped(network, labels):
    column = TextColumn.of_texts("class", labels[: len(network.edges)])
    return replace(network.graph(), attributes=SimpleNamespace(texts=lambda *_: column))


def loss(costs, labels, route, rival, level, slack=0):
    """The most that ``route - (1 + slack)·rival`` can be."""
    group = {edge: labels[edge] or edge for edge in {*route, *rival}}
    names = list({*group.values()})

    def at(corner):
        factor = dict(zip(names, corner, strict=True))
        ours, theirs = (sum(costs[e] * factor[group[e]] for e in way) for way in (route, rival))
        return ours - (1 + slack) * theirs

    return max(map(at, product((max(0, 1 - level), 1 + level), repeat=len(names))))


@pytest.mark.usefixtures("either_search")
@given(networks(), LABELS, SLACKS, st.fractions(0, 2, max_denominator=8))
@settings(max_examples=200)
def test_the_margin_and_the_loss_are_those_of_the_worst_corner(network, labels, slack, level):
    costs, routes = network.costs(), network.routes()
    methods = ["exact", "parametric", "exhaustive", "nsga2"]
    params = solver.Nsga2Params(generations=1, seed=0)
    graph = grouped(network, labels)
    result = solver.stability_radius(
        graph, groups="class", slack=slack, at=level, method=methods, nsga2=params
    )
    route, margin = result.route.edges, result.margin
    probe = Fraction(5) if margin == math.inf else margin
    assert max(loss(costs, labels, route, rival, probe, slack) for rival in routes) <= 0
    if margin < math.inf:
        assert (
            loss(costs, labels, route, result.rival.edges, margin + Fraction(1, 10**80), slack) > 0
        )
    exact, parametric, exhaustive, nsga2 = result.methods
    assert exact.margin == exhaustive.margin == margin <= nsga2.margin
    assert parametric.radius == exact.radius
    assert result.worst_case.loss == max(loss(costs, labels, route, r, level) for r in routes)
    alone = solver.stability_radius(graph, errors="relative", slack=slack, route=result.route)
    assert result.shared_errors.independent_margin == alone.margin <= margin


@pytest.fixture
def town():
    edges = [
        ("s", "a", 10, "main"),
        ("a", "t", 10, "side"),
        ("s", "b", 6, "main"),
        ("b", "t", 18, "side"),
    ]
    return nx.DiGraph([(a, b, {"weight": cost, "class": kind}) for a, b, cost, kind in edges])


def test_the_groups_that_decide_are_named(town):
    result = solver.stability_radius(town, "s", "t", groups="class")
    assert (result.margin, result.question.errors, result.question.groups) == (
        Fraction(1, 3),
        "relative",
        "class",
    )
    assert result.shared_errors.deciding == (
        solver.GroupShift("side", False, 8),
        solver.GroupShift("main", True, 4),
    )


def test_a_stop_at_any_moment_leaves_true_bounds():
    grid = nx.grid_2d_graph(5, 5)
    for number, (_, _, edge) in enumerate(grid.edges(data=True)):
        edge.update(weight=20 + number * 7 % 11, road=number % 5)
    truth = solver.stability_radius(grid, (0, 0), (4, 4), groups="road").margin
    cut_short = 0
    for allowed in range(1, 40):
        stop = chain([False] * allowed, repeat(True)).__next__
        try:
            result = solver.stability_radius(grid, (0, 0), (4, 4), groups="road", stop=stop)
        except solver.StoppedError:
            continue
        least, most = result.shared_errors.independent_margin, result.margin
        assert (least or 0) <= truth <= (math.inf if most is None else most)
        assert not result.exact or most == truth
        cut_short += not result.exact
    assert cut_short


@pytest.mark.parametrize(
    ("asked", "words"),
    [({"groups": "kind"}, "kind"), ({"groups": "class", "errors": "absolute"}, "relative error")],
)
def test_what_has_no_meaning_is_refused(town, asked, words):
    with pytest.raises(solver.InputError, match=words):
        solver.stability_radius(town, "s", "t", **asked)


def test_no_certificate_passes_for_shared_errors(town):
    with pytest.raises(solver.InputError, match="does not combine with `groups`"):
        solver.certify(town, solver.stability_radius(town, "s", "t", groups="class"))
