"""What the app costs: bytes sent, time to the first frame and to quit, and NSGA-II's slowdown.

Run ``python -m tests.benchmarks.app``. Everything goes through the real command in a
pseudo-terminal of 80x24 with 24-bit colour, whose escape sequences are the longest.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.timing import median_ratio, report, timed
from tests.stabrad_tui.app.terminal import STABRAD, Terminal

ROUNDS = 7
EMPTY_APP = """
from textual.app import App
from textual.widgets import Label

class Empty(App):
    def compose(self):
        yield Label("Results")

Empty().run()
"""
SEARCH = ("--sample", "random-1-100", "--seed", "1")
ENDLESS = ("--generations", "1000000")


def seconds_to_first_frame(command, env):
    start = time.perf_counter()
    with Terminal(*command, env=env) as terminal:
        terminal.until(lambda: b"Results" in terminal.output)
        return time.perf_counter() - start


def kilobytes_per_second(terminal, seconds):
    before, start = len(terminal.output), time.perf_counter()
    while time.perf_counter() - start < seconds:
        terminal.read(0.05)
    return (len(terminal.output) - before) / (time.perf_counter() - start) / 1000


def traffic():
    for name, arguments in (("the paper's example", ()), ("100 nodes", SEARCH)):
        with Terminal(STABRAD, *arguments, *ENDLESS) as terminal:
            terminal.wait_for("/1,000,000")
            report(f"kB/s during a run on {name}", kilobytes_per_second(terminal, 5), 15)
            terminal.send(b"q")
            seconds, code = timed(terminal.exit_code)
            assert code == 0
            report("Seconds to quit in mid-run", seconds, 1)
    with Terminal(STABRAD, "--sample", "map", "--rivals", "3", *ENDLESS) as terminal:
        terminal.wait_for("/1,000,000")
        for name, keys in (("the map", b"y"), ("the palette", b"\x10"), ("a prompt", b"\x10o")):
            terminal.send(keys)
            kilobytes_per_second(terminal, 1)
            report(f"kB/s during a run, with {name} open", kilobytes_per_second(terminal, 3), 15)
    with Terminal(STABRAD) as terminal:
        terminal.wait_for("20/20")
        for name, keys in (("", b""), (" in the palette", b"\x10")):
            terminal.send(keys)
            terminal.until(lambda: "x cancel" not in terminal.text and not terminal.read(1))
            report(f"kB/s while idle{name}", kilobytes_per_second(terminal, 3), 0)


def first_frame(cache):
    """Both start from cached bytecode, as installed packages do. A first round fills the cache."""
    env = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(cache)}
    commands = ([STABRAD], [sys.executable, "-c", EMPTY_APP])
    pairs = [[seconds_to_first_frame(c, env) for c in commands] for _ in range(2 * ROUNDS + 1)][1:]
    ours, theirs = zip(*pairs, strict=True)
    report("Seconds to the first frame", statistics.median(ours))
    report("First frame, against an empty Textual app", median_ratio(ours, theirs), 1.5)


def slowdown(file):
    command = (STABRAD, *SEARCH, "--generations", "300", "-o", str(file))

    def nsga2():
        method = json.loads(file.read_text())["methods"][-1]
        file.unlink()
        return method.pop("seconds"), method

    in_app, headless = [], []
    for _ in range(ROUNDS):
        with Terminal(*command) as terminal:
            terminal.until(lambda: b"300/300" in terminal.output)
            terminal.send(b"q")
            assert terminal.exit_code() == 0
        seconds, found = nsga2()
        in_app.append(seconds)
        subprocess.run([*command, "--no-ui", "--quiet"], check=True)
        seconds, expected = nsga2()
        headless.append(seconds)
        assert found == expected
    report("NSGA-II in the app, against headless", median_ratio(in_app, headless), 1.3)


if __name__ == "__main__":
    traffic()
    with tempfile.TemporaryDirectory() as folder:
        first_frame(Path(folder) / "bytecode")
        slowdown(Path(folder) / "result.json")
