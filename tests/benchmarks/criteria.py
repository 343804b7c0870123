"""Two criteria on Bremen's streets: the margin of one given route, and the whole Pareto list.

python -m tests.benchmarks.criteria [PAIRS]
"""

import random
import statistics
import sys
import time
from fractions import Fraction

import solver
from solver.core.jit.switch import Switch
from tests.benchmarks.peers import seeded_pairs
from tests.benchmarks.timing import data_file, report, timed


def check(graph, result, errors):
    """In the worst case the rival must dominate just past the margin, and not just short of it."""

    def dominates(level):
        leads = []
        for column in graph.costs:
            route, rival = {*result.route.edges}, {*result.rival.edges}
            spread = {e: level * (column[e] if errors == "relative" else 1) for e in route ^ rival}
            lowest = sum(max(0, column[e] - spread[e]) for e in rival - route)
            leads.append(lowest - sum(column[e] + spread[e] for e in route - rival))
        return max(leads) <= 0 and min(leads) < 0

    step = Fraction(1, 10**30)
    assert result.exact
    assert dominates(result.margin + step)
    assert not result.margin or not dominates(result.margin - step)


def main(count=20):
    graph = solver.load(
        data_file("bremen_dist.gr"), cost=["cost", str(data_file("bremen_time.gr"))]
    )
    pairs = [graph.nodes.names_of(pair) for pair in seeded_pairs(graph, count)]
    rng = random.Random(1)

    def ask(*pair, **options):
        return timed(lambda: solver.stability_radius(graph, *pair, **options), time.process_time)

    # Loading the kernels is no part of any one pair.
    Switch.forced = True
    ask(*pairs[0])
    for errors in ("absolute", "relative"):
        listing, single, sizes = [], [], []
        for pair in pairs:
            seconds, listed = ask(*pair, errors=errors)
            listing.append(seconds)
            sizes.append(len(listed.pareto))
            option = rng.choice(listed.pareto)
            seconds, result = ask(route=option.route, errors=errors)
            single.append(seconds)
            assert result.margin == option.margin
            check(graph, result, errors)
        for work, times in (("one given route", single), ("the list with all margins", listing)):
            median = statistics.median(times)
            report(f"{errors}: {work}, median seconds", median)
            report(f"{errors}: {work}, slowest / median", max(times) / median, 30)
        report(f"{errors}: routes in the list, median", statistics.median(sizes))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
