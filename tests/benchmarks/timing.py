"""What the benchmarks share: where the data is, and how two pieces of work are compared."""

import statistics
import sys
import time
from pathlib import Path

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def data_file(name):
    if not (DATA / name).is_file():
        sys.exit(f"This benchmark needs ../shared/data/{name}.")
    return DATA / name


def timed(work, clock=time.perf_counter):
    """The seconds that ``work()`` took, and what it returned."""
    start = clock()
    outcome = work()
    return clock() - start, outcome


def median_ratio(ours, theirs):
    """The median of the ratios of times that were taken in pairs."""
    return statistics.median(a / b for a, b in zip(ours, theirs, strict=True))


def report(label, figure, target=None):
    """Print a figure beside its upper limit."""
    verdict = (
        "" if target is None else f"  (at most {target}: {'met' if figure <= target else 'MISSED'})"
    )
    print(f"{label:<64}{figure:>9.2f}{verdict}", flush=True)
