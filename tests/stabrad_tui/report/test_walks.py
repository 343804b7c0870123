"""Under turn rules a route may pass a node or an edge twice."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import solver
from solver.core.route import describe
from stabrad_tui.app.map.answer import route_scene
from stabrad_tui.app.results.routes import step_rows
from stabrad_tui.report.formats import RESULT_FORMATS, result_text


@pytest.fixture
def spur(stabrad):
    """The way a-b-c, and the same with a turn at the dead end d, as route and rival either way."""
    Path("net.csv").write_text("from,to,cost\na,b,1\nb,c,1\nb,d,3\na,c,9\n")
    Path("net_nodes.csv").write_text("node,x,y\na,0,0\nb,1000,0\nc,2000,0\nd,1000,500\n")
    graph = solver.load("net.csv", directed=False)
    result = solver.stability_radius(graph, "a", "c")
    walk = describe(graph, [graph.nodes.index_of(name) for name in "abdbc"], (0, 2, 2, 1))
    beaten = replace(result, rival=walk, methods=(replace(result.methods[0], rival=walk),))
    return graph, replace(result, route=walk, rival=result.route), beaten


@pytest.mark.parametrize("form", RESULT_FORMATS)
def test_every_format_shows_both_ways(spur, form):
    graph, *results = spur
    for result in results:
        text = result_text(graph, result, form)
        if form == "geojson":
            lines = [each["geometry"]["coordinates"] for each in json.loads(text)["features"]]
            assert [[0, 0], [1000, 0], [1000, 500], [1000, 0], [2000, 0]] in lines
        elif form == "svg":
            assert "rival past" in text
        else:
            walk = {"table": "b → d → b", "csv": "b > d > b", "json": '"b", "d", "b"'}[form]
            assert walk in text


def test_the_app_counts_an_edge_each_time_that_it_is_used(spur):
    graph, result, _ = spur
    assert [row[1:3] for row in step_rows(graph, result).cells] == [
        ("1", "1"),
        ("6", "7"),
        ("1", "8"),
    ]
    (line,) = (x for x in route_scene(graph, result.route, result, "").layers if x.name == "route")
    assert len(line.starts) == 4
