"""What counts as a tour in each kind of graph, and why some have none."""

import math
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest

import solver
from solver.instances.samples import load_sample
from tests.solver.problems.tours.instances import OPTIMA, network_of

pytestmark = pytest.mark.usefixtures("or_tools")

SYMMETRIC = "0 3 4 2 7\n3 0 4 6 3\n4 4 0 5 8\n2 6 5 0 6\n7 3 8 6 0\n"
#: The benchmark checks these.
SLOW = ("kroA100.tsp", "si175.tsp")


def load(tmp_path, text, **reading):
    (tmp_path / "graph.txt").write_text(text)
    return solver.load(tmp_path / "graph.txt", **reading)


def tour_of(graph, **options):
    return solver.stability_radius(graph, tour=True, **options)


@pytest.mark.parametrize("name", [name for name in OPTIMA if name not in SLOW])
def test_the_published_optima(shared, name):
    result = solver.stability_radius(solver.load(shared / "data" / name))
    assert (result.route.cost, result.exact) == (OPTIMA[name], True)


def test_the_sample_is_a_tour_with_coordinates():
    graph = load_sample("tour")
    result = solver.stability_radius(graph)
    assert graph.coordinates.shape == (24, 2)
    assert (result.route.cost, result.margin) == (1565, Fraction(11, 6))


def test_a_symmetric_matrix_has_one_edge_for_both_directions(tmp_path):
    result = tour_of(load(tmp_path, SYMMETRIC), method=["exact", "exhaustive"])
    assert (result.instance.direction, result.instance.edges) == ("undirected", 10)
    assert (result.route.cost, result.margin) == (19, Fraction(1, 3))
    assert result.methods[1].routes == 12


def test_read_as_directed_it_ties_with_its_reverse(tmp_path):
    result = tour_of(load(tmp_path, SYMMETRIC, directed=True))
    assert (result.instance.edges, result.margin, result.warnings) == (20, 0, ())
    assert result.rival.nodes == result.route.nodes[::-1]


def test_an_edge_list_with_every_edge_both_ways_gets_advice_that_works(tmp_path):
    text = "from,to,cost\na,b,1\nb,a,1\nb,c,2\nc,b,2\nc,a,3\na,c,3\n"
    tied = tour_of(load(tmp_path, text))
    assert tied.margin == 0
    assert "`directed=False` and `parallel='cheapest'`" in tied.warnings[0]
    assert tour_of(load(tmp_path, text, directed=False, parallel="cheapest")).margin == math.inf


def test_a_parallel_edge_is_a_rival_and_a_loop_only_sets_the_cap(tmp_path):
    result = tour_of(load(tmp_path, "from,to,cost\na,b,4\nb,c,4\nc,a,4\na,b,7\nc,c,1\n"))
    assert (result.route.edges, result.rival.edges) == ((0, 1, 2), (3, 1, 2))
    assert (result.margin, result.cap) == (Fraction(3, 2), 1)


@pytest.mark.parametrize("route", [None, [1, 0]])
@pytest.mark.parametrize("method", ["exact", "exhaustive", "nsga2"])
@pytest.mark.parametrize(
    ("count", "edges", "margin"),
    [(1, (0, 0), math.inf), (2, (0, 1), math.inf), (3, (0, 1), Fraction(1, 2))],
)
def test_two_nodes_take_an_edge_twice_only_if_they_must(count, edges, margin, method, route):
    result = tour_of(network_of([(0, 1)] * count).graph(), method=method, route=route)
    assert (result.route.edges, result.margin) == (edges, margin)


@pytest.mark.parametrize(
    ("pairs", "two_way", "reason"),
    [
        ([(0, 0)], True, "at least two nodes"),
        ([(0, 1), (1, 2)], False, "no edge leaves 2"),
        ([(0, 1), (1, 2), (2, 0), (2, 3)], True, "3 is a dead end"),
        ([*combinations((0, 1, 2), 2), *combinations((3, 4, 5), 2)], True, "cannot be reached"),
        ([*combinations((0, 1, 2), 2), *combinations((2, 3, 4), 2)], True, "only 2 joins"),
        (list(product((0, 1), (2, 3, 4))), True, "a group of 3 nodes and one of only 2"),
        (list(nx.petersen_graph().edges), True, "no round trip"),
    ],
)
@pytest.mark.parametrize("method", ["exact", "exhaustive", "nsga2"])
def test_a_graph_without_a_tour_is_told_why(pairs, two_way, reason, method):
    with pytest.raises(solver.NoRouteError, match=reason):
        tour_of(network_of(pairs, two_way).graph(), method=method)


def test_a_search_that_gives_up_does_not_claim_that_there_is_no_tour(monkeypatch):
    monkeypatch.setattr("solver.problems.tours.enumeration.tours.__defaults__", (1000,))
    graph = network_of(list(nx.tutte_graph().edges)).graph()
    with pytest.raises(solver.InputError, match="does not prove"):
        tour_of(graph, method="nsga2")
    with pytest.raises(solver.NoRouteError):
        tour_of(graph)
