"""NSGA-II's time beside pymoo's, its growth with the population and the route, and a run on Bremen.

Run it as ``python -m tests.benchmarks.nsga2_speed [pymoo] [growth] [ladder] [bremen]``.
"""

import json
import statistics
import subprocess
import sys
import time
from functools import partial
from random import Random

import networkx as nx
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import solver
from solver.core.events import GenerationFinished
from solver.instances.generate import random_digraph
from tests.benchmarks.peers import seeded_pairs
from tests.benchmarks.timing import data_file, median_ratio, report, timed

# It reads its peak from /proc, since getrusage would count the parent's at the fork.
WHOLE_COMMAND = """
import atexit, re, sys
from pathlib import Path
from stabrad_tui.cli import main

@atexit.register
def peak():
    print(re.search(r"VmHWM:\\s+(\\d+)", Path("/proc/self/status").read_text())[1], file=sys.stderr)

main()
"""


def estimate(graph, on_event=None, **params):
    nsga2 = solver.Nsga2Params(**params)
    return solver.stability_radius(graph, method="nsga2", nsga2=nsga2, on_event=on_event)


def beside_pymoo():
    ours, theirs = [], []
    for seed in range(22):
        graph = random_digraph(100, seed=seed)
        seconds, result = timed(partial(estimate, graph, seed=seed), time.process_time)
        assert result.margin >= solver.stability_radius(graph).margin
        ours.append(seconds)
        # pymoo counts the first population as a generation.
        peer = partial(minimize, get_problem("zdt1"), NSGA2(pop_size=100), ("n_gen", 21), seed=seed)
        theirs.append(timed(peer, time.process_time)[0])
    report("paper, population 100, 20 generations: ms", 1000 * statistics.median(ours[1:]))
    report("the same / pymoo's NSGA-II on ZDT1", median_ratio(ours[1:], theirs[1:]), 1.0)


def generation_seconds(graph, population):
    ends = []

    def note(event):
        if isinstance(event, GenerationFinished):
            ends.append(time.process_time())

    result = estimate(graph, note, population=population, seed=1)
    assert result.margin >= solver.stability_radius(graph).margin
    return (ends[-1] - ends[0]) / (len(ends) - 1)


def growth():
    small, large = [], []
    for seed in range(7):
        graph = random_digraph(100, seed=seed)
        small.append(generation_seconds(graph, 100))
        large.append(generation_seconds(graph, 1000))
    # n log n allows 15, where the usual quadratic sort would take 100.
    report("a generation at population 1,000 / at 100", median_ratio(large, small), 15)


def ladder_seconds(nodes, **params):
    """From one end to the other, so that a route passes half of the nodes."""
    rungs, rng = nx.ladder_graph(nodes // 2), Random(1)
    for edge in rungs.edges.values():
        edge["weight"] = rng.randint(1, 10**6)
    ask = partial(solver.stability_radius, solver.from_networkx(rungs), 0, nodes - 1)
    nsga2 = solver.Nsga2Params(seed=1, **params)
    seconds, result = timed(partial(ask, method="nsga2", nsga2=nsga2), time.process_time)
    assert result.margin >= ask().margin
    return seconds


def ladder():
    for params in ({"variant": "paper"}, {"variant": "guided", "generations": 3}):
        small, large = (ladder_seconds(nodes, **params) for nodes in (1_000, 10_000))
        label = f"{params['variant']} on a ladder of 10,000 nodes, {large:.1f} s: / 1,000 nodes"
        report(label, large / small, 15)


def bremen():
    path = data_file("bremen_time.gr")
    graph = solver.load(path)
    seconds, megabytes = [], []
    for source, target in map(graph.nodes.names_of, seeded_pairs(graph, 5)):
        options = ["-s", source, "-t", target, "--seed", "1", "--format", "json", "--quiet"]
        done = subprocess.run(
            [sys.executable, "-c", WHOLE_COMMAND, path, *options],
            capture_output=True,
            text=True,
            check=True,
        )
        exact, nsga2 = json.loads(done.stdout)["methods"]
        assert nsga2["margin"]["value"] >= exact["margin"]["value"]
        seconds.append(nsga2["seconds"])
        megabytes.append(int(done.stderr.split()[-1]) / 1024)
    report("a default run on bremen_time.gr: NSGA-II's median seconds", statistics.median(seconds))
    report("the slowest of 5 pairs", max(seconds), 10)
    report("the largest peak of memory, MB", max(megabytes), 500)


if __name__ == "__main__":
    parts = {"pymoo": beside_pymoo, "growth": growth, "ladder": ladder, "bremen": bremen}
    for name in sys.argv[1:] or parts:
        parts[name]()
