import json
import sys
from fractions import Fraction

import pytest

from solver import load
from tests.solver.formats.maps.drawing import geojson, line
from tests.solver.formats.reading import edges, edges_of, says, values_of

A, B, C, D = ([30, north / 1000] for north in range(4))
EAST, WEST = [30.001, 0.001], [29.999, 0.001]


def arcs_of(graph):
    return [
        f"{tail}{'-' if two_way else '>'}{head}"
        for (tail, head, *_), two_way in zip(edges_of(graph), graph.two_way, strict=True)
    ]


def test_lines_join_at_a_shared_vertex_and_cost_their_length(read):
    graph = read(geojson(line([A, B, C, D]), line([EAST, B])))
    assert edges_of(graph) == edges("1 2 111.2, 2 3 222.39, 4 2 111.2")
    assert (graph.direction, graph.costs[0].name, graph.warnings) == ("undirected", "geometry", ())
    assert graph.bends.points.tolist() == [C]


def test_lines_that_only_cross_are_a_bridge(read):
    graph = read(geojson(line([A, C]), line([EAST, WEST])))
    assert arcs_of(graph) == ["1-2", "3-4"]
    assert says(graph.warnings, "2 pieces", "2 of the 4 nodes")


def test_an_amount_is_shared_exactly_among_a_line_s_parts_but_a_class_is_not(read):
    text = geojson(line([A, B, D], minutes=1, zone=7), line([EAST, B], minutes=2.5, zone=8))
    graph = read(text, cost="minutes")
    assert values_of(graph.costs[0]) == [Fraction(each) for each in ("0.3333", "0.6667", "2.5")]
    assert values_of(read(text).column("minutes")) == values_of(graph.costs[0])
    assert graph.text_column("zone", "groups").texts_of(range(3)) == ("7", "7", "8")


def test_every_digit_is_kept(read):
    text = geojson(line([A, B], cost=7)).replace("7", "0.12345678901234567890123")
    assert read(text, cost="cost").costs[0][0] == Fraction("0.12345678901234567890123")


def test_ends_come_from_id_columns_however_the_lines_are_drawn(read):
    features = [
        line([A, B], A_NODE=10, B_NODE=20, minutes=3),
        line([C, EAST, B], A_NODE=20, B_NODE=30, minutes=4),
        line([[C, WEST], [WEST, D]], "MultiLineString", A_NODE=30, B_NODE=40, minutes=5),
    ]
    graph = read(geojson(*features))
    assert edges_of(graph) == edges("10 20 3, 20 30 4, 30 40 5")
    assert (graph.direction, graph.coordinates.tolist()) == ("directed", [A, B, C, D])


def test_columns_that_name_streets_are_not_taken_for_ids(read):
    far = [[31, north / 1000] for north in range(3)]
    pairs = [(A, B), (B, C), far[:2], far[1:]]
    graph = read(geojson(*(line(pair, FROM="Oak St", TO="Elm St") for pair in pairs)))
    assert arcs_of(graph) == ["1-2", "2-3", "4-5", "5-6"]
    assert says(graph.warnings, "'FROM' and 'TO' do not fit")


@pytest.mark.parametrize(
    ("column", "values", "arcs"),
    [
        ("oneway", ["yes", None, "-1"], "1>2 2-3 4>3"),
        ("oneway", [True, False, False], "1>2 2-3 3-4"),
        ("oneway", ["F", "B", "T"], "1>2 2-3 4>3"),
        ("oneway", ["t", "f", "f"], "1>2 2-3 3-4"),
        ("ONE_WAY", ["TF", "", "N"], "2>1 2-3"),
        ("dir", [1, 0, -1], "1>2 2-3 4>3"),
        ("directed", [True, False, True], "1>2 2-3 3>4"),
        ("direction", ["N", "S", "N"], "1-2 2-3 3-4"),
    ],
)
def test_a_column_gives_directions(read, column, values, arcs):
    parts = zip([[A, B], [B, C], [C, D]], values, strict=True)
    graph = read(geojson(*(line(part, **{column: value}) for part, value in parts)))
    assert arcs_of(graph) == arcs.split()


def test_a_street_drawn_in_each_direction_is_two_arcs_and_no_tie(read):
    text = geojson(*(line(part, oneway=False) for part in ([A, B], [B, A], [B, EAST, A])))
    assert arcs_of(read(text)) == ["1>2", "2>1", "2-1"]


def test_costs_for_each_direction_are_used(read):
    text = geojson(line([A, B], a_node=1, b_node=2, dir=0, time_ab=3, time_ba=4))
    assert edges_of(read(text, cost="time_ab")) == edges("1 2 3, 2 1 4")
    rows = [([A, EAST, B], 1, 2, -1, 4), ([B, C], 2, 3, 5, 6)]
    names = ("source", "target", "cost", "reverse_cost")
    graph = read(geojson(*(line(at, **dict(zip(names, row, strict=True))) for at, *row in rows)))
    assert edges_of(graph) == edges("2 1 4, 2 3 5, 3 2 6")
    assert graph.bends.first.tolist() == [0, 1, 1, 1]


def test_the_other_forms_of_geojson_are_read(read):
    one = line([[*A, 12.5], [*B, 14]])
    whole = json.loads(geojson(one, line(A, "Point")))
    for text in (
        json.dumps(one),
        json.dumps(one["geometry"]),
        json.dumps(whole, sort_keys=True, indent=2),
        f"\x1e{json.dumps(one)}\n\x1e{json.dumps(line(A, 'Point'))}\n",
    ):
        assert edges_of(read(text)) == edges("1 2 111.2")
    assert says(read(json.dumps(whole)).warnings, "no lines", "Point: 1")


def test_projected_coordinates_become_degrees(read, refusal, monkeypatch):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    text = geojson(line([[2782987, 8399738], [2783987, 8399738]]), crs=crs)
    graph = read(text)
    assert graph.coordinates[0].tolist() == pytest.approx([25, 60])
    assert float(graph.costs[0][0]) == pytest.approx(500, abs=1)
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert says(refusal(text), 'pip install ".[gis]"')


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (geojson(line([A, B]))[:-9], ["line 1", "cut short"]),
        (geojson(), ["no lines"]),
        (geojson(line(A, "Point")), ["no lines", "Point: 1"]),
        (geojson(line([A, A])), ["no lines"]),
        (geojson(line([A, B]), line([A, [30, 95]])), ["feature 2", "(30.0, 95.0)", "out of range"]),
        (geojson(line([A, [385000, 6672000]])), ["out of range", "coordinate system"]),
        (geojson(line([A, [30, float("nan")]])), ["feature 1", "no position"]),
        (geojson(line([A, [30]])), ["feature 1", "malformed"]),
        (geojson(line(["30", "31"])), ["feature 1", "malformed"]),
        (geojson(line([A, B], oneway="often")), ["feature 1", "'often'", "not a direction"]),
        (geojson(line([A, B]), crs="EPSG:1"), ["'EPSG:1'", "unknown"]),
    ],
    ids=range(11),
)
def test_a_bad_file_is_refused_with_its_cause(refusal, text, words):
    assert says(refusal(text), *words)


def test_public_files_load(shared):
    names = ("base_network.gpkg", "Final_Network.shp", "anaheim.geojson")
    graphs = [load(shared / "data" / name) for name in names]
    assert [(graph.edge_count, graph.direction) for graph in graphs] == [
        (10226, "directed"),
        (111, "undirected"),
        (914, "directed"),
    ]
    measured, stated = graphs[0].costs[0], graphs[0].column("length")
    assert values_of(measured) == pytest.approx(values_of(stated), abs=0.02)
