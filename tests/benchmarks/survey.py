"""Surveys: beside SciPy's Dijkstra, with costs of 17 digits, on a long line, and under turn rules.

python -m tests.benchmarks.survey [scipy] [digits] [line] [porto]
"""

import csv
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout
from functools import partial
from itertools import product
from pathlib import Path
from random import Random

from scipy.sparse.csgraph import dijkstra

import solver
from solver.core.jit.switch import Switch
from solver.studies.pairs import choose_pairs
from stabrad_tui.options.settings import Settings
from stabrad_tui.studies.destination import Destination
from stabrad_tui.studies.running import run_study
from stabrad_tui.studies.survey import Survey
from tests.benchmarks.peers import scipy_matrix
from tests.benchmarks.timing import data_file, median_ratio, report, timed

PAIRS = 149_382
LEAST_SPEEDUP = 1.6
ROUNDS = 3
#: Sources, and the targets of each.
SHAPES = (200, 1), (2, 200), (1, 20_000)


def survey(file, jobs, output, pairs="zones", errors="absolute", **reading):
    """All that the command does once its code is loaded, from reading the file to the summary."""
    graph = solver.load(file, **reading)
    study = Survey(Settings(file=str(file), errors=errors), graph, choose_pairs(graph, pairs))
    with output.with_suffix(".txt").open("w") as summary, redirect_stdout(summary):
        run_study(study, Destination(rows=str(output), form="table", quiet=True), jobs=jobs)


def command(file, jobs, output):
    arguments = [file, "--pairs", "zones", "--jobs", str(jobs), "--quiet", "-o", output]
    line = [sys.executable, "-m", "stabrad_tui", "survey", *arguments]
    subprocess.run(line, check=True, stdout=subprocess.DEVNULL)


def dijkstra_seconds(matrix, sources):
    return timed(lambda: [dijkstra(matrix, indices=s) for s in sources])[0] / len(sources)


def check(graph, matrix, output):
    """Every cost against SciPy, and a sample of the margins against single runs."""
    distances = dijkstra(matrix, indices=graph.zones) / graph.costs[0].scale
    with output.open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == PAIRS
    for row in rows:
        source, target = int(row["source"]) - 1, int(row["target"]) - 1
        assert math.isclose(float(row["cost"]), distances[source, target])
    for row in rows[::500]:
        result = solver.stability_radius(graph, row["source"], row["target"])
        assert row["margin_exact"] == str(result.margin)


def against_scipy(rounds=ROUNDS):
    file = data_file("ChicagoSketch_net.tntp")
    graph = solver.load(file)
    matrix = scipy_matrix(graph)
    times = {(way, jobs): [] for way in (survey, command) for jobs in (1, 2)}
    theirs = []
    with tempfile.TemporaryDirectory() as folder:
        first, output = Path(folder, "first.csv"), Path(folder, "pairs.csv")
        survey(file, 1, first)
        check(graph, matrix, first)
        for _ in range(rounds):
            theirs.append(PAIRS * dijkstra_seconds(matrix, graph.zones * 5))
            for (way, jobs), seconds in times.items():
                seconds.append(timed(partial(way, file, jobs, output))[0])
                assert output.read_bytes() == first.read_bytes()
                output.unlink()
    print(f"{PAIRS:,} pairs, {os.cpu_count()} cores, median of {rounds} rounds")
    report("one SciPy Dijkstra, in microseconds", 1e6 * statistics.median(theirs) / PAIRS)
    for way, name in ((survey, "survey"), (command, "whole command, with Python's start")):
        one, two = times[way, 1], times[way, 2]
        report(f"{name}: seconds on one core", statistics.median(one))
        report(f"{name}: time per pair / SciPy", median_ratio(one, theirs), 1)
        report(f"{name}: time on two cores / one", median_ratio(two, one), 1 / LEAST_SPEEDUP)


def ratio_of(first, second):
    """Of the CPU times of two surveys, each given as a file and the options of ``survey``."""
    times = [], []
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "pairs.csv")
        # The first round may load or compile the search.
        for _ in range(ROUNDS + 1):
            for seconds, (file, options) in zip(times, (first, second), strict=True):
                run = partial(survey, file, 1, output, **options)
                seconds.append(timed(run, time.process_time)[0])
                output.unlink()
    return median_ratio(times[0][1:], times[1][1:])


def digits():
    """An OSMnx file with its lengths as written, and in whole metres."""
    file = data_file("piedmont.graphml")
    assert solver.load(file).costs[0].most_units > 10**16
    for errors in ("absolute", "relative"):
        asked = {"pairs": 40_000, "errors": errors}
        ratio = ratio_of((file, asked), (file, asked | {"round": 0}))
        report(f"17 digits / small integers, {errors} errors", ratio, 3)


def line():
    """From one end to every other node."""
    with tempfile.TemporaryDirectory() as folder:
        cases = []
        for size in (100_000, 10_000):
            file, pairs = Path(folder, f"{size}.csv"), Path(folder, f"{size}.pairs")
            edges = (f"{node - 1},{node},{node % 9 + 1}\n" for node in range(1, size))
            file.write_text("from,to,cost\n" + "".join(edges))
            pairs.write_text("".join(f"0,{node}\n" for node in range(1, size)))
            cases.append((file, pairs))
        for name, directed in (("one-way", True), ("two-way", False)):
            asked = ((file, {"pairs": pairs, "directed": directed}) for file, pairs in cases)
            report(f"a {name} line of 100,000 nodes / one of 10,000", ratio_of(*asked), 15)


def porto():
    """A few targets get a search each, and many share their source's tree."""
    graphs = [solver.load(data_file("Porto.osm.pbf"), rules=rules) for rules in ("full", "basic")]
    names = sorted(set(graphs[0].nodes) & set(graphs[1].nodes))
    Switch.forced = True
    for errors, (sources, targets) in product(("absolute", "relative"), SHAPES):
        rng, times = Random(0), ([], [])
        # The first round may load or compile the search.
        for _ in range(ROUNDS + 1):
            pairs = [(s, t) for s in rng.sample(names, sources) for t in rng.sample(names, targets)]
            for seconds, graph in zip(times, graphs, strict=True):
                run = partial(solver.survey, graph, pairs, errors=errors)
                seconds.append(timed(run, time.process_time)[0])
        ratio = median_ratio(times[0][1:], times[1][1:])
        report(f"Porto, {sources} x {targets:,} pairs, {errors} errors: full / basic", ratio, 3)


if __name__ == "__main__":
    parts = {"scipy": against_scipy, "digits": digits, "line": line, "porto": porto}
    for name in sys.argv[1:] or parts:
        parts[name]()
