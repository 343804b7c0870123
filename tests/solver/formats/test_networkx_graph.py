import datetime
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from solver import InputError, certify, stability_radius, verify
from solver.formats.in_memory import as_graph, from_networkx
from tests.solver.formats.reading import edges_of, says, values_of


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_nodes_and_order_stay_as_they_are(kind):
    given = kind()
    given.add_node("alone")
    given.add_weighted_edges_from([((0, 1), 7, 1), ("7", 7, 2), ((0, 1), 7, 3), (7, 7, 0)])
    graph = from_networkx(given)
    assert list(graph.nodes) == list(given)
    assert edges_of(graph) == list(given.edges(data="weight"))
    assert graph.direction == ("directed" if given.is_directed() else "undirected")


@pytest.mark.parametrize(
    "weight", [0.1, Fraction(1, 10), Decimal("0.10"), np.float32(0.1), np.float64(0.1), " 1e-1"]
)
def test_a_tenth_is_a_tenth(weight):
    given = nx.DiGraph([(1, 2, {"weight": weight}), (2, 3, {"weight": Fraction(2**70, 3)})])
    assert values_of(from_networkx(given).costs[0]) == [Fraction(1, 10), Fraction(2**70, 3)]


def test_criteria_hops_and_other_attributes():
    graph = from_networkx(nx.Graph([(1, 2, {"km": np.int8(5), "sigma": 0.5})]), ["km", "hops"])
    assert edges_of(graph) == [(1, 2, 5, 1)]
    assert values_of(graph.column("sigma")) == [0.5]
    with pytest.raises(InputError, match="Did you mean 'sigma'") as caught:
        graph.column("sigmas")
    assert caught.value.option == "errors"


@pytest.mark.parametrize("weight", [-1, -0.5, float("nan"), -math.inf, True, "x", [1], None, ...])
def test_a_bad_weight_names_its_edge(weight):
    given = nx.DiGraph(
        [(1, 2, {"weight": 1}), (2, "c", {} if weight is ... else {"weight": weight})]
    )
    with pytest.raises(InputError, match="from 2 to 'c'"):
        from_networkx(given)


def test_no_weight_offers_hops():
    with pytest.raises(InputError) as caught:
        from_networkx(nx.Graph([(1, 2, {"length": 1})]))
    assert says(caught.value, "'length'", "'hops'")


def line(*weights, kind=nx.DiGraph):
    return kind([(at, at + 1, {"weight": weight}) for at, weight in enumerate(weights)])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("step", [1, 10**12, -1])
def test_views_keep_the_order_of_their_edges(kind, step):
    given = kind()
    random = np.random.default_rng(1).integers(0, 40, (150, 3)).tolist()
    given.add_weighted_edges_from((tail * step, head * step, cost) for tail, head, cost in random)
    for view in (given, given.subgraph(list(given)[20:5:-1]), nx.restricted_view(given, [0], [])):
        assert edges_of(from_networkx(view)) == list(view.edges(data="weight"))


@pytest.mark.parametrize(
    "weights",
    [
        *([1, 2.5, 0], [0.1 + 0.2, 1e-7, 128.6530161229423], [1e22, 0.5], [2**63, 1], [5e-324]),
        *([2**53 + 1, 0.5], [999999999999999.9, 0.1], [10**400, 0.5], [0.1] * 200 + [0.25]),
    ],
)
def test_floats_count_as_they_print(weights):
    assert values_of(from_networkx(line(*weights)).costs[0]) == [Fraction(str(w)) for w in weights]


@pytest.mark.parametrize("infinity", [math.inf, np.float32("inf"), Decimal("inf"), "inf"])
def test_an_infinite_weight_is_no_edge(infinity):
    given = line(1, infinity, 3)
    nx.set_edge_attributes(given, {(0, 1): 0.5, (2, 3): 0.25}, "sigma")
    graph = from_networkx(given)
    assert edges_of(graph) == [(0, 1, 1), (2, 3, 3)]
    assert values_of(graph.column("sigma")) == [0.5, 0.25]
    assert says(graph.warnings, "from 1 to 2", "1 in all")


def test_durations_are_seconds():
    times = datetime.timedelta(days=1, microseconds=5), pd.Timedelta(7), np.timedelta64(90, "m"), 0
    expected = [Fraction("86400.000005"), Fraction(7, 10**9), 5400, 0]
    assert values_of(from_networkx(line(*times)).costs[0]) == expected
    for odd in (5, -datetime.timedelta(1), pd.NaT, np.timedelta64("NaT")):
        with pytest.raises(InputError, match="from 1 to 2"):
            from_networkx(line(times[0], odd))


def test_a_function_weighs_or_hides_each_edge():
    def doubled(tail, head, edge):
        return None if tail == 1 else 2 * edge["weight"]

    graph = from_networkx(line(1, 2, 3), [doubled, "weight"])
    assert edges_of(graph) == [(0, 1, 2, 1), (2, 3, 6, 3)]


@pytest.mark.parametrize(
    "function",
    [lambda u, v, edge: edge["km"], lambda u, v, edges: min(e["km"] for e in edges.values())],
)
def test_a_function_weighs_parallel_edges_apart(function):
    given = nx.MultiGraph([(1, 2, {"km": 3}), (1, 2, {"km": 5})])
    graph = from_networkx(given, function)
    result = stability_radius(graph, 1, 2)
    assert verify(graph, certify(graph, result)) == result.margin == 1
    with pytest.raises(InputError, match="from_networkx"):
        certify(given, result)


def test_an_undirected_edge_has_one_weight():
    with pytest.raises(InputError, match="to_directed"):
        from_networkx(line(1, kind=nx.Graph), lambda tail, head, edge: head)


@pytest.mark.parametrize("weight", [5, [], [None], b"weight", len, lambda u, v, edge: edge["km"]])
def test_a_useless_weight_is_an_input_error(weight):
    with pytest.raises(InputError) as caught:
        from_networkx(line(1), weight)
    assert caught.value.option == "weight"


@pytest.mark.parametrize("given", [None, {"a": {"b": 1}}, nx.Graph, "roads.csv"])
def test_what_is_no_graph(given):
    with pytest.raises(InputError, match="no graph"):
        from_networkx(given)


def test_a_converted_graph_keeps_its_cost():
    graph = from_networkx(line(1))
    assert as_graph(graph, "weight") is graph
    for weight in ("km", 5, len):
        with pytest.raises(InputError, match="leave out `weight`"):
            as_graph(graph, weight)


def test_scenarios_stand_in_for_a_weight():
    given = nx.DiGraph([(1, 2, {"day_1": 1, "day_2": 2.5})])
    assert edges_of(from_networkx(given, scenarios="day_*")) == [(1, 2, 1.75)]
    given.edges[1, 2]["weight"] = 9
    assert edges_of(from_networkx(given, scenarios="day_*")) == [(1, 2, 9)]


def test_osmnx_brings_its_map():
    given = nx.MultiDiGraph(crs="epsg:4326")
    given.add_nodes_from([(7, {"x": 25.0, "y": 60.0}), (8, {"x": 25.1, "y": 60.1})])
    bent = "LINESTRING (25 60, 25 60.1, 25.1 60.1)"
    given.add_edge(7, 8, osmid=1, length=5.5, name=["Oak", "Elm"], geometry=bent)
    given.add_edge(8, 7, osmid=2, length=5.5)
    graph = pickle.loads(pickle.dumps(from_networkx(given, "length")))
    assert (graph.coordinates.tolist(), graph.in_degrees) == ([[25, 60], [25.1, 60.1]], True)
    assert graph.bends.points.tolist() == [[25, 60.1]]
    assert graph.streets.texts_of([0, 1]) == ("Elm; Oak", "")
    assert "OpenStreetMap" in graph.credit
