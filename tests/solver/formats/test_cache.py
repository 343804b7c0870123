import json
import os
import pickle
import threading
from dataclasses import fields, is_dataclass
from pathlib import Path

import numpy as np
import pytest

import solver
from solver import InputError, load
from solver.core.control import Control
from solver.core.nodes import Nodes, Numbered
from solver.formats import cache
from solver.formats.cache import store
from solver.formats.coordinates import locate
from solver.formats.source import content
from solver.formats.source.progress import Noted, reading_under
from solver.instances.samples import find_sample
from tests.solver.formats.maps.drawing import geojson, line
from tests.solver.formats.reading import edges, edges_of
from tests.solver.formats.writers import WRITERS

ROADS = "from,to,cost,risk,name\na,b,1,2,Mill Road\nb,c,2,1,Öljytie\na,c,4,1,\n"
NODES = "id,x,y\na,0,0\nb,3,4\nc,6,0\n"
TOWN = find_sample("town").path


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A cache of the test's own, which keeps every file."""
    monkeypatch.setenv("STABRAD_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "SLOW_SECONDS", 0)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "cache"


@pytest.fixture
def opened(monkeypatch):
    """The name of each file that a reader is given."""
    names, real = [], content.Origin.open
    monkeypatch.setattr(
        content.Origin,
        "open",
        lambda self, options: names.append(self.path.name) or real(self, options),
    )
    return names


def write(name, text=ROADS):
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    return name


def plain(value):
    """Something that == compares in full, types included."""
    if isinstance(value, np.ndarray):
        return (
            value.dtype,
            value.shape,
            value.tolist() if value.dtype == object else value.tobytes(),
        )
    if isinstance(value, Nodes):
        return type(value.names) is Numbered, list(value), dict(value.aliases), value.merged
    if is_dataclass(value):
        return [plain(getattr(value, item.name)) for item in fields(value)]
    return (type(value), list(map(plain, value))) if isinstance(value, tuple | list) else value


def outcome(ask, *arguments):
    try:
        return plain(ask(*arguments))
    except InputError as fault:
        return str(fault), fault.option


def everything(graph):
    names = [*graph.attributes.names, "missing"]
    first_warnings, _ = graph.warnings, graph.coordinates
    held = {item.name: getattr(graph, item.name) for item in fields(graph)}
    del held["attributes"]
    return {name: plain(value) for name, value in held.items()} | {
        "first warnings": first_warnings,
        "gazetteer": graph.gazetteer and plain(graph.gazetteer()),
        "numbers": [outcome(graph.column, name) for name in names],
        "texts": [outcome(graph.text_column, name, "groups") for name in names],
    }


def check_alike(opened, path, **options):
    with solver.formats.bypassing_cache():
        fresh = everything(load(path, **options))
    assert everything(load(path, **options)) == fresh
    opened.clear()
    later = load(path, **options)
    assert not opened
    assert everything(later) == fresh


@pytest.mark.parametrize("form", WRITERS)
def test_every_format_comes_back_the_same(opened, form):
    check_alike(opened, write("network", WRITERS[form]([(1, 2, "1.5"), (2, 3, "2"), (3, 1, "7")])))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ROADS, {"cost": ["cost", "risk"], "directed": False}),
        (ROADS, {"cost": "hops"}),
        (ROADS, {"no_edge": "4", "round": 0, "parallel": "cheapest"}),
        (ROADS.replace(",4,", f",{10**30},"), {}),
        ("from,to,day_1,day_2\na,b,1,2\nb,c,3,5\n", {"scenarios": "day_*"}),
        ("id,source,target,cost,reverse_cost\n1,1,2,1,1\n2,2,3,2,-1\n", {"directed": False}),
        (geojson(line([[25, 60], [25.1, 60.1], [25.2, 60]], name="Quay", oneway="yes")), {}),
        (geojson(line([[25, 60], [25.1, 60]]), line([[25.1, 60.00000001], [25.2, 60]])), {}),
        *((TOWN.read_text(), {"profile": profile}) for profile in ("car", "foot")),
        (TOWN.read_text(), {"parallel": "cheapest", "rules": "basic", "cost": "length"}),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else ",".join(value),
)
def test_options_and_all_that_is_read_on_demand_come_back_the_same(opened, text, options):
    check_alike(opened, write("network", text), **options)


def test_public_files_come_back_the_same(opened, shared):
    for name in ("Helsinki.osm.pbf", "SiouxFalls_net.tntp", "rf1755_real_hard.graph"):
        check_alike(opened, shared / "data" / name)


def test_deferred_coordinates_stay_deferred_and_are_then_kept(opened, monkeypatch):
    monkeypatch.setattr(locate, "_LARGE_BYTES", 0)
    write("roads_nodes.csv", "a,25,60\nb,25.1,60\nc,25.2,60\n")
    load(write("roads.csv"))
    assert opened == ["roads.csv"]
    check_alike(opened, "roads.csv")
    opened.clear()
    graph = load("roads.csv")
    assert graph.coordinates[1].tolist() == [25.1, 60]
    assert "has no header" in graph.warnings[-1]
    assert not opened


def test_an_extract_is_read_once_for_its_columns_and_once_for_its_places(opened):
    load(TOWN)
    assert "primary" in load(TOWN).text_column("highway", "groups").texts
    assert load(TOWN).column("length").unit == "m"
    assert len(opened) == 1
    assert load(TOWN).gazetteer().names == load(TOWN).gazetteer().names
    assert len(opened) == 2


@pytest.mark.parametrize(
    "arguments",
    [
        ("--errors", "relative", "--rivals", 3, "--odds", "20%", "--seed", 1),
        ("--groups", "highway"),
        ("--errors", "length", "--tolerances"),
    ],
)
def test_whole_answers_are_the_same(stabrad, monkeypatch, folder, arguments):
    def answer():
        trip = "-s", "Central Station", "-t", "Mill Road 12", "-m", "exact", "--format", "json"
        run = stabrad(TOWN, *trip, *arguments)
        assert run.ok
        return json.loads(run.out, object_hook=lambda part: part | {"seconds": 0})

    first, later = answer(), answer()
    assert any(folder.iterdir())
    monkeypatch.setenv("STABRAD_CACHE", "off")
    assert first == later == answer()


def test_a_kernel_is_not_compiled_again_for_mapped_arrays():
    assert load(write("roads.csv")).costs[0].units.flags.carray


def test_a_copy_for_a_worker_is_no_larger():
    with solver.formats.bypassing_cache():
        fresh = pickle.dumps(load(TOWN))
    kept = pickle.dumps(load(TOWN))
    assert len(kept) < 1.05 * len(fresh)
    assert edges_of(pickle.loads(kept)) == edges_of(pickle.loads(fresh))


def test_a_change_shows_even_if_the_size_and_all_times_stay(monkeypatch):
    stamp = store._stamp(write("roads.csv"))
    real = store._stamp
    monkeypatch.setattr(store, "_stamp", lambda path: real(path) and stamp)
    load("roads.csv")
    assert edges_of(load(write("roads.csv", ROADS.replace(",4,", ",5,"))))[2] == ("a", "c", 5)


@pytest.mark.parametrize("clock", ["fine", "coarse"])
def test_a_file_that_changes_while_it_is_read_is_not_kept(monkeypatch, folder, clock):
    stamp, real, read = store._stamp(write("roads.csv")), store._stamp, content.Origin.open
    if clock == "coarse":
        monkeypatch.setattr(store, "_stamp", lambda path: real(path) and stamp)
    else:
        monkeypatch.setattr(store, "_TICK_SECONDS", -10)

    def read_and_change(origin, options):
        source = read(origin, options)
        write("roads.csv", ROADS.replace(",4,", ",5," if clock == "coarse" else ",55,"))
        return source

    monkeypatch.setattr(content.Origin, "open", read_and_change)
    load("roads.csv")
    assert not folder.exists()


def test_a_side_file_that_comes_changes_or_goes_is_noticed():
    assert load(write("roads.csv")).coordinates is None
    write("roads_nodes.csv", NODES)
    assert load("roads.csv").coordinates[1].tolist() == [3, 4]
    write("roads_nodes.csv", NODES.replace("3,4", "3,5"))
    assert load("roads.csv").coordinates[1].tolist() == [3, 5]
    write("roads_node.csv", NODES.replace("3,4", "3,6"))
    assert load("roads.csv").coordinates[1].tolist() == [3, 6]
    Path("roads_node.csv").unlink()
    Path("roads_nodes.csv").unlink()
    assert load("roads.csv").coordinates is None


def test_a_shapefile_s_new_part_is_noticed(tmp_path):
    from tests.solver.formats.maps.test_gis import write as write_layer

    path = write_layer(tmp_path / "roads.shp")
    system = path.with_suffix(".prj").rename("elsewhere")
    assert not load(path).in_degrees
    system.rename(path.with_suffix(".prj"))
    assert load(path).in_degrees


def test_a_relative_name_is_looked_up_from_the_working_folder(tmp_path, monkeypatch):
    roads, arcs = tmp_path / write("roads.csv"), tmp_path / write("a.gr", "a 1 2 1\n")
    write("b.gr", "a 1 2 5\n")
    write("at.csv", NODES)
    for cost, height in ((5, 4), (7, 8)):
        assert load(roads, coordinates="at.csv").coordinates[1, 1] == height
        assert load(arcs, cost="b.gr").costs[0][0] == load(arcs).column("b.gr")[0] == cost
        Path("inner").mkdir()
        monkeypatch.chdir("inner")
        write("b.gr", "a 1 2 7\n")
        write("at.csv", NODES.replace("3,4", "3,8"))


def test_other_options_and_other_code_have_no_use_of_an_entry(opened, monkeypatch):
    load(write("roads.csv"))
    assert load("roads.csv", cost="risk").costs[0].name == "risk"
    monkeypatch.setattr(store, "_code", lambda: "another")
    load("roads.csv")
    assert len(opened) == 3


def test_the_code_is_known_by_every_reader_and_library(monkeypatch):
    before, real = store._code.__wrapped__(), store._stamp
    for end in ("osm/speeds.py", "core/geometry.py", "pyarrow/__init__.py"):
        changed = str(Path(end))
        monkeypatch.setattr(store, "_stamp", lambda it, end=changed: it.endswith(end) or real(it))
        assert store._code.__wrapped__() != before


def test_a_kept_graph_never_takes_a_column_of_a_newer_file(monkeypatch):
    load(write("roads.csv"))
    small = load("roads.csv")
    monkeypatch.setattr(content, "_MOST_KEPT_BYTES", 0)
    large = load("roads.csv")
    assert load(write("roads.csv", ROADS.replace("1,2,", "1,99,"))).column("risk")[0] == 99
    assert small.column("risk")[0] == 2
    with pytest.raises(InputError, match="has changed"):
        large.column("risk")
    assert load("roads.csv").column("risk")[0] == 99


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
@pytest.mark.parametrize("is_beside", [False, True])
def test_what_comes_through_a_pipe_is_not_kept(folder, is_beside):
    os.mkfifo("pipe")
    writer = threading.Thread(target=write, args=("pipe", NODES if is_beside else ROADS))
    writer.start()
    graph = load(write("roads.csv"), coordinates="pipe") if is_beside else load("pipe")
    writer.join()
    assert (graph.edge_count, graph.coordinates is not None) == (3, is_beside)
    assert not folder.exists()


def test_damage_anywhere_costs_only_a_reading(opened, folder):
    fresh = edges_of(load(write("roads.csv")))
    (entry,) = folder.iterdir()
    whole = entry.read_bytes()
    flips = [*range(0, len(whole), 199), *range(len(whole) - 400, len(whole), 32)]
    flipped = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in flips]
    for damaged in (b"", whole[:-64], bytes(len(whole)), *flipped):
        entry.unlink()
        entry.write_bytes(damaged)
        opened.clear()
        assert edges_of(load("roads.csv")) == edges_of(load("roads.csv")) == fresh
        assert len(opened) == 1


def test_a_folder_that_cannot_be_written_costs_nothing(folder):
    write(folder, "a file in the way")
    assert edges_of(load(write("roads.csv"))) == edges("a b 1, b c 2, a c 4")


def test_a_full_disk_leaves_no_draft(folder, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(store.np, "split", fail)
    assert load(write("roads.csv")).edge_count == 3
    assert not any(folder.iterdir())


def test_runs_may_write_one_entry_at_once(folder):
    found = []
    runs = [threading.Thread(target=lambda: found.append(load("roads.csv"))) for _ in range(4)]
    write("roads.csv")
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, runs))
    assert list(map(edges_of, found)) == [edges("a b 1, b c 2, a c 4")] * 4
    assert len(list(folder.iterdir())) == 1


@pytest.mark.skipif(os.name == "nt", reason="needs Unix's modes")
def test_entries_are_private_and_one_that_others_could_write_is_not_used(opened, folder):
    load(write("roads.csv"))
    (entry,) = folder.iterdir()
    assert (folder.stat().st_mode & 0o777, entry.stat().st_mode & 0o777) == (0o700, 0o600)
    entry.chmod(0o666)
    load("roads.csv")
    assert len(opened) == 2


def test_the_entry_that_was_used_longest_ago_goes_first(opened, folder, monkeypatch):
    for name in "ab":
        load(write(f"{name}.csv"))
    size = max(entry.stat().st_size for entry in folder.iterdir())
    monkeypatch.setattr(store, "MOST_BYTES", 2.5 * size)
    mine, left = write(folder / "notes.txt", "x" * 9 * size), write(folder / "stabrad-x.draft")
    for path in folder.iterdir():
        os.utime(path, (0, 0))
    opened.clear()
    for name in ("a.csv", write("c.csv"), "a.csv", "b.csv"):
        load(name)
    assert opened == ["c.csv", "b.csv"]
    assert mine.exists()
    assert not left.exists()


def test_a_quick_file_is_not_kept_nor_any_when_it_is_off(folder, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(cache, "SLOW_SECONDS", 60)
        load(write("roads.csv"))
    monkeypatch.setenv("STABRAD_CACHE", "off")
    load("roads.csv")
    assert [path.name for path in Path().iterdir()] == ["roads.csv"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has another variable")
def test_only_the_first_write_says_where_it_went(tmp_path, monkeypatch, capfd):
    monkeypatch.delenv("STABRAD_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    events = []
    with reading_under(Control(events.append)):
        load(write("roads.csv"))
        load("roads.csv")
    (told,) = (event.text for event in events if isinstance(event, Noted))
    assert str(tmp_path / "stabrad" / "networks") in told
    assert capfd.readouterr() == ("", "")


def test_info_shares_the_entry_and_verify_reads_the_file(stabrad, opened):
    first = stabrad("info", write("roads.csv"))
    assert stabrad("info", "roads.csv").out == first.out
    assert stabrad("roads.csv", "-s", "a", "-t", "c", "-m", "exact", "--certificate", "proof").ok
    assert len(opened) == 1
    assert stabrad("verify", "roads.csv", "proof").ok
    assert len(opened) == 2
