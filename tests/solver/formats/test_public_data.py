"""The public networks beside the checkout load with the counts that their list gives."""

import re

import pytest

from solver import InputError, load
from solver.formats.routes import read_route
from tests.solver.formats.reading import edges_of

OPTIONS = {
    "Distancias - Hoja 1.csv": {"decimal": ","},
    "tiempos_entre_estaciones.csv": {"cost": "tiempo_entre_estaciones"},
    "european_cities.csv": {"directed": False},
    "pgrouting_sampledata_edges.csv": {"directed": False},
    "munich_net.tntp": {"cost": "length"},
    **{name: {"cost": "hops"} for name in ("Abilene.gml", "Cogentco.gml", "Geant2012.graphml")},
    "ilmesafe.csv": {"directed": False},
    "england_motorways.csv": {"cost": "mean"},
}
#: Demand, positions, tours, side files and the list itself.
NO_NETWORK = re.compile(r"(_trips\.tntp|_nodes?\.\w+|\.(demands|tour|dbf|shx|md))$")


def test_counts(shared):
    listed = (shared / "data" / "SOURCES.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| (.+?) \|.*\| (\d+)[^|]*\| (\d+) (?:un)?dir \|$", listed)
    assert len(rows) > 30
    for name, nodes, edges in rows:
        name = name.split(", ")[0]
        graph = load(shared / "data" / name, **OPTIONS.get(name, {}))
        assert (name, graph.node_count, graph.edge_count) == (name, int(nodes), int(edges))


def test_every_network_loads(shared):
    pytest.importorskip("pyogrio")
    for path in (shared / "data").iterdir():
        if not NO_NETWORK.search(path.name):
            assert load(path, **OPTIONS.get(path.name, {})).edge_count > 10, path.name


@pytest.mark.parametrize(
    ("name", "line"), [("Distancias - Hoja 1.csv", 102), ("munich_net.tntp", 1418)]
)
def test_spoilt_files_are_refused(shared, name, line):
    with pytest.raises(InputError, match=f"line {line}:"):
        load(shared / "data" / name)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [("att48", 10628), ("berlin52", 7542), ("gr24", 1272), ("kroA100", 21282), ("ulysses16", 6859)],
)
def test_published_tours_have_their_published_cost(shared, name, optimum):
    graph = load(shared / "data" / f"{name}.tsp")
    costs = {frozenset((tail, head)): cost for tail, head, cost in edges_of(graph)}
    tour = read_route(str(shared / "data" / f"{name}.opt.tour"))
    steps = zip(tour, tour[1:] + tour[:1], strict=True)
    assert sum(costs[frozenset(step)] for step in steps) == optimum
