"""Every figure against listing all routes, and closing each edge."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

import networkx as nx
import pytest

import solver
from solver import InputError, StoppedError, links
from solver.core.jit.switch import Switch
from solver.instances.generate import random_grid
from tests.oracle import Edge, Network

#: Python's integers, and compiled ones of 64 and of 256 bits.
FORMS = {"python": (False, 1), "compiled": (True, 1), "wide": (True, 10**20 + 1)}


@pytest.fixture(params=FORMS)
def factor(request, monkeypatch):
    compiled, factor = FORMS[request.param]
    monkeypatch.setattr(Switch, "forced", compiled)
    return factor


def case(seed, factor=1):
    """A multigraph full of ties, with loops, zeros, zones and both kinds of edge, and demand."""
    rng = Random(seed)
    size, least, most = rng.randint(2, 8), rng.choice([0, 1, 1]), rng.choice([1, 2, 4, 30])
    share = rng.choice([0, 0.4, 1])
    edges = [
        Edge(
            *(rng.randrange(size), rng.randrange(size)),
            Fraction(factor * rng.randint(least, most), 4),
            rng.random() < share,
        )
        for _ in range(rng.randint(size, 2 * size))
    ]
    zones = frozenset(rng.sample(range(size), rng.choice([0, 0, 1, 2])))
    pairs = list(permutations(range(size), 2))
    demand = {pair: Fraction(factor * rng.choice([0, 1, 1, 7]), 10) for pair in pairs}
    return Network(size, tuple(edges), zones), demand | {pairs[0]: Fraction(factor)}


def arcs(network):
    for number, edge in enumerate(network.edges):
        yield edge.tail, edge.head, number
        if edge.two_way:
            yield edge.head, edge.tail, number


def routes(network, source, target, seen=()):
    if source == target:
        yield ()
    elif not (seen and source in network.zones):
        for tail, head, edge in arcs(network):
            if tail == source and head != source and head not in seen:
                for rest in routes(network, head, target, (*seen, source)):
                    yield (edge, *rest)


def on_zero_cycle(network, edge):
    free = nx.DiGraph([(a, b) for a, b, number in arcs(network) if not network.edges[number].cost])
    own = network.edges[edge]
    return not own.cost and nx.has_path(free, own.head, own.tail)


def least_costs(network, demand):
    """For each edge and pair with a route: the least cost with that edge, and without it."""
    found = [[] for _ in network.edges]
    for pair, amount in demand.items():
        costs = {way: sum(network.edges[e].cost for e in way) for way in routes(network, *pair)}
        for edge in range(len(found)) if amount and costs else ():
            using, avoiding = (
                min((c for way, c in costs.items() if (edge in way) == has), default=math.inf)
                for has in (True, False)
            )
            found[edge].append((amount, using, avoiding))
    return found


def named(graph, demand):
    return {graph.nodes.names_of(pair): amount for pair, amount in demand.items()}


def test_every_figure_agrees_with_closing_each_edge(factor):
    seen = set()
    for seed in range(250):
        network, demand = case(seed, factor)
        graph = network.graph()
        result = links(graph, demand=named(graph, demand))
        for link, pairs in zip(result, least_costs(network, demand), strict=True):
            is_hard = on_zero_cycle(network, link.edge)
            added = [
                (amount, avoiding - using)
                for amount, using, avoiding in pairs
                if using < avoiding or (using == avoiding and not is_hard)
            ]
            assert link[4:] == (
                sum(amount for amount, _ in added),
                None if is_hard else sum(amount for amount, more in added if not more),
                sum(amount for amount, more in added if more == math.inf),
                sum(amount * more for amount, more in added if more < math.inf),
                min((more for _, more in added), default=math.inf),
            ), (seed, link)
            seen.add(
                (link.tied is None, bool(link.tied), bool(link.cut_off), bool(link.extra_cost))
            )
        lost = [a for pair, a in demand.items() if a and not any(routes(network, *pair))]
        assert result.demand.unreachable == (len(lost), sum(lost))
    assert {(False, True, True, True), (True, False, True, True)} <= seen


def test_every_step_agrees_with_closing_and_freeing_the_edge(factor):
    detours = 0
    for seed in range(30):
        network, demand = case(seed, factor)
        graph = network.graph()
        for edge, pairs in enumerate(least_costs(network, demand)):
            wanted = {}
            for amount, using, avoiding in pairs:
                if (cost := avoiding - using + network.edges[edge].cost) > 0:
                    wanted.setdefault(cost, []).append(amount)
            steps = links(graph, demand=named(graph, demand), link=edge).link.steps
            assert [(*step[:3], [flow.demand for flow in step.largest]) for step in steps] == [
                (cost, sum(amounts), len(amounts), sorted(amounts, reverse=True)[:3])
                for cost, amounts in sorted(wanted.items())
            ], (seed, edge)
            for step in steps:
                for flow in step.largest:
                    assert (flow.detour is None) == (step.cost == math.inf)
                    assert flow.detour is None or edge not in flow.detour.edges
                    detours += flow.detour is not None
    assert detours > 50


def test_the_steps_of_a_link_give_its_figures_on_a_larger_graph():
    graph = random_grid(7, 7, (1, 4), seed=5)
    for link in links(graph).links[::9]:
        own = links(graph, link=(link.source, link.target)).link
        assert own.demand_at(link.cost) + own.tied == link.demand
        assert (own.tied, own.cut_off, own.extra_cost) == link[5:8]


def test_the_figures_do_not_depend_on_the_jobs():
    graph = random_grid(4, 4, (1, 3))
    assert links(graph, jobs=2) == links(graph)
    assert links(graph, jobs=2, link=7) == links(graph, link=7)


def test_pairs_count_once_each_time_that_they_are_listed():
    graph = nx.path_graph(3)
    nx.set_edge_attributes(graph, 1, "weight")
    result = links(graph, pairs=[(0, 2), (0, 2), (2, 1), (1, 1), (0, 9)])
    assert [link.cut_off for link in result] == [2, 3]
    assert result.demand == ((2, 3), (0, 0), (1, 1), (1, 1))
    assert "'9'" in result.warnings[0]
    assert links(graph, pairs=4, seed=1).demand.routed == (4, 4)


def test_pandas_takes_the_result_and_gives_the_demand():
    pandas = pytest.importorskip("pandas")
    graph = nx.DiGraph([("a", "b", {"km": 0.1}), ("a", "c", {"km": 0.4}), ("b", "c", {"km": 0.2})])
    trips = pandas.DataFrame({"from": ["a"], "to": ["c"], "trips": [2.5]})
    frame = pandas.DataFrame(links(graph, weight="km", demand=trips))
    assert list(frame["extra_cost"]) == [Fraction(1, 4), 0, Fraction(1, 4)]


def test_a_stop_gives_no_partial_sums():
    events = []
    with pytest.raises(StoppedError):
        links(random_grid(4, 4), on_event=events.append, stop=lambda: len(events) > 2)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"demand": {("1", "2"): -1}}, "negative"),
        ({"demand": {("1", "2"): math.nan}}, "finite"),
        ({"demand": {"1": 5}}, "source, target, amount"),
        ({"demand": [("1", "2", 0)]}, "no demand"),
        ({"demand": [("x", "2", 1)]}, "called 'x'"),
        ({"demand": [("1", "2", 1)], "pairs": 3}, "Leave out `pairs`"),
        ({"demand_sheet": "1"}, "applies to a `demand` file"),
        ({"link": 8}, "takes 0 to 7"),
        ({"link": "1,4"}, "no edge from '1' to '4'"),
        ({"link": 1.5}, "names no edge"),
    ],
)
def test_bad_arguments_are_explained(given, cause):
    with pytest.raises(InputError, match=cause):
        links(random_grid(2, 2), **given)


def test_several_criteria_are_refused():
    graph = random_grid(2, 2)
    with pytest.raises(InputError, match="one criterion"):
        links(replace(graph, costs=graph.costs * 2))


def test_a_free_link_with_tied_demand_has_no_safe_range():
    roads = solver.from_table({"from": [*"aba"], "to": [*"bcc"], "cost": [0, 2, 2]})
    tied = solver.links(roads, demand={("a", "c"): 100, ("a", "b"): 1}, link=0).link
    assert (tied.tied, tied.safe_range) == (100, None)
    assert solver.links(roads, demand={("a", "b"): 1}, link=0).link.safe_range == (0, math.inf)
