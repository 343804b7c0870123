import heapq
import math
from fractions import Fraction

import networkx as nx
import pytest

import solver
from solver.core.jit import runner
from solver.core.jit.switch import Switch
from solver.instances.generate import random_grid
from solver.search import closures, margins
from solver.studies.links.work import LinkWork
from solver.studies.runner import check_runner
from solver.studies.survey.surveyor import Surveyor


def test_pandas_takes_the_rows_of_a_networkx_graph():
    pandas = pytest.importorskip("pandas")
    roads = nx.Graph([(1, 2, {"km": 0.1}), (2, 3, {"km": 0.2}), (1, 3, {"km": 0.6})])
    pairs = pandas.DataFrame({"from": [3, 1, 1], "to": [1, 1, 7]})
    frame = pandas.DataFrame(solver.survey(roads, pairs, weight="km", errors="relative"))
    assert frame[["source", "target", "status"]].to_numpy().tolist() == [
        [3, 1, "ok"],
        [1, 1, "same"],
        [1, 7, "unknown"],
    ]
    assert (frame["cost"][0], frame["margin"][0]) == (Fraction(3, 10), Fraction(1, 3))
    assert math.isnan(frame["radius"].astype(float)[1])


def test_the_rows_are_those_of_single_runs_whatever_the_jobs():
    graph = random_grid(3, 3, (1, 9))
    rows = solver.survey(graph, jobs=2)
    assert rows == solver.survey(graph)
    assert len(rows) == 72
    for row in rows:
        result = solver.stability_radius(graph, row.source, row.target)
        assert row[3:7] == (result.route.cost, result.radius, result.margin, not result.margin)


def test_pairs_may_be_drawn_or_none():
    assert len(solver.survey(random_grid(3, 3), 5, seed=2)) == 5
    assert solver.survey(random_grid(3, 3), []) == []


@pytest.mark.parametrize("pairs", [("1", "2"), [("1",)], [([], "2")], 2.5, None])
def test_what_are_no_pairs_is_explained(pairs):
    with pytest.raises(solver.InputError, match="source, target"):
        solver.survey(random_grid(2, 2), pairs)


class CountingFlag:
    """Set from its ``limit``-th reading on. The searches read it at each node."""

    def __init__(self, limit):
        self.readings, self._limit = 0, limit

    def __getitem__(self, _):
        self.readings += 1
        return self.readings >= self._limit


@pytest.mark.parametrize(("study", "limit"), [(solver.survey, 700), (solver.links, 400)])
def test_the_search_of_one_source_heeds_its_flag(monkeypatch, study, limit):
    """On a ring, each of the 300 targets takes a search of hundreds of steps."""
    monkeypatch.setattr(Switch, "forced", False)
    flag, steps, pop = CountingFlag(limit), [], heapq.heappop
    monkeypatch.setattr(runner, "_Halt", lambda control: flag)
    for study_class in (Surveyor, LinkWork):
        monkeypatch.setattr(study_class, "prepare", lambda self, control: None)
    for module in (margins, closures):
        monkeypatch.setattr(
            module, "heappop", lambda heap: steps.append(flag.readings) or pop(heap)
        )
    ring = nx.cycle_graph(301)
    nx.set_edge_attributes(ring, 1, "weight")
    study(ring, pairs=[(0, node) for node in range(1, 301)])
    assert flag.readings >= limit
    assert steps
    assert max(steps) < limit


def test_windows_takes_fewer_jobs(monkeypatch):
    check_runner(62, None)
    monkeypatch.setattr("sys.platform", "win32")
    check_runner(61, None)
    with pytest.raises(solver.InputError, match="1 to 61"):
        check_runner(62, None)
