"""Tours from the command line: exit codes, and what a refusal says."""

import json

import pytest

from solver.instances.samples import find_sample
from stabrad_tui.cli.commands import run_command_line

INSTALL = 'pip install ".[tours]"'


@pytest.fixture
def stabrad(capsys):
    """Runs on the sample, and gives the exit code, the JSON if there is any, and the messages."""

    def run(*arguments, file=None):
        file = file or find_sample("tour").path
        code = run_command_line([str(file), "--no-ui", "--format", "json", *map(str, arguments)])
        printed = capsys.readouterr()
        return code, json.loads(printed.out or "null"), " ".join(printed.err.split())

    return run


def tour_file(tmp_path, nodes):
    path = tmp_path / "mine.tour"
    path.write_text("TYPE: TOUR\nTOUR_SECTION\n" + "\n".join(map(str, nodes)) + "\n-1\nEOF\n")
    return path


@pytest.mark.usefixtures("or_tools")
def test_a_tour_file_may_start_anywhere_and_run_either_way(stabrad, tmp_path):
    _, found, _ = stabrad("-m", "exact")
    nodes = found["route"]["nodes"][:0:-1]
    code, given, _ = stabrad("-m", "exact", "--route", tour_file(tmp_path, nodes[5:] + nodes[:5]))
    assert (code, given["question"]["kind"]) == (0, "tour")
    assert (given["route"], given["margin"]) == (found["route"], found["margin"])


@pytest.mark.usefixtures("or_tools")
def test_a_tour_that_is_not_optimal_exits_with_1(stabrad, tmp_path):
    code, _, messages = stabrad("--route", tour_file(tmp_path, range(1, 25)))
    assert code == 1
    assert "not optimal" in messages
    assert "1565" in messages


@pytest.mark.usefixtures("or_tools")
@pytest.mark.parametrize(
    ("method", "level", "code"), [("exact", "11/6", 0), ("exact", 2, 1), ("nsga2", 1, 1)]
)
def test_only_a_proved_margin_meets_a_requirement(stabrad, method, level, code):
    assert stabrad("-m", method, "--require", level)[0] == code


def test_a_graph_without_a_tour_exits_with_3(stabrad):
    code, _, messages = stabrad("--tour", file=find_sample("grid").path)
    assert code == 3
    assert "has no tour" in messages


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["--tolerances"], "each would be a proof"),
        (["--crossover", "1,0,0"], "crossovers for paths"),
        (["--tour", "-s", "1"], "visits every node"),
        (["-c", "cost", "-c", "hops"], "one criterion"),
        (["-m", "exhaustive"], "too large"),
        (["--route", "1,2,3"], "3 of the 24 nodes"),
        (["--route", "1,2,2,3"], "'2' 2 times"),
    ],
)
def test_what_does_not_apply_is_refused_with_its_reason(stabrad, arguments, reason):
    code, _, messages = stabrad(*arguments)
    assert code == 2
    assert reason in messages


@pytest.mark.usefixtures("no_or_tools")
def test_without_or_tools_a_default_run_estimates_and_says_how_to_install(stabrad):
    code, answer, messages = stabrad()
    assert (code, answer["exact"]) == (0, False)
    assert [method["name"] for method in answer["methods"]] == ["nsga2"]
    assert answer["route"]["cost"][0]["exact"] == "1565"
    assert INSTALL in messages


@pytest.mark.usefixtures("no_or_tools")
@pytest.mark.parametrize("arguments", [["-m", "exact"], ["-m", "parametric"], ["--at", "2"]])
def test_without_or_tools_an_exact_search_is_refused(stabrad, arguments):
    code, _, messages = stabrad(*arguments)
    assert code == 2
    assert INSTALL in messages
