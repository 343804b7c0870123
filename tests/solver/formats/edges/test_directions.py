"""Directions and access that a file states, hints at, or leaves open."""

import networkx as nx
import pytest

from solver import InputError
from solver.instances.generate import random_digraph, random_grid, random_layers
from tests.solver.formats.reading import edges, edges_of, says


def table(pairs, header="from,to"):
    return f"{header},km\n" + "".join(f"{tail},{head},1\n" for tail, head in pairs)


@pytest.mark.parametrize(
    "pairs",
    [
        ["ab", "bc", "cd", "da", "bd"],
        ["ax", "xb", "cx", "xd"],
        [*nx.path_graph(30).edges, (5, 4)],
        nx.complete_graph(8).edges,
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6)).edges,
    ],
    ids=["ring", "two lines", "shared track", "all pairs", "grid"],
)
def test_a_network_that_is_listed_once_gets_a_warning(read, pairs):
    graph = read(table(pairs))
    assert graph.direction == "directed"
    assert says(graph.warnings, "`directed=False`")
    assert not read(table(pairs), directed=True).warnings
    assert not read("# Directed graph: x\n" + table(pairs)).warnings


def test_a_small_worked_example_gets_none_unless_its_ends_have_no_order(read):
    diamond = ["sa", "sb", "at", "bt"]
    assert not read(table(diamond)).warnings
    assert says(read(table(diamond, "station1,station2")).warnings, "`directed=False`")


@pytest.mark.parametrize(
    "graph",
    [
        random_grid(5, 5, (1, 9), 1),
        random_layers(6, 4, 0.4, (1, 9), 1),
        random_digraph(60, 0.1, (1, 9), 1),
    ],
    ids=["grid", "layers", "digraph"],
)
def test_directed_networks_get_none(read, graph):
    assert not read(table(zip(graph.tails + 1, graph.heads + 1, strict=True))).warnings


@pytest.mark.parametrize("name", ["isDuplex", "is_two_way", "BiDir"])
def test_a_column_that_says_two_way_is_obeyed(read, name):
    graph = read(f"from,to,km,{name}\na,b,1,1\nb,c,1,0\n", cost="km")
    assert (graph.two_way.tolist(), graph.warnings) == ([True, False], ())


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        ("One-Way", "no", "no"),
        ("duplex", "half", "full"),
        ("TRAFDIR", "T", "W"),
        ("sentido", "ida", "doble"),
        ("time_BA", "3", "4"),
        ("flow", "both", "one-way"),
        ("allowed_uses", "auto", "walk"),
        ("modes", "car", "car|bus"),
        ("is_closed", "0", "1"),
        ("access", "", "private"),
    ],
)
def test_an_unused_column_is_named(read, name, one, other):
    graph = read(f"from,to,cost,{name}\na,b,1,{one}\nb,c,1,{other}\n")
    assert says(graph.warnings, repr(name), "not used")


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        ("oneway", "yes", "yes"),
        ("dir", "", ""),
        ("modes", "car", "car"),
        ("access", "yes", ""),
        ("walk", "12", "7"),
    ],
)
def test_a_column_that_changes_nothing_is_not(read, name, one, other):
    assert not read(f"from,to,cost,{name}\na,b,1,{one}\nb,c,1,{other}\n").warnings


def test_a_restriction_far_down_is_seen(read):
    rows = "".join(f"{node},{node + 1},1,auto\n" for node in range(300))
    graph = read(f"from,to,cost,allowed_uses\n{rows}0,9,1,walk\n", directed=True)
    assert says(graph.warnings, "'allowed_uses'", "'walk'")


def test_unused_attributes_are_named_too(read):
    gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 1 oneway 1 ] ]"
    assert says(read(gml).warnings, "'oneway'")


PG = (
    "id,source,target,cost,reverse_cost,time,reverse_time\n"
    "1,1,2,4,4,9,2\n2,2,3,4,5,3,3\n3,3,4,1,1,-1,6\n"
)


def test_pgrouting_merges_directions_by_the_chosen_cost(read):
    assert edges_of(read(PG, directed=False)) == edges("1 2 4, 2 3 4, 3 2 5, 3 4 1")
    assert edges_of(read(PG, directed=False, cost="time")) == edges("1 2 9, 2 1 2, 2 3 3, 4 3 6")


def test_a_merged_edge_cannot_have_two_uncertainties(read):
    graph = read("source,target,cost,reverse_cost,sd,reverse_sd\n1,2,4,4,1,2\n", directed=False)
    with pytest.raises(InputError, match=r"line 2.*'reverse_sd' differs"):
        graph.column("sd")


def test_pgrouting_without_a_reverse_cost(read, refusal):
    graph = read("id,source,target,cost\n1,1,2,4\n2,2,3,-1\n")
    assert edges_of(graph) == edges("1 2 4")
    assert says(graph.warnings, "line 3", "pgRouting")
    assert says(refusal("id,source,target,cost\n1,1,2,-1\n2,2,3,-7\n"), "line 3", "negative")


def test_pgrouting_with_its_cost_columns_left_empty(read):
    graph = read("source,target,cost,reverse_cost,time,reverse_time\n1,2,,,3,-1\n")
    assert edges_of(graph) == edges("1 2 3")
