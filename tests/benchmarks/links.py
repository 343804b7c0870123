"""``stabrad links``: beside SciPy's Dijkstra, under the rules of the road, and on a ring.

python -m tests.benchmarks.links [scipy] [mesh] [porto] [ring] [regional]

``regional`` runs all zones of Chicago Regional on two cores, and only if it is named.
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
from itertools import islice
from random import Random

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

import solver
from solver.core.control import Control
from solver.core.jit.switch import Switch
from solver.studies.demand import choose_demand
from solver.studies.links.every_link import EveryLink
from solver.studies.links.work import source_batches
from tests.benchmarks.peers import scipy_matrix
from tests.benchmarks.timing import data_file, median_ratio, report, timed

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


def mesh():
    alone("mesh_ospf.csv, all pairs", data_file("mesh_ospf.csv"))


def regional():
    network = data_file("ChicagoRegional_net.tntp")
    alone("Chicago Regional, all zones, 2 jobs", network, "--pairs", "zones", "--jobs", 2)


def batches(graph, pairs):
    """For each batch of the study in turn: its sources, and the CPU seconds that each one took."""
    demand, control = choose_demand(graph, pairs), Control()
    work = EveryLink(graph, demand)
    sums = work.no_sums()
    work.prepare(control)
    for batch in source_batches(graph, demand):
        seconds, _ = timed(lambda batch=batch: sums.add(work(batch, control)), time.process_time)
        yield [outflow.source for outflow in batch], seconds / len(batch)


def porto():
    """A source of a sample has one target, and a source of all pairs has every other node."""
    basic, full = (solver.load(data_file("Porto.osm.pbf"), rules=r) for r in ("basic", "full"))
    matrix = scipy_matrix(basic)
    for label, pairs, count, target in (("a sample", 500, 12, 4), ("all pairs", "all", 4, None)):
        plain, ruled, theirs = [], [], []
        both = zip(batches(basic, pairs), batches(full, pairs), strict=False)
        for (sources, seconds), (_, with_rules) in islice(both, count):
            plain.append(seconds)
            ruled.append(with_rules)
            searches = (partial(dijkstra, matrix, indices=source) for source in sources)
            theirs.append(statistics.mean(timed(each, time.process_time)[0] for each in searches))
        for rules, seconds in (("basic", plain), ("full", ruled)):
            report(f"Porto, {label}, {rules} rules: ms a source", 1000 * statistics.median(seconds))
        report(f"Porto, {label}: basic rules / SciPy", median_ratio(plain, theirs), target)
        report(f"Porto, {label}: full rules / basic", median_ratio(ruled, plain), 3)


def ring():
    """Closing any edge sends all that lies beyond it the other way round."""
    Switch.forced, seconds = True, []
    for size in (2_000, 200):
        nodes = list(range(size))
        ends = {"from": nodes, "to": [*nodes[1:], 0], "cost": [1 + node % 9 for node in nodes]}
        graph = solver.from_table(ends, directed=False)
        seconds.append(statistics.median(each for _, each in islice(batches(graph, "all"), 2)))
    report("one source on a ring of 2,000 nodes / on one of 200", seconds[0] / seconds[1])


if __name__ == "__main__":
    parts = {"scipy": against_scipy, "mesh": mesh, "porto": porto, "ring": ring}
    for name in sys.argv[1:] or parts:
        (parts | {"regional": regional})[name]()
