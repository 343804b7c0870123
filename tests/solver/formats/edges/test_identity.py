"""Which nodes and edges a file means, and what people call them."""

import json

import pytest

from tests.solver.formats.reading import edges, edges_of, says


@pytest.mark.parametrize(("short", "full"), [("1e+05", "100000"), ("1.25e+10", "12500000000")])
def test_an_id_with_an_exponent_is_the_same_node(read, short, full):
    graph = read(f"from,to,m\n1,{short},5\n{full},2,5\n")
    assert edges_of(graph) == edges(f"1 {full} 5, {full} 2 5")
    assert says(graph.warnings, short, "one node")


@pytest.mark.parametrize(
    ("one", "other"),
    [("007", "7"), ("+7", "7"), ("1,000", "1000"), ("King's Cross", "Kings Cross")],
)
def test_other_spellings_are_named(read, one, other):
    assert says(read(f"from;to;m\nx;{one};5\n{other};y;5\n").warnings, one, other, "two nodes")
    links = [{"source": "x", "target": one, "m": 1}, {"source": other, "target": "y", "m": 1}]
    assert says(read(json.dumps(links)).warnings, one, other, "two nodes")


@pytest.mark.parametrize(("one", "other"), [("1.1", "1.10"), ("1-11", "11-1"), ("A", "A'")])
def test_different_names_are_not(read, one, other):
    assert not read(f"from;to;m\nx;{one};5\n{other};y;5\n").warnings


def test_station_rows_pass_where_an_empty_cell_is_no_edge(read, refusal):
    stations = "".join(f"Red,S{number},,\n" for number in range(250))
    text = f"Line,Station From,Station To,Minutes\n{stations}Red,S1,S2,2\nRed,S2,S3,3\n"
    assert says(refusal(text, cost="hops"), "line 2", "`no_edge=''`")
    graph = read(text, no_edge="")
    assert edges_of(graph) == edges("S1 S2 2, S2 S3 3")
    assert says(graph.warnings, "line 2", "250 in all")
    assert graph.text_column("Minutes", "groups").texts_of([0, 1]) == ("2", "3")


def d3(ids, *pairs, **more):
    nodes = [{"id": id, "name": name} for id, name in zip(ids, "ABC", strict=True)]
    links = [{"source": tail, "target": head, "value": 1} for tail, head in pairs]
    return json.dumps({"nodes": nodes, "links": links, "directed": True, **more})


def labelled(graph):
    return [graph.nodes.labels_of(ends) for ends in zip(graph.tails, graph.heads, strict=True)]


@pytest.mark.parametrize("ids", [(1, 2, 3), (10, 20, 30), ("x", "y", "z")])
def test_d3_links_by_position(read, ids):
    graph = read(d3(ids, (0, 1), (1, 2)))
    assert labelled(graph) == [("A", "B"), ("B", "C")]
    assert graph.nodes.find(ids[2], "source", "") == 2


def test_d3_links_that_fit_ids_and_positions(read):
    graph = read(d3((2, 1, 0), (0, 1)))
    assert (labelled(graph), says(graph.warnings, "positions")) == ([("C", "B")], True)
    assert not read(d3((2, 1, 0), (0, 1), multigraph=False)).warnings


GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:x="urn:x">
<key id="w" for="edge" attr.name="weight"/><key id="n" for="node" attr.name="label"/>
<graph edgedefault="directed"><node id="1"><data key="n">Ash</data>{}</node><node id="2"/>{}
<edge source="1" target="2"><data key="w">4</data><x:data key="w">9</x:data></edge>
</graph></graphml>"""


@pytest.mark.parametrize(
    "foreign",
    [
        '<x:edge source="2" target="1"/><x:node id="1"/><x:hyperedge/><x:graph/>',
        '<edge xmlns="urn:y" source="2" target="1"/>',
        '<x:old><edge source="2" target="1"/></x:old>',
        '<data key="e"><edge source="2" target="1"/></data>',
    ],
)
def test_graphml_of_another_namespace_is_not_the_graph(read, foreign):
    graph = read(GRAPHML.format(foreign, foreign))
    assert (edges_of(graph), graph.warnings) == (edges("1 2 4"), ())


@pytest.mark.parametrize(
    "text",
    [
        GRAPHML.format("", ""),
        'graph [ node [ id 1 label "Ash" ] node [ id 2 ] edge [ source 1 target 2 weight 4 ] ]',
        '{"nodes": [{"id": 1, "name": "Ash"}, {"id": 2}], '
        '"links": [{"source": 1, "target": 2, "weight": 4}]}',
    ],
    ids=["graphml", "gml", "json"],
)
def test_nodes_are_shown_by_their_labels(read, text):
    assert labelled(read(text)) == [("Ash", "2")]


@pytest.mark.parametrize(
    ("name", "cells", "streets"),
    [
        ("Street Name", ("Oak St", " "), ("Oak St", "")),
        ("name", ("\"['B', 'A']\"", "nan"), ("A; B", "")),
        ("road", ("M6", "M6"), ("M6", "M6")),
        ("name", ("e1", "e2"), None),
        ("name", ("", ""), None),
    ],
)
def test_street_names(read, name, cells, streets):
    graph = read("from,to,km,{}\nx,y,inf,\na,b,1,{}\nb,c,1,{}\n".format(name, *cells))
    assert (graph.streets and graph.streets.texts_of([0, 1])) == streets
