"""Loading maps and finding places on them, each beside its peer.

Run it as ``python -m tests.benchmarks.maps [speed] [osmnx] [growth] [lines] [rules] [places]``.
The extracts of the first four are copies of central Helsinki side by side, either whole or cut
down to their highways.
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import osmium
from osmium.filter import EntityFilter, KeyFilter

import solver
from solver.problems.paths.places import position_text
from tests.benchmarks.timing import data_file, median_ratio, report, timed
from tests.solver.formats.maps.drawing import geojson, line

PAIRS = 5
COPIES = (10, 100)

# It reads its peak from /proc, since getrusage would count the parent's at the fork.
MEMORY_PROBE = """
import re, sys
from pathlib import Path
import solver, solver.formats.assemble, solver.formats.maps.osm.reader

def peak():
    return int(re.search(r"VmHWM:\\s+(\\d+)", Path("/proc/self/status").read_text())[1]) / 1024

before = peak()
solver.load(sys.argv[1])
print(peak() - before)
"""
PASS = """
import sys, osmium
from osmium.filter import EntityFilter, KeyFilter

ways = osmium.FileProcessor(sys.argv[1], osmium.osm.NODE | osmium.osm.WAY).with_locations()
for _ in ways.with_filter(EntityFilter(osmium.osm.WAY)).with_filter(KeyFilter("highway")):
    pass
"""
#: A small parent, since a child's peak memory starts from its parent's.
MEASURE = """
import resource, subprocess, sys, time

start = time.perf_counter()
subprocess.run([sys.executable, *sys.argv[1:]], check=True, capture_output=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""


def convert(source, target):
    with osmium.SimpleWriter(target, overwrite=True) as writer:
        osmium.apply(source, writer)


def highways(path):
    """Osmium's own way to meet every highway with its nodes' locations."""
    processor = osmium.FileProcessor(path, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    return processor.with_filter(EntityFilter(osmium.osm.WAY)).with_filter(KeyFilter("highway"))


def bare_pass(path):
    return sum(1 for _ in highways(path))


def extract(folder, copies, roads_only=False, suffix="osm.pbf"):
    path = folder / f"{'roads' if roads_only else 'town'}-{copies}.{suffix}"
    if path.exists():
        return path
    convert(data_file("Helsinki.osm.pbf"), folder / "one.opl")
    lines = (folder / "one.opl").read_text().splitlines(keepends=True)
    ways = [line for line in lines if line[0] == "w"]
    nodes = [line for line in lines if line[0] == "n"]
    if roads_only:
        ways = [line for line in ways if re.search("[T,]highway=", line)]
        used = {node for line in ways for node in line.split()[-1][1:].split(",")}
        nodes = [line for line in nodes if line.split()[0] in used]
    with (folder / "all.opl").open("w") as file:
        for kind in (nodes, ways):
            # A copy's number goes before each id, which keeps the file sorted.
            text = re.sub(
                r"(?m)(^[nw]|(?<=[N,])n)(\d+)", lambda id: f"{id[1]}\0{id[2]:0>10}", "".join(kind)
            )
            for copy in range(1, copies + 1):
                file.write(text.replace("\0", str(copy)).replace(" x24.", f" x{copy}."))
    convert(folder / "all.opl", path)
    return path


def compare(ours, theirs, pairs=PAIRS):
    """The ratio of CPU times, and our own least time."""
    ours(), theirs()
    times = [[timed(work, time.process_time)[0] for work in (ours, theirs)] for _ in range(pairs)]
    mine, peers = zip(*times, strict=True)
    return median_ratio(mine, peers), min(mine)


def speed(folder):
    files = [
        data_file("Helsinki.osm.pbf"),
        extract(folder, COPIES[0]),
        extract(folder, COPIES[0], suffix="osm"),
        extract(folder, COPIES[0], roads_only=True),
    ]
    for path in files:
        for profile in ("car", "foot"):
            load = partial(solver.load, path, profile=profile)
            ratio, seconds = compare(load, partial(bare_pass, path))
            report(f"{path.name}, {profile}: {seconds:.2f} s, over a bare osmium pass", ratio, 3)


def osmnx(folder):
    """OSMnx reads only XML, takes every way in it, and refuses ways that lack a node."""
    import osmnx

    path = folder / "whole-roads.osm"
    source = extract(folder, 2, roads_only=True)
    with osmium.BackReferenceWriter(path, source, overwrite=True) as writer:
        for way in highways(source):
            if all(node.location.valid() for node in way.nodes):
                writer.add(way)
    theirs = partial(osmnx.graph_from_xml, path, retain_all=True)
    ratio, seconds = compare(partial(solver.load, path, profile="foot"), theirs, pairs=3)
    report(f"{path.name}, foot: {seconds:.2f} s; OSMnx takes this many times as long", 1 / ratio)


def growth(folder):
    paths = [extract(folder, copies) for copies in COPIES]
    small, big = (partial(solver.load, path) for path in paths)
    ratio, seconds = compare(big, small, pairs=3)
    report(f"time at ten times the size ({big().edge_count:,} edges, {seconds:.1f} s)", ratio, 12)
    probe = [sys.executable, "-c", MEMORY_PROBE]
    less, more = (float(subprocess.check_output([*probe, path])) for path in paths)
    report(f"peak memory at ten times the size ({less:.0f} MB, {more:.0f} MB)", more / less, 12)


def lines(folder):
    """GeoJSON beside Python's own parser, and a GeoPackage beside pyogrio's reading of it."""
    from pyogrio import raw

    features = [
        line([[at.lon, at.lat] for at in way.nodes], name=way.tags.get("name"))
        for way in highways(extract(folder, COPIES[0], roads_only=True))
        if all(at.location.valid() for at in way.nodes)
    ]
    text, package = folder / "roads.geojson", folder / "roads.gpkg"
    text.write_text(geojson(*features))
    about, _, shapes, columns = raw.read(text)
    raw.write(package, shapes, columns, ["name"], crs=about["crs"], geometry_type="LineString")
    peers = {text: lambda: json.loads(text.read_bytes()), package: partial(raw.read, package)}
    for path, peer in peers.items():
        ratio, seconds = compare(partial(solver.load, path), peer)
        report(f"{path.name}, {len(features):,} lines: {seconds:.2f} s, over parsing it", ratio)


def process(*arguments, **variables):
    """The seconds, CPU seconds and peak megabytes of a Python process."""
    command = [sys.executable, "-c", MEASURE, *arguments]
    printed = subprocess.check_output(
        command, env=os.environ | {"STABRAD_CACHE": "off"} | variables
    )
    return [float(figure) for figure in printed.split()]


def rules(_):
    path = data_file("Porto.osm.pbf")
    full, basic = (partial(solver.load, path, rules=rules) for rules in ("full", "basic"))
    ratio, seconds = compare(full, basic, pairs=11)
    report(f"Porto with its rules: {seconds:.2f} s, over the basic reading", ratio, 1.3)
    passes = [process("-c", PASS, path)[1] for _ in range(PAIRS)]
    report("the same, over a process that makes a bare pass", seconds / min(passes))
    graphs, rng, times = (full(), basic()), random.Random(1), []
    shared = sorted(set(graphs[0].nodes) & set(graphs[1].nodes))
    while len(times) < 300:
        pair = rng.sample(shared, 2)
        asks = [partial(solver.stability_radius, each, *pair, errors="relative") for each in graphs]
        with suppress(solver.NoRouteError):
            times.append([timed(ask, time.process_time)[0] for ask in asks])
    ratio = median_ratio(*zip(*times[100:], strict=True))
    report("a warm query with the rules, over one with the basic reading", ratio, 1.5)


def places(_):
    graph, rng = solver.load(data_file("Porto.osm.pbf"), rules="basic"), random.Random(1)
    times = []
    while len(times) < 300:
        pair = rng.sample(range(graph.node_count), 2)
        ids, positions = graph.nodes.names_of(pair), [position_text(graph, end) for end in pair]
        by_id, by_position = (
            partial(solver.stability_radius, graph, *ends) for ends in (ids, positions)
        )
        with suppress(solver.NoRouteError):
            by_id()
            times.append([timed(ask, time.process_time)[0] for ask in (by_position, by_id)])
    report(
        "a warm query by position, over one by node id",
        median_ratio(*zip(*times, strict=True)),
        1.5,
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, osmnx, growth, lines, rules, places)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
