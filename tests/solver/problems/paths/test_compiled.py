"""What only graphs of some size show of the compiled search."""

import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import solver
from solver.core.column import Column
from solver.instances.generate import random_digraph, random_grid
from solver.problems.paths import search
from solver.problems.paths.compiled.workspace import TOUCHED


def with_units(graph, change):
    units = [change(unit) for unit in graph.costs[0].units.tolist()]
    return replace(graph, costs=(Column.of_units("cost", units),))


def noisy(bits):
    rng = random.Random(bits)
    return lambda unit: (unit << bits) + rng.randrange(3)


GRAPHS = {
    "grid": lambda: random_grid(18, 18, (50, 99), seed=1),
    "zeros and ties": lambda: random_grid(15, 15, (0, 9), seed=2),
    "dead ends": lambda: random_digraph(300, 0.008, seed=3),
    "undirected": lambda: replace(g := random_digraph(300, 0.005, seed=4), two_way=~g.two_way),
    "zones": lambda: replace(random_grid(15, 15, seed=5), ends_only=frozenset(range(0, 225, 7))),
    "near int64": lambda: with_units(random_grid(12, 12, (1, 7), seed=6), noisy(60)),
    "past int64": lambda: with_units(random_grid(12, 12, (1, 7), seed=7), noisy(90)),
}


def figures(graph, pair, **question):
    try:
        result = solver.stability_radius(graph, *graph.nodes.names_of(pair), **question)
    except solver.NoRouteError:
        return None
    return result.route.cost, result.radius, result.margin


def some_pairs(graph, count):
    rng = random.Random(1)
    return [rng.sample(range(graph.node_count), 2) for _ in range(count)]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("errors", ["absolute", "relative"])
def test_both_searches_agree_query_after_query(name, errors, monkeypatch):
    graph = GRAPHS[name]()
    questions = [(pair, Fraction(0)) for pair in some_pairs(graph, 25)]
    if name != "zeros and ties":  # With slack, routes that tie have margins of their own.
        questions += [(pair, Fraction(1, 50)) for pair, _ in questions[:3]]

    def answers():
        return [figures(graph, pair, errors=errors, slack=slack) for pair, slack in questions]

    in_python = answers()
    monkeypatch.setattr(search, "COMPILED_FROM_EDGES", 0)
    assert answers() == in_python
    assert any(in_python)


def test_threads_that_share_a_graph_get_the_answers_of_one():
    pairs = some_pairs(random_grid(80, 80), 120)
    alone, shared = random_grid(80, 80), random_grid(80, 80)
    assert shared.edge_count >= search.COMPILED_FROM_EDGES

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda pair: figures(shared, pair), pairs))
    assert answers == [figures(alone, pair) for pair in pairs]


def test_a_short_query_touches_only_its_neighbourhood():
    graph = random_grid(200, 200, (50, 99))
    solver.stability_radius(graph, "20100", "20105")

    space = graph.derived("workspaces", None).space
    assert space.state[TOUCHED] < 400
    assert np.count_nonzero(space.node[:, :2].any(axis=1)) < 400


def test_a_search_can_be_stopped_halfway_and_leaves_the_graph_usable():
    graph = random_grid(600, 600)
    corners = (0, graph.node_count - 1)
    whole = figures(graph, corners)

    with pytest.raises(solver.StoppedError):
        figures(graph, corners, stop=lambda: True)
    assert figures(graph, corners) == whole


def test_the_first_run_says_that_it_compiles_and_the_next_has_no_need(tmp_path):
    script = (
        "from solver.core.control import Control\n"
        "from solver.instances.generate import random_grid\n"
        "from solver.problems.paths.compiled.network import network_of\n"
        "from solver.uncertainty.models import ABSOLUTE\n"
        "graph = random_grid(2, 2)\n"
        "network_of(graph, ABSOLUTE.costs(graph), Control(print))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
        for _ in range(2)
    )
    assert "Compiling the search" in first
    assert second == ""
