"""A question about a NetworkX graph, conversion and all, beside NetworkX's own search.

Run it as ``python -m tests.benchmarks.conversion``.
"""

import time

import networkx as nx

import solver
from solver.core.jit.switch import Switch
from tests.benchmarks.peers import seeded_pairs
from tests.benchmarks.timing import data_file, median_ratio, report, timed

PAIRS = 20
KINDS = {
    "whole weights": (nx.DiGraph, int, 5),
    "two decimals": (nx.DiGraph, lambda cost: cost / 100, None),
    "17 digits, a multigraph": (nx.MultiDiGraph, lambda cost: cost / 7, None),
}


def as_networkx(graph, kind, weigh):
    """Of parallel arcs, a simple graph keeps the last."""
    costs = map(weigh, graph.costs[0].as_list)
    roads = kind()
    roads.add_weighted_edges_from(
        zip(graph.tails.tolist(), graph.heads.tolist(), costs, strict=True)
    )
    return roads


def compare(label, roads, pairs, target):
    for ends in pairs:
        solver.stability_radius(roads, *ends)  # The compiled search is loaded on the way.
    ours, theirs, conversions = [], [], []
    for ends in pairs:
        seconds, result = timed(lambda: solver.stability_radius(roads, *ends), time.process_time)  # noqa: B023
        ours.append(seconds)
        seconds, path = timed(lambda: nx.shortest_path(roads, *ends, "weight"), time.process_time)  # noqa: B023
        theirs.append(seconds)
        conversions.append(timed(lambda: solver.from_networkx(roads), time.process_time)[0])
        best = nx.path_weight(roads, path, "weight")
        assert abs(nx.path_weight(roads, result.route.nodes, "weight") - best) <= 1e-9 * best
    report(f"{label}: stability_radius / nx.shortest_path", median_ratio(ours, theirs), target)
    report(f"{label}: from_networkx alone / the same", median_ratio(conversions, theirs))


def main():
    graph = solver.load(data_file("bremen_time.gr"))
    pairs = seeded_pairs(graph, PAIRS)
    # What the first calls of a process do, until they have spent the time that loading would take.
    Switch.forced = False
    compare("before any kernel is loaded", as_networkx(graph, nx.DiGraph, int), pairs, 5)
    Switch.forced = None
    for label, (kind, weigh, target) in KINDS.items():
        compare(label, as_networkx(graph, kind, weigh), pairs, target)


if __name__ == "__main__":
    main()
