"""What only a whole process shows: its imports, signals, pipes and shell completion."""

import json
import os
import signal
import subprocess
import sys

import pytest

COMMAND = [sys.executable, "-m", "stabrad_tui"]


def test_a_small_headless_run_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--no-ui"],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert {"solver", "numpy"} <= imported
    assert not imported & {"textual", "numba", "networkx", "pyarrow", "ortools", "dask"}


def test_the_app_can_draw_before_numpy_is_loaded():
    program = (
        "import sys, stabrad_tui.cli.run, stabrad_tui.app.run_screen; print('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_a_network_may_come_on_standard_input():
    arguments = ["-", "-s", "a", "-t", "c", "--format", "json"]
    printed = subprocess.check_output([*COMMAND, *arguments], input=b"a b 1\nb c 1\na c 8\n")
    assert json.loads(printed)["margin"]["exact"] == "2"


@pytest.mark.skipif(os.name != "posix", reason="closes a pipe")
@pytest.mark.parametrize("arguments", [["--no-ui"], ["--help"], ["route", "--help"]])
def test_a_reader_that_has_left_is_no_fault(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *arguments], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_an_interrupted_run_prints_what_it_has_and_keeps_the_old_file(tmp_path):
    old = tmp_path / "result.json"
    old.write_text("kept")
    with subprocess.Popen(
        [*COMMAND, "--sample", "grid", "--generations", "1000000", "-o", old],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background hands down a SIGINT that is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        try:
            # Long work shows the exact answer and then its progress.
            next(line for line in running.stderr if "nsga2: generation" in line)
            running.send_signal(signal.SIGINT)
            result = json.loads(running.communicate(timeout=60)[0])
        finally:
            running.kill()

    assert running.returncode == 130
    assert (result["exact"], result["stopped"]) == (True, True)
    assert old.read_text() == "kept"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("stabrad --sam", "--sample"),
        ("stabrad --sample ti", "tie"),
        ("stabrad ver", "verify"),
        ("stabrad roads.csv -m par", "parametric"),
        ("stabrad info --enc", "--encoding"),
    ],
)
def test_the_shell_completes_commands_flags_and_values(typed, offered):
    asked = {"COMP_WORDS": typed, "COMP_CWORD": str(typed.count(" "))}
    environment = os.environ | asked | {"_STABRAD_COMPLETE": "complete_bash"}
    assert subprocess.check_output(COMMAND, env=environment, text=True).split() == [offered]
