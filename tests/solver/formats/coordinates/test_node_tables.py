"""Tables of positions, beside a network or named as ``coordinates``."""

import gzip
import pickle

import numpy as np
import pytest

from solver.certificate.fingerprint import fingerprint
from solver.formats.coordinates import locate
from tests.solver.formats.reading import says

EDGES = "from,to,km\n1,2,5\n2,3,5\n"
TNTP = "<END OF METADATA>\n~ init_node term_node free_flow_time ;\n1 2 5 ;\n2 3 5 ;\n"
DIMACS = "p sp 3 2\na 1 2 5\na 2 3 5\n"
POINTS = [[24.9, 60.1], [25.0, 60.2], [25.1, 60.3]]
CSV = "id,x,y\n3,25.1,60.3\n1,24.9,60.1\n2,25,60.2\n9,0,0\n"
CO = "c x\np aux sp co 3\nv 1 24900000 60100000\nv 2 25000000 60200000\nv 3 25100000 60300000\n"


@pytest.mark.parametrize(
    ("name", "text", "beside", "table"),
    [
        ("roads.csv", EDGES, "roads_nodes.csv", CSV),
        ("link.csv", EDGES, "node.csv", CSV.replace("id,x,y", "node_id,x_coord,y_coord")),
        ("a-edges.csv", EDGES, "a-nodes.csv", CSV.replace(",", ";").replace(".", ",")),
        ("a_edges.txt", EDGES, "a_nodes.txt", CSV.replace(",", " ")),
        ("A_net.tntp", TNTP, "A_node.tntp", CSV.replace(",", "\t").replace("\n", "\t;\n")),
        ("A_net.tntp", TNTP, "A_node.tntp", "~ " + CSV.replace(",", " ").replace("\n", ";\n")),
        ("USA-road-t.NY.gr", DIMACS, "USA-road-d.NY.co.gz", CO),
        (
            "edges.csv",
            EDGES,
            "nodes.csv",
            ",zone_id,Node,Lat,Lon\n0,2,1,60.1,24.9\n1,3,2,60.2,25\n2,1,3,60.3,25.1\n",
        ),
        (
            "edges.csv",
            EDGES,
            "nodes.csv",
            "id,geom\n1,POINT (24.9 60.1)\n2,POINT (25 60.2)\n3,POINT (25.1 60.3)\n",
        ),
    ],
)
def test_a_table_is_found_by_its_usual_name(read, tmp_path, name, text, beside, table):
    data = table.encode()
    (tmp_path / beside).write_bytes(gzip.compress(data) if beside.endswith(".gz") else data)
    graph = read(text, name)
    assert (graph.coordinates.tolist(), graph.in_degrees, graph.warnings) == (POINTS, True, ())


@pytest.mark.parametrize(
    "points",
    [
        "690309,1976022 683649,1973025",
        "2,0 2,1",
        "0.13,0.91 0.72,0.05",
        "-0.41,0.3 0.9,-1.0",
        "3.7,81.2 77.1,9.3",
    ],
    ids=["feet", "whole", "unit square", "layout", "drawing"],
)
def test_points_that_are_no_degrees(read, tmp_path, points):
    (tmp_path / "xy").write_text("id,x,y\n1,{}\n2,{}\n".format(*points.split()))
    graph = read(EDGES, coordinates=tmp_path / "xy")
    assert not graph.in_degrees
    assert np.isnan(graph.coordinates[2]).all()


@pytest.mark.parametrize(
    ("table", "part"),
    [
        (b"", "no nodes"),
        (b"\x00\xff\x01\x02" * 9, "roads_nodes.csv"),
        (b"a,b\nc,d\n", "holds a position"),
        (b"id,x,y\n1,2,3\n2,east,4\n", "line 3"),
        (b"id,x,y\n1,2,3\n1,2,4\n", "another position"),
        (b"id,x,y\n7,2,3\n", "no row gives"),
        (b"id,lat,lon\n1,139.7,35.6\n", "swapped"),
    ],
)
def test_a_broken_table_fails_only_if_it_was_asked_for(read, refusal, tmp_path, table, part):
    (path := tmp_path / "roads_nodes.csv").write_bytes(table)
    graph = read(EDGES, "roads.csv")
    assert (graph.coordinates, says(graph.warnings, part)) == (None, True)
    error = refusal(EDGES, coordinates=path)
    assert (error.option, says(error, part)) == ("coordinates", True)


def test_a_table_of_labels_is_not_broken(read, tmp_path):
    (tmp_path / "nodes.csv").write_text("Id,Label\n1,Ash\n")
    assert not read(EDGES, "edges.csv").warnings


def test_coordinates_stay_out_of_a_certificate(read, tmp_path):
    (tmp_path / "xy").write_text(CSV)
    bare, placed = read(EDGES), read(EDGES, coordinates=tmp_path / "xy")
    assert fingerprint(bare, bare.costs[0]) == fingerprint(placed, placed.costs[0])
    assert placed.reading.options == bare.reading.options


def test_a_large_table_is_read_when_it_is_needed(read, tmp_path, monkeypatch):
    monkeypatch.setattr(locate, "_LARGE_BYTES", 1)
    (path := tmp_path / "roads_nodes.csv").write_text("not yet a table")
    graph, unlucky = read(EDGES, "roads.csv"), read(EDGES, "roads.csv")
    assert (unlucky.warnings, unlucky.coordinates, len(unlucky.warnings)) == ((), None, 1)
    path.write_text(CSV)
    assert (graph.coordinates.tolist(), graph.in_degrees) == (POINTS, True)
    assert pickle.loads(pickle.dumps(graph)).coordinates.tolist() == POINTS


def test_a_table_shares_the_code_page_of_its_network(read, tmp_path):
    (tmp_path / "xy").write_bytes("id,x,y\nİl,1,2\nb,3,4\n".encode("cp1254"))
    text = "from,to,km\nİl,b,1\n".encode("cp1254")
    graph = read(text, encoding="cp1254", coordinates=tmp_path / "xy")
    assert graph.coordinates.tolist() == [[1, 2], [3, 4]]
