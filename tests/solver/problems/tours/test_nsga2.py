"""NSGA-II on tours, which needs no OR-Tools and so has no proof."""

from fractions import Fraction

import pytest

import solver
from solver.core.events import GenerationFinished, RouteFound
from solver.instances.samples import load_sample
from solver.problems.tours import optimum, problem
from tests.solver.problems.tours.instances import cities

pytestmark = pytest.mark.usefixtures("no_or_tools")


def evolve(graph, variant="guided", generations=3, **options):
    params = solver.Nsga2Params(variant=variant, generations=generations, seed=1)
    return solver.stability_radius(graph, tour=True, method="nsga2", nsga2=params, **options)


@pytest.fixture
def poor_first_tour(monkeypatch):
    """The run begins on the nodes in the order of their numbers."""
    monkeypatch.setattr(
        optimum, "polished", lambda costs, *_: costs.tour(list(range(costs.arcs.size)))
    )


def test_guided_reaches_the_margin_of_the_sample_without_claiming_it():
    result = evolve(load_sample("tour"))
    assert (result.route.cost, result.margin) == (1565, Fraction(11, 6))
    assert (result.proved, result.exact) == (False, False)


@pytest.mark.parametrize("variant", ["paper", "guided"])
def test_a_seed_repeats_the_whole_run(variant):
    runs = [], []
    for events in runs:
        evolve(cities(12).graph(), variant, on_event=events.append)
    first, second = ([e for e in events if isinstance(e, GenerationFinished)] for events in runs)
    assert len(first) == 4
    assert first == second


@pytest.mark.usefixtures("poor_first_tour")
def test_a_cheaper_tour_is_reported_and_becomes_the_route():
    events = []
    result = evolve(cities(12).graph(), on_event=events.append)
    first, last = (event.route for event in events if isinstance(event, RouteFound))
    assert result.route == last
    assert last.cost < first.cost
    assert f"A cheaper tour turned up ({last.cost}, not {first.cost})" in result.warnings[0]


@pytest.mark.usefixtures("poor_first_tour")
def test_a_run_starts_over_only_so_often(monkeypatch):
    monkeypatch.setattr(problem, "polished", lambda costs, start, control: start)
    result = evolve(cities(20).graph(), "paper")
    assert f"turned up {problem.MAX_RESTARTS} times" in result.warnings[0]


def test_a_given_tour_that_loses_is_refused():
    with pytest.raises(solver.NotOptimalError) as refusal:
        evolve(load_sample("tour"), route=[str(node) for node in range(1, 25)])
    assert refusal.value.better.cost == 1565
