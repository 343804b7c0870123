import csv
import io
import json

import pytest

from tests.solver.formats.maps.drawing import node, osm, way

TOWN = "route", "--sample", "town"
JSON = "--format", "json"
DAYS = "from,to,minutes,day_1,day_2,day_3\ns,t,10,10,10,30\ns,m,5,5,5,5\nm,t,6,6,6,6\n"


def words(text):
    return " ".join(text.split())


def test_the_town_gets_a_decision_in_its_own_units(stabrad):
    text, report = words(stabrad(*TOWN).out), stabrad(*TOWN, *JSON).json
    assert text.startswith("Keep this route: 9 min 16 s, by Railway Street → Ring Road")
    assert "Allow 11 min" in text
    assert 10 * 60 < report["odds"]["p95_cost"] <= 11 * 60
    assert "No errors below 6.3%" in text
    assert 0.063 <= report["margin"]["value"] < 0.064
    assert (report["advice"]["verdict"], report["advice"]["unit"]) == ("keep", "s")
    for word in ("radius", "cap ", "NSGA", "≈"):
        assert word not in text


@pytest.mark.parametrize(
    ("level", "verdict", "start"),
    [("5%", "safe", "Take"), ("20%", "keep", "Keep"), ("60%", "check", "Check")],
)
def test_the_first_sentence_is_the_verdict(stabrad, level, verdict, start):
    assert stabrad(*TOWN, "--odds", level, *JSON).json["advice"]["verdict"] == verdict
    assert stabrad(*TOWN, "--odds", level).out.startswith(start)


def test_observed_costs_may_advise_another_route(stabrad, tmp_path):
    (tmp_path / "days.csv").write_text(DAYS)
    trip = tmp_path / "days.csv", "-s", "s", "-t", "t", "--cost", "minutes"
    text = words(stabrad("route", *trip, "--scenarios", "day_*").out)
    assert "was best in 2 of 3 observed periods" in text
    assert "lost 6 min 20 s on average" in text
    assert "The one to take instead lost 40 s on average" in text
    assert "Keep" not in text


def test_unnamed_ways_are_told_apart_by_their_place_on_the_trip(stabrad, tmp_path):
    points = {1: (0, 0), 2: (5, 0), 3: (10, 0), 4: (2, 1), 5: (7, 2), 6: (11, 0)}
    lines = [1, 2, 3], [1, 4, 2], [2, 5, 3]
    nodes = (node(name, *point) for name, point in points.items())
    beyond = way(4, [3, 6], "highway=residential|name=Far Road")
    (tmp_path / "paths.osm").write_text(osm(*nodes, *map(way, (1, 2, 3), lines), beyond))
    text = words(stabrad("route", "paths.osm", "-s", 1, "-t", 3, "--cost", "length").out)
    assert "1.11 km, by unnamed ways." in text
    assert "unnamed ways (leaves at 0 m)" in text
    assert "unnamed ways (leaves at 556 m)" in text
    assert "an unnamed way (at 556 m)" in text


def test_a_loss_to_the_other_pavement_is_not_blamed_on_an_alternative(stabrad, tmp_path):
    nodes = node(1, 0), node(2, 5), node(3, 2, 0.1), node(4, 2, 9)
    names = "Main Street", "Pavement", "Far Road"
    tags = (f"highway=residential|name={name}" for name in names)
    ways = map(way, (1, 2, 3), ([1, 2], [1, 3, 2], [1, 4, 2]), tags)
    (tmp_path / "street.osm").write_text(osm(*nodes, *ways))
    text = words(stabrad("route", "street.osm", "-s", 1, "-t", 2).out)
    assert "the time of Main Street, mostly against small variations of the route." in text


def test_a_via_place_is_answered_with_why_not(stabrad):
    report = stabrad(*TOWN, "--via", "Old Bridge", *JSON).json
    assert "Old Bridge" in report["why_not"]["route"]["streets"]
    text = words(stabrad(*TOWN, "--via", "Old Bridge").out)
    assert "by way of Old Bridge" in text
    assert "The via place is" in text
    assert "off by 6.3% or more" in text


@pytest.mark.parametrize(("level", "code"), [("6%", 0), ("7%", 1)])
def test_require_reads_a_level_as_a_share_of_each_time(stabrad, level, code):
    assert stabrad(*TOWN, "--require", level).code == code


def test_absolute_errors_with_the_default_level_get_a_warning(stabrad):
    assert "Give --odds" in words(stabrad(*TOWN, "--errors", "absolute").err)
    assert "Warning" not in stabrad(*TOWN, "--errors", "absolute", "--odds", 30).err


def test_groups_let_whole_classes_of_road_err_together(stabrad):
    alone, together = (stabrad(*TOWN, *more, *JSON).json for more in ([], ["--groups", "highway"]))
    assert together["margin"]["value"] > alone["margin"]["value"]
    assert "each highway" in words(stabrad(*TOWN, "--groups", "highway").out)


def test_every_output_format_has_the_advice(stabrad, tmp_path):
    def written(suffix):
        assert stabrad(*TOWN, "-o", tmp_path / f"trip.{suffix}").code == 0
        return (tmp_path / f"trip.{suffix}").read_text()

    advice = json.loads(written("json"))["advice"]
    assert next(csv.DictReader(io.StringIO(written("csv"))))["verdict"] == advice["verdict"]
    roles = [each["properties"]["role"] for each in json.loads(written("geojson"))["features"]]
    assert roles.count("rival") == len(advice["alternatives"]) > 1
    assert "Keep this route" in written("svg")


def test_a_run_that_is_stopped_before_its_verdict_still_draws_its_route(stabrad):
    def line(*limit):
        features = stabrad(*TOWN, "--format", "geojson", *limit).json["features"]
        return next(x["geometry"] for x in features if x["properties"]["role"] == "route")

    assert stabrad(*TOWN, "--time-limit", "1e-9").code == 4
    assert line("--time-limit", "1e-9") == line()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*TOWN, "-t", "Libary"), "Library"),
        ((*TOWN, "--via", "Old Brigde"), "Old Bridge"),
        ((*TOWN, "--cost", "time", "--cost", "length"), "stabrad run"),
        (("route", "--sample", "tour"), "stabrad run"),
    ],
)
def test_bad_input_names_the_way_on(stabrad, arguments, message):
    run = stabrad(*arguments)
    assert run.code == 2
    assert message in words(run.err)
