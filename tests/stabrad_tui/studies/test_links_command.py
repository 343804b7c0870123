import doctest
import json
import os
import re
import shlex
import shutil
import signal
import time
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest

import solver
from solver.core.control import Control
from solver.studies.demand import choose_demand
from solver.studies.links.every_link import EveryLink
from solver.studies.links.figures import LinkSteps, Step
from solver.studies.pairs import choose_pairs
from stabrad_tui.options.settings import Settings
from stabrad_tui.studies.destination import extensions, save_study
from stabrad_tui.studies.links import LinksStudy
from stabrad_tui.studies.running import drive_here
from stabrad_tui.studies.survey import Survey
from tests.solver.formats.maps.drawing import node, osm, relation, way
from tests.stabrad_tui.studies.commands import rows_of, started, wait_until

STORED = Path(__file__).parents[2] / "stored"
PAGE = Path(__file__).parents[3] / "docs" / "links.md"


def stop_after(monkeypatch, sources):
    """As Ctrl+C does, once so many are done."""
    take = LinksStudy.take

    def take_and_stop(study, part):
        take(study, part)
        if study.done == sources:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(LinksStudy, "take", take_and_stop)


def on_a_slow_machine(monkeypatch, seconds_a_pair):
    """The clocks stand still, but for so long with each pair."""
    pairs, search = [], EveryLink._search

    def counting(work, batch, control):
        pairs.extend(target for outflow in batch for target in outflow.targets)
        return search(work, batch, control)

    def now():
        return seconds_a_pair * len(pairs)

    monkeypatch.setattr(EveryLink, "_search", counting)
    clock = SimpleNamespace(monotonic=now, perf_counter=now)
    for module in ("study", "links.study"):
        monkeypatch.setattr(f"stabrad_tui.studies.{module}.time", clock)


@pytest.mark.parametrize(("seconds", "whole", "sample"), [(2, "12 min", 30), (30, "3 h", 2)])
def test_a_long_run_estimates_its_time_and_names_a_sample(
    stabrad, grid, monkeypatch, seconds, whole, sample
):
    on_a_slow_machine(monkeypatch, seconds)
    # It is said after the first source, so 19 sources with 19 targets each are left.
    stop_after(monkeypatch, 2)
    said = " ".join(stabrad("links", grid).err.split())
    assert said.count("Estimate") == 1
    assert f"all pairs will take about {whole} more" in said
    assert f"--pairs {sample}, would take about a minute" in said


@pytest.mark.parametrize(("seconds", "words"), [(0.5, ()), (30, ("--pairs", 300))])
def test_a_short_run_or_a_sample_has_no_estimate(stabrad, grid, monkeypatch, seconds, words):
    on_a_slow_machine(monkeypatch, seconds)
    ending = stabrad("links", grid, *words)
    assert ending.ok
    assert "Estimate" not in ending.err


def test_the_formats_agree_and_name_nodes_by_label_and_id(stabrad, labelled):
    words = ("links", labelled, "-c", "km")
    ending = stabrad(*words, "-o", "links.csv")
    assert "Closing Aalst – Brugge (edge 0) costs most: it adds 28 km to" in ending.out
    assert Path("links.csv").read_text().splitlines()[:2] == [
        "edge,source,target,cost,demand,tied,cut_off,extra_cost,rise,version,"
        "source_label,target_label",
        "0,0,1,2,4,0,0,28,4,1,Aalst,Brugge",
    ]
    links = stabrad(*words, "--format", "json").json["links"]
    for link, row in zip(links, rows_of("links.csv"), strict=True):
        exact = {k: v["exact"] if isinstance(v, dict) else str(v) for k, v in link.items()}
        assert exact | {"version": "1"} == row
    features = stabrad(*words, "--format", "geojson").json["features"]
    assert [each["properties"]["extra_cost"] for each in features] == [28, 24, 0]


def test_one_link_has_its_steps_and_where_the_pairs_go(stabrad, labelled):
    words = ("links", labelled, "-c", "km", "--link", "Brugge,Aalst")
    text = stabrad(*words, "--ascii").out
    assert text.isascii()
    assert "\\u" not in text
    assert "Any cost below 6 km moves nothing: in whole numbers, from 1 to 5 km." in text
    assert "Aalst -> Ciney -> Brugge" in text
    link = stabrad(*words, "--format", "json").json["link"]
    assert [step["cost"]["value"] for step in link["steps"]] == [6, 12]
    assert link["steps"][0]["largest"][0]["detour"]["labels"] == ["Aalst", "Ciney"]
    assert stabrad(*words, "--format", "csv").out.splitlines()[1] == "6,2,2,0,2,1"
    roles = {
        each["properties"]["role"]
        for each in stabrad(*words, "--format", "geojson").json["features"]
    }
    assert roles == {"link", "detour"}
    assert "Any cost below" in stabrad(*words, "--format", "svg").out


@pytest.mark.parametrize(
    ("costs", "said"),
    [
        ((7, 2, 3), "Any metric from 6 up moves nothing"),
        ((4, 2, 3), "Any metric from 1 to 4 moves nothing"),
        ((1, 1, 1), "Any other whole metric than 1 moves traffic"),
        ((5, 2, 3), "any change of its cost moves traffic"),
        ((0, 2, 3), "Any metric from 0 to 4 moves nothing that needs it"),
        ((4, 2, 2.5), "Any cost below 4.5 moves nothing: in whole numbers, from 1 to 4."),
        ((5, 2, 2.5), "Any cost above 4.5 moves nothing"),
    ],
)
def test_the_safe_range_leaves_out_the_costs_that_tie(stabrad, costs, said):
    Path("net.csv").write_text("from,to,cost\na,c,{}\na,b,{}\nb,c,{}\n".format(*costs))
    assert said in stabrad("links", "net.csv", "--link", 0).out


def test_a_link_that_no_pair_can_use_has_no_steps(stabrad):
    Path("net.csv").write_text("from,to,cost\na,a,1\na,b,1\n")
    assert "Closing it costs nothing" in stabrad("links", "net.csv", "--link", "a,a").out
    assert stabrad("links", "net.csv", "--link", 0, "--format", "csv").out.startswith("cost,demand")


@pytest.mark.parametrize("form", ["table", "json", "csv", "svg"])
def test_a_stopped_study_shows_no_partial_sums(stabrad, labelled, monkeypatch, form):
    stop_after(monkeypatch, 2)
    ending = stabrad("links", labelled, "-c", "km", "--format", form)
    assert (ending.code, "2 of 3 sources" in ending.err) == (130, True)
    if form == "json":
        assert [ending.json[name] for name in ("complete", "links", "demand")] == [
            False,
            None,
            None,
        ]
    else:
        assert ending.out.startswith("Unfinished") if form == "table" else not ending.out


@pytest.mark.parametrize("link", [(), ("--link", 8)])
def test_a_stopped_study_resumes_to_the_same_figures(stabrad, grid, monkeypatch, link):
    words = ("links", grid, *link, "-o", "links.json")
    with monkeypatch.context() as patch:
        stop_after(patch, 7)
        assert "links.json.study keeps 7 of 20 sources" in stabrad(*words).err
    assert not Path("links.json").exists()
    assert "Add --resume" in stabrad(*words).err
    assert "--pairs was all pairs" in stabrad(*words, "--resume", "--pairs", 9).err
    for _ in range(2):
        assert stabrad(*words, "--resume", "--jobs", 2).ok
        assert Path("links.json").read_text() == stabrad(*words[:-2], "--format", "json").out


def test_ctrl_c_reaches_the_workers_and_keeps_the_sums(stabrad):
    assert stabrad("generate", "grid", "--size", "50x50", "-o", "g.csv").ok
    with started("links", "g.csv", "--jobs", 2, "-o", "links.csv") as process:
        record = Path("links.csv.study")
        wait_until(record.exists)
        time.sleep(0.3)
        os.killpg(process.pid, signal.SIGINT)
        err = process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert f"keeps {json.loads(record.read_text())['done']:,} of 2,500 sources" in err


@pytest.mark.parametrize(
    ("name", "link"), [("links-1.csv", ()), ("links-steps-1.csv", ("--link", 3))]
)
def test_version_1_of_the_stored_sums_resumes(stabrad, name, link):
    shutil.copyfile(STORED / f"{name}.study", f"{name}.study")
    assert json.loads(Path(f"{name}.study").read_text())["done"] == 4
    words = ("links", "--sample", "paper", *link)
    assert stabrad(*words, "-o", name, "--resume").ok
    assert Path(name).read_text() == stabrad(*words, "--format", "csv").out


@pytest.mark.parametrize(
    ("old", "new"), [('"done": 4', '"done": 99'), ("[[", "[[1], ["), ("sums", "x")]
)
def test_damaged_sums_are_refused(stabrad, old, new):
    Path("links.csv.study").write_text((STORED / "links-1.csv.study").read_text().replace(old, new))
    assert "is damaged" in stabrad("links", "--sample", "paper", "-o", "links.csv", "--resume").err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--demand", "trips.csv", "-o", "trips.csv"], "an input"),
        (["--demand", "trips.csv", "--pairs", "5"], "Leave out --pairs"),
        (["--demand", "none.csv"], "no file 'none.csv'"),
        (["--demand", "g.csv", "--demand-columns", "1,2,9"], "--demand-columns takes"),
        (["-o", "map.svg"], "no coordinates"),
        (["--link", "999", "-o", "links.csv"], "--link takes 0 to"),
        (["--resume"], "-o"),
    ],
)
def test_bad_usage_is_explained_and_changes_nothing(stabrad, grid, words, cause):
    Path("trips.csv").write_text("from,to,trips\n1,2,3\n")
    before = {file: file.read_bytes() for file in Path().iterdir()}
    ending = stabrad("links", grid, *words)
    assert (ending.code, ending.out, cause in ending.err) == (2, "", True), ending.err
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_a_screen_saves_what_the_commands_print(stabrad, labelled):
    settings, graph = Settings(file=str(labelled), cost=("km",)), solver.load(labelled, cost="km")
    links = LinksStudy(settings, graph, choose_demand(graph))
    with pytest.raises(solver.InputError, match="partial"):
        save_study(links, "early.csv")
    survey = Survey(settings, graph, choose_pairs(graph, "all"))
    for study in (links, survey):
        drive_here(study)(Control(), lambda: None)
        for extension in extensions(study):
            save_study(study, f"saved{extension}")
            form = extension[1:].replace("txt", "table")
            printed = stabrad(study.kind, labelled, "-c", "km", "--format", form).out
            assert Path(f"saved{extension}").read_text() == printed
    assert len(survey.listed) == 6
    assert stabrad("survey", labelled, "-c", "km", "-o", "saved.csv", "--resume").ok


def test_every_format_labels_the_bounds_of_an_edge_that_is_taken_twice(stabrad):
    """The way from 1 to 3 turns round at the dead end 4, or takes the long way by 5."""
    places = (0, 0), (1, 0), (1, -1), (2, 0), (-9, -1)
    Path("town.osm").write_text(
        osm(
            *(node(name, *at) for name, at in enumerate(places, 1)),
            *(way(10 * ends[0] + ends[-1], ends) for ends in [(1, 2), (2, 3), (2, 4), (1, 5, 3)]),
            relation("w12 n2 w23", "restriction=no_left_turn"),
        )
    )
    Path("trip.csv").write_text("1,3\n")
    words, marks = ("links", "town.osm", "--pairs", "trip.csv"), [False, False, True, False]
    assert "the rise is a bound: 1." in " ".join(stabrad(*words).out.split())
    links = stabrad(*words, "--format", "json").json["links"]
    features = stabrad(*words, "--format", "geojson").json["features"]
    assert [link["rise_is_bound"] for link in links] == marks
    assert [each["properties"]["rise_is_bound"] for each in features] == marks
    steps = stabrad(*words, "--link", 2).out
    assert "lower bounds" in steps
    assert "ties" not in steps


def test_a_step_that_is_a_bound_promises_no_fall():
    steps = tuple(Step(Fraction(cost), Fraction(1), 1, ()) for cost in (2, 9))
    assert LinkSteps(0, "a", "b", Fraction(5), steps).safe_range == (2, 9)
    assert LinkSteps(0, "a", "b", Fraction(5), steps, exact=False).safe_range == (5, 9)


def test_the_manual_shows_what_is_printed(stabrad, shared):
    for file in (shared / "data").iterdir():
        Path(file.name).symlink_to(file)
    blocks = re.findall(r"(?ms)^```console\n\$ stabrad (.*?)\n(.*?)^```", PAGE.read_text("utf-8"))
    assert len(blocks) > 3
    for command, shown in blocks:
        printed = " ".join(stabrad(*shlex.split(command)).out.split())
        for part in shown.split("..."):
            assert " ".join(part.split()) in printed, command


def test_the_manuals_python_runs():
    failed, tried = doctest.testfile(str(PAGE), False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_a_second_study_keeps_the_first_one_and_says_so(stabrad, grid):
    assert stabrad("links", grid, "-o", "links.csv").ok
    first = Path("links.csv").read_text()
    ending = stabrad("links", grid, "--pairs", 5, "-o", "links.csv")
    assert "A copy of it is kept as links.csv.1.bak" in ending.err
    assert Path("links.csv.1.bak").read_text() == first != Path("links.csv").read_text()
    assert json.loads(Path("links.csv.1.bak.study").read_text())["done"] == 20


def test_the_safe_range_says_why_it_stops_short_of_the_rise(stabrad):
    Path("net.csv").write_text("from,to,cost\na,c,2\na,b,2\nb,c,3\n")
    said = "from 1 to 4 moves nothing.\nAt 5, a rise of 3, some traffic ties"
    assert said in stabrad("links", "net.csv", "--link", 0).out


def test_a_free_link_with_no_safe_range_names_no_amount(stabrad, monkeypatch):
    monkeypatch.setattr(LinkSteps, "safe_range", None)
    Path("net.csv").write_text("from,to,cost\na,b,0\nb,c,2\na,c,2\n")
    text = stabrad("links", "net.csv", "--link", 0).out
    assert "is tied with a route without it, so any rise of its cost moves traffic" in text
    assert "Another 0" not in text


def test_consecutive_edges_of_a_street_are_one_row_between_its_crossings(stabrad):
    """Long Street has three edges between two others, and a slower way round."""
    ways = {
        "West Lane": (1, 2),
        "Long Street": (2, 3, 4, 5),
        "East Lane": (5, 6),
        "Ring": (1, 7, 6),
    }
    places = [(60.002, 25), (60, 25), (60, 25.001), (60, 25.002), (60, 25.003), (60.002, 25.003)]
    lines = [
        f'<node id="{number}" lat="{north}" lon="{east}"/>'
        for number, (north, east) in enumerate([*places, (60.02, 25.001)], 1)
    ]
    steps = [(name, step) for name, nodes in ways.items() for step in pairwise(nodes)]
    lines += [
        f'<way id="{number}"><nd ref="{tail}"/><nd ref="{head}"/>'
        f'<tag k="highway" v="residential"/><tag k="name" v="{name}"/></way>'
        for number, (name, (tail, head)) in enumerate(steps, 1)
    ]
    Path("town.osm").write_text(f'<osm version="0.6">{"".join(lines)}</osm>')
    Path("pairs.csv").write_text("1,6\n")
    words = ("links", "town.osm", "--pairs", "pairs.csv")
    rows = [line for line in stabrad(*words).out.splitlines() if line.startswith("│")]
    assert [row.split("│")[2].strip() for row in rows if "│ Long" in row] == [
        "Long Street, West Lane – East Lane"
    ]
    assert stabrad(*words, "--format", "csv").out.count("Long Street") == 3


@pytest.fixture
def layer():
    """Two lines with ids of their own, and a gap of half a metre between them."""
    lines = {"-7": [[25, 60], [25.001, 60]], "B 2": [[25.00101, 60], [25.002, 60]]}
    features = [
        {
            "type": "Feature",
            "properties": {"fid": name, "dir": "W"},
            "geometry": {"type": "LineString", "coordinates": line},
        }
        for name, line in lines.items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_a_layers_own_ids_come_last_and_its_costs_have_their_unit(stabrad, layer):
    Path("net.geojson").write_text(layer)
    words = ("links", "net.geojson", "--snap", 1, "--one-way", "dir=W,A")
    assert stabrad(*words, "-o", "links.csv").ok
    assert [list(row.items())[-1] for row in rows_of("links.csv")] == [
        ("layer_id", "-7"),
        ("layer_id", "B 2"),
    ]
    # Joined and one-way, each line carries two of the three pairs that have a route.
    links = stabrad(*words, "--format", "json").json["links"]
    assert [(x["layer_id"], x["demand"]["value"]) for x in links] == [("-7", 2), ("B 2", 2)]
    features = stabrad(*words, "--format", "geojson").json["features"]
    assert [each["properties"]["layer_id"] for each in features] == ["-7", "B 2"]
    assert stabrad(*words, "--link", 1, "--format", "json").json["link"]["layer_id"] == "B 2"
    assert re.search(r"\(edge 0\) costs 55\.\d+ m,", stabrad(*words, "--link", 0).out)
