"""Whole headless processes: the paper's example beside Python importing what it is built on, and
a query on Bremen beside a NetworkX script that only finds the route.

python -m tests.benchmarks.startup [RUNS]
"""

import os
import statistics
import subprocess
import sys
import tempfile
from functools import partial

import solver
from tests.benchmarks.peers import seeded_pairs
from tests.benchmarks.timing import data_file, median_ratio, report, timed

STABRAD = [sys.executable, "-c", "from stabrad_tui.cli import main; main()"]
#: Of parallel edges it keeps the last, which spares it a test for each edge.
NETWORKX = """
import sys, networkx as nx
graph = nx.DiGraph()
for line in open(sys.argv[1]):
    if line[0] == "a":
        _, tail, head, cost = line.split(); graph.add_edge(tail, head, weight=int(cost))
print(nx.shortest_path(graph, *sys.argv[2:], weight="weight"))
"""


def run(*command, **environment):
    """The seconds that it took, and what it printed."""
    return timed(partial(subprocess.check_output, command, env=os.environ | environment, text=True))


def example(runs):
    ours, theirs = [], []
    for _ in range(runs):
        seconds, printed = run(*STABRAD, "--no-ui")
        assert "14/5" in printed
        ours.append(seconds)
        theirs.append(run(sys.executable, "-c", "import numpy, typer, rich")[0])
    label = f"stabrad --no-ui, {1000 * statistics.median(ours):.0f} ms: / the imports"
    report(label, median_ratio(ours, theirs), 2)


def bremen(runs, cache):
    path = data_file("bremen_time.gr")
    graph = solver.load(path)
    warm_up = "from solver.search.between import warm_up; warm_up()"
    run(sys.executable, "-c", warm_up, NUMBA_CACHE_DIR=cache)
    times, theirs = {"empty": [], "filled": []}, []
    for source, target in map(graph.nodes.names_of, seeded_pairs(graph, runs)):
        theirs.append(run(sys.executable, "-c", NETWORKX, path, source, target)[0])
        cost = solver.stability_radius(graph, source, target).route.cost
        options = ["-s", source, "-t", target, "-m", "exact", "--no-ui", "--quiet"]
        with tempfile.TemporaryDirectory() as empty:
            for name, folder in (("empty", empty), ("filled", cache)):
                seconds, printed = run(*STABRAD, path, *options, NUMBA_CACHE_DIR=folder)
                assert str(cost) in printed
                times[name].append(seconds)
    for name, ours in times.items():
        label = f"Bremen, {name} compiler cache, {statistics.median(ours):.2f} s: / NetworkX"
        report(label, median_ratio(ours, theirs), 1.2)
        report("the worst pair", max(a / b for a, b in zip(ours, theirs, strict=True)))


def main(runs=10):
    # As after a real install, our modules have bytecode: a first run, not counted, writes it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    run(*STABRAD, "--no-ui")
    example(runs)
    with tempfile.TemporaryDirectory() as cache:
        bremen(runs, cache)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
