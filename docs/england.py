"""Makes the England table of results.md: ``python docs/england.py england_motorways.csv``."""

import sys
from bisect import bisect_right
from collections import defaultdict
from fractions import Fraction
from itertools import pairwise, permutations
from statistics import fmean, quantiles

import solver

#: Where the bands of margins meet, in percent.
BOUNDS = (1, 2, 5, 10, 20, 50)
HEADER = (
    "Margin",
    "Pairs",
    "Periods won",
    "Middle 80% of pairs",
    "Mean loss",
    "Another route has the smaller 95% loss",
)


def results_by_band(graph):
    bands = defaultdict(list)
    for pair in permutations(graph.nodes, 2):
        result = solver.stability_radius(graph, *pair, errors="relative", scenarios="day_*")
        bands[bisect_right(BOUNDS, 100 * result.margin)].append(result)
    return bands


def cells(results):
    chances = [result.odds.chance for result in results]
    low, *_, high = quantiles(chances, n=10, method="inclusive")
    loss = fmean(Fraction(result.odds.mean_loss) / result.route.cost for result in results)
    safer = fmean(any(each.figure == "p95_loss" for each in r.odds.better) for r in results)
    spread = f"{low:.1%} to {high:.1%}"
    return f"{len(results):,}", f"{fmean(chances):.1%}", spread, f"{loss:.2%}", f"{safer:.0%}"


def main(path):
    between = (f"{low}% to {high}%" for low, high in pairwise(BOUNDS))
    names = [f"Below {BOUNDS[0]}%", *between, f"{BOUNDS[-1]}% or more"]
    bands = results_by_band(solver.load(path, cost="mean"))
    rows = [(names[band], *cells(results)) for band, results in sorted(bands.items())]
    for row in (HEADER, ("---", *["---:"] * (len(HEADER) - 1)), *rows):
        print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main(*sys.argv[1:])
