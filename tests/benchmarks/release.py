"""Surveys and links on networks with no rules of the road, beside another version of stabrad.

python -m tests.benchmarks.release FOLDER

The folder is a checkout of that version. The times are CPU times of whole commands.
"""

import os
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.timing import data_file, median_ratio, report, timed

ROUNDS = 3
STUDIES = (
    ("survey", "ChicagoSketch_net.tntp", "--pairs", "zones"),
    ("survey", "bremen_time.gr", "--pairs", "300", "--errors", "relative"),
    ("links", "ChicagoSketch_net.tntp", "--pairs", "zones"),
    ("links", "mesh_ospf.csv"),
    ("links", "bremen_time.gr", "--pairs", "100"),
)


def run(checkout, command, name, *options):
    """The seconds, and what it printed."""
    line = [sys.executable, "-m", "stabrad_tui", command, data_file(name), *options]
    line += ["--quiet", "--format", "csv"]
    there = {"cwd": checkout, "env": os.environ | {"PYTHONPATH": "", "STABRAD_CACHE": "off"}}
    return timed(lambda: subprocess.check_output(line, **there), lambda: sum(os.times()[2:4]))


def main(other):
    for study in STUDIES:
        ours, theirs = [], []
        # The first round may compile.
        for _ in range(ROUNDS + 1):
            (own, rows), (peer, same) = run(Path.cwd(), *study), run(other, *study)
            assert rows == same
            ours.append(own)
            theirs.append(peer)
        report(" ".join(study), median_ratio(ours[1:], theirs[1:]), 1.1)


if __name__ == "__main__":
    main(*sys.argv[1:])
