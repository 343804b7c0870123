"""How long each whole command takes to end after the first Ctrl+C, its output included.

python -m tests.benchmarks.stopping
"""

import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.timing import data_file, report

COMMAND = [sys.executable, "-m", "stabrad_tui"]
INTERRUPTED = 130


def write(path, header, rows):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
    return path


def cases(folder):
    """For each, the seconds before the stop and the arguments."""
    line = write(
        folder / "line.csv", "from,to,cost", ((at, at + 1, 1 + at % 7) for at in range(100_000))
    )
    rungs = ((at, at + step, 10 * step + at % 3) for at in range(60_000) for step in (1, 2))
    ladder = write(folder / "ladder.csv", "from,to,cost", rungs)
    choices = ((at, at + 1, *costs) for at in range(22) for costs in ((2**at, 1), (1, 2**at)))
    doubling = write(folder / "doubling.csv", "from,to,a,b", choices)
    spread = ((0, 1, at, 20_000 - at, at * 7919 % 20_000) for at in range(20_000))
    parallel = write(folder / "parallel.csv", "from,to,a,b,c", spread)
    grid = folder / "grid.gr"
    subprocess.run([*COMMAND, "generate", "grid", "--size", "700x700", "-o", grid], check=True)
    city = [grid, "-s", 1, "-t", 490_000, "--errors", "relative"]
    return {
        "reading a grid of 2 million edges": (0.6, city),
        "NSGA-II on it": (8, [*city, "--generations", 10**6]),
        "rivals on it": (5, [*city, "--rivals", 5]),
        "lognormal odds on it": (
            8,
            [*city, "--odds", "30%", "--distribution", "lognormal", "--draws", 10**6],
        ),
        "NSGA-II on a route of 30,000 edges": (
            4,
            [ladder, "-s", 0, "-t", 60_000, "--generations", 10**6],
        ),
        "millions of trade-offs": (3, [doubling, "-s", 0, "-t", 22, "-c", "a", "-c", "b"]),
        "20,000 parallel edges, three criteria": (
            3,
            [parallel, "-s", 0, "-t", 1, "-c", "a", "-c", "b", "-c", "c"],
        ),
        "the proof of si175.tsp": (8, [data_file("si175.tsp")]),
        "a survey of a line of 100,000 nodes": (4, ["survey", line]),
        "links of Chicago Regional, two jobs": (
            8,
            ["links", data_file("ChicagoRegional_net.tntp"), "-j", 2],
        ),
        "an experiment": (3, ["experiment", "--instances", 1000]),
    }


def seconds_to_end(wait, arguments):
    with subprocess.Popen(
        [*COMMAND, *map(str, arguments), "--no-ui"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        time.sleep(wait)
        running.send_signal(signal.SIGINT)
        told = time.perf_counter()
        messages = running.communicate()[1]
    assert running.returncode == INTERRUPTED, messages
    return time.perf_counter() - told


def main():
    with tempfile.TemporaryDirectory() as folder:
        for label, (wait, arguments) in cases(Path(folder)).items():
            report(f"seconds to end: {label}", seconds_to_end(wait, arguments), 2)


if __name__ == "__main__":
    main()
