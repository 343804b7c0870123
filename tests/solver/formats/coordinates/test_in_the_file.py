"""Positions and lines that a network's own file holds, and the cost that is measured on them."""

import json
import struct

import networkx as nx
import pytest

from tests.solver.formats.reading import edges, edges_of, says, values_of

POINTS = [[24.9, 60.1], [24.9, 61.1]]


def as_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, as_json])
@pytest.mark.parametrize("names", [("x", "y"), ("Longitude", "Latitude")])
def test_attributes_of_nodes(read, tmp_path, write, names):
    roads = nx.Graph(["ab"])
    for node, point in zip("ab", POINTS, strict=True):
        roads.nodes[node].update(zip(names, point, strict=True))
    write(roads, tmp_path / "saved")
    graph = read((tmp_path / "saved").read_bytes(), cost="geometry")
    assert (graph.coordinates.tolist(), graph.in_degrees) == (POINTS, True)
    assert float(graph.costs[0][0]) == 111_195.08
    assert says(graph.warnings, "look like longitude") == (names == ("x", "y"))


@pytest.mark.parametrize(
    "text",
    [
        "graph [ node [ id 1 graphics [ x 0 y 0 ] ] node [ id 2 graphics [ x 3 y 4 ] ] "
        "edge [ source 1 target 2 ] ]",
        '{"nodes": [{"id": 1, "pos": [0, 0]}, {"id": 2, "pos": {"y": 4, "x": 3}}], '
        '"links": [{"source": 1, "target": 2}]}',
        "source,target,x1,y1,x2,y2\n1,2,0,0,3,4\n",
        "from,to,from_x,from_y,to_x,to_y\n1,2,0,0,3,4\n",
    ],
)
def test_other_places_for_positions(read, text):
    graph = read(text, cost="geometry")
    assert (graph.coordinates.tolist(), edges_of(graph)) == ([[0, 0], [3, 4]], edges("1 2 5"))


def test_a_stated_system_overrules_the_values(read):
    nodes = [{"id": at, "x": x, "y": y} for at, (x, y) in enumerate(POINTS)]
    document = {"nodes": nodes, "links": [{"source": 0, "target": 1, "weight": 1}]}
    assert read(json.dumps(document)).in_degrees
    assert not read(json.dumps(document | {"graph": {"crs": "EPSG:32635"}})).in_degrees


def bends_of(graph):
    first, points = graph.bends
    return [points[first[edge] : first[edge + 1]].tolist() for edge in range(graph.edge_count)]


WKB = struct.pack("<BIII8d", 1, 0x20000002, 3067, 4, 0, 0, 0, 3, 4, 3, 4, 0).hex()


@pytest.mark.parametrize(
    "line",
    [
        "LINESTRING (0 0, 0 3, 4 3, 4 0)",
        "SRID=3067;LineString(0 0,0 3,4 3,4 0)",
        "MULTILINESTRING Z ((0 0 9, 0 3 9, 4 3 9, 4 0 9))",
        WKB,
    ],
)
def test_a_line_serves_both_directions_of_its_row(read, line):
    text = f'source,target,cost,reverse_cost,geom\n1,2,-1,-1,\n1,2,1,1,"{line}"\n'
    graph = read(text, cost="geometry")
    assert edges_of(graph) == edges("1 2 10, 2 1 10")
    assert bends_of(graph) == [[[0, 3], [4, 3]], [[4, 3], [0, 3]]]


def test_a_line_that_is_drawn_backwards_is_turned(read):
    graph = read(
        'from,to,km,wkt\na,b,1,"LINESTRING (0 0, 5 0)"\nb,c,1,"LINESTRING (9 9, 8 8, 6 1, 5 0)"\n'
    )
    assert graph.coordinates.tolist() == [[0, 0], [5, 0], [9, 9]]
    assert bends_of(graph) == [[], [[6, 1], [8, 8]]]


def test_gaps_between_parts_are_not_measured(read):
    text = 'from,to,geometry\na,b,"MULTILINESTRING ((0 0, 1 0), (5 0, 7 0))"\n'
    assert edges_of(read(text, cost="geometry")) == edges("a b 3")


def test_a_numeric_column_called_geometry_is_the_cost(read):
    assert edges_of(read("from,to,geometry\na,b,2\n", cost="geometry")) == edges("a b 2")


@pytest.mark.parametrize("line", ["(0 0, 1 1", "(0 0)", "(0 0, 1 nan)", "(0 0, 1)", "(0 0, a b)"])
def test_a_broken_line_only_warns(read, line):
    graph = read(f'from,to,km,wkt\na,b,1,"LINESTRING (0 0, 5 0)"\nb,c,1,"LINESTRING {line}"\n')
    assert says(graph.warnings, "line 3", "'wkt'", "no well-formed line")


def test_lines_in_another_system_than_the_nodes(read, tmp_path):
    (tmp_path / "xy").write_text("id,lon,lat\na,24.9,60.1\nb,24.9,61.1\n")
    text = 'from,to,km,wkt\na,b,1,"LINESTRING (385000 6672000, 385000 6783000)"\n'
    graph = read(text, coordinates=tmp_path / "xy")
    assert (graph.bends, says(graph.warnings, "far from their nodes")) == (None, True)


ZOO = """graph [
node [ id 0 Longitude 24.9 Latitude 60.1 ] node [ id 1 Longitude 24.9 Latitude 61.1 ]
node [ id 2 label "Hub" ] edge [ source 0 target 1 ] {} ]"""


def test_geometry_is_offered_only_where_it_works(refusal):
    assert says(refusal(ZOO.format("")), "`cost='geometry'`")
    assert not says(refusal(ZOO.format("edge [ source 1 target 2 ]")), "geometry")
    assert says(refusal("from,to\na,b\n", cost="geometry"), "no coordinates", "`coordinates`")


def test_both_remedies_for_a_node_with_no_position(read, refusal, tmp_path):
    text = ZOO.format("edge [ source 1 target 2 ]")
    assert says(refusal(text, cost="geometry"), "'Hub'", "`coordinates`", "`no_edge=''`")
    assert read(text, cost="geometry", no_edge="").edge_count == 1
    (tmp_path / "more").write_text("name,lat,lon\nHub,62.1,24.9\n")
    graph = read(text, cost="geometry", coordinates=tmp_path / "more")
    assert list(map(float, values_of(graph.costs[0]))) == [111_195.08] * 2
    assert "coordinates" in graph.reading.options
