import random

import networkx as nx
import numpy as np
import pytest

from solver import InputError, NoRouteError, load, stability_radius
from solver.core.components import main_part
from solver.formats import as_graph
from solver.problems.paths.endpoints import find_ends
from solver.problems.paths.places import find_place, node_text, position_text, street_names
from tests.solver.formats.maps.drawing import TOWN, node, way
from tests.solver.formats.reading import says


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "town").write_text(text, encoding="utf-8")
        return load(tmp_path / "town")

    return read


@pytest.fixture
def town(read):
    return read(TOWN)


def names(graph, ends):
    return graph.nodes.names_of(ends.pair)


@pytest.mark.parametrize(
    ("given", "chosen", "note"),
    [
        (3, "3", ""),
        ("@0.0021,30", "3", "node 3 (Mäki & Sons Street & West Avenue), 11 m from @0.0021,30"),
        ("@ -0.0001, 30.002,17z", "2", "11 m from"),
        ("East Avenue", "4", "in the middle of East Avenue"),
        ("west  avenue", "3", "in the middle of West Avenue"),
        ("First Street & East Avenue", "2", "where First Street meets East Avenue"),
        ("maki & sons street & East Avenue", "4", "where Mäki & Sons Street meets East Avenue"),
    ],
)
def test_a_place_is_a_node_and_says_which(town, given, chosen, note):
    place = find_place(town, given, "source")
    assert (town.nodes[place.node], place.warnings) == (chosen, ())
    assert note in place.note
    assert bool(note) == bool(place.note)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("East Avenu", ["Did you mean 'East Avenue'"]),
        ("East Avenue & Frist Street", ["no street 'Frist Street'", "'First Street'"]),
        ("East Avenue & West Avenue", ["do not meet", "'East Avenue' meets 'Exit Lane'"]),
        ("@0,002,30,1", ["no position", "decimal points"]),
        ("@100,200", ["out of range"]),
        ("0.002, 30.0", ["`target='@0.002,30.0'`"]),
        ("8", ["Only junctions"]),
    ],
)
def test_a_place_that_is_none_is_refused(town, given, words):
    with pytest.raises(InputError) as caught:
        find_place(town, given, "target")
    assert says(caught.value, *words)
    assert caught.value.option == "target"


def test_far_and_swapped_positions_are_noticed(town):
    result = stability_radius(town, "@-0.1,30", "@30.002,0.004")
    assert (result.question.source, result.question.target) == ("1", "6")
    assert says(result.warnings, "far from the network", "11.1 km", "swapped", "@0.004,30.002")
    assert len(result.notes) == 2


def test_a_street_s_twin_in_another_town_is_noticed(read):
    twin = [node(20, 50), node(21, 51), way(20, [20, 21], "highway=road|name=East Avenue")]
    graph = read(TOWN.replace("</osm>", "".join(twin) + "</osm>"))
    place = find_place(graph, "East Avenue", "source")
    assert graph.nodes[place.node] == "4"
    assert says(place.warnings, "also found 5.5 km")


def test_a_place_with_no_route_moves_to_the_main_part_but_an_id_does_not(town):
    ends = find_ends(town, "@0.004,30.003", "1")
    assert names(town, ends) == ("6", "1")
    assert says(ends.warnings, "no route from node 7", "main part, 111 m from")
    assert says(ends.notes, "node 6")
    into = find_ends(town, "1", "@0.004,30.003")
    assert (names(town, into), into.warnings) == (("1", "7"), ())
    with pytest.raises(NoRouteError, match="against a one-way"):
        stability_radius(town, "7", "@0,30")


def test_a_given_route_may_start_anywhere_on_its_street(town):
    assert names(town, find_ends(town, "West Avenue", None, ["1", "2"])) == ("1", "2")


def test_what_the_app_offers_leads_back_to_the_node(town):
    assert street_names(town)[:3] == ["East Avenue", "Exit Lane", "First Street"]
    for text in (position_text(town, 1), node_text(town, 1)):
        assert find_place(town, text, "source").node == 1


def test_plane_coordinates_are_x_and_then_y():
    graph = nx.path_graph(3)
    nx.set_edge_attributes(graph, 1, "weight")
    for at, (x, y) in enumerate([(1000, 5000), (3000, 3000), (5000, 1000)]):
        graph.nodes[at].update(x=x, y=y)
    result = stability_radius(graph, "@1030,5040", "@5000,1000")
    assert result.route.nodes == (0, 1, 2)
    assert says(result.notes, "50 units from @1030,5040")


def test_a_node_s_own_name_comes_first_and_a_position_needs_coordinates(read):
    graph = read('from,to,cost\n"@1,2",b,1\n')
    assert find_place(graph, "@1,2", "source").node == 0
    with pytest.raises(InputError, match="has no coordinates"):
        find_place(graph, "@1,3", "source")


def test_the_advice_on_no_route_suits_the_caller(read):
    with pytest.raises(NoRouteError, match="`directed=False`"):
        stability_radius(read("from,to,cost\na,b,1\n"), "b", "a")
    with pytest.raises(NoRouteError, match="separate parts"):
        stability_radius(read("from,to,cost\na,b,1\nc,d,1\n"), "a", "d")
    with pytest.raises(NoRouteError, match="to_undirected"):
        stability_radius(nx.DiGraph([("a", "b", {"weight": 1})]), "b", "a")


def test_the_main_part_is_a_largest_strong_component():
    for seed in range(40):
        drawn = nx.gnm_random_graph(14, random.Random(seed).randint(5, 30), seed, directed=True)
        nx.set_edge_attributes(drawn, 1, "weight")
        graph = as_graph(drawn, None)
        found = set(graph.nodes.names_of(np.flatnonzero(main_part(graph)).tolist()))
        parts = list(nx.strongly_connected_components(drawn))
        assert found in parts
        assert len(found) == max(map(len, parts))
