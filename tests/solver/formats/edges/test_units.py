from datetime import timedelta

import networkx as nx
import pyarrow as pa
import pytest

from solver import from_networkx, from_table
from solver.formats.edges.units import unit_of
from tests.solver.formats.maps.drawing import geojson, line

UNITS = {
    "s": ["time_s", "Travel time [sec]", "seconds", "cost_s"],
    "min": ["minutes", "time_min", "Free Flow Time (min)", "walk_minutes"],
    "h": ["duration_h", "hours"],
    "ms": ["latency_ms"],
    "m": ["length_m", "metres", "DistanceM"],
    "km": ["km", "length_km", "Distance (km)"],
    "mi": ["miles", "dist_mi"],
    "ft": ["length_ft"],
    "": [
        *("time", "length", "m", "s", "min", "hour", "cost_min", "length_min", "time_m", "time_ft"),
        *("speed_km_h", "km/h", "cost_per_km", "cost_km", "toll_km", "length (100 m)", "min_time"),
    ],
}


def test_names():
    assert {unit: [unit_of(name) for name in names] for unit, names in UNITS.items()} == {
        unit: [unit] * len(names) for unit, names in UNITS.items()
    }


def test_other_columns_may_show_what_a_name_means():
    assert unit_of("time_min", ["time_max"]) == unit_of("length_ft", ["length_tf"]) == ""
    assert unit_of("length", ["osmid"]) == "m"


@pytest.mark.parametrize(
    "options",
    [{"cost": "a_km"}, {"cost": "a_km", "round": 0, "parallel": "cheapest"}, {"scenarios": "*_km"}],
)
def test_a_unit_outlasts_the_reading_options(read, options):
    graph = read("from,to,a_km,b_km\n1,2,1.25,2\n1,2,3,4\n", **options)
    assert graph.costs[0].unit == graph.column("b_km").unit == "km"


def test_a_mean_of_different_units_has_none(read):
    assert read("from,to,a_km,b_miles\n1,2,1,2\n", scenarios="?_*").costs[0].unit == ""


def test_clock_times_are_seconds_whatever_the_name(read):
    assert read("from,to,minutes\n1,2,00:03:10\n").costs[0].unit == "s"
    one = line([[30, 0], [30, 1], [30, 2]], time="00:01:00")
    cost = read(geojson(one, line([[30, 1], [31, 1]], time="00:00:10")), cost="time").costs[0]
    assert (cost.unit, cost[0], cost[2]) == ("s", 30, 10)


def test_durations_in_memory_are_seconds():
    minute = timedelta(minutes=1)
    assert from_table(pa.table({"u": [1], "v": [2], "minutes": [minute]})).costs[0].unit == "s"
    roads = nx.DiGraph([(1, 2, {"weight": minute, "km": 2})])
    assert [cost.unit for cost in from_networkx(roads, ["weight", "km"]).costs] == ["s", "km"]


@pytest.mark.parametrize(("axes", "unit"), [("lon,lat", "m"), ("x,y", "")])
def test_a_measured_length_is_in_metres_only_if_degrees_are_stated(read, tmp_path, axes, unit):
    (nodes := tmp_path / "places").write_text(f"id,{axes}\n1,24.91,60.11\n2,24.92,60.12\n")
    assert read("from,to\n1,2\n", cost="geometry", coordinates=nodes).costs[0].unit == unit
