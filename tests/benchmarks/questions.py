"""Rivals and shared errors, each with the route and its margin, beside one SciPy Dijkstra.

python -m tests.benchmarks.questions
"""

import statistics
import time
from functools import partial
from random import Random

import networkx as nx
from scipy.sparse.csgraph import dijkstra

import solver
from solver.core.jit.switch import Switch
from tests.benchmarks.peers import scipy_matrix, seeded_pairs
from tests.benchmarks.timing import data_file, median_ratio, report, timed


def compare(label, name, target=None, **asked):
    graph = solver.load(data_file(name))
    matrix, ours, theirs = scipy_matrix(graph), [], []
    for pair in seeded_pairs(graph, 21):
        ask = partial(solver.stability_radius, graph, *graph.nodes.names_of(pair), **asked)
        seconds, result = timed(ask, time.process_time)
        assert result.exact
        assert result.holds is None or min(result.holds) == result.margin
        ours.append(seconds)
        theirs.append(timed(partial(dijkstra, matrix, indices=pair[0]), time.process_time)[0])
    report(f"{label} / SciPy", median_ratio(ours[1:], theirs[1:]), target)
    report("  median milliseconds", 1000 * statistics.median(ours[1:]))
    report("  most milliseconds", 1000 * max(ours[1:]))


def growth(name, make, **asked):
    """From end to end, with ten times the nodes."""
    seconds = []
    for nodes in (2_000, 20_000):
        graph, rng = make(nodes), Random(1)
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 100) for edge in graph.edges}, "weight")
        ask = partial(solver.stability_radius, solver.from_networkx(graph), 0, nodes - 1, **asked)
        seconds.append(min(timed(ask, time.process_time)[0] for _ in range(3)))
    report(f"{name} of 20,000 nodes, {seconds[1]:.1f} s: / 2,000", seconds[1] / seconds[0], 15)


def main():
    compare("groups by name on piedmont.graphml", "piedmont.graphml", groups="name")
    Switch.forced = True
    compare("five rivals on bremen_time.gr", "bremen_time.gr", 15, errors="relative", rivals=5)
    for name, make in (("chain", nx.path_graph), ("ladder", lambda n: nx.ladder_graph(n // 2))):
        growth(f"five rivals on a {name}", make, errors="relative", rivals=5)
        growth(f"200 draws on a {name}", make, errors="relative", odds="10%", draws=200, seed=1)


if __name__ == "__main__":
    main()
