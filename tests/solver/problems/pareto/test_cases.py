"""The corners of several criteria, each on a network small enough to work out by hand."""

import math
from fractions import Fraction

import networkx as nx
import pytest

import solver
from solver.problems.pareto import choice
from solver.search import labels


def roads(*edges):
    graph = nx.MultiDiGraph()
    for tail, head, time, toll, *sigma in edges:
        graph.add_edge(tail, head, time=time, toll=toll, sigma=sigma[0] if sigma else 1)
    return graph


def ask(graph, **options):
    return solver.stability_radius(graph, "s", "t", weight=["time", "toll"], **options)


def ladder(rungs):
    """Each rung trades time for toll, so that all 2**rungs routes are Pareto-optimal."""
    names = ["s", *range(1, rungs), "t"]
    return roads(
        *(
            (names[rung], names[rung + 1], *costs)
            for rung in range(rungs)
            for costs in ((1 + 2**rung, 1), (1, 1 + 2**rung))
        )
    )


def test_the_margin_is_where_the_rival_catches_up_in_its_worst_criterion():
    result = ask(roads(("s", "t", 10, 9), ("s", "t", 16, 1), ("s", "t", 12, 19)))
    assert [(option.route.costs, option.margin) for option in result.pareto] == [
        ((10, 9), 3),
        ((16, 1), 4),
    ]
    assert (result.route.costs, result.margin, result.rival.costs) == ((16, 1), 4, (10, 9))


def test_a_rival_that_can_only_draw_level_never_dominates():
    graph = roads(("s", "t", 0, 0, 0), ("s", "t", 4, 6, 2))
    assert ask(graph, errors="sigma").margin == math.inf


def test_drawing_level_is_enough_beside_a_lead_elsewhere():
    # The route's toll of 0 cannot rise, and the rival's reaches 0 at 100%.
    graph = roads(("s", "t", 10, 0), ("s", "a", 1, 3), ("a", "t", 1, 3))
    assert ask(graph, errors="relative", route=["s", "t"]).margin == 1


@pytest.mark.parametrize("method", ["exact", "exhaustive", "nsga2"])
@pytest.mark.parametrize("weight", [["time", "toll"], ["toll", "time"]])
def test_a_criterion_in_which_both_cost_nothing_hides_no_tie(method, weight):
    graph = roads(("s", "a", 5, 0), ("a", "t", 5, 0), ("s", "b", 4, 0), ("b", "t", 6, 0))
    result = solver.stability_radius(
        graph, "s", "t", weight=weight, errors="relative", method=method
    )
    assert result.margin == 0


def test_a_dominated_route_is_refused_with_a_route_that_dominates_it():
    graph = roads(("s", "t", 5, 2), ("s", "a", 1, 1), ("a", "t", 1, 1))
    with pytest.raises(solver.NotOptimalError, match=r"dominated.*s,a,t") as refusal:
        ask(graph, route=["s", "t"])
    assert refusal.value.gap == (3, 0)


def test_node_names_over_parallel_edges_mean_an_undominated_choice():
    graph = roads(("s", "t", 3, 9), ("s", "t", 8, 1), ("s", "a", 1, 1), ("a", "t", 1, 1))
    result = ask(graph, route=["s", "t"], errors="relative")
    assert result.route.costs == (8, 1)
    assert "Parallel edges give `route` 2 trade-offs" in result.warnings[0]


def test_absolute_errors_warn_of_units():
    assert "`errors='relative'`" in ask(ladder(2)).warnings[0]
    assert ask(ladder(2), errors="relative").warnings == ()


def test_past_the_label_limit_the_list_says_that_it_is_partial(monkeypatch):
    monkeypatch.setattr(labels, "MAX_LABELS", 40)
    result = ask(ladder(7), errors="relative")
    assert 0 < len(result.pareto) < 2**7
    assert not result.pareto_complete
    assert "limit of 40 labels" in result.warnings[0]


def test_past_the_label_limit_a_margin_is_only_a_bound(monkeypatch):
    graph = ladder(7)
    route = ask(graph, errors="relative").pareto[40]
    monkeypatch.setattr(labels, "MAX_LABELS", 16)
    result = ask(graph, errors="relative", route=route.route)
    assert not result.exact
    assert result.margin >= route.margin
    assert "only an upper bound" in result.warnings[0]


def test_the_list_ends_at_its_limit_with_the_least_first_costs(monkeypatch):
    whole = ask(ladder(4), errors="relative")
    monkeypatch.setattr(choice, "MAX_ROUTES", 16)
    assert ask(ladder(4), errors="relative").pareto_complete
    monkeypatch.setattr(choice, "MAX_ROUTES", 10)
    result = ask(ladder(4), errors="relative")
    assert [each.route for each in result.pareto] == [each.route for each in whole.pareto[:10]]
    assert not result.pareto_complete
    assert "limit of 10 routes" in result.warnings[0]


def test_after_a_stop_a_long_list_leaves_its_margins_unknown(monkeypatch):
    monkeypatch.setattr(choice, "_GRACE_SECONDS", -1)
    stages = []
    result = ask(ladder(3), errors="relative", on_event=stages.append, stop=lambda: len(stages) > 3)
    assert [option.margin is None for option in result.pareto] == [False] * 4 + [True] * 4
    assert "upper bounds or unknown" in result.warnings[0]


def test_a_stop_is_heard_among_the_parallel_edges_of_one_node():
    graph = roads(*(("s", "t", 1, toll) for toll in range(1, 2000)))
    asked = []
    ask(graph, errors="relative", stop=lambda: asked.append(True))
    assert len(asked) > 2000 // labels._ARCS_PER_CHECK


def test_a_given_route_is_not_held_up_by_its_many_meanings():
    result = ask(ladder(30), route=["s", *range(1, 30), "t"], errors="relative")
    assert result.route.costs == (30, 30 + 2**30 - 1)
    assert "at least 1,001 trade-offs" in result.warnings[0]


def test_a_stop_keeps_the_margins_found_so_far():
    stages = []
    result = ask(ladder(3), errors="relative", on_event=stages.append, stop=lambda: len(stages) > 3)
    assert [option.exact for option in result.pareto] == [True] * 2 + [False] * 6
    assert result.stopped
    assert result.route in [option.route for option in result.pareto[:2]]


@pytest.mark.parametrize(
    "option",
    [{"slack": "5%"}, {"at": Fraction(1)}, {"tolerances": True}, {"method": "parametric"}],
)
def test_questions_about_one_best_cost_are_refused(option):
    with pytest.raises(solver.InputError, match="does not apply to several criteria"):
        ask(ladder(2), **option)


def test_an_unreachable_target_has_no_route():
    with pytest.raises(solver.NoRouteError):
        ask(roads(("t", "s", 1, 1)))
