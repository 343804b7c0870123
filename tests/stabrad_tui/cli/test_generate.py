from pathlib import Path

import networkx as nx
import pytest

import solver
from solver.instances.generate import random_digraph, random_grid, random_layers

DRAWN = {
    "random --nodes 30 --seed 4": random_digraph(30, seed=4),
    "--nodes 2 --density 1": random_digraph(2, 1),
    "--nodes 3 --density 1 --cost-range 1:3": random_digraph(3, 1, (1, 3)),
    "--nodes 4 --density 1 --cost-range 0:1": random_digraph(4, 1, (0, 1)),
    f"--nodes 5 --density 0.9 --cost-range 1:{2**62}": random_digraph(5, 0.9, (1, 2**62)),
    "grid --size 3x4 --cost-range 5:200": random_grid(3, 4, (5, 200)),
    "grid --size 1x3": random_grid(1, 3),
    "layered --size 4x3 --seed 2": random_layers(4, 3, seed=2),
    "layered --size 1x1": random_layers(1, 1),
}


def content(graph):
    arrays = graph.tails, graph.heads, graph.two_way, graph.costs[0].units
    return list(graph.nodes), graph.costs[0].scale, [array.tolist() for array in arrays]


@pytest.mark.parametrize("form", ["csv", "matrix", "dimacs"])
@pytest.mark.parametrize("words", DRAWN)
def test_what_is_written_reads_back_as_the_same_graph(stabrad, words, form):
    Path("graph").write_text(stabrad("generate", *words.split(), "--format", form).out)
    assert content(solver.load("graph")) == content(DRAWN[words])


def test_nodes_without_edges_are_kept_or_warned_of(stabrad):
    words, graph = ("generate", "--nodes", 30, "--density", 0.02), random_digraph(30, 0.02)
    for name, form in (("g.csv", "edges"), ("g.txt", "matrix")):
        assert stabrad(*words, "-o", name).ok
        loaded = solver.load(name)
        assert (loaded.reading.format, content(loaded)) == (form, content(graph))
    assert "no edge touches" in stabrad(*words, "-o", "g.gr").err


@pytest.mark.parametrize("density", [0.01, 0.5, 1])
def test_every_node_of_a_layered_graph_is_on_a_route_through_all_layers(density):
    graph = random_layers(6, 5, density, seed=1)
    network = nx.DiGraph(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    assert network.number_of_edges() == graph.edge_count
    assert graph.edge_count == pytest.approx(10 + 25 * (1 + 4 * density), rel=0.15)
    depth = nx.shortest_path_length(network, 0)
    assert all(depth[head] == depth[tail] + 1 for tail, head in network.edges)
    assert depth[31] == 7
    assert nx.ancestors(network, 31) == set(range(31))


def test_a_seed_keeps_its_graph():
    assert content(random_digraph(4, seed=1))[2][::3] == [
        [0, 0, 1, 2, 3, 3],
        [83, 26, 41, 65, 55, 9],
    ]
    assert random_grid(2, 2, seed=1).costs[0].as_list == [48, 52, 76, 96, 4, 15, 83, 95]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("tree", "no kind of graph"),
        ("--nodes 1", "--nodes 1 is out of range"),
        ("--nodes 100000", "limit"),
        ("--nodes 2 --density 0.0001", "no edge"),
        ("--density nan", "out of range"),
        ("--seed -1", "--seed -1"),
        ("--cost-range 9:1", "LOW <= HIGH"),
        ("grid --nodes 9", "takes --size"),
        ("grid --size 9", "10x10"),
        ("grid --size 200x200 --format matrix", "--format csv"),
        ("layered --size 0x3", "out of range"),
    ],
)
def test_bad_usage_is_explained_and_writes_nothing(stabrad, words, cause):
    ending = stabrad("generate", *words.split(), "-o", "graph")
    assert ending.code == 2
    assert cause in ending.err
    assert not list(Path().iterdir())
