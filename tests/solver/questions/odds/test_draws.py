"""Drawn odds against closed forms, and how a run of draws behaves."""

import math
from decimal import Decimal
from statistics import NormalDist

import networkx as nx
import numpy as np
import pytest

import solver
from solver.core.events import StageProgressed
from solver.core.jit import runner
from solver.core.jit.switch import Switch
from solver.questions.odds import corridor
from solver.questions.odds.distributions import DISTRIBUTIONS, random_bits

PHI = NormalDist().cdf
DRAWS = 40_000


def roads(*edges):
    graph = nx.MultiDiGraph()
    for tail, head, weight in edges:
        graph.add_edge(tail, head, weight=weight)
    return graph


def parallel(*weights):
    return roads(*(("s", "t", weight) for weight in weights))


def grid(side=7):
    graph, rng = nx.grid_2d_graph(side, side), np.random.default_rng(1)
    nx.set_edge_attributes(graph, {edge: int(rng.integers(5, 9)) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, {(0, 0): "s", (side - 1, side - 1): "t"})


def odds_of(graph, level, **options):
    options = {"draws": DRAWS, "seed": 1} | options
    return solver.stability_radius(graph, "s", "t", odds=level, **options).odds


def near(chance):
    """Within four standard errors."""
    return pytest.approx(chance, abs=4 * math.sqrt(chance * (1 - chance) / DRAWS))


@pytest.mark.parametrize("base", [100, Decimal("100.12345678901234567"), 2**53, 10**27])
def test_two_uniform_errors_differ_by_a_triangle(base):
    odds = odds_of(parallel(base, base + 1), 2)
    # The loss passes x with the chance (3 - x)² / 32.
    assert odds.chance == near(23 / 32)
    assert odds.interval[0] < odds.chance < odds.interval[1] < odds.chance + 0.005
    assert odds.mean_loss == pytest.approx(9 / 32, abs=0.012)
    assert odds.p95_loss == pytest.approx(3 - math.sqrt(1.6), abs=0.06)
    assert 2.9 < odds.max_loss <= 3
    assert odds.routes[1].mean_loss == pytest.approx(1 + 9 / 32, abs=0.03)
    assert [each.chance for each in odds.edges] == [each.chance for each in odds.routes]


def test_normal_errors_add_up_along_a_route():
    graph = roads(("s", "t", 300), ("s", "a", 101), ("a", "b", 101), ("b", "t", 101))
    assert odds_of(graph, 2, distribution="normal").chance == near(PHI(3 / 4))


def test_lognormal_costs_have_the_given_mean_and_deviation():
    variances = [math.log1p((8 / cost) ** 2) for cost in (10, 14)]
    gap = math.log(14 / 10) + (variances[0] - variances[1]) / 2
    odds = odds_of(parallel(10, 14), 8, distribution="lognormal")
    assert odds.chance == near(PHI(gap / math.sqrt(sum(variances))))
    assert odds.routes[1].mean_loss - odds.mean_loss == pytest.approx(4, abs=0.25)


def test_costs_that_reach_0_tie_there():
    odds = odds_of(parallel(0, 0), 1)
    assert [each.chance for each in odds.routes] == [near(5 / 8), near(5 / 8)]


def test_an_unbounded_error_finds_a_route_far_behind():
    # Only 3.3 deviations make up its gap.
    graph = roads(("s", "t", 100), ("s", "a", 50), ("a", "t", 55.7))
    assert 1 - odds_of(graph, 1, distribution="normal").chance == near(PHI(-5.7 / math.sqrt(3)))


def test_an_undirected_edge_has_one_error():
    graph = nx.MultiGraph([("s", "t", {"weight": 100}), ("t", "s", {"weight": 101})])
    assert odds_of(graph, 2).chance == near(23 / 32)


def test_edges_of_a_group_move_together():
    graph = roads(("s", "a", 50), ("a", "t", 50), ("s", "t", 100))
    nx.set_edge_attributes(graph, {("s", "a", 0): "x", ("a", "t", 0): "x", ("s", "t", 0): "y"}, "g")
    # The two routes' costs are uniform on the same 20, so the mean loss is a sixth of that.
    assert odds_of(graph, "10%", groups="g").mean_loss == pytest.approx(20 / 6, abs=0.1)


def test_errors_are_independent_between_edges_draws_and_seeds():
    variates = DISTRIBUTIONS["normal"].variates
    one, other = (variates(random_bits(seed, range(20_000), np.arange(4))) for seed in (0, 1))
    columns = np.hstack([one[1:], one[:-1], other[1:]])
    assert np.abs(np.cov(columns.T) - np.eye(12)).max() < 0.04
    assert (one**4).mean() == pytest.approx(3, abs=0.15)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_a_seed_repeats_in_either_form_and_in_any_batches(monkeypatch, distribution):
    def ask(**options):
        return odds_of(grid(), 2, draws=200, distribution=distribution, **options)

    monkeypatch.setattr(Switch, "forced", False)
    first = ask(seed=None)
    monkeypatch.setattr(Switch, "forced", True)
    monkeypatch.setattr(corridor, "SETS_PER_BATCH", 30)
    monkeypatch.setattr(runner, "_LONG_CALL", 10)
    assert ask(seed=first.seed, route=first.route) == first
    assert ask(seed=first.seed + 1, route=first.route).routes != first.routes


def test_a_stop_keeps_the_draws_made():
    events = []

    def drawn():
        return [event for event in events if isinstance(event, StageProgressed)]

    result = solver.stability_radius(
        grid(), "s", "t", odds=2, draws=10**7, seed=1, on_event=events.append, stop=drawn
    )
    odds = result.odds
    assert (odds.draws, odds.planned) == (drawn()[0].done, drawn()[0].total)
    assert result.stopped
    assert f"first {odds.draws:,} of 10,000,000 draws" in result.warnings[-1]
    assert odds.routes == odds_of(grid(), 2, draws=odds.draws, route=odds.route).routes


def test_a_route_within_a_slack_is_told_of_the_cheaper_one():
    graph = roads(("s", "t", 100), ("s", "a", 52), ("a", "t", 52))
    odds = odds_of(graph, 3, route=["s", "a", "t"], slack="5%", draws=500)
    assert odds.routes[0].route.nodes == ("s", "t")
    assert odds.better == (("mean_loss", 0, True), ("p95_loss", 0, True))


def test_luck_is_not_taken_for_a_better_route():
    found = [odds_of(parallel(9, 9), 1, draws=300, seed=seed).better for seed in range(12)]
    assert any(found)
    assert not any(each.clear for better in found for each in better)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"odds": 1, "draws": 10**7 + 1}, "10,000,000"),
        ({"odds": 1, "draws": 0}, "out of range"),
        ({"odds": 1, "draws": 2.5}, "whole number"),
        ({"odds": 1, "seed": -1}, "seed"),
        ({"odds": 1, "distribution": "gauss"}, "'normal'"),
        ({"odds": "-1"}, "negative"),
        ({"scenarios": "night_*"}, r"No column matches 'night_\*'"),
        ({"scenarios": ["day_1", "day_9"]}, "No column matches 'day_9'"),
        ({"scenarios": "day_2"}, "day_2"),
        ({"scenarios": "day_3"}, "negative"),
        ({"scenarios": 3}, "names or patterns"),
    ],
)
def test_bad_input_is_refused_with_its_cause(tmp_path, options, cause):
    path = tmp_path / "days.csv"
    path.write_text("from,to,cost,day_1,day_2,day_3\ns,t,1,1,,1\ns,t,2,1,1,-1\n")
    with pytest.raises(solver.InputError, match=cause):
        solver.stability_radius(solver.load(path), "s", "t", **options)
