import bz2
import gzip
import json
import random
import sys
import tempfile
from fractions import Fraction

import osmium
import pytest

from solver import InputError, StoppedError, load, stability_radius
from solver.core.control import Control
from solver.formats.maps.osm import pbf
from solver.formats.maps.osm import text as osm_text
from solver.formats.source import content
from solver.formats.source.progress import reading_under
from tests.solver.formats.maps.drawing import STEP, TOWN, node, osm, way
from tests.solver.formats.reading import edges, edges_of, says

ROW = [node(name, name) for name in range(1, 7)]
COUNT = '<count id="0"><tag k="ways" v="6"/></count><area id="3"><tag k="a" v="b"/></area></osm>'


def ends_of(graph):
    return [f"{tail} {head}" for tail, head, _ in edges_of(graph)]


@pytest.fixture
def as_pbf(tmp_path):
    def as_pbf(text, form="pbf"):
        file = osmium.io.File(tmp_path / "made", form)
        with osmium.SimpleWriter(file, overwrite=True) as writer:
            osmium.apply(osmium.io.FileBuffer(text.encode(), "osm"), writer)
        return (tmp_path / "made").read_bytes()

    return as_pbf


def test_ways_are_cut_at_junctions_and_keep_their_bends(read):
    graph = read(osm(*ROW, way(1, [1, 2, 3, 4]), way(2, [3, 5, 6])), cost="length")
    assert edges_of(graph) == edges("1 3 222.39, 3 4 111.2, 3 6 333.59")
    assert graph.bends.points.tolist() == [[30, 0.002], [30, 0.005]]
    assert graph.bends.first.tolist() == [0, 1, 1, 2]
    assert (graph.direction, graph.in_degrees) == ("undirected", True)
    assert "OpenStreetMap" in graph.credit


def test_a_closed_way_makes_no_junction(read):
    graph = read(osm(*ROW, way(1, [1, 2, 3]), way(2, [2, 5], "highway=footway")))
    assert ends_of(graph) == ["1 3"]


def test_a_way_that_meets_itself_is_cut_there_but_not_at_a_repeated_node(read):
    assert ends_of(read(osm(*ROW, way(1, [1, 2, 3, 4, 2, 5, 5, 6])))) == ["1 2", "2 2", "2 6"]


def test_a_clipped_way_is_not_joined_across_its_gap(read):
    graph = read(osm(*ROW, way(1, [98, 1, 2, 99, 3, 4, 97, 5]), way(2, [96, 95])))
    assert ends_of(graph) == ["1 2", "3 4"]
    assert says(graph.warnings, "2 pieces")


def test_the_time_is_rounded_once_and_the_share_of_assumed_speeds_is_told(read):
    text = osm(*ROW, way(1, [1, 4], "highway=primary|maxspeed=30 mph"), way(2, [4, 5]))
    graph = read(text)
    assert edges_of(graph) == edges("1 4 24.87, 4 5 13.34")
    assert says(graph.warnings, "25% of the length")
    assert not read(osm(*ROW, way(1, [1, 4], "highway=primary|maxspeed=50"))).warnings
    assert not says(read(text, cost="length").warnings, "speeds")


def test_a_street_with_two_speeds_is_two_arcs(read):
    tags = "highway=primary|maxspeed=40|maxspeed:backward=20"
    graph = read(osm(*ROW, way(1, [1, 2, 3], tags)))
    assert edges_of(graph) == edges("1 3 20.02, 3 1 40.03")
    assert graph.direction == "directed"


def test_directions_can_be_overruled(read):
    text = osm(*ROW, way(1, [1, 2]), way(2, [2, 3], "highway=residential|oneway=-1"))
    assert ends_of(read(text)) == ["1 2", "3 2"]
    assert ends_of(read(text, directed=True)) == ["1 2", "2 1", "3 2"]
    assert read(text, directed=False).direction == "undirected"
    assert edges_of(read(text, directed=False)) == edges("1 2 13.34, 3 2 13.34")


def test_other_columns_cost_no_second_pass(read, monkeypatch):
    graph = read(TOWN)
    monkeypatch.setattr(pbf, "objects_in", None)
    assert graph.text_column("highway", "groups")[7] == "service"
    assert graph.text_column("way_id", "groups")[7] == "6"
    assert graph.streets[5] == "Mäki & Sons Street"
    assert graph.column("length")[4] == Fraction("222.39")
    assert stability_radius(graph, 1, 6, groups="name").exact


def test_a_road_without_a_name_goes_by_its_number(read):
    tags = ["highway=trunk|ref=E18", "highway=trunk|ref=1|name=a,b=c %20% T", "highway=trunk"]
    graph = read(osm(*ROW, *(way(at, [at, at + 1], each) for at, each in enumerate(tags, 1))))
    assert graph.streets.texts_of(range(3)) == ("E18", "a,b=c %20% T", "")


def test_every_form_of_the_file_gives_the_same_graph(read, as_pbf, monkeypatch):
    expected = edges_of(read(TOWN))
    head, _, *parts, _ = TOWN.splitlines()
    forms = [
        as_pbf(TOWN),
        as_pbf(TOWN, "pbf,pbf_dense_nodes=false,pbf_compression=none"),
        as_pbf(TOWN, "pbf,add_metadata=false"),
        gzip.compress(as_pbf(TOWN)),
        TOWN.replace("<nd ", '<center lat="0" lon="30"/><nd ', 1).replace("</osm>", COUNT),
        bz2.compress(TOWN.encode()),
        TOWN.replace("UTF-8", "UTF-16").encode("utf-16"),
        TOWN.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        TOWN.removeprefix(head),
        osm(*parts[8:], *parts[7::-1]),
        osm(*parts[:9], f"<!-- {way(9, [1, 6])} -->", *parts[9:], parts[9]),
    ]
    for size in (2**20, 1):
        monkeypatch.setattr(content, "_MOST_KEPT_BYTES", size)
        monkeypatch.setattr(osm_text, "_XML_BYTES", size)
        for graph in map(read, forms):
            assert sorted(edges_of(graph)) == sorted(expected)
            assert "Mäki & Sons Street" in graph.streets.texts


def test_an_editor_s_new_nodes_are_found_and_its_deleted_ways_left_out(read):
    deleted = way(3, [1, 2]).replace("<way ", '<way action="delete" visible="true" ')
    hidden = way(4, [1, 2]).replace("<way ", '<way visible="false" ')
    graph = read(osm(*ROW, node(-1, 9), way(-1, [1, -1]), deleted, hidden), cost="length")
    assert edges_of(graph) == [("1", "-1", Fraction(f"{8 * STEP:.2f}"))]


@pytest.mark.parametrize("size", [1, 2**20])
@pytest.mark.parametrize("order", [1, -1])
def test_only_the_newest_version_counts(read, monkeypatch, order, size):
    def of_version(version, text, visible="true"):
        return text.replace('version="1"', f'version="{version}" visible="{visible}"')

    monkeypatch.setattr(osm_text, "_XML_BYTES", size)
    parts = [
        *ROW,
        of_version(2, node(3, 11)),
        of_version(2, node(6, 6), "false"),
        *(way(1, [1, 2]), way(1, [1, 3], version=2)),
        *(way(2, [3, 4]), way(2, [3, 4], "razed:highway=residential", version=2)),
        *(way(3, [3, 5]), of_version(2, way(3, [3, 5]), "false")),
        way(4, [3, 6]),
    ]
    assert edges_of(read(osm(*parts[::order]), cost="length")) == edges("1 3 1111.95")


def test_a_copy_without_tags_hides_no_road(read):
    bare = '<way id="1" version="1"><nd ref="1"/><nd ref="2"/></way>'
    assert ends_of(read(osm(*ROW, bare, way(1, [1, 2]), bare))) == ["1 2"]


@pytest.mark.parametrize("listed", [[], [node(1, 0)], [node(9, 0)]])
def test_ways_may_carry_their_own_locations(read, as_pbf, listed):
    refs = '<nd ref="1" lat="0" lon="30"/><nd ref="2" lat="0.001" lon="30"/><nd ref="3"/>'
    text = osm(*listed, f'<way id="1">{refs}<tag k="highway" v="road"/></way>')
    for form in (text, as_pbf(text, "pbf,locations_on_ways=true")):
        assert edges_of(read(form, cost="length")) == edges("1 2 111.2")


def test_ids_of_any_size_stay_apart(read):
    ids = [5, 2**40, 2**59 + 1, -(2**40)]
    nodes = [node(name, north) for north, name in enumerate(ids)]
    for last in (2, 3):
        graph = read(osm(*nodes, way(1, ids[:2]), way(-2, [ids[1], ids[last]]), way(3, [5, 9] * 9)))
        assert ends_of(graph) == [f"5 {ids[1]}", f"{ids[1]} {ids[last]}"]


def test_a_large_file_is_not_held_and_must_not_change(read, as_pbf, monkeypatch, tmp_path):
    monkeypatch.setattr(content, "_MOST_KEPT_BYTES", 1)
    graph = read(as_pbf(TOWN), "town.pbf")
    assert not graph.gazetteer().names
    (tmp_path / "town.pbf").write_bytes(b"other")
    with pytest.raises(InputError, match="has changed"):
        graph.gazetteer()


def overpass(*elements, **others):
    return json.dumps({"version": 0.6, "elements": elements, **others})


def test_overpass_s_json_is_read_with_its_rules(read):
    def road(name, nodes, **more):
        return {"type": "way", "id": name, "nodes": nodes, "tags": tags, **more}

    tags = {"highway": "road", "name": 'A & "B" <ä>'}
    at = [{"lat": north / 1000, "lon": 30} for north in range(4)]
    members = [("way", 1, "from"), ("node", 2, "via"), ("way", 2, "to")]
    text = overpass(
        road(1, [1, 2], center=at[0]),
        road(2, [2, 3, 4, 5], geometry=[*at[1:], None]),
        {"type": "node", "id": 1, **at[0]},
        {"type": "node", "id": 3, **at[2], "tags": {"barrier": "bollard"}},
        {"type": "node", "id": 3, **at[2]},
        {"type": "count", "id": 0, "tags": {"ways": "2"}},
        {
            "type": "relation",
            "id": 7,
            "members": [dict(zip(("type", "ref", "role"), each, strict=True)) for each in members],
            "tags": {"type": "restriction", "restriction": "no_straight_on"},
        },
    )
    graph = read(text.replace('"lon": 30', '"lon": 3.0E+01'), cost="length")
    assert edges_of(graph) == edges("1 2 111.2, 2 3 111.2, 3 4 111.2")
    assert graph.streets[0] == tags["name"]
    assert (graph.rules.moves.tolist(), graph.rules.barriers.tolist()) == ([0, 2], [2])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (overpass(remark="runtime error: out of memory"), ["out of memory"]),
        (overpass({"type": "node", "id": 1})[:-9], ["cut short"]),
        (overpass({"type": "node", "id": 1}, {"type": "way"}), ["element 2"]),
        (overpass({"type": "node", "id": "x"}), ["malformed", "x"]),
        ('{"elements": 3}', ["list of elements"]),
    ],
    ids=range(5),
)
def test_bad_json_is_refused_with_its_cause(refusal, text, words):
    assert says(refusal(text, input_format="osm"), *words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TOWN[:-200], ["cut short"]),
        (TOWN.replace("</osm>", "<remark>runtime error: timeout</remark></osm>"), ["timeout"]),
        (TOWN.replace("&amp;", "&"), ["line 14", "malformed"]),
        (TOWN.replace('lat="0.0020000"', 'lat="95"', 1), ["node 3", "95", "out of range"]),
        (TOWN.replace('lat="0.0020000"', 'lat="6672000.5"', 1), ["6672000.5", "out of range"]),
        (osm(), ["no roads"]),
        (osm(*ROW, way(1, [1, 2], "building=yes")), ["no roads", "highway tag"]),
        (osm(way(1, [1, 2])), ["no roads", "with their nodes"]),
        (osm(*ROW, way(1, [1, 2], "highway=steps")), ["no roads", "`profile='foot'`"]),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_its_cause(refusal, text, words):
    assert says(refusal(text), *words)


def test_a_pbf_that_is_cut_or_damaged_is_refused(refusal, as_pbf):
    whole = as_pbf(TOWN)
    for size in (20, len(whole) // 2, len(whole) - 1):
        assert says(refusal(whole[:size]), "cut short")
    assert says(refusal(whole[:-30] + bytes(30)), "damaged")


def test_no_damage_crashes_the_decoder(read, as_pbf):
    whole, rng = as_pbf(TOWN, "pbf,pbf_compression=none"), random.Random(1)
    refused = 0
    for _ in range(150):
        damaged = bytearray(whole)
        damaged[rng.randrange(20, len(whole))] = rng.randrange(256)
        try:
            read(bytes(damaged))
        except InputError:
            refused += 1
    assert refused > 25


def test_reading_stops_between_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(osm_text, "_XML_BYTES", 1)
    passes, real = [], osm_text._converted
    monkeypatch.setattr(osm_text, "_converted", lambda part: passes.append(1) or real(part))
    (tmp_path / "town.osm").write_text(TOWN)
    with pytest.raises(StoppedError), reading_under(Control(stop=lambda: len(passes) > 2)):
        load(tmp_path / "town.osm")
    assert len(passes) == 3


@pytest.mark.parametrize("name", ["Helsinki.osm.pbf", "West-Oakland.osm.bz2"])
def test_lengths_agree_with_osmium_s_own(shared, name):
    path = shared / "data" / name
    graph = load(path, cost="length", profile="foot")
    ids, ours = graph.text_column("way_id", "groups"), {}
    for edge in range(graph.edge_count):
        ours[int(ids[edge])] = ours.get(int(ids[edge]), 0) + graph.costs[0][edge]
    theirs = {
        each.id: osmium.geom.haversine_distance(each.nodes)
        for each in osmium.FileProcessor(path).with_locations()
        if each.is_way() and each.id in ours and all(at.location.valid() for at in each.nodes)
    }
    assert len(theirs) > 0.9 * len(ours)
    assert {key: float(ours[key]) for key in theirs} == pytest.approx(theirs, rel=1e-3, abs=0.02)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems use a temporary folder")
def test_xml_puts_nothing_on_the_disk_that_a_signal_could_leave(read, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert read(TOWN).edge_count == 8


def test_without_room_for_a_temporary_file_the_remedy_is_named(read, monkeypatch, tmp_path):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(osm_text, "_OPEN_FILES", tmp_path / "missing")
    monkeypatch.setattr(tempfile, "tempdir", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    assert read(TOWN).edge_count == 8
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
    try:
        with pytest.raises(InputError, match="Set TMPDIR to a folder with room"):
            load(tmp_path / "network")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not any(scratch.iterdir())
