import json
import os
import resource
import shutil
import signal
from pathlib import Path

import psutil
import pytest

from tests.stabrad_tui.studies.commands import (
    SLOW,
    SMALL,
    line_count,
    rows_of,
    started,
    wait_until,
    without_times,
)

STORED = Path(__file__).parents[2] / "stored"


@pytest.fixture(scope="module")
def slow_rows():
    with started(*SLOW, "--format", "csv") as process:
        return process.communicate()[0]


def cut(path, size):
    Path(path).write_bytes(Path(path).read_bytes()[:size])


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_survey_resumes_from_wherever_it_was_cut(stabrad, grid):
    words = ("survey", grid, "--format", "json", "-o", "pairs.csv", "--resume")
    ending = stabrad(*words)
    whole = Path("pairs.csv").read_bytes()
    line_end = whole.index(b"\n", 900)
    for size in (0, 9, whole.index(b"\n") + 1, line_end, line_end + 1, len(whole) - 2, len(whole)):
        cut("pairs.csv", size)
        assert stabrad(*words).out == ending.out
        assert Path("pairs.csv").read_bytes() == whole


def test_a_killed_survey_leaves_no_worker_and_resumes(stabrad, slow_rows):
    with started(*SLOW, "--jobs", 2, "-o", "pairs.csv") as process:
        wait_until(lambda: line_count("pairs.csv") > 1)
        workers = psutil.Process(process.pid).children()
        process.kill()
        assert len(workers) == 2
        wait_until(lambda: all(map(is_gone, workers)))
    assert line_count("pairs.csv") < slow_rows.count("\n")
    assert stabrad(*SLOW, "-o", "pairs.csv", "--resume").ok
    assert Path("pairs.csv").read_text() == slow_rows


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_keeps_the_rows_and_sums_them_up(stabrad, slow_rows, jobs):
    with started(*SLOW, "--jobs", jobs, "-o", "pairs.csv") as process:
        wait_until(lambda: line_count("pairs.csv") > 1)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert process.returncode == 130
    assert f"{line_count('pairs.csv') - 1:,} of 39,800 pairs" in out
    assert "--resume" in err
    assert "Traceback" not in err
    assert slow_rows.startswith(Path("pairs.csv").read_text())


def test_a_killed_worker_is_explained(stabrad, slow_rows):
    with started(*SLOW, "--jobs", 2, "-o", "pairs.csv") as process:
        wait_until(lambda: line_count("pairs.csv") > 1)
        psutil.Process(process.pid).children()[0].kill()
        err = process.communicate(timeout=60)[1]
    assert process.returncode == 2
    assert "worker process was killed" in err
    assert "--resume" in err
    assert slow_rows.startswith(Path("pairs.csv").read_text())


def test_two_studies_never_write_one_file(stabrad):
    with started(*SLOW, "-o", "pairs.csv") as process:
        wait_until(lambda: line_count("pairs.csv") > 1)
        process.send_signal(signal.SIGSTOP)
        assert "Another study is writing" in stabrad(*SLOW, "-o", "pairs.csv", "--resume").err


def test_a_survey_that_runs_out_of_room_resumes(stabrad, grid):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    with started("survey", grid, "-o", "pairs.csv", preexec_fn=limit_files) as process:
        err = process.communicate(timeout=60)[1]
    assert process.returncode == 2
    assert f"File too large. pairs.csv keeps {line_count('pairs.csv') - 1} of 380 pairs" in err
    assert stabrad("survey", grid, "-o", "pairs.csv", "--resume").ok
    assert Path("pairs.csv").read_text() == stabrad("survey", grid, "--format", "csv").out


def replace_in(name, old, new):
    Path(name).write_text(Path(name).read_text().replace(old, new, 1))


@pytest.mark.parametrize(
    ("change", "words", "cause"),
    [
        (None, ["--errors", "relative"], "--errors was not given and is now relative"),
        (None, ["--undirected"], "--undirected was not given"),
        (None, ["--pairs", "all"], "--pairs was listed pairs and is now all pairs"),
        (lambda: replace_in("g.csv", "\n1,2,", "\n1,2,1"), [], "the input has changed"),
        (lambda: replace_in("list.csv", "1,5", "1,6"), [], "the input has changed"),
        (lambda: replace_in("pairs.csv", "\n1,3,", "\n1,2,"), [], "line 3 is not"),
        (lambda: replace_in("pairs.csv", ",ok,", ",fine,"), [], "line 2 is not"),
        (lambda: Path("pairs.csv.study").unlink(), [], "missing or damaged"),
        (lambda: Path("pairs.csv.study").write_text("[1]"), [], "missing or damaged"),
        (lambda: replace_in("pairs.csv.study", '"version": 1', '"version": 2'), [], "newer"),
    ],
)
def test_resume_refuses_any_change_and_keeps_the_rows(stabrad, grid, change, words, cause):
    Path("list.csv").write_text("1,2\n1,3\n1,4\n1,5\n")
    command = ("survey", grid, "--pairs", "list.csv", "-o", "pairs.csv")
    assert stabrad(*command).ok
    cut("pairs.csv", -3)
    if change:
        change()
    before = Path("pairs.csv").read_bytes()
    ending = stabrad(*command, "--resume", *words)
    assert ending.code == 2
    assert cause in ending.err
    assert Path("pairs.csv").read_bytes() == before


def test_without_resume_no_finished_row_is_lost(stabrad, grid):
    assert stabrad("survey", grid, "-o", "pairs.csv").ok
    first = Path("pairs.csv").read_bytes()
    for number in (1, 2):
        ending = stabrad("survey", grid, "--pairs", 9, "-o", "pairs.csv")
        assert f"is now pairs.csv.{number}.bak" in ending.err
    assert Path("pairs.csv.1.bak").read_bytes() == first
    assert line_count("pairs.csv") == 10
    cut("pairs.csv", -3)
    assert (
        "8 of the 9 rows of an unfinished survey" in stabrad("survey", grid, "-o", "pairs.csv").err
    )
    assert line_count("pairs.csv") == 9


def test_an_experiment_resumes_and_then_writes_its_report(stabrad):
    assert stabrad(*SMALL, "-o", "report.json").ok
    whole = rows_of("report.json.csv")
    cut("report.json.csv", Path("report.json.csv").stat().st_size * 2 // 3)
    kept = line_count("report.json.csv") - 1
    Path("report.json").unlink()
    assert (
        "--seed was 0 and is now 5"
        in stabrad(*SMALL, "-o", "report.json", "--resume", "--seed", 5).err
    )
    assert stabrad(*SMALL, "-o", "report.json", "--resume", "--jobs", 2).ok
    resumed = rows_of("report.json.csv")
    assert resumed[:kept] == whole[:kept]
    assert without_times(resumed) == without_times(whole)
    assert len(json.loads(Path("report.json").read_text())["runs"]) == len(whole) == 8


@pytest.mark.parametrize(
    ("words", "stored", "total"),
    [
        (("survey", "--sample", "paper", "--pairs", 40, "--seed", 1), "survey-1.csv", 40),
        (("survey", "--sample", "paper", "--pairs", 40, "--seed", 1), "survey-1-rules.csv", 40),
        (SMALL, "experiment-1.csv", 8),
    ],
)
def test_version_1_of_a_stored_study_resumes(stabrad, words, stored, total):
    for name in (stored, f"{stored}.study"):
        shutil.copyfile(STORED / name, name)
    finished = Path(stored).read_text().rpartition("\n")[0]
    assert 1 < finished.count("\n") < total
    assert stabrad(*words, "-o", stored, "--resume").ok
    assert Path(stored).read_text().startswith(finished)
    assert len(rows_of(stored)) == total


@pytest.mark.parametrize("command", ["survey", "links"])
def test_a_record_names_its_rules_and_one_that_names_none_means_basic(stabrad, grid, command):
    words, path = (command, grid, "-o", "out.csv"), Path("out.csv.study")
    assert stabrad(*words).ok
    record = json.loads(path.read_text())
    assert record["settings"]["--rules"] == "full"
    assert stabrad(*words, "--resume", "--rules", "full").ok
    assert stabrad(*words, "--resume").err == ""
    del record["settings"]["--rules"]
    path.write_text(json.dumps(record))
    assert "--rules was basic and is now full" in stabrad(*words, "--resume", "--rules", "full").err
    for _ in range(2):
        ending = stabrad(*words, "--resume")
        assert (ending.code, "was begun with --rules basic" in ending.err) == (0, True)


def test_naming_the_default_errors_changes_no_record(stabrad, grid):
    assert stabrad("survey", grid, "-o", "out.csv").ok
    assert stabrad("survey", grid, "-o", "out.csv", "--resume", "--errors", "absolute").ok
