"""Files that are hard to tell from others, and those that are only named."""

import gzip
import io
import zipfile

import networkx as nx
import pytest

from solver import StoppedError, stability_radius
from solver.core.control import Control
from solver.formats.source import compression
from solver.formats.source.progress import reading_under
from tests.solver.formats.reading import edges, edges_of, says, values_of
from tests.solver.formats.writers import WRITERS

STOP_TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,7:00:00,7:00:00,A,1\n"
HCP = "TYPE : HCP\nDIMENSION : 3\nEDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n{}-1\nEOF\n"


def repetita(count, edge_lines):
    nodes = "".join(f"town_{node},+FI {20 + node / 10} 60.5\n" for node in range(count))
    header = f"EDGES {len(edge_lines)}\nlabel src dest weight bw delay\n"
    return f"NODES {count}\nlabel x y\n{nodes}\n{header}" + "".join(edge_lines)


@pytest.mark.parametrize("count", [3, 300])
def test_repetita(read, count):
    text = repetita(count, ["e0 2 1 500 100 7\n", "e1 1 2 200 100 9\n"])
    graph = read(text + "\nDEMANDS 1\nlabel src dest bw\nd0 1 2 5\n")
    assert (edges_of(graph), graph.warnings) == (edges("2 1 500, 1 2 200"), ())
    assert (graph.node_count, graph.nodes.label(2)) == (count, "town_2,+FI")
    assert graph.coordinates[1].tolist() == [20.1, 60.5]
    assert values_of(graph.column("delay")) == [7, 9]


def test_repetita_faults(refusal):
    text = repetita(3, ["e0 2 3 500 100 7\n"])
    assert says(refusal(text), "line 9", "from 0 to 2")
    assert says(refusal(text.replace("NODES 3", "NODES 4")), "4 nodes are declared")
    assert says(refusal(text[:40]), "cut short")


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("data", [True, ["weight"]])
def test_tuple_nodes(read, delimiter, data):
    given = nx.DiGraph()
    given.add_weighted_edges_from([((0, 0), (0, 1), 1.5), ((0, 1), ("a", (2, 3)), 2), (7, (0,), 3)])
    nx.write_edgelist(given, content := io.BytesIO(), delimiter=delimiter, data=data)
    expected = [(str(tail), str(head), cost) for tail, head, cost in given.edges(data="weight")]
    assert edges_of(read(content.getvalue())) == expected


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "note",
    [
        "graph [1]",
        "p sp 1 2\n",
        "<END OF METADATA>",
        "*Vertices 2",
        "# a\n\n---\n",
        "a b, 1;2\n" * 70,
    ],
)
def test_a_line_break_in_a_quoted_cell(read, note, delimiter, end):
    text = 'p|q|cost|note\na|b|1|"see\n{}"\nb|c|2|z\n'.replace("|", delimiter).format(note)
    assert edges_of(read(text.replace("\n", end), columns="p,q")) == edges("a b 1, b c 2")


def zipped(**files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(f"feed/{name}.txt", text)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (STOP_TIMES, "From GTFS"),
        ("stop_id,stop_name,stop_lat,stop_lon\n1,Ash,60.1,25.1\n", "From GTFS"),
        (zipped(stop_times=STOP_TIMES, stops=""), "From GTFS"),
        ('<?xml version="1.0"?>\n<!-- by <netconvert>\n-->\n<net version="1.9">', "From SUMO"),
        ('<!DOCTYPE network SYSTEM "network_v2.dtd">\n<network>\n<nodes>', "From MATSim"),
        (HCP.format("1 2\n"), "HCP"),
        ("DEMANDS 1\nlabel src dest bw\nd0 1 2 5\n", "`demand`"),
    ],
)
def test_what_is_not_read_is_named(refusal, content, name):
    assert says(refusal(content), name)


def test_the_advice_for_hcp_works(read):
    pytest.importorskip("ortools")
    graph = read("1 2\n2 3\n3 4\n4 1\n1 3\n", cost="hops", directed=False)
    assert stability_radius(graph, tour=True).route.cost == 4


def test_links_with_the_columns_of_gtfs_are_a_network(read):
    text = "trip_id,stop_sequence,stop_id,next_stop_id,time\nt,1,a,b,5\n"
    assert edges_of(read(text)) == edges("a b 5")


def test_a_long_line_is_refused_while_it_is_unpacked(read, refusal, monkeypatch):
    monkeypatch.setattr(compression, "_CHUNK_BYTES", 64)
    monkeypatch.setattr(compression, "MAX_LINE_BYTES", 100)
    # Its damaged end is never reached.
    assert says(refusal(gzip.compress(b"u,v\n" + b"a" * 10**6)[:-9]), "line 2", "longer")
    arcs = [(node, node + 1, 1) for node in range(1, 9)]
    for name in ("json", "graphml", "gml"):
        assert read(gzip.compress(WRITERS[name](arcs).replace(b"\n", b" "))).edge_count == 8


@pytest.mark.parametrize("name", ["gz", "tntp", "xlsx"])
def test_a_reading_stops_when_told(read, name):
    arcs = [(node, node + 1, 1) for node in range(1, 40_000 if name == "tntp" else 3)]
    content = gzip.compress(WRITERS["csv"](arcs)) if name == "gz" else WRITERS[name](arcs)
    with reading_under(Control(stop=lambda: True)), pytest.raises(StoppedError):
        read(content)
