"""Two criteria on Bremen's streets: the margin of one given route, and the whole Pareto list.

python -m tests.benchmarks.criteria [PAIRS]
"""

import random
import statistics
import sys
from fractions import Fraction

import solver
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
    for errors in ("absolute", "relative"):
        listing, single, sizes = [], [], []
        for pair in pairs:
            seconds, listed = timed(
                lambda pair=pair, errors=errors: solver.stability_radius(
                    graph, *pair, errors=errors
                )
            )
            listing.append(seconds)
            sizes.append(len(listed.pareto))
            option = rng.choice(listed.pareto)
            seconds, result = timed(
                lambda own=option.route, errors=errors: solver.stability_radius(
                    graph, route=own, errors=errors
                )
            )
            single.append(seconds)
            assert result.margin == option.margin
            check(graph, result, errors)
        report(f"{errors}: one given route, median seconds", statistics.median(single), 10)
        report(f"{errors}: one given route, most seconds", max(single))
        report(f"{errors}: the list with all margins, median seconds", statistics.median(listing))
        report(f"{errors}: the list with all margins, most seconds", max(listing))
        report(f"{errors}: routes in the list, median", statistics.median(sizes))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
