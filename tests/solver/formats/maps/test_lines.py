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


def chain(*records):
    """Three lines in a row, each with its own properties."""
    parts = zip([[A, B], [B, C], [C, D]], records, strict=True)
    return geojson(*(line(part, **record) for part, record in parts))


def denied(heading, **more):
    return [{"access_type": "denied", "when": {"heading": heading, "mode": None, **more}}]


@pytest.mark.parametrize(
    ("column", "values", "arcs"),
    [
        ("junction", ["roundabout", None, "yes"], "1>2 2-3 3-4"),
        ("highway", ["motorway", "primary", None], "1>2 2-3 3-4"),
        ("other_tags", ['"a"=>"1","oneway"=>"-1"', None, '"junction"=>"circular"'], "2>1 2-3 3>4"),
        ("other_tags", ['"oneway:bicycle"=>"yes"', None, '"oneway"=>"yes"'], "1-2 2-3 3>4"),
        ("tags", [{"oneway": "yes"}, {}, {"oneway": "no", "highway": "motorway"}], "1>2 2-3 3-4"),
        ("tags.oneway", ["yes", None, "-1"], "1>2 2-3 4>3"),
        ("ONEWAY_DIR_CODE", [1, 0, -1], "1>2 2-3 4>3"),
        ("access_restrictions", [denied("backward"), None, denied("forward")], "1>2 2-3 4>3"),
    ],
)
def test_one_way_rules_that_only_the_full_rules_obey(read, column, values, arcs):
    text = chain(*({column: value} for value in values))
    graph = read(text)
    assert (arcs_of(graph), graph.warnings) == (arcs.split(), ())
    assert arcs_of(read(text, rules="basic")) == ["1-2", "2-3", "3-4"]


def test_a_stated_rule_overrules_an_implied_one(read):
    records = ({"junction": "roundabout", "oneway": value} for value in ("no", None, "-1"))
    assert arcs_of(read(chain(*records))) == ["1-2", "2>3", "4>3"]


@pytest.mark.parametrize(
    ("column", "values", "arcs", "words"),
    [
        ("oneway", ["F", None, "T"], "1>2 2-3 4>3", "`one_way='oneway=T'`"),
        ("oneway", ["f", None, "t"], "1-2 2-3 3>4", "`one_way='oneway=F,T'`"),
        ("TRAFDIR", ["W", "T", "A"], "1-2 2-3 3-4", "`one_way='TRAFDIR=WITH,AGAINST'`"),
        ("other_tags", ['"access"=>"no"', None, None], "1-2 2-3 3-4", "'other_tags' holds rules"),
        (
            "access_restrictions",
            [denied("forward", during="Mo"), None, None],
            "1-2 2-3 3-4",
            "hours",
        ),
    ],
)
def test_a_guess_or_a_rule_that_is_not_obeyed_is_named(read, column, values, arcs, words):
    graph = read(chain(*({column: value} for value in values)))
    assert arcs_of(graph) == arcs.split()
    assert says(graph.warnings, words)


def test_any_codes_can_be_given(read, refusal):
    text = chain({"flow": 3}, {"flow": 2}, {"flow": 4.0})
    graph = read(text, one_way="FLOW=3,4")
    assert (arcs_of(graph), graph.warnings) == (["1>2", "2-3", "4>3"], ())
    assert arcs_of(read(text, one_way="flow=,3")) == ["2>1", "2-3", "3-4"]
    assert says(refusal(text, one_way="flow=W,A"), "never has 'a', 'w'")
    assert says(refusal(text, one_way="flw=3,4"), "no column 'flw'")
    for wrong in ("flow", "flow=3,3", "flow=", "flow=1,2,3", 7):
        assert says(refusal(text, one_way=wrong), "COLUMN=WITH,AGAINST")
    table = "from,to,cost,way\n1,2,5,W\n2,3,5,\n3,4,5,A\n"
    assert arcs_of(read(table, one_way="way=W,A")) == ["1>2", "2-3", "4>3"]
    assert says(refusal("a 1 2 3\n", one_way="cost=3"), "`one_way` applies only")


@pytest.mark.parametrize(("tail", "head", "arc"), [("u", "v", "2>3"), ("source", "target", "3>2")])
def test_a_one_way_line_that_is_drawn_against_its_ids(read, tail, head, arc):
    rows = [(1, 2, False), (3, 2, True), (3, 4, False)]
    text = chain(*({tail: one, head: other, "oneway": rule} for one, other, rule in rows))
    graph = read(text)
    assert arcs_of(graph)[1] == arc
    assert says(graph.warnings, "feature 2", "is drawn from")
    assert arcs_of(read(text, rules="basic"))[1] == "3>2"


@pytest.mark.parametrize("no_edge", [None, ""])
def test_a_missing_id_comes_from_where_the_line_ends(read, no_edge):
    rows = [
        ([A, B], 1, 2),
        ([C, B], 2, None),
        ([C, D], 3, 4),
        ([D, EAST], 4, None),
        ([A, WEST], 1, 5),
    ]
    text = geojson(*(line(at, source=tail, target=head) for at, tail, head in rows))
    graph = read(text, no_edge=no_edge)
    assert arcs_of(graph) == ["1>2", "2>3", "3>4", "4>end 2 of feature 4", "1>5"]
    assert says(graph.warnings, "feature 2", "'target' is empty", "2 in all")


def test_a_jump_between_parts_has_no_length(read):
    text = geojson(line([[B, C], [A, B], [D, [30, 0.0025]]], "MultiLineString", source=1, target=2))
    graph = read(text)
    assert edges_of(graph) == edges("1 2 277.99")
    assert graph.coordinates.tolist() == [A, D]


def test_lines_that_are_cut_at_the_antimeridian_join(read):
    graph = read(geojson(line([[179.999, 0], [180, 0]]), line([[-180, 0], [-179.999, 0]])))
    assert edges_of(graph) == edges("1 2 111.2, 2 3 111.2")


def test_a_length_in_degrees_is_not_the_default_cost(read):
    def layer(name):
        return chain(*({"source": at, "target": at + 1, name: 0.001} for at in range(3)))

    graph = read(layer("Shape_Length"))
    assert edges_of(graph)[0] == edges("0 1 111.2")[0]
    assert says(graph.warnings, "'Shape_Length' holds lengths in degrees")
    for graph in (read(layer("cost")), read(layer("Shape_Length"), rules="basic")):
        assert graph.costs[0][0] == Fraction("0.001")
        assert says(graph.warnings, "in degrees", "`cost='geometry'`")


def test_degrees_in_a_layer_that_claims_metres(read):
    graph = read(geojson(line([A, B]), crs="EPSG:3067"))
    assert (edges_of(graph), graph.crs) == (edges("1 2 111.2"), "")
    assert says(graph.warnings, "plainly degrees")


@pytest.mark.parametrize(
    "system",
    [
        "+init=PATH:x",
        "+proj=longlat +nadgrids=@null,PATH",
        '{"init": "PATH:x"}',
        'BOUNDCRS[ABRIDGEDTRANSFORMATION["x",PARAMETERFILE["x","PATH"]]]',
    ],
)
def test_a_system_may_not_name_a_file(refusal, tmp_path, system):
    text = geojson(line([A, B]), crs=system.replace("PATH", str(tmp_path / "grid")))
    assert says(refusal(text), "names another file")


def test_each_geometry_may_name_the_system(read, refusal):
    one, other = (line([[2782987, 8399738], [2783987, 8399738]]) for _ in range(2))
    one["geometry"]["crs"] = {"type": "name", "properties": {"name": "EPSG:3857"}}
    assert read(geojson(one)).crs == "EPSG:3857"
    other["geometry"]["crs"] = "EPSG:3067"
    assert says(refusal(geojson(one, other)), "'EPSG:3067', 'EPSG:3857'")


def test_nesting_is_limited(refusal):
    text = geojson(line([A, B], deep=7)).replace("7", "[" * 200 + "]" * 200)
    assert says(refusal(text), "nesting is deeper")
