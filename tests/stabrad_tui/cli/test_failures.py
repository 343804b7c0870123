"""Bad input, failed checks, and the files that a failure must leave alone."""

from pathlib import Path

import pytest

ROADS = "from,to,time\nTurku,Salo,2\nSalo,Espoo,3\nTurku,Espoo,8\n"
PAIR = ("-s", "Turku", "-t", "Espoo")


@pytest.fixture(autouse=True)
def _roads(stabrad):
    Path("roads.csv").write_text(ROADS)


@pytest.mark.parametrize(
    ("text", "arguments", "code", "words"),
    [
        (ROADS.replace(",3", ",-3"), PAIR, 2, ["roads.csv", "line 3", "-3"]),
        (ROADS.replace(",3", ",NaN"), PAIR, 2, ["roads.csv", "line 3", "NaN"]),
        ("", PAIR, 2, ["roads.csv", "empty"]),
        (ROADS, ("-s", "Turko", "-t", "Espoo"), 2, ["roads.csv", "'Turko'", "'Turku'"]),
        (ROADS, (*PAIR, "-c", "tim"), 2, ["roads.csv", "'tim'", "'time'"]),
        (ROADS, ("-s", "Salo", "-t", "Salo"), 2, ["both 'Salo'"]),
        (ROADS, (), 2, ["--source", "'Turku', 'Salo'"]),
        (ROADS, ("-s", "Espoo", "-t", "Turku"), 3, ["no route", "--undirected"]),
        (ROADS, (*PAIR, "--population", 0), 2, ["--population 0"]),
        (ROADS, (*PAIR, "--generations", -1), 2, ["--generations -1"]),
        (ROADS, (*PAIR, "--crossover", "1,2"), 2, ["--crossover", "0.5,0.3,0.2"]),
        (ROADS, (*PAIR, "--require", "much"), 2, ["--require much", "5%"]),
        (ROADS, (*PAIR, "--format", "xml"), 2, ["--format xml", "'json'"]),
        (ROADS, (*PAIR, "--sample", "paper"), 2, ["only one of"]),
        (ROADS, (*PAIR, "--density", 0.1), 2, ["only to --random"]),
        (ROADS, ("--route", "Turku,Espoo"), 1, ["not shortest", "gap of 3", "Turku,Salo,Espoo"]),
        (ROADS, ("--route", "Espoo,Salo"), 2, ["no edge from 'Espoo' to 'Salo'"]),
        (ROADS, (*PAIR, "--time-limit", 1e-9, "-m", "exhaustive"), 4, ["stopped before"]),
    ],
)
def test_a_failure_has_its_code_and_one_message_and_spoils_no_file(
    stabrad, text, arguments, code, words
):
    Path("roads.csv").write_text(text)
    for name in ("old.json", "old.jsonl"):
        Path(name).write_text("kept")
    done = stabrad("roads.csv", *arguments, "-o", "old.json")

    assert done.code == code
    assert len(done.err.splitlines()) == 1
    assert [word for word in words if word not in done.err] == []
    assert Path("old.json").read_text() == "kept"
    assert sorted(path.name for path in Path().iterdir()) == ["old.json", "old.jsonl", "roads.csv"]


def test_a_failed_run_keeps_an_old_event_log(stabrad):
    Path("old.jsonl").write_text("kept")
    assert stabrad("roads.csv", "--route", "Turku,Espoo", "--events", "old.jsonl").code == 1
    assert Path("old.jsonl").read_text() == "kept"


@pytest.mark.parametrize("flag", ["-o", "--events", "--certificate"])
@pytest.mark.parametrize("name", ["roads.csv", "./roads.csv", "link.csv", "route.txt"])
def test_no_output_overwrites_an_input(stabrad, flag, name):
    Path("link.csv").symlink_to("roads.csv")
    Path("route.txt").write_text("Turku\nSalo\nEspoo\n")
    done = stabrad("roads.csv", "--route", "route.txt", flag, name)

    assert (done.code, "an input of this run" in done.err) == (2, True)
    assert Path("roads.csv").read_text() == ROADS


def test_an_output_that_cannot_be_written_is_refused_before_the_run(stabrad):
    done = stabrad("missing.csv", "-o", "nowhere/result.json")
    assert (done.code, "its folder does not exist" in done.err) == (2, True)


def test_a_result_replaces_an_old_one_in_the_format_of_its_extension(stabrad):
    Path("result.json").write_text("old")
    done = stabrad("roads.csv", *PAIR, "-o", "result.json")
    assert (done.code, done.out) == (0, "")
    assert '"margin": {"exact": "1", "value": 1.0}' in Path("result.json").read_text()


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (("--require", "1"), 0, ""),
        (("--require", "101/100"), 1, "The margin, 1, is below the required"),
        (("--require", "23%", "--errors", "relative"), 0, ""),
        (("--require", "0.5", "-m", "nsga2"), 1, "Nothing proves"),
        (("--require", "2", "-m", "nsga2"), 1, "The margin, at most 1, is below"),
    ],
)
def test_require_is_a_gate_that_no_estimate_passes(stabrad, arguments, code, words):
    done = stabrad("roads.csv", *PAIR, *arguments)

    assert done.code == code
    assert "Turku → Salo → Espoo" in done.out
    assert words in done.err
    assert bool(done.err) == bool(code)


@pytest.mark.parametrize(
    "fault", [ZeroDivisionError(), EOFError(), BrokenPipeError(32, "pipe"), SystemExit(1)]
)
def test_a_fault_in_the_program_exits_with_70_and_no_traceback(stabrad, monkeypatch, fault):
    def fail(*_):
        raise fault

    monkeypatch.setattr("stabrad_tui.runtime.job.solve", fail)
    done = stabrad("--no-ui")
    assert (done.code, "Traceback" in done.err, "STABRAD_DEBUG" in done.err) == (70, False, True)
