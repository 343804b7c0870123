"""Each way of writing a layer gives the same network."""

import io
import json
import struct
from zipfile import ZipFile

import numpy as np
import pyarrow as pa
import pytest
from pyarrow import parquet

from solver import from_table
from solver.formats.coordinates.shapes import MALFORMED, parse_text, parse_wkb
from tests.solver.formats.reading import edges, edges_of, says

LINES = [[[30, 0], [30, 0.001]], [[30, 0.001], [30, 0.003]]]
RECORDS = [{"name": "Oak St", "oneway": "yes"}, {"name": "Elm St", "oneway": "no"}]
PAIRS = list(zip(LINES, RECORDS, strict=True))


def wkt(points):
    return f"LINESTRING ({', '.join(f'{x} {y}' for x, y in points)})"


def wkb(points, code=2, order="<", srid=b""):
    head = struct.pack(f"{order}BI", order == "<", code) + srid
    return head + struct.pack(f"{order}I", len(points)) + np.array(points, f"{order}f8").tobytes()


def table(delimiter, cell):
    rows = [["name", "oneway", "WKT"], *([*own.values(), cell(points)] for points, own in PAIRS)]
    return "".join(delimiter.join(row) + "\n" for row in rows)


def geoparquet(shapes, more=None, **about):
    columns = {name: [own[name] for own in RECORDS] for name in RECORDS[0]} | (more or {})
    geo = json.dumps({"primary_column": "geom", "columns": {"geom": about}})
    parquet.write_table(
        pa.table(columns | {"geom": shapes}).replace_schema_metadata({"geo": geo}),
        held := io.BytesIO(),
    )
    return held.getvalue()


def kmz(text):
    with ZipFile(held := io.BytesIO(), "w") as archive:
        archive.writestr("doc.kml", text)
        archive.writestr("icon.png", "")
    return held.getvalue()


KML = '<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">{}</kml>'.format(
    "".join(
        f"<Folder><Placemark><name>{own['name']}</name><ExtendedData><Data name='oneway'><value>"
        f"{own['oneway']}</value></Data></ExtendedData><LineString><coordinates>\n"
        f"{' '.join(f'{x}, {y},7' for x, y in points)}"
        "</coordinates></LineString></Placemark></Folder>"
        for points, own in PAIRS
    )
)
GPX = """<gpx xmlns="http://www.topografix.com/GPX/1/1">
<rte><name>Oak St</name><extensions><oneway>yes</oneway></extensions>
<rtept lon="30" lat="0"><name>Start</name></rtept><rtept lon="30" lat="0.001"/></rte>
<trk><name>Elm St</name><trkseg><trkpt lon="30" lat="0.001"/><trkpt lon="30" lat="0.003"/></trkseg>
</trk></gpx>"""
TOPOLOGY = {
    "type": "Topology",
    "crs": "CRS84",
    "transform": {"scale": [0.001, 0.001], "translate": [30, 0]},
    "arcs": [[[0, 0], [0, 1]], [[0, 1], [0, 1]], [[0, 3], [0, -1]]],
    "objects": {
        "stops": {"type": "Point", "coordinates": [0, 0]},
        "roads": {
            "type": "GeometryCollection",
            "geometries": [
                {"type": "LineString", "arcs": [0], "properties": RECORDS[0]},
                {"type": "MultiLineString", "arcs": [[1, -3]], "properties": RECORDS[1]},
            ],
        },
    },
}
ARCGIS = {
    "spatialReference": {"wkid": 4326},
    "features": [{"geometry": {"paths": [points]}, "attributes": own} for points, own in PAIRS],
}
FORMS = {
    "kml": KML,
    "kmz": kmz(KML),
    "gpx": GPX,
    "topojson": json.dumps(TOPOLOGY),
    "topojson, sorted": json.dumps(TOPOLOGY, sort_keys=True),
    "arcgis": json.dumps(ARCGIS),
    "wkt": table(",", lambda points: f'"SRID=4326;{wkt(points)}"'),
    "wkt, unquoted": table("|", lambda points: f"SRID=4326;{wkt(points)}"),
    "wkt, with an empty column": table(";", lambda points: f'"SRID=4326;{wkt(points)}"').replace(
        "\n", ";\n"
    ),
    "hex": table(",", lambda points: wkb(points, 0x20000002, srid=b"\xe6\x10\0\0").hex()),
    "geoparquet": geoparquet(list(map(wkb, LINES))),
    "geoarrow": geoparquet([[{"x": x, "y": float(y)} for x, y in points] for points in LINES]),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form(read, form):
    graph = read(FORMS[form])
    assert (edges_of(graph), graph.warnings) == (edges("1 2 111.2, 2 3 222.39"), ())
    assert graph.two_way.tolist() == [False, True]
    assert (graph.streets.texts_of([0, 1]), graph.costs[0].unit) == (("Oak St", "Elm St"), "m")


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_refused_if_cut_short(refusal, form):
    assert refusal(FORMS[form][:-9])


@pytest.mark.parametrize("quote", ['"', ""])
def test_a_table_of_nothing_but_lines(read, quote):
    graph = read("WKT\n" + "".join(f"{quote}{wkt(points)}{quote}\n" for points in LINES))
    assert edges_of(graph) == edges("1 2 111.2, 2 3 222.39")
    assert says(graph.warnings, "no coordinate system")
    assert graph.costs[0].unit == ""


def test_a_frame_of_lines():
    graph = from_table({"geometry": list(map(wkt, LINES)), "way": ["A", ""]}, one_way="way=W,A")
    assert edges_of(graph)[0][:2] == (2, 1)


def test_geoparquet_with_ids_keeps_the_cost_of_an_edge_list(read):
    content = geoparquet(list(map(wkb, LINES)), {"u": [1, 2], "v": [2, 3], "km": [5, 6]})
    assert (
        edges_of(read(content)) == edges_of(read(content, rules="basic")) == edges("1 2 5, 2 3 6")
    )


def test_a_bare_collection_keeps_its_lines_beside_a_point(read):
    members = [{"type": "Point", "coordinates": [30, 0]}]
    members += [{"type": "LineString", "coordinates": points} for points in LINES]
    for sort_keys in (False, True):
        text = json.dumps(
            {"type": "GeometryCollection", "geometries": members}, sort_keys=sort_keys
        )
        assert read(text).edge_count == 2


def test_a_server_s_limit_is_named(read):
    assert says(
        read(json.dumps(ARCGIS | {"exceededTransferLimit": True})).warnings, "cut the layer"
    )


def test_xml_limits(refusal):
    assert says(refusal('<!DOCTYPE x [<!ENTITY a "b">]><gpx/>', input_format="gpx"), "entity")
    assert says(refusal("<kml>" + "<a>" * 200 + "</a>" * 200 + "</kml>"), "nesting is deeper")


def test_omx_is_named(refusal):
    assert says(refusal(b"\x89HDF\r\n\x1a\n" + bytes(99)), "OMX", "not read")


POINT = struct.pack("<BI2d", 1, 1, 5, 5)
POLYGON = struct.pack("<BIII6d", 1, 3, 1, 3, *range(6))


@pytest.mark.parametrize(
    "data",
    [
        wkb([[1, 2], [3, 4]], order=">"),
        wkb([[1, 2, 9], [3, 4, 9]], 1002),
        wkb([[1, 2, 9, 9], [3, 4, 9, 9]], 3002),
        wkb([[1, 2, 9], [3, 4, 9]], 0xA0000002, srid=b"\xe6\x10\0\0"),
        struct.pack("<BII", 1, 7, 4) + POINT + POLYGON + wkb([[1, 2], [3, 4]]) + POINT,
    ],
    ids=["big-endian", "ISO Z", "ISO ZM", "PostGIS", "collection"],
)
def test_every_form_of_wkb(data):
    for shape in (parse_wkb(data), parse_text(data.hex())):
        assert [np.frombuffer(each).tolist() for each in shape.lines] == [[1, 2, 3, 4]]
    assert parse_wkb(data[:-1]).kind == MALFORMED


def test_a_collection_in_wkt():
    shape = parse_text("GEOMETRYCOLLECTION (POINT (5 5), LINESTRING (1 2, 3 4))")
    assert [np.frombuffer(each).tolist() for each in shape.lines] == [[1, 2, 3, 4]]
