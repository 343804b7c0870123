"""A warm query beside one SciPy Dijkstra, and beside NetworKit's search for the route alone.

python -m tests.benchmarks.queries [PAIRS]

The kernels are loaded first. A graph gets its landmarks in the course of its first queries.
"""

import math
import random
import statistics
import sys
from dataclasses import replace
from fractions import Fraction

import networkit
import numpy as np
from scipy.sparse.csgraph import dijkstra

import solver
from solver.core.column import Column
from solver.instances.generate import random_digraph, random_grid
from solver.search.between import warm_up
from tests.benchmarks.peers import scipy_matrix, seeded_pairs, usable_edges
from tests.benchmarks.timing import data_file, median_ratio, report, timed

FILES = ("bremen_dist.gr", "bremen_time.gr", "ChicagoRegional_net.tntp")
ERRORS = ("absolute", "relative")


def query(graph, pair, errors):
    names = graph.nodes.names_of(pair)
    return timed(lambda: solver.stability_radius(graph, *names, errors=errors))


def check(graph, pair, result, errors):
    """SciPy must find nothing cheaper at the margin, where the rival must tie."""
    cost = graph.costs[0].units / graph.costs[0].scale
    spread = np.ones(len(cost)) if errors == "absolute" else cost
    level = float(min(result.margin, 10**9))
    worst = np.maximum(cost - level * spread, 0)
    route = list(result.route.edges)
    worst[route] = (cost + level * spread)[route]
    least = dijkstra(scipy_matrix(graph, worst), indices=pair[0])[pair[1]]
    assert math.isclose(least, worst[route].sum(), rel_tol=1e-11)
    if result.rival:
        assert math.isclose(least, worst[list(result.rival.edges)].sum(), rel_tol=1e-11)


def networkit_graph(graph):
    kept = usable_edges(graph)
    ends = (graph.tails[kept].astype(np.uint64), graph.heads[kept].astype(np.uint64))
    peer = networkit.Graph(graph.node_count, weighted=True, directed=True)
    peer.addEdges((graph.costs[0].units[kept].astype(float), ends))
    return peer


def warm_search(peer, pair):
    search = networkit.distance.BidirectionalDijkstra(peer, *pair, True)
    search.run()
    return search


def beside_peers(graph, count):
    pairs, matrix = seeded_pairs(graph, count), scipy_matrix(graph)
    peer = networkit_graph(graph)
    for errors in ERRORS:
        query(graph, pairs[0], errors)
        ours, of_scipy, of_networkit = [], [], []
        for index, (source, end) in enumerate(pairs):
            # NetworKit's search finds no route on its 128th run, so none is used that long.
            if index % 100 == 0:
                two_sided = warm_search(peer, pairs[-1])
            seconds, result = query(graph, (source, end), errors)
            ours.append(seconds)
            seconds, distances = timed(lambda s=source: dijkstra(matrix, indices=s))
            of_scipy.append(seconds)
            two_sided.setSource(source)
            two_sided.setTarget(end)
            of_networkit.append(timed(two_sided.run)[0])
            units = result.route.cost * graph.costs[0].scale
            assert units == distances[end] == two_sided.getDistance()
            if index < 10:
                check(graph, (source, end), result, errors)
        label = f"{graph.name}, {errors}, {1000 * statistics.median(ours):.2f} ms"
        report(f"{label}: / SciPy", median_ratio(ours, of_scipy), 1.0)
        report(f"{label}: / NetworKit", median_ratio(ours, of_networkit), 1.0)
    # A copy has no landmarks, and is replaced before it can get any.
    ours = []
    for pair in pairs[:10]:
        fresh = replace(graph)
        query(fresh, pairs[-1], "absolute")
        ours.append(query(fresh, pair, "absolute")[0])
    report(
        f"{graph.name}, a graph's second query: / NetworKit", median_ratio(ours, of_networkit[:10])
    )


def seventeen_digits(graph, count):
    """The same lengths as floats with all their digits, beside them rounded to whole numbers."""
    rng = np.random.default_rng(1)
    lengths = graph.costs[0].units + rng.uniform(0.5, 1.5, graph.edge_count)
    exact = [Fraction(repr(length)) for length in lengths.tolist()]
    wide = replace(graph, costs=(Column.of_fractions("cost", exact),))
    small = replace(graph, costs=(Column("cost", np.rint(lengths).astype(np.int64)),))
    pairs = seeded_pairs(graph, count)
    for errors in ERRORS:
        query(wide, pairs[0], errors), query(small, pairs[0], errors)
        runs = [(query(wide, pair, errors), query(small, pair, errors)) for pair in pairs]
        for pair, ((_, result), _) in zip(pairs[:10], runs, strict=False):
            check(wide, pair, result, errors)
        ratio = median_ratio(*zip(*((a[0], b[0]) for a, b in runs), strict=True))
        report(f"{graph.name}, {errors}: 17 digits / small integers", ratio, 3)


def growth(small_side, large_side, count):
    """Queries between the same relative places on two grids."""
    grids = [random_grid(side, side, seed=1) for side in (small_side, large_side)]
    rng = random.Random(1)
    places = [[rng.random() for _ in range(4)] for _ in range(count + 1)]
    times = []
    for side, grid in zip((small_side, large_side), grids, strict=True):
        cells = [[int(share * side) for share in place] for place in places]
        pairs = [(a * side + b, c * side + d) for a, b, c, d in cells]
        times.append([query(grid, pair, "absolute")[0] for pair in pairs][1:])
    small, large = (grid.node_count * math.log(grid.node_count) for grid in grids)
    label = f"grid {large_side}x{large_side} / grid {small_side}x{small_side}"
    report(label, median_ratio(times[1], times[0]), round(large / small, 1))


def dense(count):
    """Whole matrices on either side of 20,000 edges."""
    graphs = [random_digraph(nodes, seed=1) for nodes in (200, 500)]
    small, large = (
        [query(graph, pair, "absolute")[0] for pair in seeded_pairs(graph, count)]
        for graph in graphs
    )
    report("a random graph of 200 nodes / one of 500", median_ratio(small, large))


def main(count=100):
    warm_up()
    dense(count)
    for name in FILES:
        beside_peers(solver.load(data_file(name)), count)
    seventeen_digits(solver.load(data_file("bremen_dist.gr")), count)
    beside_peers(random_grid(1000, 1000, seed=1), max(5, count // 4))
    growth(316, 1000, count)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
