"""Car trips beside OSRM: whether our routes are legal, how alike the two are, and how fast.

python -m tests.benchmarks.osrm [routes] [rivals]

It needs ``osrm-bindings``, and so Python 3.12 or later. OSRM runs with its own profile for cars.
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from random import Random

import osrm

import solver
from solver.core.jit.switch import Switch
from tests.benchmarks.road_rules import RoadRules
from tests.benchmarks.timing import data_file, median_ratio, report, timed

CITIES = "Helsinki.osm.pbf", "Porto.osm.pbf"
TRIPS, RIVALS = 300, 3
#: OSRM's two ways to prepare a map: contraction hierarchies, and multi-level Dijkstra.
STEPS = {"CH": ["contract"], "MLD": ["partition", "customize"]}


def prepared(file, folder, algorithm):
    base, profile = Path(folder, algorithm), Path(osrm.__file__).parent / "share/profiles/car.lua"
    steps = [["extract", "-p", profile, "-o", base, file]]
    for step in steps + [[name, f"{base}.osrm"] for name in STEPS[algorithm]]:
        subprocess.run([sys.executable, "-m", "osrm", *step, "-l", "ERROR"], check=True)
    return osrm.OSRM(storage_config=f"{base}.osrm", algorithm=algorithm, use_shared_memory=False)


def seeded_trips(*graphs):
    """Pairs of nodes that have a route in each of the graphs."""
    names = sorted(set.intersection(*(set(graph.nodes) for graph in graphs)))
    rng, trips = Random(1), []
    while len(trips) < TRIPS:
        pair = rng.sample(names, 2)
        with suppress(solver.NoRouteError):
            for graph in graphs:
                solver.stability_radius(graph, *pair)
            trips.append(pair)
    return trips


def ask(graph, pair):
    return solver.stability_radius(graph, *pair, errors="relative", rivals=RIVALS)


def request(graph, pair, **options):
    ends = [tuple(graph.coordinates[graph.nodes.index_of(name)].tolist()) for name in pair]
    return osrm.RouteParameters(coordinates=ends, generate_hints=False, **options)


def osrm_nodes(engine, graph, pair):
    """Empty where OSRM finds no route."""
    try:
        (leg,) = engine.Route(request(graph, pair, annotations=["nodes"]))["routes"][0]["legs"]
    except RuntimeError as fault:
        if "NoRoute" not in str(fault):
            raise
        return []
    return list(map(int, leg["annotation"]["nodes"]))


def drawn(graph, route):
    """Each point of a route, in the whole numbers that the file has."""
    at = graph.nodes.index_of(route.nodes[0])
    points, (first, bends) = [graph.coordinates[at]], graph.bends
    for edge in route.edges:
        step = 1 if graph.tails[edge] == at else -1
        at = graph.heads[edge] if step == 1 else graph.tails[edge]
        points += [*bends[first[edge] : first[edge + 1]][::step], graph.coordinates[at]]
    return [(round(x * 1e7), round(y * 1e7)) for x, y in points]


def overlap(ours, theirs):
    """The share of our route's length that theirs has too, in the same direction."""
    squeeze, common = math.cos(math.radians(ours[0][1] / 1e7)), set(pairwise(theirs))
    lengths = Counter()
    for a, b in pairwise(ours):
        lengths[(a, b) in common] += math.hypot((a[0] - b[0]) * squeeze, a[1] - b[1])
    return lengths[True] / lengths.total()


def report_breaches(label, rules, lines, target=None):
    found = [rules.breaches(line) for line in lines]
    report(f"  {label}: % of {len(lines)} illegal", 100 * statistics.mean(map(bool, found)), target)
    for kind, count in sorted(Counter(kind for each in found for kind in each).items()):
        report(f"    {kind}", 100 * count / len(lines))
    return sum(map(bool, found))


def routes_in(name):
    file = data_file(name)
    rules, graph, basic = RoadRules(file), solver.load(file), solver.load(file, rules="basic")
    trips = seeded_trips(graph, basic)
    with tempfile.TemporaryDirectory() as folder:
        engine = prepared(file, folder, "MLD")
        theirs = [[rules.position[n] for n in osrm_nodes(engine, graph, pair)] for pair in trips]
    print(name)
    for label, network, target in (("full rules", graph, 0), ("basic rules", basic, None)):
        results = [ask(network, pair) for pair in trips]
        ours = [drawn(network, result.route) for result in results]
        rivals = [drawn(network, rival.route) for result in results for rival in result.rivals]
        illegal = report_breaches(f"routes, {label}", rules, ours, target)
        illegal += report_breaches(f"rivals, {label}", rules, rivals, target)
        shares = [overlap(*both) for both in zip(ours, theirs, strict=True) if both[1]]
        report(f"  overlap with OSRM, {label}: mean %", 100 * statistics.mean(shares))
        # The basic rules are the control, which shows that the check can fail.
        assert bool(illegal) == (network is basic)
    # OSRM lists both ends of its first and last segments, whether it gets there or not.
    report_breaches("OSRM's routes", rules, [line[1:-1] for line in theirs if line])


def routes():
    for name in CITIES:
        routes_in(name)


def rivals():
    """Each query is warm: an earlier round has loaded the kernels and built the tables."""
    Switch.forced = True
    file = data_file("Porto.osm.pbf")
    graph, basic = solver.load(file), solver.load(file, rules="basic")
    trips = seeded_trips(graph, basic)[:100]
    with tempfile.TemporaryDirectory() as folder:
        engines = {algorithm: prepared(file, folder, algorithm) for algorithm in STEPS}
        for _ in range(2):
            times = {name: [] for name in ("full rules", "basic rules", *engines)}
            for pair in trips:
                asked = request(graph, pair, number_of_alternatives=RIVALS)
                works = [partial(ask, network, pair) for network in (graph, basic)]
                works += [partial(engine.Route, asked) for engine in engines.values()]
                for seconds, work in zip(times.values(), works, strict=True):
                    seconds.append(timed(work, time.process_time)[0])
    for name, seconds in times.items():
        report(f"{name}: median milliseconds", 1000 * statistics.median(seconds))
    for ours in ("full rules", "basic rules"):
        for theirs in engines:
            ratio = median_ratio(times[ours], times[theirs])
            report(f"three rivals, {ours} / OSRM's alternatives by {theirs}", ratio, 5)


if __name__ == "__main__":
    parts = {"routes": routes, "rivals": rivals}
    for name in sys.argv[1:] or parts:
        parts[name]()
