from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from solver import InputError
from solver.formats.readers.networkx_graph import from_networkx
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


@pytest.mark.parametrize(
    "weight", [-1, -0.5, float("nan"), float("inf"), True, "x", [1], None, ...]
)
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
