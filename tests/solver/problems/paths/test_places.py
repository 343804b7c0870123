import random

import networkx as nx
import numpy as np
import pytest

from solver import InputError, NoRouteError, load, stability_radius
from solver.core.components import main_part
from solver.core.geometry import distances
from solver.core.graph import Bends, Graph, Reading
from solver.core.nodes import Nodes
from solver.formats import as_graph
from solver.problems.paths.endpoints import find_ends
from solver.problems.paths.places import (
    find_place,
    nearest_node,
    nearest_point_on_edges,
    node_text,
    place_names,
    position_text,
    street_names,
)
from solver.problems.paths.places.nearest import edges_at
from tests.solver.formats.maps.drawing import TOWN, geojson, line, node, way
from tests.solver.formats.reading import says


def named(name, north, east, tags):
    written = "".join('<tag k="{}" v="{}"/>'.format(*tag.split("=")) for tag in tags.split("|"))
    return node(name, north, east).replace("/>", f">{written}</node>")


def with_parts(*parts):
    return TOWN.replace("</osm>", "".join(parts) + "</osm>")


PLACES = with_parts(
    named(30, 0.5, -0.1, "addr:street=West Avenue|addr:housenumber=12 B"),
    named(31, 3.5, -0.1, "addr:street=West Avenue|addr:housenumber=14-16"),
    named(32, 4, 2.2, "highway=bus_stop|name=Central"),
    named(33, 4, 1.8, "railway=station|name=Central|name:en=Main Station"),
    named(34, 0, 0.2, "shop=bakery|name=Crumbs"),
    named(35, 4, 0.2, "shop=bakery|name=Crumbs"),
    named(36, 4, 0, "amenity=pub|name=East Avenue"),
    named(37, 4, 0, "amenity=pub|name=Old Name"),
    named(37, 4, 0, "amenity=pub").replace('version="1"', 'version="2"'),
    *(node(40, -0.2, 1.8), node(41, -0.4, 1.8), node(42, -0.4, 2.2)),
    way(40, [40, 41, 42, 40], "building=yes|amenity=library|name=Sønder Library"),
    way(41, [40, 41, 2, 40], "barrier=fence"),
    way(42, [5, 7], "railway=rail|name=Coast Line"),
    '<relation id="1"><member type="way" ref="41" role="outer"/><tag k="type" v="multipolygon"/>'
    '<tag k="leisure" v="park"/><tag k="name" v="Green Park"/></relation>',
)


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "town").write_text(text, encoding="utf-8")
        return load(tmp_path / "town")

    return read


@pytest.fixture
def town(read):
    return read(PLACES)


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
        ("0°70'N 30°E", ["no position"]),
        ("geo:0,0?q=Library", ["no position"]),
        ("Sonder Libary", ["no node, street or place", "Did you mean 'Sønder Library'"]),
        ("13 West Avenue", ["Did you mean 'West Avenue 1"]),
        ("8", ["Only junctions"]),
    ],
)
def test_a_place_that_is_none_is_refused(town, given, words):
    with pytest.raises(InputError) as caught:
        find_place(town, given, "target")
    assert says(caught.value, *words)
    assert caught.value.option == "target"


@pytest.mark.parametrize(
    ("given", "north", "east"),
    [
        ("West Avenue 12 B", 0.5, -0.1),
        ("12b, west avenue", 0.5, -0.1),
        ("West Avenue, 12B", 0.5, -0.1),
        ("14-16 West Avenue", 3.5, -0.1),
        ("West Avenue 16, 1234 Central", 3.5, -0.1),
        ("central", 4, 1.8),
        ("Main Station", 4, 1.8),
        ("sonder library", -0.3, 2),
        ("Green Park", -0.2, 1.9),
        ("Crumbs, Central", 4, 0.2),
        ("East Avenue", 2, 2),
        ("0.001, 30.0015", 1, 1.5),
        ("(0.001 30.0015)", 1, 1.5),
        ("geo:0.001,30.0015,12;u=30", 1, 1.5),
        ("geo:0,0?q=-0.001,30.0015(Home)", -1, 1.5),
        ("0°00'03.6\"S 30°00'05.4\"E", -1, 1.5),
        ("E 030° 0.09' N 0° 0.06'", 1, 1.5),
        ("0.001° N, 30.0015° E", 1, 1.5),
        ("-0°0.06' 30°0.09'", -1, 1.5),
    ],
)
def test_a_place_keeps_its_true_position(town, given, north, east):
    found = find_place(town, given, "source")
    assert found.point == pytest.approx([30 + east / 1000, north / 1000], abs=1e-9)
    assert found.node == distances(town.coordinates, found.point, True).argmin()
    assert not found.warnings


def test_where_several_fit_the_others_are_listed(town):
    found = find_place(town, "crumbs", "source")
    assert "22 m from Crumbs" in found.note
    assert says(found.warnings, "2 places", "is the bakery at @0,30.0002", "@0.004,30.0002 (445 m")
    elsewhere = find_place(town, "Central, Oslo", "source")
    assert says(elsewhere.warnings, "no place called 'Oslo'")


def test_places_are_read_once_and_only_when_one_is_asked_for(town):
    readings, read = [], town.gazetteer
    town.gazetteer = lambda: readings.append(1) or read()
    for given in (1, "East Avenue", "East Avenue & First Street", "@0,30", "0.0, 30.0"):
        find_place(town, given, "source")
    assert not readings
    find_place(town, "Central", "source")
    kinds = place_names(town)
    assert (kinds["Central"], kinds["West Avenue 12 B"], readings) == ("station", "address", [1])
    assert not {"Old Name", "Coast Line"} & set(kinds)


def test_letters_that_have_no_plain_form_in_unicode_are_folded_too(read):
    graph = read(TOWN.replace("East Avenue", "Søndergade"))
    assert "in the middle of Søndergade" in find_place(graph, "sondergade", "source").note


def test_a_projected_layer_takes_its_own_coordinates(read):
    pytest.importorskip("pyproj")
    crs = {"type": "name", "properties": {"name": "EPSG:3067"}}
    graph = read(geojson(line([[385000, 6672000], [385000, 6673000]]), crs=crs))
    for given in ("@385030,6673000", "385030, 6673000", "@6673000,385030"):
        found = find_place(graph, given, "source")
        assert (found.node, bool(found.warnings)) == (1, given.startswith("@6"))
        assert "30 m from" in found.note
    with pytest.raises(InputError, match="the layer's own coordinates"):
        find_place(graph, "@900000,900000", "source")


@pytest.mark.parametrize("centre", [(25, 60), (179.99, -17), None])
def test_the_index_agrees_with_measuring_everything(monkeypatch, centre):
    monkeypatch.setattr("solver.problems.paths.places.nearest._FEW", 3)
    monkeypatch.setattr("solver.problems.paths.places.nearest._FEW_ENDS", 3)
    rng = np.random.default_rng(1)

    def placed(points):
        if centre is None:
            return points * 1e5 + 1e4
        return (points + centre + (180, 90)) % 360 - (180, 90)

    # Most are short, and a few cross the map with no point near what they pass.
    steps = rng.normal(0, 0.001, (200, 3, 2)) * np.where(np.arange(200) < 5, 30, 1)[:, None, None]
    lines = placed(rng.normal(0, 0.02, (200, 1, 2)) + steps.cumsum(axis=1))
    nodes = Nodes(range(400))
    ends = np.arange(400, dtype=np.int32).reshape(200, 2).T
    graph = Graph(
        *("lines", nodes, *ends, np.full(200, True), (), Reading("made")),
        coordinates=lines[:, ::2].reshape(400, 2),
        in_degrees=centre is not None,
        bends=Bends(np.arange(201), lines[:, 1]),
    )
    shares = np.linspace(0, 1, 1001)[:, None, None]
    moves = np.diff(lines, axis=1)
    moves = (moves + 180) % 360 - 180 if centre else moves
    dense = np.concatenate([lines[:, at] + shares * moves[:, at] for at in (0, 1)])
    usable = rng.random(200) < 0.3
    for point in placed(rng.normal(0, 0.02, (15, 2)) * rng.choice([1, 1, 5], (15, 1))):
        to_nodes = distances(graph.coordinates, point, graph.in_degrees)
        assert nearest_node(graph, *point) == (to_nodes.argmin(), pytest.approx(to_nodes.min()))
        away = distances(dense, point, graph.in_degrees)
        for mask in (None, usable):
            found = nearest_point_on_edges(graph, point, mask)
            assert mask is None or mask[found.edge]
            least = away.min(where=True if mask is None else mask, initial=np.inf)
            assert least - 3 <= found.distance <= least * 1.0001
            own = dense[:, found.edge]
            along = np.cumsum([0, *distances(own[:-1], own[1:], graph.in_degrees)])
            at = distances(own, found.point, graph.in_degrees).argmin()
            assert found.share == pytest.approx(along[at] / along[-1], abs=0.002)
    assert nearest_point_on_edges(graph, point, np.zeros(200, dtype=bool)) is None
    for at in range(0, graph.node_count, 7):
        touching = np.flatnonzero((graph.tails == at) | (graph.heads == at))
        assert sorted(edges_at(graph, at)) == touching.tolist()


def test_far_and_swapped_positions_are_noticed(town):
    result = stability_radius(town, "@-0.1,30", "@30.002,0.004")
    assert (result.question.source, result.question.target) == ("1", "6")
    assert says(result.warnings, "far from the network", "11.1 km", "swapped", "@0.004,30.002")
    assert len(result.notes) == 2


def test_a_street_s_twin_in_another_town_is_noticed(read):
    twin = [node(20, 50), node(21, 51), way(20, [20, 21], "highway=road|name=East Avenue")]
    graph = read(with_parts(*twin))
    place = find_place(graph, "East Avenue", "source")
    assert graph.nodes[place.node] == "4"
    assert says(place.warnings, "also found 5.5 km")
    graph = read(with_parts(*twin, named(30, 52, 0, "place=village|name=Upton")))
    place = find_place(graph, "East Avenue, Upton", "source")
    assert (graph.nodes[place.node] in ("20", "21"), place.warnings) == (True, ())


def test_a_place_with_no_route_moves_to_the_main_part_but_an_id_does_not(town):
    out = stability_radius(town, "@0.004,30.003", "1")
    assert out.question.source == "6"
    assert says(out.warnings, "no route from node 7", "main part, 111 m from")
    assert says(out.notes, "node 6")
    into = stability_radius(town, "1", "@0.004,30.003")
    assert (into.question.target, into.warnings) == ("7", town.warnings)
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
