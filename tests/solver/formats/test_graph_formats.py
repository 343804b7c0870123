"""GraphML, GML and node-link JSON."""

import json

import networkx as nx
import pytest

from solver import InputError, load
from tests.solver.formats.reading import edges, edges_of, says, values_of


def graphml(body, keys='<key id="k" for="edge" attr.name="length"/>', default="directed"):
    return (
        '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        f'{keys}\n<graph edgedefault="{default}">\n{body}</graph></graphml>'
    )


def edge(tail, head, value, more=""):
    data = "" if value is None else f'<data key="k">{value}</data>'
    return f'<edge id="0" source="{tail}" target="{head}" {more}>{data}</edge>\n'


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, write_json])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes(tmp_path, write, kind):
    written = kind()
    written.add_weighted_edges_from([("Å & b", "c", 0.1), ("c", "d", 2**40), ("c", "d", 1e-7)])
    write(written, tmp_path / "network")
    graph = load(tmp_path / "network")
    found = [graph.nodes.find(name, "source", "") for name in written]
    assert (found, graph.warnings) == ([0, 1, 2], ())
    assert list(map(float, values_of(graph.costs[0]))) == [
        weight for _, _, weight in written.edges(data="weight")
    ]
    assert graph.direction == ("directed" if written.is_directed() else "undirected")


def test_graphml_keeps_digits_order_and_repeated_ids(read):
    body = edge(11644510153, 2, "0.12345678901234567891") + edge(2, 3, 1) + edge(11644510153, 2, 5)
    expected = edges("11644510153 2 0.12345678901234567891, 2 3 1, 11644510153 2 5")
    assert edges_of(read(graphml(body))) == expected


def test_graphml_prefers_weight_and_fills_in_defaults(read):
    keys = '<key id="j" for="edge" attr.name="length"><default>9</default></key>'
    keys += '<key id="k" for="edge" attr.name="weight"><default>4</default></key>'
    graph = read(graphml(edge("a", "b", 1, 'directed="false"') + edge("b", "c", None), keys))
    assert (edges_of(graph), graph.two_way.tolist()) == (edges("a b 1, b c 4"), [True, False])


def test_graphml_labels_drawn_by_yed(read):
    node = '<node id="n0"><data key="g"><y:NodeLabel>Turku</y:NodeLabel></data></node>'
    graph = read(graphml(node + '<node id="n1"/>' + edge("n0", "n1", 1)))
    assert graph.nodes.find("Turku", "source", "") == graph.nodes.find("n0", "source", "") == 0


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (graphml(edge("a", "b", 1) + edge("b", "c", None)), ("line 6", "'b' to 'c'", "empty")),
        (graphml(edge("a", "b", 1))[:-12], ("cut short",)),
        (graphml('<edge source="a"/>'), ("line 5", "target")),
        (graphml("<hyperedge/>"), ("hyperedge",)),
        (graphml('<node id="a"/><node id="a"/>'), ("two nodes",)),
        (graphml(edge("a", "b", 1) + "</graph><graph>"), ("second graph",)),
        (graphml("<a>" * 100), ("deeper", "100")),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', ("entity",)),
        ('<?xml version="1.0"?><svg/>', ("'svg'", "GraphML")),
    ],
)
def test_graphml_faults(refusal, text, parts):
    assert says(refusal(text), *parts)


GML = """Creator "someone"
graph [
  # Undirected, with no multigraph flag
  node [ id 0 label "Oslo" graphics [ x 1.0 ] ]
  node [ id 1 label "None" ]
  node [ id 2 label "None" ]
  edge [ source 0 target 1 id "e1" ]
  edge [ source 0 target 1 id "e2" ]
  edge [ source 1 target 2 ]
]"""


def test_gml_with_repeated_edges_and_labels(read, refusal):
    assert says(refusal(GML), "cost='hops'")
    graph = read(GML, cost="hops")
    assert (edges_of(graph), graph.direction) == (edges("0 1 1, 0 1 1, 1 2 1"), "undirected")
    assert graph.nodes.find("Oslo", "source", "") == 0
    with pytest.raises(InputError, match="by its id"):
        graph.nodes.find("None", "source", "")


def test_gml_labels_win_over_the_ids_that_networkx_made_up(tmp_path):
    nx.write_gml(nx.DiGraph([(1, 2, {"weight": 5}), (2, 3, {"weight": 6})]), tmp_path / "network")
    assert edges_of(load(tmp_path / "network")) == edges("1 2 5, 2 3 6")


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (GML[:-3], "cut short"),
        (GML + "]", "line 10"),
        ("graph [ " + "a [ " * 100, "deeper"),
        ("graph [ edge [ source 1 target 2 weight 1 weight 2 ] ]", "not a number"),
    ],
)
def test_gml_faults(refusal, text, part):
    assert says(refusal(text), part)


def test_json_keeps_digits_and_skips_nested_values(read):
    link = '{"source": 0, "target": 1, "dist": 0.12345678901234567891, "load": {"a": 1}}'
    nodes = '[{"id": 0, "name": "Gdansk"}, {"id": 1}]'
    graph = read(f'{{"directed": false, "nodes": {nodes}, "edges": [{link}]}}')
    assert edges_of(graph) == edges("0 1 0.12345678901234567891")
    assert (graph.reading.columns, graph.direction) == (("dist",), "undirected")
    assert graph.nodes.find("Gdansk", "source", "") == 0


@pytest.mark.parametrize("ends", [(0, 1), ("a", "b")])
def test_d3_nodes_without_ids(read, ends):
    link = dict(zip(("source", "target", "value"), (*ends, 5), strict=True))
    graph = read(json.dumps({"nodes": [{"name": "a"}, {"name": "b"}], "links": [link]}))
    assert [graph.nodes.find(name, "source", "") for name in "ab"] == [0, 1]
    assert (graph.tails.tolist(), graph.heads.tolist()) == ([0], [1])
    assert says(graph.warnings, "directed=False")


def test_json_list_of_edges(read):
    assert edges_of(read('[{"from": "a", "to": "b", "km": 2}]')) == edges("a b 2")
    assert edges_of(read('[{"p": "a", "q": "b", "km": 2}]', columns="q,p")) == edges("b a 2")


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ('{"links": [\n{"source": 1,', "line 2"),
        ('{"type": "Topology"}', "node_link_data"),
        ('{"links": [1]}', "objects"),
        ('[{"u": 1, "v": 2, "weight": NaN}]', "edges[0]"),
        ('[{"u": 1, "v": 2, "weight": true}]', "not a number"),
        ('[{"u": 1, "v": 2, "weight": 1, "weight": 2}]', "two values"),
        ("[" * 101 + "]" * 101, "deeper"),
    ],
)
def test_json_faults(refusal, text, part):
    assert says(refusal(text), part)
