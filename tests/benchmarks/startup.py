"""A whole headless process on the paper's example, beside Python importing what it is built on.

python -m tests.benchmarks.startup [RUNS]
"""

import os
import statistics
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.timing import median_ratio, report, timed

OURS = [Path(sys.executable).with_name("stabrad"), "--no-ui"]
PEER = [sys.executable, "-c", "import numpy, typer, rich"]


def main(runs=30):
    # As after a real install, our modules have bytecode: the first run, not counted, writes it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    ours, theirs = [], []
    for _ in range(runs + 1):
        seconds, printed = timed(lambda: subprocess.check_output(OURS, text=True))
        assert "14/5" in printed
        ours.append(seconds)
        theirs.append(timed(lambda: subprocess.check_output(PEER))[0])
    label = f"stabrad --no-ui, {1000 * statistics.median(ours):.0f} ms: / the imports"
    report(label, median_ratio(ours[1:], theirs[1:]), 2)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
