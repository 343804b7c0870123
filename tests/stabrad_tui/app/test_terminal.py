"""The installed command in a real pseudo-terminal."""

import base64
import json
import os
import re
import signal
import sys

import pytest

pytest.importorskip("termios")

from tests.stabrad_tui.app.terminal import STABRAD, Terminal

ENDLESS = ("--generations", "1000000")
COLOUR = re.compile(rb"\x1b\[(?:\d+;)*(?:3[0-8]|4[0-8]|9[0-7]|10[0-7])(?:;\d+)*m")


def with_solver(body):
    """The command, with ``job.solve`` replaced by this code."""
    return (
        sys.executable,
        "-c",
        "from stabrad_tui import cli\nfrom stabrad_tui.runtime import job\n"
        f"def solve(*_):\n {body}\njob.solve = solve\ncli.main()",
    )


@pytest.mark.parametrize("key", [b"q", b"\x03"])
def test_quitting_in_mid_run_leaves_the_answer_in_the_scrollback(key):
    with Terminal(STABRAD, *ENDLESS) as terminal:
        terminal.wait_for("/1,000,000")
        terminal.send(key)
        assert terminal.exit_code() == 0
        assert terminal.restored
        assert "14/5" in terminal.scrollback


def test_quitting_does_not_wait_for_work_that_never_ends():
    with Terminal(*with_solver("while True: pass")) as terminal:
        terminal.wait_for("Finding the route")
        terminal.send(b"q")
        assert terminal.exit_code() == 0
        assert terminal.restored


@pytest.mark.parametrize("controlling", [True, False])
def test_a_dropped_connection_ends_the_process(controlling):
    with Terminal(STABRAD, *ENDLESS, controlling=controlling) as terminal:
        terminal.wait_for("/1,000,000")
        terminal.hang_up()
        assert terminal.exit_code() == 130


def test_a_signal_restores_the_terminal():
    with Terminal(STABRAD) as terminal:
        terminal.wait_for("14/5")
        os.kill(terminal.process.pid, signal.SIGTERM)
        assert terminal.exit_code() == 130
        assert terminal.restored


def test_ctrl_z_gives_the_terminal_back_until_the_process_goes_on():
    with Terminal(STABRAD) as terminal:
        terminal.wait_for("20/20")
        # An idle app has no other reason to draw when it goes on.
        terminal.until(lambda: not terminal.read(0.5))
        terminal.send(b"\x1a")
        pid = terminal.process.pid
        terminal.until(lambda: os.waitpid(pid, os.WUNTRACED | os.WNOHANG)[0] == pid)
        terminal.until(lambda: terminal.restored)
        os.kill(pid, signal.SIGCONT)
        terminal.until(lambda: not terminal.restored and "14/5" in terminal.scrollback)
        terminal.send(b"?")
        terminal.wait_for("How wrong may my costs be")
        terminal.send(b"q")
        assert terminal.exit_code() == 0
        assert terminal.restored


BROKEN_PANE = (
    "from stabrad_tui import cli; from stabrad_tui.app.results import answer;"
    "answer.write_headline = lambda *_, **__: 1 / 0; cli.main()"
)


@pytest.mark.parametrize("command", [with_solver("1 / 0"), (sys.executable, "-c", BROKEN_PANE)])
def test_a_crash_restores_the_terminal_and_exits_with_70(command):
    with Terminal(*command) as terminal:
        assert terminal.exit_code() == 70
        assert terminal.restored
        assert "ZeroDivisionError" in terminal.scrollback
        assert "Traceback" not in terminal.scrollback


def test_a_plain_locale_gets_ascii_and_survives_stray_bytes():
    with Terminal(STABRAD, env={"LC_ALL": "C"}) as terminal:
        terminal.wait_for("1 -> 9 -> 10")
        terminal.send(b"\xff\xc3\x1b[999;999;999z?")
        terminal.wait_for("How wrong may my costs be")
        terminal.send(b"q")
        assert terminal.exit_code() == 0
        assert terminal.output.isascii()


def test_no_color_sends_none_and_a_burst_of_keys_is_taken_in_order():
    with Terminal(STABRAD, "--seed", "1", env={"NO_COLOR": "1"}) as terminal:
        terminal.wait_for("14/5")
        assert "┏━ 1 Parameters" in terminal.text
        terminal.send(b"ogrid\rc")
        command = base64.b64encode(b"stabrad --sample grid --seed 1 --no-ui")
        terminal.until(lambda: b"\x1b]52;c;" + command in terminal.output)
        assert not COLOUR.search(terminal.output)


@pytest.mark.parametrize(
    ("arguments", "headline"),
    [
        (["route", "--sample", "grid"], "Keep this route"),
        (["--sample", "town", "-s", "Central Station"], "Keep this route"),
        (["--sample", "town", "-m", "exact"], "Margin"),
        (["--sample", "town", "--errors", "absolute"], "Margin"),
        (["--sample", "town", "--certificate", "proof.json"], "Margin"),
    ],
)
def test_a_map_opens_on_its_verdict_unless_an_option_asks_for_the_margin(arguments, headline):
    with Terminal(STABRAD, *arguments) as terminal:
        terminal.wait_for(f"✓ {headline}")
        terminal.send(b"q")
        assert terminal.exit_code() == 0
        assert headline in terminal.scrollback


def test_a_dumb_terminal_runs_headless():
    with Terminal(STABRAD, env={"TERM": "dumb"}) as terminal:
        assert terminal.exit_code() == 0
        assert b"14/5" in terminal.output
        assert b"\x1b" not in terminal.output


def test_events_are_batched_on_screen_but_all_written(tmp_path):
    with Terminal(STABRAD, "--generations", "1000", "--events", "events.jsonl") as terminal:
        terminal.wait_for("1,000/1,000")
        terminal.send(b"q")
        assert terminal.exit_code() == 0
    written = list(map(json.loads, (tmp_path / "events.jsonl").read_text().splitlines()))
    assert sum("generation" in event for event in written) == 1001
    assert terminal.output.count(b"/1,000") < 250


def test_bad_input_is_shown_and_gives_its_exit_code_on_quitting():
    with Terminal(STABRAD, "nowhere.csv") as terminal:
        terminal.wait_for("Failed")
        terminal.send(b"q")
        assert terminal.exit_code() == 2
        assert "nowhere.csv" in terminal.scrollback
