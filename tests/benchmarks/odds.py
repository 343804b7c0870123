"""1,000 draws at 10% on Bremen's streets, beside one SciPy Dijkstra.

python -m tests.benchmarks.odds [PAIRS]
"""

import sys
import time
import tracemalloc
from functools import partial

import numpy as np
from scipy.sparse.csgraph import dijkstra

import solver
from solver.core.jit.switch import Switch
from tests.benchmarks.peers import scipy_matrix, seeded_pairs
from tests.benchmarks.timing import data_file, median_ratio, report, timed

CHECKED_DRAWS = 400


def ask(graph, pair, **options):
    names = graph.nodes.names_of(pair)
    return solver.stability_radius(graph, *names, errors="relative", odds="10%", seed=1, **options)


def check(graph, pair, odds):
    """NumPy's draws and SciPy's searches must give the same chance, within four deviations."""
    rng, costs, wins = np.random.default_rng(1), graph.costs[0].units, 0
    for _ in range(CHECKED_DRAWS):
        drawn = costs * rng.uniform(0.9, 1.1, len(costs))
        best = dijkstra(scipy_matrix(graph, drawn), indices=pair[0])[pair[1]]
        wins += drawn[list(odds.route.edges)].sum() <= best * (1 + 1e-12)
    assert abs(wins / CHECKED_DRAWS - odds.chance) <= 4 * 0.55 / CHECKED_DRAWS**0.5


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main(count=21):
    Switch.forced = True
    graph = solver.load(data_file("bremen_time.gr"))
    matrix, pairs = scipy_matrix(graph), seeded_pairs(graph, count)
    check(graph, pairs[0], ask(graph, pairs[0], draws=1000).odds)
    theirs = [timed(partial(dijkstra, matrix, indices=s), time.process_time)[0] for s, _ in pairs]
    ours = {}
    for distribution, target in (("uniform", 40), ("lognormal", None)):
        works = (partial(ask, graph, pair, draws=1000, distribution=distribution) for pair in pairs)
        ours[distribution] = times = [timed(work, time.process_time)[0] for work in works]
        report(f"1,000 {distribution} draws / SciPy, median", median_ratio(times, theirs), target)
        report("the same, slowest pair", max(np.divide(times, theirs)))
    report("lognormal draws / uniform ones", median_ratio(ours["lognormal"], ours["uniform"]), 5)
    small = solver.load(data_file("SiouxFalls_net.tntp"))
    few, many = (peak_bytes(partial(ask, small, (0, 19), draws=n)) for n in (10**5, 2 * 10**6))
    report("bytes for each further draw", (many - few) / (2 * 10**6 - 10**5), 8)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
