"""A graph knows every file that belongs to it, so that no output overwrites one."""

import io
import sys
from pathlib import Path

import pytest

from solver import load
from solver.formats.coordinates import locate
from solver.studies.demand import choose_demand

ROADS = "from,to,cost\n1,2,3\n"
NODES = "id,x,y\n1,0,0\n2,3,4\n"


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(**texts):
    paths = [Path(".".join(name.rsplit("_", 1))).absolute() for name in texts]
    for path, text in zip(paths, texts.values(), strict=True):
        path.write_text(text)
    return tuple(map(str, paths))


@pytest.mark.parametrize("large", [0, 10**6], ids=["read later", "read at once"])
def test_the_node_table_beside_a_network(monkeypatch, large):
    monkeypatch.setattr(locate, "_LARGE_BYTES", large)
    files = written(roads_csv=ROADS, roads_nodes_csv=NODES)
    assert load("roads.csv").reading.files == files


def test_a_node_table_that_is_named():
    files = written(roads_csv=ROADS, places_csv=NODES)
    assert load("roads.csv", coordinates="places.csv").reading.files == files


def test_a_second_dimacs_file():
    files = written(km_gr="a 1 2 3\n", time_gr="a 1 2 4\n")
    assert load("km.gr", cost=["cost", "time.gr"]).reading.files == files


def test_standard_input_is_no_file(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(ROADS.encode())))
    assert load("-").reading.files == ()


def test_demand():
    roads, trips = written(roads_csv=ROADS, trips_csv=ROADS.replace("cost", "trips"))
    assert choose_demand(load(roads), demand="trips.csv").files == (trips,)
