"""Files that a release wrote. They are never written again: later versions must live with them."""

import csv
import json
from pathlib import Path

import pytest

import solver

STORED = Path(__file__).parent / "stored"
ROADS = (STORED / "roads.csv", "-s", "Turku", "-t", "Espoo")
ALL_METHODS = ("-m", "exact", "-m", "parametric", "-m", "exhaustive", "-m", "nsga2", "--seed", 1)
ONE_COST = (*ROADS, "-c", "km", "--at", 2, "--generations", 1, *ALL_METHODS)
TWO_COSTS = (*ROADS, "-c", "km", "-c", "toll", "--errors", "relative", "-m", "exact")

#: Each file, with the arguments that wrote it.
REPORTS = {
    "result-v1.json": (*ONE_COST, "--tolerances", "-o"),
    "result-v1.csv": (*ONE_COST, "-o"),
    "tolerances-v1.csv": (*ONE_COST, "--tolerances", "-o"),
    "pareto-v1.json": (*TWO_COSTS, "-o"),
    "pareto-v1.csv": (*TWO_COSTS, "-o"),
    "events-v1.jsonl": (*ONE_COST, "--events"),
}
#: These tell how an answer was found, so only their type is promised.
FREE_TO_CHANGE = {"seconds", "searches"}


def parsed(path):
    with path.open(encoding="utf-8", newline="") as text:
        if path.suffix == ".csv":
            return list(csv.DictReader(text))
        if path.suffix == ".jsonl":
            return {line["event"]: line for line in map(json.loads, text)}
        return json.load(text)


def assert_still_holds(old, new, place):
    assert type(old) is type(new), place
    if isinstance(old, dict):
        for key in old:
            assert key in new, f"{place}.{key}"
            value = new[key] if key not in FREE_TO_CHANGE else type(new[key])(old[key])
            assert_still_holds(old[key], value, f"{place}.{key}")
    elif isinstance(old, list):
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_still_holds(*pair, f"{place}[{index}]")
    else:
        assert old == new, place


@pytest.mark.parametrize("name", REPORTS)
def test_the_same_command_still_writes_every_field(stabrad, name):
    assert stabrad(*REPORTS[name], name).code == 0
    assert_still_holds(parsed(STORED / name), parsed(Path(name)), name)


def test_an_old_certificate_still_holds(stabrad):
    done = stabrad("verify", STORED / "roads.csv", STORED / "certificate-v1.json")
    assert (done.code, "has margin 5/6" in done.out) == (0, True)


@pytest.mark.parametrize(
    ("name", "margin"), [("certificate-map-v1.json", "3/5"), ("certificate-map-v2.json", "1/7")]
)
def test_a_maps_certificate_holds_under_the_rules_that_it_was_written_for(stabrad, name, margin):
    """The first names no rules, and its route makes a forbidden turn."""
    done = stabrad("verify", STORED / "block.osm", STORED / name)
    assert (done.code, f"has margin {margin}" in done.out) == (0, True)
    certificate = json.loads((STORED / name).read_text())
    assert str(solver.verify(solver.load(STORED / "block.osm"), certificate)) == margin
