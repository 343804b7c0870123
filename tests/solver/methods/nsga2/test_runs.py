"""Whole runs on paths."""

import math
import os
import subprocess
import sys
from fractions import Fraction
from itertools import count

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.instances.generate import random_digraph, random_grid
from solver.instances.samples import load_sample
from solver.methods.params import VARIANTS
from tests import oracle
from tests.solver.methods.nsga2.setting import evolve
from tests.strategies import ERRORS, networks

pytestmark = pytest.mark.parametrize("variant", VARIANTS)

SLACKS = st.sampled_from([0, 0, Fraction(1, 20), Fraction(3)])
HOPS = {"weight": "hops"}

TRAJECTORY = """
import sys
from solver.instances.samples import load_sample
from tests.solver.methods.nsga2.setting import evolve

found, generations = evolve(load_sample("map"), variant=sys.argv[1], population=6)
print(found.rival, found.front, generations)
"""


@given(networks(6, 16), ERRORS, SLACKS, st.integers(2, 6), st.integers(0, 99))
@settings(max_examples=150)
def test_it_never_reports_less_than_the_truth(variant, network, errors, slack, population, seed):
    costs, spread, routes = network.costs(), network.uncertainties(errors), network.routes()
    least = min(oracle.total(costs, route) for route in routes)
    allowed = [route for route in routes if oracle.total(costs, route) <= (1 + slack) * least]
    result = solver.stability_radius(
        network.graph(),
        errors=errors,
        slack=slack,
        route=network.nodes_of(allowed[seed % len(allowed)]) if seed % 2 else None,
        method="nsga2",
        nsga2=solver.Nsga2Params(variant=variant, population=population, generations=3, seed=seed),
    )

    route, found = result.route.edges, result.methods[0]
    truth = oracle.margin(costs, spread, route, routes, slack)
    assert not result.exact
    assert found.margin >= truth
    assert found.radius == min(oracle.cap(costs, spread), found.margin)
    if len(routes) - 1 <= population:
        assert found.margin == truth
    if found.rival is None:
        assert found.margin == math.inf
    else:
        assert found.rival.edges in routes
        assert oracle.break_even(costs, spread, route, found.rival.edges, slack) == found.margin
    for point in found.front:
        assert point.rival.edges in set(routes) - {route}
        assert slack or oracle.objectives(costs, spread, route, point.rival.edges) == (
            point.f1,
            point.f2,
        )


def test_the_best_rival_is_never_lost(variant):
    found, generations = evolve(random_digraph(40, seed=3), variant=variant, population=4)
    assert [event.generation for event in generations] == list(range(21))
    ratios = [event.best_ratio for event in generations]
    assert ratios == sorted(ratios, reverse=True)
    assert ratios[-1] == found.best_ratio == min(point.f1 / point.f2 for point in found.front)
    assert all(event.best in event.front for event in generations)


def test_the_population_is_the_node_count_up_to_200(variant):
    for graph, size in [(load_sample("paper"), 10), (random_grid(15, 15), 200)]:
        found, _ = evolve(graph, variant=variant, generations=0)
        assert found.params.population == size


def test_the_reported_seed_repeats_the_run(variant):
    graph = random_digraph(20)
    fresh, generations = evolve(graph, variant=variant, seed=None)
    assert evolve(graph, variant=variant, seed=fresh.params.seed)[1] == generations
    assert evolve(graph, variant=variant, seed=fresh.params.seed + 1)[1] != generations


def test_a_seed_gives_the_same_run_in_any_process(variant, request):
    found, generations = evolve(load_sample("map"), variant=variant, population=6)
    other = subprocess.run(
        [sys.executable, "-c", TRAJECTORY, variant],
        cwd=request.config.rootpath,
        env=os.environ | {"PYTHONHASHSEED": "7", "PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert other.stdout == f"{found.rival} {found.front} {generations}\n"


def test_a_stop_at_any_moment_keeps_what_was_found(variant):
    graph = random_digraph(12, seed=2)
    truth = solver.stability_radius(graph).margin
    margins = []
    for moment in count(step=7):
        calls = count()
        question = {"stop": lambda calls=calls, moment=moment: next(calls) >= moment}
        try:
            found, generations = evolve(graph, question=question, variant=variant, generations=4)
        except solver.StoppedError:
            continue
        assert found.generations == max(len(generations) - 1, 0)
        margins.append(math.inf if found.margin is None else found.margin)
        if not found.stopped:
            break
    assert margins == sorted(margins, reverse=True)
    assert truth <= margins[-1] <= margins[len(margins) // 2] < math.inf


def test_the_only_route_has_an_infinite_margin(variant):
    found, _ = evolve(nx.path_graph(300), 0, 299, question=HOPS, variant=variant)
    assert (found.margin, found.best_ratio, found.rival, found.front) == (
        math.inf,
        math.inf,
        None,
        (),
    )


def test_a_rival_beyond_the_first_reach_is_found(variant):
    found, _ = evolve(nx.cycle_graph(500), 0, 1, question=HOPS, variant=variant, generations=1)
    assert found.margin == Fraction(498, 500)


def test_it_calls_no_shortest_path_search(variant):
    graph, searched = random_grid(8, 8), []

    def watch(frame, event, _):
        searched.append(frame.f_globals["__name__"])

    def on_event(event):
        if type(event).__name__ == "MethodStarted":
            sys.setprofile(watch)

    params = solver.Nsga2Params(variant=variant, generations=2, seed=1)
    try:
        solver.stability_radius(graph, method="nsga2", nsga2=params, on_event=on_event)
    finally:
        sys.setprofile(None)
    of_paths = {
        name.split(".")[3] for name in searched if name.startswith("solver.problems.paths.")
    }
    assert "genetic" in of_paths
    assert of_paths <= {"genetic", "problem", "adjacency", "enumeration"}
