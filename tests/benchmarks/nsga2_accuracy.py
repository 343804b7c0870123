"""How often each variant of NSGA-II reaches the exact answer, and in what time.

Run it as ``python -m tests.benchmarks.nsga2_accuracy [families] [rome]``.
"""

import math
import statistics
import sys
import time
from functools import partial
from typing import NamedTuple

import solver
from solver.instances.generate import random_digraph
from solver.methods.params import VARIANTS
from tests.benchmarks.peers import seeded_pairs
from tests.benchmarks.timing import data_file, median_ratio, report, timed

FAMILIES = [(1, 100), (5, 200)]
#: The variants were tuned on instance seeds below 10,000, and on other pairs of Rome.
SEEDS = range(1_000_000, 1_000_200)
ROME_PAIRS = 50


class Trial(NamedTuple):
    missed_radius: bool
    #: The margin's excess as a share of the true one.
    error: float
    seconds: float


def trial(question, truth, variant, seed):
    params = solver.Nsga2Params(variant=variant, seed=seed)
    run = partial(solver.stability_radius, *question, method="nsga2", nsga2=params)
    seconds, found = timed(run, time.process_time)
    assert found.margin >= truth.margin
    missed, error = found.margin != truth.margin, 0
    if missed:
        error = found.margin / truth.margin - 1 if truth.margin else math.inf
    return Trial(found.radius != truth.radius, float(error), seconds)


def compare(name, questions, most_missed=None, most_time=None):
    """The two limits are for ``guided``."""
    trials = {variant: [] for variant in VARIANTS}
    for seed, question in enumerate(questions):
        truth = solver.stability_radius(*question)
        # As in ``stabrad experiment``: where the cap decides, any estimate is right.
        if truth.radius == truth.cap:
            continue
        for variant in VARIANTS:
            trials[variant].append(trial(question, truth, variant, seed))
    seconds = {}
    report(f"{name}: not decided by the cap", len(trials["paper"]))
    for variant, done in trials.items():
        radii, errors, seconds[variant] = zip(*done, strict=True)
        label, limit = f"{name}, {variant}", most_missed if variant == "guided" else None
        report(f"{label}: exact radius missed, %", 100 * statistics.mean(radii), limit)
        report(f"{label}: median error of the margin, %", 100 * statistics.median(errors))
        report(f"{label}: median seconds", statistics.median(seconds[variant]))
    ratio = median_ratio(seconds["guided"], seconds["paper"])
    report(f"{name}: time of guided / paper", ratio, most_time)


def families():
    graphs = (random_digraph(100, cost_range=FAMILIES[seed % 2], seed=seed) for seed in SEEDS)
    compare(f"{len(SEEDS)} random graphs", ((graph,) for graph in graphs), 5, 2)


def rome():
    graph = solver.load(data_file("rome99.gr"))
    pairs = map(graph.nodes.names_of, seeded_pairs(graph, ROME_PAIRS))
    compare(f"{ROME_PAIRS} pairs of rome99.gr", ((graph, *pair) for pair in pairs))


if __name__ == "__main__":
    parts = {"families": families, "rome": rome}
    for name in sys.argv[1:] or parts:
        parts[name]()
