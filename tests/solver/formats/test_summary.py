import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from solver import from_networkx
from solver.formats.summary import CostSummary, summarize


def test_counts(read):
    summary = summarize(read("u,v,km\nx,y,4\na,b,0\na,b,2.5\nb,a,1\nb,c,1\nc,c,9\n"))
    assert (summary.nodes, summary.edges, summary.parallel_edges, summary.loops) == (5, 6, 1, 1)
    assert (summary.components, summary.largest_component) == (2, 3)
    assert summary.costs == (CostSummary("km", 0, 9, 1),)
    assert summary.examples == ("a", "b", "c")


@given(st.lists(st.tuples(st.integers(0, 30), st.integers(0, 30)), max_size=40))
def test_components_agree_with_networkx(pairs):
    graph = nx.empty_graph(31, nx.MultiDiGraph)
    graph.add_edges_from(pairs)
    summary = summarize(from_networkx(graph, "hops"))
    sizes = list(map(len, nx.weakly_connected_components(graph)))
    assert (summary.components, summary.largest_component) == (len(sizes), max(sizes))


def test_the_names_to_try_have_routes_between_them(read):
    assert summarize(read("u,v,km\n2,1,1\n3,1,1\n4,3,1\n")).examples == ("4", "3", "1")
