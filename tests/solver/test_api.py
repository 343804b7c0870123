"""``solver.stability_radius`` as a Python program sees it."""

import dataclasses
import math
from fractions import Fraction

import networkx as nx
import pytest

import solver
from solver import MethodFinished
from solver.core import events
from solver.instances.samples import load_sample
from solver.methods import exhaustive

METHODS = ["exact", "parametric", "exhaustive", "nsga2"]


def weighted(*edges, kind=nx.DiGraph):
    graph = kind()
    graph.add_weighted_edges_from(edges)
    return graph


@pytest.mark.parametrize(
    ("kind", "cost", "margin"),
    [
        (nx.DiGraph, 9, math.inf),
        (nx.MultiDiGraph, 6, Fraction(3, 2)),
        (nx.Graph, 4, Fraction(5, 3)),
        (nx.MultiGraph, 4, Fraction(2, 3)),
    ],
)
def test_each_networkx_class_keeps_its_own_edges_and_its_node_names(kind, cost, margin):
    end = ("x", 2)
    graph = weighted((0, end, 6), (0, end, 9), (0, 1.5, 2), (end, 1.5, 2), kind=kind)
    result = solver.stability_radius(graph, 0, end)

    assert (result.route.cost, result.margin) == (cost, margin)
    assert (result.route.nodes[0], result.route.nodes[-1]) == (0, end)


@pytest.mark.parametrize(
    ("direct", "first", "second", "margin"),
    [(0.3, 0.1, 0.2, 0), (2**53 + 1, 2**53 - 1, 1, Fraction(1, 3)), (10**80 + 3, 10**80 - 5, 5, 1)],
)
def test_costs_are_exact_as_written(direct, first, second, margin):
    graph = weighted(("s", "t", direct), ("s", "a", first), ("a", "t", second))
    result = solver.stability_radius(graph, "s", "t")
    assert result.margin == margin


@pytest.mark.parametrize(("last", "warned"), [(0.1 + 0.2, True), (0.3001, False), (0.3, False)])
def test_a_margin_within_float_noise_is_called_a_probable_tie(last, warned):
    graph = weighted(("s", "a", 0.1), ("a", "t", 0.2), ("s", "t", last))
    warnings = solver.stability_radius(graph, "s", "t").warnings
    assert any("probably a tie; `round=6`" in warning for warning in warnings) == warned


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"source": "11"}, "no node '11'.*Did you mean '1'"),
        ({"target": "1"}, "both '1'"),
        ({"method": "exakt"}, "no method 'exakt'"),
        ({"method": []}, "no method"),
        ({"errors": "sigma"}, "no column 'sigma'"),
        ({"weight": "time"}, "has the cost 'cost'"),
        ({"slack": "-5%"}, "negative"),
        ({"at": "1/0"}, "divides by zero"),
        ({"at": math.nan}, "not a finite number"),
        ({"time_limit": 0}, "out of range"),
        ({"route": "1,9,10"}, "list of node names"),
        ({"route": ["1", "9", "1"]}, "visits '1' 2 times"),
        ({"route": ["1", "6", "10"]}, "no edge from '1' to '6'"),
        ({"route": ["1", "9", "10"], "target": "9"}, "runs from '1' to '10'"),
        ({"slack": 0.05, "tolerances": True}, "does not combine"),
    ],
)
def test_a_bad_argument_is_refused_with_its_cause(arguments, message):
    with pytest.raises(solver.InputError, match=message):
        solver.stability_radius(load_sample("paper"), **arguments)


def test_an_unreachable_target_has_no_route():
    with pytest.raises(solver.NoRouteError, match="no route from 2 to 1"):
        solver.stability_radius(weighted((1, 2, 5)), 2, 1)


def test_exhaustive_refuses_past_its_count(monkeypatch):
    monkeypatch.setattr(exhaustive, "MAX_ROUTES", 68)
    with pytest.raises(solver.InputError, match="at most 68 routes"):
        solver.stability_radius(load_sample("paper"), method="exhaustive")


def test_every_method_reports_through_frozen_events_and_the_exact_answer_comes_first():
    seen = []
    result = solver.stability_radius(
        load_sample("paper"), method=METHODS[::-1], on_event=seen.append
    )

    assert isinstance(seen[0], events.RouteFound)
    finished = [event for event in seen if isinstance(event, MethodFinished)]
    assert [event.method for event in finished] == METHODS
    assert finished[0].result.margin == Fraction(14, 5)
    assert finished[-1].result == result
    steps = {events.SearchFinished, events.RoutesListed, events.GenerationFinished}
    assert steps <= set(map(type, seen))
    with pytest.raises(dataclasses.FrozenInstanceError):
        seen[0].cap = 0


@pytest.mark.parametrize("method", METHODS)
def test_a_stopped_method_keeps_its_bound_and_does_not_call_it_exact(method):
    graph = load_sample("grid")
    truth = solver.stability_radius(graph, errors="relative").margin
    seen = []

    def has_a_bound():
        return any(getattr(event, "margin", math.inf) < math.inf for event in seen)

    result = solver.stability_radius(
        graph, errors="relative", method=method, on_event=seen.append, stop=has_a_bound
    )
    assert (result.stopped, result.exact) == (True, False)
    assert truth <= result.margin < math.inf
    assert result.rival is not None
    assert not result.meets(0)


def test_an_estimate_is_measured_against_the_truth_but_never_taken_for_it():
    graph, params = load_sample("random-5-200"), solver.Nsga2Params(generations=0, seed=1)
    both = solver.stability_radius(graph, method=["exact", "nsga2"], nsga2=params)
    alone = solver.stability_radius(graph, method="nsga2", nsga2=params)

    estimate = both.methods[1]
    assert (both.exact, estimate.exact, alone.exact) == (True, False, False)
    assert estimate.error == alone.radius - both.radius > 0
    assert estimate.normalized_error == estimate.error / both.cap
    assert alone.methods[0].error is None


def test_the_public_names():
    """A name that has been released stays."""
    assert set(solver.__all__) >= {
        *("load", "stability_radius", "certify", "verify"),
        *("Graph", "Result", "Route", "Event", "Nsga2Params"),
        *("InputError", "NoRouteError", "NotOptimalError", "StoppedError", "CertificateError"),
    }
    assert all(hasattr(solver, name) for name in solver.__all__)


def test_the_first_answer_comes_with_its_extras_before_a_slow_method_starts():
    seen = []
    roads = nx.DiGraph()
    roads.add_weighted_edges_from([("a", "b", 2), ("b", "c", 2), ("a", "c", 5)])
    solver.stability_radius(
        roads, "a", "c", at=1, tolerances=True, method=["exact", "nsga2"], on_event=seen.append
    )
    first = next(event.result for event in seen if isinstance(event, MethodFinished))
    assert first.worst_case.loss == 2
    assert [row.limit for row in first.tolerances] == [1, 1, 1]


@pytest.mark.parametrize(
    "asked",
    [
        {"method": 5},
        {"stop": True},
        {"on_event": []},
        {"time_limit": "3"},
        {"errors": 1},
        {"route": 5},
        {"nsga2": {}},
        {"source": [0]},
        {"groups": 2},
    ],
)
def test_an_argument_of_the_wrong_type_is_an_input_error(asked):
    with pytest.raises(solver.InputError) as refusal:
        solver.stability_radius(
            nx.path_graph(3), **{"source": 0, "target": 2, "weight": "hops"} | asked
        )
    assert [refusal.value.option] == list(asked)
