"""What large graphs get, tried on small ones: searches in NumPy, and detours that are guided."""

import random
from contextlib import contextmanager

import numpy as np
import pytest

import solver
from solver.core.control import Control
from solver.core.jit.switch import Switch
from solver.instances.generate import random_grid
from solver.search import between, detours, waves
from solver.search.arcs import BACKWARD, FORWARD, plain_arcs
from solver.search.trees import NONE, search_from
from tests.legal_walks import random_town
from tests.solver.search.test_compiled import GRAPHS, figures


@pytest.fixture(autouse=True)
def in_python(monkeypatch):
    monkeypatch.setattr(Switch, "forced", False)
    monkeypatch.setattr(between, "FIRST_RIVAL_FROM_EDGES", 0)


@contextmanager
def as_if_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(waves, "_LEAST_ARCS", 0)
        patch.setattr(waves, "_FREE_STEPS", 10**6)
        patch.setattr(detours, "_LEAST_ARCS_TO_GUIDE", 0)
        patch.setattr(detours, "_LONG_ROUTE", 0)
        yield


def pairs(graph, count):
    rng = random.Random(1)
    return [rng.sample(range(graph.node_count), 2) for _ in range(count)]


@pytest.mark.parametrize("side", [FORWARD, BACKWARD])
@pytest.mark.parametrize("name", ["grid", "zeros and ties", "dead ends", "zones"])
def test_a_wave_finds_dijkstras_distances(name, side):
    graph = GRAPHS[name]()
    arcs = plain_arcs(graph)
    weights = graph.costs[0].units[arcs.edges]
    for limit, (root, goal) in zip((30, 500, 10**9) * 3, pairs(graph, 9), strict=True):
        true = search_from(arcs, weights, {root: 0}, limit, Control(), side=side).distance
        true[true == NONE] = limit
        with as_if_large():
            whole, part = (
                waves.wave_distances(arcs, weights, root, limit, Control(), side=side, goal=each)
                for each in (None, goal)
            )
        assert whole.tolist() == true.tolist()
        assert part.tolist() == np.minimum(true, part.max()).tolist()
        assert part[goal] == true[goal]


def test_a_wave_gives_way_to_dijkstra_on_a_long_line():
    graph = random_grid(1, 20_000)
    arcs = plain_arcs(graph)
    assert waves.wave_distances(arcs, graph.costs[0].units[arcs.edges], 0, 10**9, Control()) is None


@pytest.mark.parametrize("errors", ["absolute", "relative"])
@pytest.mark.parametrize("name", GRAPHS)
def test_waves_change_no_route_and_no_step(name, errors):
    graph = GRAPHS[name]()
    for pair in pairs(graph, 8):
        expected = figures(graph, pair, errors=errors, at="10%")
        with as_if_large():
            assert figures(graph, pair, errors=errors, at="10%") == expected


def holds_and_odds(graph, pair):
    question = {"errors": "relative", "rivals": 3, "odds": "30%", "draws": 50, "seed": 1}
    try:
        result = solver.stability_radius(graph, *graph.nodes.names_of(pair), **question)
    except solver.NoRouteError:
        return None
    return result.holds, result.unavoidable, result.odds.wins, result.odds.mean_loss


@pytest.mark.parametrize("compiled", [False, True])
def test_a_guide_changes_no_hold_and_no_odds(monkeypatch, compiled):
    monkeypatch.setattr(Switch, "forced", compiled)
    graphs = [*(make() for make in GRAPHS.values()), *(random_town(n).graph() for n in range(60))]
    graphs += [random_grid(2, 40, seed=n) for n in range(10)]
    for graph in graphs:
        for pair in pairs(graph, 3):
            expected = holds_and_odds(graph, pair)
            with as_if_large():
                assert holds_and_odds(graph, pair) == expected
