"""Each kind of long work against a stop.

None is timed: the stop comes after some looks at it, and the work must then end, say that it was
stopped, and take few more. ``benchmarks/stopping.py`` has the seconds.
"""

import networkx as nx
import pytest

import solver
from solver.instances.generate import random_digraph, random_grid

LOOKS_BEFORE, MOST_LOOKS_AFTER = 25, 50
ENDLESS = solver.Nsga2Params(generations=1_000_000, seed=0)


class Stop:
    looks = 0

    def __call__(self):
        self.looks += 1
        return self.looks > LOOKS_BEFORE


def doubling(criteria):
    """Each of 22 steps has two edges, and no choice among them dominates another."""
    graph = nx.MultiDiGraph()
    for step in range(22):
        for cheap in range(2):
            costs = {
                name: 2**step * ((place + cheap) % 2) + 1 for place, name in enumerate(criteria)
            }
            graph.add_edge(step, step + 1, **costs)
    return solver.from_networkx(graph, weight=list(criteria))


def streets():
    grid = nx.grid_2d_graph(30, 30)
    for number, (tail, head, edge) in enumerate(grid.edges(data=True)):
        street = f"row {tail[0]}" if tail[0] == head[0] else f"column {tail[1]}"
        edge.update(weight=1000 + number * 7919 % 97, street=street)
    return grid


def ask(graph, *ends, **asked):
    return lambda stop: solver.stability_radius(graph(), *ends, stop=stop, **asked).stopped


def study(run, **asked):
    def work(stop):
        with pytest.raises(solver.StoppedError):
            run(random_grid(40, 40), stop=stop, **asked)
        return True

    return work


def city():
    return random_grid(60, 60)


WORK = {
    "exhaustive": ask(city, method="exhaustive"),
    "nsga2": ask(city, method="nsga2", nsga2=ENDLESS),
    "guided": ask(
        city, method="nsga2", nsga2=solver.Nsga2Params(variant="guided", generations=10**6)
    ),
    "odds": ask(city, odds=30, draws=10**7),
    "lognormal odds": ask(city, odds=30, draws=10**7, distribution="lognormal"),
    "rivals": ask(city, rivals=5),
    "groups": ask(streets, (0, 0), (29, 29), groups="street", at="50%"),
    "criteria": ask(lambda: doubling("ab"), 0, 22),
    "tour": ask(
        lambda: random_digraph(150, 1.0), tour=True, method=["exact", "nsga2"], nsga2=ENDLESS
    ),
    "survey": study(solver.survey),
    "links": study(solver.links),
}


@pytest.mark.parametrize("kind", WORK)
def test_long_work_ends_when_told(kind):
    stop = Stop()
    try:
        assert WORK[kind](stop)
    except solver.StoppedError:
        assert kind == "tour"
    assert LOOKS_BEFORE < stop.looks <= LOOKS_BEFORE + MOST_LOOKS_AFTER
