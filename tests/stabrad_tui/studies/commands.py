"""Running the command, and reading what it leaves."""

import csv
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

#: This survey is busy for long enough to be disturbed.
SLOW = ("survey", "--random", 200, "--density", 0.03)
SMALL = ("experiment", "--nodes", 12, "--instances", 4, "--generations", "1,3")


def rows_of(path):
    with Path(path).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def without_times(rows):
    return [{key: cell for key, cell in row.items() if "seconds" not in key} for row in rows]


@contextmanager
def started(*words, **options):
    """The command in a process group of its own, none of which outlives the block."""
    line = [sys.executable, "-m", "stabrad_tui", *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(line, start_new_session=True, **pipes | options) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


def line_count(path):
    return Path(path).read_bytes().count(b"\n") if Path(path).exists() else 0
