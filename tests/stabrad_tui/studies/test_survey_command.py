import json
import re
import subprocess
import sys
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import solver
from solver.instances.generate import random_digraph
from stabrad_tui.report.csv_values import units_cell, units_of
from tests.stabrad_tui.studies.commands import rows_of, started


def exact(number):
    return Fraction(number["exact"])


def test_sioux_falls_agrees_with_single_runs(stabrad, shared):
    file = shared / "data" / "SiouxFalls_net.tntp"
    assert stabrad("survey", file, "--pairs", "all", "--jobs", 2, "--no-ui", "-o", "pairs.csv").ok
    rows, graph = rows_of("pairs.csv"), solver.load(file)
    assert len({(row["source"], row["target"]) for row in rows}) == len(rows) == 552
    for row in rows:
        result = solver.stability_radius(graph, row["source"], row["target"])
        assert Fraction(row["margin_exact"]) == result.margin
        assert Fraction(row["cost"]) == result.route.cost
        assert float(row["radius"]) == pytest.approx(result.radius, rel=1e-15)
        assert float(row["margin"]) == pytest.approx(result.margin, rel=1e-15)
        assert (row["status"], row["tie"]) == ("ok", str(result.margin == 0).lower())


def test_zones_are_the_pairs_of_a_tntp_file(stabrad, shared):
    file = shared / "data" / "Anaheim_net.tntp"
    ending = stabrad("survey", file, "--pairs", "zones", "--format", "json")
    assert json.loads(ending.out)["statuses"]["ok"] == 38 * 37


def test_rows_and_summary_do_not_depend_on_the_jobs(stabrad, grid):
    one = stabrad("survey", grid, "--format", "json", "-o", "one.csv")
    three = stabrad("survey", grid, "--format", "json", "-o", "three.csv", "--jobs", 3)
    assert one.ok
    assert one.out == three.out
    assert Path("one.csv").read_bytes() == Path("three.csv").read_bytes()
    assert stabrad("survey", grid, "--format", "csv").out == Path("one.csv").read_text()


def test_the_summary_is_that_of_the_rows(stabrad, grid):
    summary = json.loads(stabrad("survey", grid, "--format", "json", "-o", "pairs.csv").out)
    rows = rows_of("pairs.csv")
    margins = [Fraction(row["margin_exact"]) for row in rows]
    assert summary["ties"] == margins.count(0) > 0
    assert summary["tie_share"] == margins.count(0) / 380
    assert summary["cap_decides"] == sum(margin > 2 for margin in margins) > 0
    for each in summary["histogram"]:
        assert each["pairs"] == sum(
            exact(each["from"]) <= m < exact(each["below"]) for m in margins
        )
    assert sum(each["pairs"] for each in summary["histogram"]) + summary["ties"] == 380
    ranked = [(r["source"], r["target"]) for r in sorted(rows, key=lambda r: float(r["margin"]))]
    shown = [(pair["source"], pair["target"]) for pair in summary["tied"] + summary["fragile"]]
    assert shown == ranked[: summary["ties"] + 100]
    edges = Counter(int(e) for r in rows for e in f"{r['route_only']} {r['rival_only']}".split())
    counts = [(e["edge"], e["on_route"] + e["on_rival"]) for e in summary["separating_edges"]]
    assert counts == sorted(edges.items(), key=lambda item: (-item[1], item[0]))


def test_every_listed_pair_is_a_row_in_its_place(stabrad):
    Path("net.csv").write_text('from,to,km\n=a,"b, c",0.1\n"b, c",d,0.2\n=a,d,0.3\n')
    Path("list.csv").write_text('=a,d\nd,=a\n=a,@x\nd,d\n=a,"b, c"\n=a,d\n')
    words = ("survey", "net.csv", "--pairs", "list.csv", "-o", "pairs.csv")
    ending = stabrad(*words)
    assert "1 unreachable, 1 with an unknown node, 1 from a node to itself" in ending.out
    assert Path("pairs.csv").read_text().splitlines()[1:] == [
        "'=a,d,ok,0.3,0,0,0,true,2,0 1",
        "d,'=a,unreachable,,,,,,,",
        "'=a,'@x,unknown,,,,,,,",
        "d,d,same,,,,,,,",
        '\'=a,"b, c",ok,0.1,0.1,inf,inf,false,,',
        "'=a,d,ok,0.3,0,0,0,true,2,0 1",
    ]
    assert stabrad(*words, "--resume").out == ending.out


def test_reading_options_and_errors_apply(stabrad):
    Path("net.csv").write_text("u,v,km,time,sd\na,b,1,10,1\nb,c,1,10,0\na,c,1,26,2\n")
    Path("list.csv").write_text("c,a\n")
    words = ("survey", "net.csv", "--pairs", "list.csv", "--format", "csv", "-c", "time")
    assert ",ok,20,2,2,2," in stabrad(*words, "--undirected", "--errors", "sd").out
    assert ",3/23," in stabrad(*words, "--undirected", "--errors", "relative").out


def test_the_table_can_be_plain_ascii(stabrad, grid):
    text = stabrad("survey", grid, "--ascii").out
    assert text.isascii()
    assert "####" in text
    assert "\\u" not in text


def test_margins_of_any_spread_fit_a_short_histogram(stabrad):
    lines = [f"a{n},b{n},0\na{n},b{n},2e{n}\n" for n in range(-30, 30)]
    Path("net.csv").write_text("from,to,cost\n" + "".join(lines))
    Path("list.csv").write_text("".join(f"a{n},b{n}\n" for n in range(-30, 30)))
    table = stabrad("survey", "net.csv", "--pairs", "list.csv").out
    counts = [int(line.split("│")[2]) for line in table.splitlines() if " to <" in line]
    assert sum(counts) == 60
    assert len(counts) <= 16


@pytest.mark.parametrize("scale", [1, 4, 100, 10**25, 60])
def test_a_cost_cell_gives_back_its_units(scale):
    for units in (0, 1, 10, 300, 10**30 + 1):
        assert round(Fraction(cell := units_cell(scale)(units)) * scale) == units
        assert units_of(cell, scale) == units


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-o", "g.csv"], "an input"),
        (["--pairs", "list.csv", "-o", "list.csv"], "an input"),
        (["-o", "summary.json"], "--format json"),
        (["-o", "nowhere/pairs.csv"], "folder does not exist"),
        (["--resume"], "-o"),
        (["--jobs", "0"], "out of range"),
        (["--jobs", "2", "--scheduler", ""], "only one"),
        (["--errors", "sigma"], "no column 'sigma'"),
        (["-c", "cost", "-c", "hops"], "one criterion"),
    ],
)
def test_bad_usage_is_explained_and_changes_nothing(stabrad, grid, words, cause):
    Path("list.csv").write_text("1,2\n")
    before = {file: file.read_bytes() for file in Path().iterdir()}
    ending = stabrad("survey", grid, *words)
    assert (ending.code, ending.out) == (2, "")
    assert cause in ending.err
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_a_few_pairs_of_a_big_graph_agree_with_single_runs(stabrad):
    assert stabrad("survey", "--random", 210, "--pairs", 12, "-o", "pairs.csv").ok
    graph, rows = random_digraph(210), rows_of("pairs.csv")
    assert len(rows) == 12
    for row in rows:
        result = solver.stability_radius(graph, row["source"], row["target"])
        assert row["margin_exact"] == str(result.margin)
        assert set(map(int, row["route_only"].split())) <= set(result.route.edges)


def test_a_lone_node_has_no_pairs(stabrad):
    Path("net.csv").write_text("from,to,cost\na,a,1\n")
    assert "no pair to survey" in stabrad("survey", "net.csv").err


def test_a_reader_that_leaves_ends_the_survey(stabrad):
    assert stabrad("generate", "grid", "--size", "50x50", "-o", "g.csv").ok
    with started("survey", "g.csv", "--format", "csv", "--quiet") as process:
        assert process.stdout.readline().startswith("source,target,")
        process.stdout.close()
        assert (process.wait(120), process.stderr.read()) == (0, "")


def test_small_headless_studies_load_nothing_heavy(grid):
    script = (
        "import sys; from stabrad_tui.cli.commands import run_command_line as run\n"
        "assert run(['survey', 'g.csv']) == run(['experiment', '--nodes', '8']) == 0\n"
        "assert not {'textual', 'numba', 'distributed'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


@pytest.mark.parametrize("least", ["1e-10", "1e-5"])
def test_all_bins_are_written_one_way(stabrad, least):
    Path("net.csv").write_text(f"from,to,cost\na,b,1\na,b,{1 + Decimal(least)}\nc,d,1\nc,d,2\n")
    table = stabrad("survey", "net.csv", "--errors", "relative").out
    bounds = [bound for pair in re.findall(r"(\S+) to <(\S+)", table) for bound in pair]
    assert len(bounds) > 8
    assert {"e" in bound for bound in bounds} == {least == "1e-10"}


def test_people_read_labels_and_programs_get_both(stabrad, labelled):
    words = ("survey", labelled, "-c", "km")
    assert re.search("│ Aalst +│ Ciney", stabrad(*words).out)
    assert "Aalst – Brugge" in stabrad(*words).out
    first = stabrad(*words, "--format", "json", "-o", "pairs.csv").json["fragile"][0]
    row = next(row for row in rows_of("pairs.csv") if row["target"] == first["target"])
    for found in (first, row):
        assert (found["source"], found["source_label"]) == ("0", "Aalst")


@pytest.mark.parametrize("has_labels", [True, False], ids=["now", "first release"])
def test_a_survey_of_a_labelled_network_resumes_in_its_own_columns(stabrad, labelled, has_labels):
    words = ("survey", labelled, "-c", "km", "-o", "pairs.csv", "--resume")
    report = stabrad(*words).out
    lines = Path("pairs.csv").read_text().splitlines()
    lines = [f"{line if has_labels else line.rsplit(',', 2)[0]}\n" for line in lines]
    Path("pairs.csv").write_text("".join(lines[:3]))
    assert stabrad(*words).out == report
    assert Path("pairs.csv").read_text() == "".join(lines)


@pytest.mark.parametrize("command", ["survey", "links"])
def test_the_readers_warnings_are_shown(stabrad, command):
    stops = "".join(f"s{n},s{n + 1},3\n" for n in range(12))
    Path("metro.csv").write_text(f"from,to,minutes\n{stops}s9,s3,4\ns14,s5,2\n")
    ending = stabrad(command, "metro.csv", "--format", "json")
    assert "--undirected" in ending.err
    assert "--undirected" in ending.json["warnings"][0]


@pytest.mark.parametrize("command", ["survey", "links"])
@pytest.mark.parametrize("form", ["table", "json", "csv"])
def test_the_credit_of_a_map_is_carried(stabrad, shared, command, form):
    assert (
        "OpenStreetMap" in stabrad(command, shared / "cases" / "hamlet.osm", "--format", form).out
    )
