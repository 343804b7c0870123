"""The whole table of tolerances beside one SciPy Dijkstra.

python -m tests.benchmarks.tolerances
"""

import math

import numpy as np
from scipy.sparse.csgraph import dijkstra

import solver
from solver.core.jit.switch import Switch
from tests.benchmarks.peers import scipy_matrix, seeded_pairs
from tests.benchmarks.timing import data_file, median_ratio, report, timed


def check(graph, pair, result):
    """Without a route edge, SciPy must find a way dearer by that edge's limit."""
    for edge in result.route.edges[::40]:
        weights = graph.costs[0].units.astype(float)
        weights[edge] = np.inf
        around = dijkstra(scipy_matrix(graph, weights), indices=pair[0])[pair[1]]
        assert math.isclose(around, result.route.cost + result.tolerances[edge].limit)


def main():
    Switch.forced = True
    graph = solver.load(data_file("bremen_dist.gr"))
    matrix, pairs = scipy_matrix(graph), seeded_pairs(graph, 21)
    found, listed, theirs = [], [], []
    for pair in pairs:
        names = graph.nodes.names_of(pair)
        seconds, result = timed(lambda n=names: solver.stability_radius(graph, *n, tolerances=True))
        found.append(seconds)
        listed.append(seconds + timed(lambda r=result: list(r.tolerances))[0])
        theirs.append(timed(lambda p=pair: dijkstra(matrix, indices=p[0]))[0])
        check(graph, pair, result)
    report("tolerances of bremen_dist.gr / SciPy", median_ratio(found[1:], theirs[1:]), 50)
    report(
        "the same, with a Python row made for each edge", median_ratio(listed[1:], theirs[1:]), 50
    )


if __name__ == "__main__":
    main()
