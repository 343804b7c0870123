"""Loading: time beside pandas, peak memory, and growth with the size of each format.

Run it as ``python -m tests.benchmarks.loading [speed] [memory] [growth] [uneven] [town]
[snapping]``.
"""

import gzip
import json
import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

import solver
from tests.benchmarks.timing import data_file, median_ratio, report, timed
from tests.solver.formats.maps.drawing import geojson, line
from tests.solver.formats.writers import WRITERS

SIDE = 1000
PAIRS = 15
# Nodes of complete graphs whose edges are ten times apart. CSV gets two files that are big enough
# for Arrow, and the other tables are split with NumPy at both sizes.
SIZES = (71, 224)
BULK_SIZES = {"csv": (580, 1834)}

# It reads its peak from /proc, since getrusage would count the parent's at the fork.
MEMORY_PROBE = """
import json, re, sys
from pathlib import Path
import numba, pyarrow.compute, pyarrow.csv, solver

def peak():
    return 1024 * int(re.search(r"VmHWM:\\s+(\\d+)", Path("/proc/self/status").read_text())[1])

before = peak()
graph = solver.load(sys.argv[1])
loaded = peak()
result = solver.stability_radius(graph, graph.nodes[0], graph.nodes[graph.node_count - 1])
assert result.route.edges
print(json.dumps([(figure - before) / graph.edge_count for figure in (loaded, peak())]))
"""
LOAD = "import sys, solver; solver.load(sys.argv[1])"
NETWORKX_LOAD = """
import sys, networkx as nx
rows = (line.split() for line in open(sys.argv[1]) if line[0] == "a")
nx.DiGraph().add_weighted_edges_from((tail, head, int(cost)) for _, tail, head, cost in rows)
"""


def grid(side):
    """The arcs of a square grid in both directions, with costs from 1 to 100,000."""
    nodes = np.arange(1, side * side + 1).reshape(side, side)
    ones = np.concatenate([nodes[:, :-1].ravel(), nodes[:-1].ravel()])
    others = np.concatenate([nodes[:, 1:].ravel(), nodes[1:].ravel()])
    tails, heads = np.concatenate([ones, others]), np.concatenate([others, ones])
    return tails, heads, np.random.default_rng(1).integers(1, 100_001, len(tails))


def write_table(path, header, columns, delimiter=","):
    options = csv.WriteOptions(include_header=False, delimiter=delimiter, quoting_style="none")
    with path.open("wb") as file:
        file.write(header.encode())
        csv.write_csv(pa.table(columns, names=list("abcd")[: len(columns)]), file, options)
    return path


def big_files(folder):
    """For each: its label, its path, how pandas reads it, and the sum of its costs."""
    tails, heads, costs = grid(SIDE)
    total, header = int(costs.sum()), "source,target,cost\n"
    path = write_table(folder / "whole.csv", header, [tails, heads, costs])
    yield "CSV", path, {}, total
    path = write_table(folder / "decimal.csv", header, [tails, heads, costs / 100])
    yield "CSV with decimals", path, {}, total
    names = pa.array([f"n{number}" for number in range(SIDE * SIDE + 1)])
    path = write_table(folder / "named.csv", header, [names.take(tails), names.take(heads), costs])
    yield "CSV with text names", path, {}, total
    columns = [pa.repeat("a", len(tails)), tails, heads, costs]
    path = write_table(folder / "grid.gr", f"p sp {SIDE * SIDE} {len(tails)}\n", columns, " ")
    yield "DIMACS", path, {"sep": " ", "skiprows": 1, "header": None}, total


def clocks():
    return np.array([time.perf_counter(), time.process_time()])


def compare_speed(label, path, pandas_options, total):
    ours, theirs, numbering = [], [], []
    for _ in range(PAIRS):
        seconds, graph = timed(lambda: solver.load(path), clocks)
        ours.append(seconds)
        seconds, frame = timed(lambda: pd.read_csv(path, **pandas_options), clocks)
        theirs.append(seconds)
        assert (graph.edge_count, graph.costs[0].total_units) == (len(frame), total)
        assert graph.nodes[graph.heads[-1]] == str(frame.iloc[-1, -2])
        if isinstance(frame.iloc[-1, -2], str):
            # Unlike a load, read_csv does not find out which names are the same node.
            ends = pd.concat([frame.source, frame.target])
            more, (_, names) = timed(ends.factorize, clocks)
            numbering.append(seconds + more)
            assert len(names) == graph.node_count
        del graph, frame
    (wall, cpu), (their_wall, their_cpu) = np.transpose(ours), np.transpose(theirs)
    report(f"{label}: time / pandas.read_csv", median_ratio(wall, their_wall), 2)
    report(f"{label}: CPU time / pandas.read_csv", median_ratio(cpu, their_cpu))
    if numbering:
        ratio = median_ratio(wall, np.transpose(numbering)[0])
        report(f"{label}: time / read_csv and factorize", ratio)


def measure_memory(label, path):
    command = [sys.executable, "-c", MEMORY_PROBE, str(path)]
    loaded, queried = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    report(f"{label}: peak bytes an edge, load", loaded)
    report(f"{label}: peak bytes an edge, load and query", queried, 150)


def uneven_files(folder):
    """One table in several forms, the first of them clean."""
    tails, heads, costs = grid(SIDE // 2)
    clean = write_table(folder / "clean.csv", "", [tails, heads, costs, pa.repeat("x", len(costs))])
    lines = clean.read_bytes().splitlines(keepends=True)
    changes = {
        "clean": (1, lambda line: line),
        "a comment every 1,000 rows": (1000, lambda line: b"# the next district\n\n" + line),
        "a comment every 10 rows": (10, lambda line: b"# checked, twice\n" + line),
        "every other row short": (2, lambda line: line.replace(b",x", b"")),
        "every tenth row long": (10, lambda line: line.replace(b",x", b",x,,# checked")),
        "aligned with spaces": (1, lambda line: b"%8b %8b %8b %b" % tuple(line.split(b","))),
    }
    for label, (step, change) in changes.items():
        changed = lines.copy()
        changed[step - 1 :: step] = map(change, lines[step - 1 :: step])
        header = b"source,target,cost,note\n"
        path = folder / f"{label}.csv"
        path.write_bytes(b"".join([change(header) if step == 1 else header, *changed]))
        yield label, path, int(costs.sum())


def compare_uneven(folder):
    (_, clean, _), *others = uneven_files(folder)
    for label, path, total in others:
        ours, theirs = [], []
        for _ in range(5):
            theirs.append(timed(lambda: solver.load(clean), clocks)[0])
            seconds, graph = timed(partial(solver.load, path), clocks)
            ours.append(seconds)
            assert graph.costs[0].total_units == total
        (wall, cpu), (their_wall, their_cpu) = np.transpose(ours), np.transpose(theirs)
        report(f"{label}: time / clean", median_ratio(wall, their_wall), 3)
        report(f"{label}: CPU time / clean", median_ratio(cpu, their_cpu))


def compare_town():
    """In new processes, so that the imports count."""

    def seconds(script):
        command = [sys.executable, "-c", script, data_file("bremen_time.gr")]
        return timed(lambda: subprocess.run(command, check=True))[0]

    ours, theirs = zip(*[(seconds(LOAD), seconds(NETWORKX_LOAD)) for _ in range(7)], strict=True)
    report("Bremen, imports included: load / a NetworkX script", median_ratio(ours, theirs))


def load_costs(path, edge_count):
    """The CPU seconds, and the peak of bytes held by Python and NumPy, of loading the file."""
    seconds = min(timed(lambda: solver.load(path), time.process_time)[0] for _ in range(2))
    tracemalloc.start()
    graph = solver.load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert graph.edge_count == edge_count
    return np.array([seconds, peak]) / edge_count


def measure_growth(folder):
    """Complete graphs, since a matrix and TSPLIB hold no others."""
    packed = {"csv.gz": lambda edges: gzip.compress(WRITERS["csv"](edges), 1)}
    for name, write in (WRITERS | packed).items():
        costs, counts = [], []
        for size in BULK_SIZES.get(name, SIZES):
            pairs = [(a, b) for a in range(1, size + 1) for b in range(1, size + 1) if a != b]
            values = np.random.default_rng(size).integers(1, 100_001, len(pairs)).tolist()
            path = folder / f"growth.{name}"
            path.write_bytes(write([(*p, value) for p, value in zip(pairs, values, strict=True)]))
            costs.append(load_costs(path, len(pairs)))
            counts.append(len(pairs))
        seconds, peak = costs[1] / costs[0]
        sizes = f"at {counts[1]:,} edges / at {counts[0]:,}"
        report(f"{name}: time an edge {sizes}", seconds, 2)
        report(f"{name}: memory an edge {sizes}", peak, 2)


def loose_layers(count):
    """Each layer's lines, and the nodes that it has once they are joined."""
    steps = [25 + step / 10**4 for step in range(count)]
    teeth = [[[x, 60], [x, 60.1]] for x in steps]
    yield "ends on one long line", [[[24, 60], [40, 60]], *teeth], 2 * count + 2
    yield "hair gaps in a row", [[[x + 1e-10, 60], [x + 1e-4, 60]] for x in steps], count + 1
    yield "long slanting lines", [[[x, 60], [x + 1, 61]] for x in steps], 2 * count


def measure_snapping(folder):
    seconds = {}
    for count in (10_000, 100_000):
        for label, lines, nodes in loose_layers(count):
            (path := folder / "lines.geojson").write_text(geojson(*map(line, lines)))
            basic, _ = timed(partial(solver.load, path, rules="basic"), time.process_time)
            full, graph = timed(partial(solver.load, path), time.process_time)
            assert graph.node_count == nodes
            if label in seconds:
                report(f"{label}: time an edge, 10 times as many", full / seconds[label] / 10, 2)
                report(f"{label}: time / with no snapping", full / basic)
            seconds[label] = full


def main(parts):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if parts & {"speed", "memory"}:
            for label, path, pandas_options, total in big_files(folder):
                if "speed" in parts:
                    compare_speed(label, path, pandas_options, total)
                if "memory" in parts:
                    measure_memory(label, path)
        if "growth" in parts:
            measure_growth(folder)
        if "uneven" in parts:
            compare_uneven(folder)
        if "snapping" in parts:
            measure_snapping(folder)
    if "town" in parts:
        compare_town()


if __name__ == "__main__":
    main(set(sys.argv[1:]) or {"speed", "memory", "growth", "uneven", "town", "snapping"})
