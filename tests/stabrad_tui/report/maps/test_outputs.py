import json
import math
from fractions import Fraction
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

from solver import InputError, load, stability_radius
from solver.formats import as_graph
from stabrad_tui.report.maps import check_mappable, map_text
from stabrad_tui.report.maps.bands import bands
from stabrad_tui.report.maps.content import MapContent, result_content
from stabrad_tui.report.maps.plane import plane_of, scale_bar, segments
from stabrad_tui.report.section import EdgeFigures
from tests.solver.formats.maps.drawing import TOWN
from tests.solver.formats.reading import says


@pytest.fixture
def town(tmp_path):
    (tmp_path / "town.osm").write_text(TOWN, encoding="utf-8")
    return load(tmp_path / "town.osm")


def path_through(points, axes=("lon", "lat")):
    graph = nx.path_graph(len(points))
    nx.set_edge_attributes(graph, 1, "weight")
    for at, point in enumerate(points):
        graph.nodes[at].update(zip(axes, point, strict=False))
    return as_graph(graph, None)


def written(graph, form, *ends, **asked):
    return map_text(graph, result_content(stability_radius(graph, *ends, **asked)), form)


def features(text, role):
    return [each for each in json.loads(text)["features"] if each["properties"]["role"] == role]


def test_geojson_has_the_route_along_its_bends_and_each_rival_and_edge(town):
    result = stability_radius(town, "5", "1", rivals=3)
    text = map_text(town, result_content(result), "geojson")
    (route,) = features(text, "route")
    assert route["geometry"]["coordinates"] == [[30, 0.004], [30, 0.002], [29.9995, 0.001], [30, 0]]
    assert Fraction(route["properties"]["margin_exact"]) == result.margin
    assert route["properties"]["streets"] == "West Avenue"
    levels = sorted(each["properties"]["level"] for each in features(text, "rival"))
    assert levels == [float(rival.level) for rival in result.rivals]
    assert {each["properties"]["edge"] for each in features(text, "edge")} == {0, 1}
    assert features(text, "target")[0]["geometry"] == {"type": "Point", "coordinates": [30, 0]}
    assert (json.loads(text)["version"], json.loads(text)["credit"]) == (1, town.credit)


def test_geojson_reads_back_through_pyogrio_with_names_as_text(town, tmp_path):
    raw = pytest.importorskip("pyogrio.raw")
    text = written(town, "geojson", "3", "6", tolerances=True)
    (tmp_path / "out.geojson").write_text(text)
    about, _, shapes, columns = raw.read(tmp_path / "out.geojson")
    table = dict(zip(about["fields"], columns, strict=True))
    assert (about["crs"], len(shapes)) == ("EPSG:4326", len(json.loads(text)["features"]))
    assert set(table["role"]) == {"edge", "rival", "route", "source", "target"}
    assert {"Mäki & Sons Street", "Third <b> Street"} <= set(table["name"])
    assert (table["limit"].dtype, table["source"].dtype) == (float, object)


def test_pareto_routes_have_their_costs(tmp_path):
    fast = TOWN.replace('v="40"', 'v="130"').replace("living_street", "primary")
    (tmp_path / "town.osm").write_text(fast, encoding="utf-8")
    graph = load(tmp_path / "town.osm", cost=["time", "length"])
    result = stability_radius(graph, "1", "5")
    text = map_text(graph, result_content(result), "geojson")
    drawn = [each["properties"] for each in features(text, "route") + features(text, "pareto")]
    assert {(each["cost"], each["cost_2"]) for each in drawn} == {
        tuple(map(float, option.route.costs)) for option in result.pareto
    }
    assert len(drawn) > 1


def test_a_line_is_cut_at_the_date_line_and_at_an_unknown_node():
    graph = path_through([(179, 10), (-179, 12), (-178, 12), (), (-177, 12)])
    (route,) = features(written(graph, "geojson", 0, 4), "route")
    assert route["geometry"]["coordinates"] == [
        [[179, 10], [180, 11]],
        [[-180, 11], [-179, 12], [-178, 12]],
    ]
    assert (route["properties"]["margin"], route["properties"]["margin_exact"]) == (None, "inf")
    assert says(tuple(check_mappable(graph, "svg")), "1 of 5 nodes")
    assert np.ptp(np.concatenate(segments(graph)[:2])[:, 0]) < 400_000


def test_a_map_needs_coordinates_and_geojson_degrees():
    bare, flat = path_through([(), ()]), path_through([(500, 0), (900, 0)], "xy")
    assert check_mappable(bare, "json") == check_mappable(flat, "svg") == []
    with pytest.raises(InputError, match="no coordinates"):
        check_mappable(bare, "svg")
    assert "not longitude and latitude" in json.loads(written(flat, "geojson", 0, 1))["warnings"][0]


def test_the_picture_has_its_legend_caption_and_credit_as_text(town):
    picture = ElementTree.fromstring(written(town, "svg", "3", "6", rivals=2))
    text = " ".join(each.text for each in picture.iterfind(".//{*}text"))
    assert says(text, "route, cost", "rival 1", "Every cost may be off", town.credit, "Mäki & Sons")
    assert not [each for each in picture.iter() if any("href" in key for key in each.attrib)]


# Each word's width in ems with its space, in DejaVu Sans or, for the last, any font that has it.
@pytest.mark.parametrize(
    ("word", "ems"), [("a →", 2.09), ("MOW", 2.96), ("8374%", 3.81), ("中央通り", 4.32)]
)
def test_a_caption_of_broad_letters_stays_inside_the_picture(town, word, ems):
    caption = " ".join([word] * 100)
    picture = ElementTree.fromstring(map_text(town, MapContent(caption), "svg"))
    lines = [each.text for each in picture.iterfind("{*}text[@font-size='15']")]
    assert " ".join(lines) == caption
    widest = max(map(len, lines)) / (len(word) + 1) * ems * 15
    assert 700 < widest < int(picture.get("width")) - 24


def test_edges_alone_make_a_map(town):
    content = MapContent("Busy\x1b", edges=[EdgeFigures("use", "use", {2: Fraction(5)})])
    assert [
        each["properties"]["use"] for each in features(map_text(town, content, "geojson"), "edge")
    ] == [5]
    assert (
        ElementTree.fromstring(map_text(town, content, "svg")).find("{*}desc").text == r"Busy\x1b"
    )


def test_the_plane_has_true_proportions():
    graph = path_through([(25, 60), (25.002, 60), (25.002, 60.001)])
    starts, ends, _ = segments(graph)
    assert np.hypot(*(ends - starts).T).tolist() == pytest.approx([111.2, 111.2], abs=0.1)
    assert plane_of(graph).unproject(plane_of(graph).nodes) == pytest.approx(graph.coordinates)
    assert [scale_bar(graph, most)[1] for most in (499, 1000)] == ["200 m", "1 km"]


def test_bands_put_the_urgent_edges_first():
    values = {edge: Fraction(edge) for edge in range(10)} | {10: math.inf}
    least, most = (bands(EdgeFigures("x", "x", values, least_matters=way)) for way in (True, False))
    assert [band.label for band in least] == ["0", "1 to 2", "3 to 5", "6 to 9"]
    assert [band.edges for band in most] == [[10], [9, 8], [7, 6, 5], [4, 3, 2, 1]]


def test_a_tour_is_a_closed_line_through_every_stop(stabrad, tmp_path):
    stops = [[0, 0], [900, 700], [800, 0], [400, 300], [0, 600]]
    rows = "".join(f"{number} {x} {y}\n" for number, (x, y) in enumerate(stops, 1))
    header = "TYPE: TSP\nDIMENSION: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    (tmp_path / "round.tsp").write_text(header + rows)
    done = stabrad(str(tmp_path / "round.tsp"), "-m", "exhaustive", "--format", "geojson")
    for role in ("route", "rival"):
        (line,) = (each["geometry"]["coordinates"] for each in features(done.out, role))
        assert (sorted(line[1:]), line[0]) == (sorted(stops), line[-1])
    assert "not longitude and latitude" in done.err
