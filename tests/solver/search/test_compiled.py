"""What only graphs of some size show of the compiled search."""

import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import solver
from solver.core.column import Column
from solver.core.jit import compiler
from solver.core.jit.switch import Switch
from solver.instances.generate import random_digraph, random_grid
from solver.search import between as search
from solver.search.arcs import plain_arcs
from solver.search.compiled import landmarks
from solver.search.compiled.corridor import best_detour, grow
from solver.search.compiled.kernels import advance, begin, place_route
from solver.search.compiled.workspace import ways_out
from tests.strategies import ERRORS, networks


@pytest.fixture(autouse=True)
def compiled(monkeypatch):
    monkeypatch.setattr(Switch, "forced", True)


@pytest.fixture
def as_if_large(monkeypatch):
    """Small graphs get a first rival, and landmarks from their first query on."""
    monkeypatch.setattr(search, "FIRST_RIVAL_FROM_EDGES", 0)
    monkeypatch.setattr(landmarks, "_LEAST_VERTICES", 0)
    monkeypatch.setattr(landmarks, "_LEAST_SEARCHES", 0)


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
    "all ties": lambda: random_grid(12, 12, (1, 1)),
    "near int64": lambda: with_units(random_grid(12, 12, (1, 7), seed=6), noisy(60)),
    "past int64": lambda: with_units(random_grid(12, 12, (1, 7), seed=7), noisy(90)),
}


def figures(graph, pair=(), **question):
    """All that a run says, but for its times."""
    events = []
    names = graph.nodes.names_of(pair)
    try:
        result = solver.stability_radius(graph, *names, on_event=events.append, **question)
    except solver.NoRouteError:
        return None
    steps = [event for event in events if isinstance(event, solver.SearchFinished)]
    methods = [replace(method, seconds=0) for method in result.methods]
    return result.route, methods, result.worst_case, steps


def some_pairs(graph, count):
    rng = random.Random(1)
    return [rng.sample(range(graph.node_count), 2) for _ in range(count)]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("errors", ["absolute", "relative"])
@pytest.mark.parametrize("large", [False, True])
def test_both_forms_take_the_same_steps_query_after_query(name, errors, large, request):
    if large:
        request.getfixturevalue("as_if_large")
    graph = GRAPHS[name]()
    pairs = some_pairs(graph, 15)
    questions = [(pair, {}) for pair in pairs]
    questions += [(pair, {"slack": Fraction(1, 50), "at": "1/3"}) for pair in pairs[:3]]

    def answers():
        return [figures(graph, pair, errors=errors, **asked) for pair, asked in questions]

    compiled = answers()
    Switch.forced = False
    assert answers() == compiled
    assert any(compiled)


@pytest.mark.usefixtures("as_if_large")
@given(networks(most_nodes=8, most_edges=20), ERRORS)
@settings(max_examples=300)
def test_both_forms_break_every_tie_alike(network, errors):
    graph, answers = network.graph(), []
    for Switch.forced in (False, True):
        answers.append(figures(graph, errors=errors, method=["exact", "parametric"], at="3/2"))
    assert answers[0] == answers[1]


def test_a_query_can_change_its_form_halfway():
    graph, pair = random_grid(80, 80), (5, 6000)
    expected = solver.stability_radius(graph, *graph.nodes.names_of(pair))

    Switch.forced = False
    result = solver.stability_radius(
        graph, *graph.nodes.names_of(pair), on_event=lambda _: setattr(Switch, "forced", True)
    )
    assert (result.route, result.rival) == (expected.route, expected.rival)


def test_a_graph_that_is_asked_often_gets_landmarks_and_is_searched_less():
    graph = random_grid(80, 80, (50, 99))

    def work():
        before = space.state[0]["work"]
        return figures(graph, (1620, 4860), errors="relative"), space.state[0]["work"] - before

    figures(graph, (0, 1))
    space = plain_arcs(graph).derived("workspaces", None).space
    (answer, at_first), *_, (later_answer, later) = (work() for _ in range(8))
    assert later_answer == answer
    assert later < at_first / 2


def test_landmarks_serve_the_main_part_even_if_the_query_that_makes_them_is_on_an_island():
    grid = random_grid(80, 80, (50, 99))
    graph = solver.from_table(
        {
            "source": [*grid.tails.tolist(), *range(9000, 9020)],
            "target": [*grid.heads.tolist(), *range(9001, 9021)],
            "cost": [*grid.costs[0].as_list, *[50] * 20],
        },
        directed=False,
    )

    def work():
        solver.stability_radius(graph, 1620, 4860, errors="relative")
        before = space.state[0]["work"]
        solver.stability_radius(graph, 1620, 4860, errors="relative")
        return space.state[0]["work"] - before

    solver.stability_radius(graph, 9000, 9001, errors="relative")
    space = plain_arcs(graph).derived("workspaces", None).space
    at_first = work()
    space.state[0]["work"] = 10**6
    solver.stability_radius(graph, 9000, 9001, errors="relative")
    assert work() < at_first / 2


def test_threads_that_share_a_graph_get_the_answers_of_one():
    pairs = some_pairs(random_grid(80, 80), 120)
    alone, shared = random_grid(80, 80), random_grid(80, 80)

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda pair: figures(shared, pair), pairs))
    assert answers == [figures(alone, pair) for pair in pairs]


def test_a_short_query_touches_only_its_neighbourhood():
    graph = random_grid(200, 200, (50, 99))
    solver.stability_radius(graph, "20100", "20105")

    space = plain_arcs(graph).derived("workspaces", None).space
    assert space.state[0]["touched"] < 400
    assert space.state[0]["in_tree"] < 100


def test_a_search_can_be_stopped_halfway_and_leaves_the_graph_usable():
    graph = random_grid(600, 600)
    corners = (0, graph.node_count - 1)
    whole = figures(graph, corners)

    with pytest.raises(solver.StoppedError):
        figures(graph, corners, stop=lambda: True)
    assert figures(graph, corners) == whole


def test_the_first_run_says_that_it_compiles_and_the_next_has_no_need(tmp_path):
    script = (
        "import numpy as np\n"
        "from solver.core.control import Control\n"
        "from solver.core.jit.switch import Switch\n"
        "from solver.instances.generate import random_grid\n"
        "from solver.search.arcs import plain_arcs\n"
        "from solver.search.trees import search_from\n"
        "Switch.forced, arcs = True, plain_arcs(random_grid(2, 2))\n"
        "search_from(arcs, np.ones(len(arcs), int), {0: 0}, 9, Control(print))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
        for _ in range(2)
    )
    assert "Compiling the search" in first
    assert second == ""


def test_one_query_on_a_town_does_not_load_numba():
    script = (
        "import sys, solver\n"
        "from solver.instances.generate import random_grid\n"
        "solver.stability_radius(random_grid(75, 75), tolerances=True)\n"
        "sys.exit('numba' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_after_warming_up_a_query_compiles_nothing(as_if_large, monkeypatch):
    monkeypatch.setattr(search, "SWITCH", Switch("kernels", compile_seconds=1000))
    Switch.forced = None
    search.warm_up()

    monkeypatch.setattr(compiler, "prepare", None)
    graph = GRAPHS["undirected"]()
    assert any(figures(graph, pair) for pair in some_pairs(graph, 20))
    assert plain_arcs(graph).derived("workspaces", None).space
    kernels = (advance, begin, best_detour, grow, place_route, ways_out)
    assert [len(kernel.overloads) for kernel in kernels] == [1] * len(kernels)
