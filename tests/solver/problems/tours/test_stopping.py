"""A run that is cut short says only what it knows."""

import threading
from contextlib import suppress
from itertools import count

import networkx as nx
import pytest

import solver
from solver.core.control import Control
from solver.core.events import StageStarted
from solver.core.interruptible import run_interruptible
from tests.solver.problems.tours.instances import cities, network_of
from tests.solver.problems.tours.oracle import Truth

pytestmark = pytest.mark.usefixtures("or_tools")


def after(polls):
    """A stop that comes when it has been asked so often."""
    asked = count()
    return lambda: next(asked) >= polls


@pytest.mark.usefixtures("any_search")
@pytest.mark.parametrize("method", ["exact", "parametric"])
def test_the_bounds_hold_wherever_the_stop_comes(method):
    truth = Truth(cities(6, seed=3))
    graph, optimum = truth.network.graph(), truth.optimum()
    for polls in count():
        result = solver.stability_radius(graph, tour=True, method=method, stop=after(polls))
        route = truth.edges(result.route)
        assert (result.cost_bound or 0) <= optimum
        assert result.route.cost == optimum or not result.proved
        if result.margin is not None and result.route.cost == optimum:
            assert result.margin >= truth.margin(route)
        if result.exact:
            assert result.radius == min(truth.cap, truth.margin(route))
            break
        assert result.stopped
    assert polls > 1


def test_a_stop_during_the_proof_gives_both_bounds_and_a_rival():
    stages = []
    result = solver.stability_radius(
        cities(60, seed=1).graph(),
        tour=True,
        on_event=lambda event: isinstance(event, StageStarted) and stages.append(event.text),
        stop=lambda: any("of cost" in text for text in stages),
    )
    assert (result.stopped, result.proved, result.exact) == (True, False, False)
    assert 0.95 * result.route.cost < result.cost_bound < result.route.cost
    assert result.rival.cost >= result.route.cost
    assert not result.meets(0)


def test_a_stop_before_any_tour_is_no_proof_that_there_is_none():
    graph = network_of(list(nx.petersen_graph().edges)).graph()
    with pytest.raises(solver.StoppedError):
        solver.stability_radius(graph, tour=True, stop=lambda: True)


def press_ctrl_c():
    raise KeyboardInterrupt


@pytest.mark.parametrize("stop", [lambda: True, press_ctrl_c])
def test_a_solve_is_interrupted_and_leaves_no_thread(stop):
    interrupted, threads = threading.Event(), threading.active_count()
    with suppress(KeyboardInterrupt):
        run_interruptible(lambda: interrupted.wait(10), interrupted.set, Control(stop=stop))
    assert interrupted.is_set()
    assert threading.active_count() == threads


def test_a_tour_its_gap_and_an_estimate_come_before_the_proof_and_a_stop_keeps_them():
    shown, stages = [], []

    def note(event):
        if isinstance(event, solver.AnswerUpdated):
            shown.append(event.result)
        elif isinstance(event, StageStarted):
            stages.append(event.text)

    result = solver.stability_radius(
        cities(60, seed=1).graph(),
        tour=True,
        on_event=note,
        stop=lambda: any("of cost" in text for text in stages),
    )
    first, last = shown[0], shown[-1]
    assert first.margin is not None
    assert not any(each.proved or each.exact or each.stopped for each in shown)
    assert (result.route, result.rival, result.margin) == (last.route, last.rival, last.margin)
    assert result.cost_bound == last.cost_bound < last.route.cost


def test_estimates_change_no_answer():
    graph, events = cities(35, seed=2).graph(), []
    heard = solver.stability_radius(graph, tour=True, on_event=events.append)
    unheard = solver.stability_radius(graph, tour=True)

    assert (heard.route, heard.rival, heard.margin) == (
        unheard.route,
        unheard.rival,
        unheard.margin,
    )
    last = [event.result for event in events if isinstance(event, solver.AnswerUpdated)][-1]
    assert last.proved
    assert last.margin >= heard.margin
