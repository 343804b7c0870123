"""What a headless run prints."""

import csv
import io
import json
from pathlib import Path

import pytest

from solver.instances.samples import samples


def number(exact, value):
    return {"exact": exact, "value": value}


def test_the_table_opens_with_the_answer_in_a_sentence(stabrad):
    done = stabrad("--no-ui")

    assert (done.code, done.err) == (0, "")
    assert done.out.startswith(
        "Margin 2.8 (14/5): the route is safe up to that error.\n\n"
        "The shortest route is 1 → 9 → 10, at cost 41. Every cost may be off by up to 2.8; "
        "past that, 1 → 7 → 6 → 10 can take over.\n"
    )
    assert done.out.count("14/5") == 1
    assert "The paper's radius is 1: it stops at the cap" in done.out
    assert "paper (matrix) · 10 nodes, 28 edges · directed · cost: cost" in done.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--sample", "tie"], "It is a tie: home → park → work costs exactly the same"),
        (["-m", "nsga2"], "Estimate: "),
        (["--errors", "relative"], "off by up to ≈14.58%;"),
        (["--sample", "tour", "-m", "exact"], "a tour that swaps"),
        (["--sample", "tour", "-m", "exact", "--slack", "5%"], "The tour "),
        (["--sample", "tour", "-m", "nsga2"], "It is not proved optimal"),
        (["--sample", "map", "-c", "time", "-c", "toll"], "The most stable of the"),
    ],
)
def test_the_sentence_says_what_decides(stabrad, arguments, words):
    if "tour" in arguments and "exact" in arguments:
        pytest.importorskip("ortools")
    assert words in stabrad(*arguments).out.splitlines()[2]


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        (["--sample", "tie"], "Margin 0: a tie."),
        (["--require", "3"], "Margin 2.8 (14/5): below the required 3."),
        (["-m", "parametric", "--require", "2"], "Margin ≥ 1: not proved to reach the required 2."),
        (
            ["--sample", "tour", "-m", "exact"],
            "Margin ≈1.833 (11/6): the tour is safe up to that error.",
        ),
    ],
)
def test_the_first_line_is_one_figure_and_a_verdict(stabrad, arguments, line):
    if "tour" in arguments and "exact" in arguments:
        pytest.importorskip("ortools")
    assert stabrad(*arguments).out.splitlines()[0] == line


def test_the_radius_is_explained_only_where_it_is_not_the_margin(stabrad):
    assert "radius" not in stabrad("--errors", "relative", "-m", "exact").out.lower()
    assert "Use -m exact to look past that" in stabrad("-m", "parametric").out


def test_a_run_on_ones_own_network_points_to_the_route_command(stabrad):
    stabrad("generate", "grid", "--size", "12x12", "-o", "city.csv")
    trip = ("city.csv", "-s", 1, "-t", 144)

    assert stabrad(*trip, "-m", "exact").out.count("stabrad route") == 1
    assert "stabrad route" not in stabrad("route", *trip).out
    assert "stabrad route" not in stabrad("--sample", "paper", "-m", "exact").out


def test_json_follows_the_contract(stabrad):
    result = stabrad("--format", "json", "--seed", 1, "--at", 3, "--tolerances").json

    assert result["version"] == 1
    instance = {"name": "paper", "nodes": 10, "edges": 28, "directed": True}
    assert result["instance"].items() >= instance.items()
    question = {"kind": "path", "source": "1", "target": "10", "costs": ["cost"]}
    assert result["question"].items() >= (question | {"errors": "absolute"}).items()
    route = {"nodes": ["1", "9", "10"], "edges": [3, 26], "cost": [number("41", 41.0)]}
    assert result["route"] == route
    assert (result["radius"], result["margin"]) == (number("1", 1.0), number("14/5", 2.8))
    assert (result["exact"], result["warnings"]) == (True, [])
    exact, estimate = result["methods"]
    assert exact.keys() >= {"name", "radius", "margin", "searches", "seconds"}
    assert estimate.keys() >= {"best_ratio", "error", "normalized_error", "params", "front"}
    assert estimate["front"][0].keys() >= {"f1", "f2", "nodes"}
    assert result["worst_case"]["loss"] == number("1", 1.0)
    assert result["tolerances"][3].items() >= {"edge": 3, "limit": number("14", 14.0)}.items()
    assert len(result["tolerances"]) == 28


def test_infinity_is_json_without_a_value(stabrad):
    Path("one.csv").write_text("from,to,cost\na,b,2\n")
    result = stabrad("one.csv", "-s", "a", "-t", "b", "--format", "json").json
    assert (result["margin"], result["rival"]) == (number("inf", None), None)


def test_csv_has_a_row_for_each_method(stabrad):
    rows = list(csv.DictReader(io.StringIO(stabrad("--format", "csv").out)))

    assert [(row["method"], row["exact"]) for row in rows] == [
        ("exact", "true"),
        ("nsga2", "false"),
    ]
    assert (rows[0]["margin"], rows[0]["margin_exact"]) == ("2.8", "14/5")


def test_events_are_json_lines(stabrad):
    stabrad("--events", "events.jsonl", "--generations", 3)
    lines = list(map(json.loads, Path("events.jsonl").read_text().splitlines()))

    assert lines[0]["event"] == "route_found"
    generations = [line["generation"] for line in lines if line["event"] == "generation_finished"]
    assert generations == [0, 1, 2, 3]
    assert lines[-1]["result"]["margin"]["exact"] == "14/5"


@pytest.mark.parametrize("name", samples())
def test_every_sample_has_an_exact_answer(stabrad, name):
    if name == "tour":
        pytest.importorskip("ortools")
    result = stabrad("--sample", name, "--generations", 1, "--format", "json").json
    assert (result["instance"]["name"], result["exact"]) == (name, True)


def test_a_random_instance_is_set_by_its_seed(stabrad):
    def route(seed):
        flags = ("--density", 0.2, "--cost-range", "5:200", "-m", "exact", "--format", "json")
        return stabrad("--random", 40, "--instance-seed", seed, *flags).json["route"]

    assert route(1) == route(1) != route(2)


@pytest.fixture
def odd_names(stabrad):
    Path("odd.csv").write_text(
        'from,to,cost\n=1+1,"[/x]\x1b[2J",1\n"[/x]\x1b[2J",@Åbo,1\n=1+1,@Åbo,5\n', encoding="utf-8"
    )
    return lambda *flags: stabrad("odd.csv", "-s", "=1+1", "-t", "@Åbo", *flags)


@pytest.mark.parametrize("form", ["table", "json", "csv"])
@pytest.mark.parametrize("flags", [(), ("--tolerances",)])
def test_control_characters_never_reach_the_terminal(odd_names, form, flags):
    done = odd_names("--format", form, *flags)
    assert "[/x]" in done.out
    assert "\x1b" not in done.out + done.err


@pytest.mark.parametrize("flags", [(), ("--tolerances",), ("-c", "cost", "-c", "hops")])
def test_no_name_becomes_a_formula(odd_names, flags):
    cells = [
        c for row in csv.reader(io.StringIO(odd_names("--format", "csv", *flags).out)) for c in row
    ]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_ascii_output_is_ascii(odd_names):
    done = odd_names("--ascii", "--tolerances", "--errors", "relative", "-m", "parametric")
    assert "-> @Abo" in done.out
    assert done.out.isascii()


def test_the_help_groups_the_options_and_gives_examples(stabrad):
    overview = stabrad("--help").out
    assert overview.index("survey") < overview.index("--source")
    assert len(overview.splitlines()) <= 48
    text = stabrad("run", "--help").out
    assert all(
        word in text for word in ("Instance", "Reading", "Question", "Method", "Output", "Examples")
    )
