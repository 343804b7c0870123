"""``stabrad links`` beside closing each link and running SciPy's Dijkstra from every zone.

python -m tests.benchmarks.links [regional]

With ``regional`` it also runs all zones of Chicago Regional on two cores, which takes a minute.
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from random import Random

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

import solver
from solver.studies.demand import choose_demand
from tests.benchmarks.timing import data_file, report, timed

LEAST_SPEEDUP = 30
SAMPLED_LINKS, ROUNDS = 10, 3


def command(*arguments):
    """The links, the seconds, and the peak megabytes of the largest process."""
    line = [sys.executable, "-m", "stabrad_tui", "links", *map(str, arguments)]
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen([*line, "--quiet", "--format", "json"], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, status
        assert status == 0
        output.seek(0)
        return json.load(output)["links"], seconds, usage.ru_maxrss / 1024


def distances(graph, closed=None):
    """The network has no parallel links, and routes may pass through its zones."""
    kept, cost = np.arange(graph.edge_count) != closed, graph.costs[0]
    arcs = cost.units[kept] / cost.scale, (graph.tails[kept], graph.heads[kept])
    return dijkstra(csr_matrix(arcs, (graph.node_count,) * 2), indices=graph.zones)


def against_scipy():
    network, trips = data_file("ChicagoSketch_net.tntp"), data_file("ChicagoSketch_trips.tntp")
    graph = solver.load(network)
    demand = choose_demand(graph, demand=trips)
    amounts = np.zeros((len(graph.zones), graph.node_count))
    for source, targets, units in demand.stream():
        amounts[graph.zones.index(source), targets] = units / demand.scale
    # The first runs may compile.
    links = command(network, "--demand", trips)[0]
    before, rng, ours, theirs = distances(graph), Random(0), [], []
    for _ in range(ROUNDS):
        ours.append(command(network, "--demand", trips)[1])
        for edge in rng.sample(range(graph.edge_count), SAMPLED_LINKS):
            seconds, after = timed(partial(distances, graph, edge))
            theirs.append(seconds)
            lost = np.isinf(after)
            extra = (amounts[~lost] * (after - before)[~lost]).sum()
            assert math.isclose(links[edge]["extra_cost"]["value"], extra, abs_tol=1e-5)
            assert math.isclose(links[edge]["cut_off"]["value"], amounts[lost].sum(), abs_tol=1e-5)
    own, peer = statistics.median(ours), statistics.median(theirs) * graph.edge_count
    report("Chicago Sketch with its trips: seconds, whole command", own)
    report(f"SciPy, from {len(theirs)} of {graph.edge_count:,} links: seconds", peer)
    report(f"{LEAST_SPEEDUP} times the command / SciPy", LEAST_SPEEDUP * own / peer, 1)


def alone(title, *arguments):
    _, seconds, megabytes = command(*arguments)
    report(f"{title}: seconds", seconds)
    report(f"{title}: peak MB of a process", megabytes)


def main(*words):
    against_scipy()
    alone("mesh_ospf.csv, all pairs", data_file("mesh_ospf.csv"))
    if "regional" in words:
        regional = data_file("ChicagoRegional_net.tntp")
        alone("Chicago Regional, all zones, 2 jobs", regional, "--pairs", "zones", "--jobs", 2)


if __name__ == "__main__":
    main(*sys.argv[1:])
