import gzip
import sqlite3
import struct
import sys
import tempfile
import warnings
from contextlib import closing
from zipfile import ZipFile

import numpy as np
import pytest

from solver import InputError, load
from solver.formats import to_degrees
from solver.formats.maps import gis
from tests.solver.formats.reading import edges, edges_of, says

raw = pytest.importorskip("pyogrio.raw")

#: Near Helsinki, in the metres of EPSG:3067.
LINES = [
    [(385000, 6672000), (385300, 6672000), (385700, 6672000)],
    [(385300, 6672000), (385300, 6672500)],
]


def write(path, crs="EPSG:3067", layer=None, lines=LINES):
    shapes = [
        struct.pack("<BII", 1, 2, len(each)) + np.array(each, "<f8").tobytes() for each in lines
    ]
    columns = [np.array([0.7, 0.1]), np.array(["Mäkitie", None], dtype=object)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        raw.write(
            path.with_stem(plain := path.stem.replace("!;", "")),
            np.array(shapes, dtype=object),
            columns,
            ["minutes", "name"],
            layer=layer,
            crs=crs,
            geometry_type="LineString",
            **({"spatial_index": False} if path.suffix == ".fgb" else {}),
        )
    for part in path.parent.glob(f"{plain}.*"):
        part.rename(part.with_stem(path.stem))
    return path


def refusal_of(path, **options):
    with pytest.raises(InputError) as caught:
        load(path, **options)
    return caught.value


@pytest.mark.parametrize("name", ["roads.gpkg", "roads.shp", "roads.fgb", "a!;b.gpkg", "a!;b.shp"])
def test_a_projected_layer_is_read_in_batches(tmp_path, name, monkeypatch):
    monkeypatch.setattr(gis, "_BATCH", 1)
    graph = load(write(tmp_path / name))
    assert [float(cost) for *_, cost in edges_of(graph)] == pytest.approx(
        [300, 400, 500], rel=0.005
    )
    assert graph.in_degrees
    assert graph.coordinates[0].tolist() == pytest.approx([24.93, 60.17], abs=0.01)
    assert graph.streets.texts_of(range(3)) == ("Mäkitie", "Mäkitie", "")
    assert edges_of(load(tmp_path / name, cost="minutes"))[2] == edges("2 4 0.1")[0]


@pytest.mark.parametrize("name", ["roads.gpkg", "roads.shp"])
def test_with_no_system_lengths_are_in_the_file_s_units(tmp_path, name):
    graph = load(write(tmp_path / name, crs=None))
    assert edges_of(graph) == edges("1 2 300, 2 3 400, 2 4 500")
    assert not graph.in_degrees
    assert says(graph.warnings, "no coordinate system")


def test_packed_files_are_read(tmp_path, read):
    expected = edges_of(load(write(tmp_path / "roads.shp")))
    with ZipFile(tmp_path / "all.zip", "w") as archive:
        for path in tmp_path.glob("roads.*"):
            archive.write(path, f"folder/{path.name}")
    assert edges_of(load(tmp_path / "all.zip")) == expected
    assert edges_of(load(tmp_path / "roads.dbf")) == expected
    assert edges_of(read(gzip.compress(write(tmp_path / "x.gpkg").read_bytes()))) == expected


def test_one_of_several_layers_must_be_chosen(tmp_path):
    path = write(tmp_path / "town.gpkg", layer="roads")
    write(path, layer="rails", lines=[LINES[1], LINES[1][::-1]])
    assert says(refusal_of(path), "'roads', 'rails'", "`layer='roads'`")
    assert says(refusal_of(path, layer="rivers"), "no layer 'rivers'")
    assert [load(path, layer=layer).edge_count for layer in ("Roads", "rails")] == [3, 2]


@pytest.mark.parametrize(
    ("name", "cut"),
    [("a.gpkg", "a.gpkg"), ("a.shp", "a.shp"), ("a.shp", "a.dbf"), ("a.shp", "a.shx")],
)
def test_a_file_that_is_cut_short_is_refused(tmp_path, name, cut):
    write(tmp_path / name)
    whole = (tmp_path / cut).read_bytes()
    (tmp_path / cut).write_bytes(whole[: len(whole) * 9 // 10])
    assert says(refusal_of(tmp_path / name), "cut short")


def test_a_missing_side_file_is_named(tmp_path):
    path = write(tmp_path / "a.shp")
    path.with_suffix(".dbf").unlink()
    assert says(load(path).warnings, "a.dbf is not beside it")
    path.with_suffix(".shx").unlink()
    assert says(refusal_of(path), "a.shx is not beside it")


def test_without_the_extra_the_install_command_is_given(tmp_path, monkeypatch):
    path = write(tmp_path / "a.gpkg")
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    assert says(refusal_of(path), 'pip install ".[gis]"')


def test_every_part_of_a_shapefile_is_among_its_files(tmp_path):
    graph = load(write(tmp_path / "a.shp"))
    assert sorted(graph.reading.files) == sorted(map(str, tmp_path.iterdir()))
    assert len(graph.reading.files) == 5


def test_a_point_of_the_layer_s_own_system_can_be_placed(tmp_path):
    graph = load(write(tmp_path / "a.gpkg"))
    assert list(to_degrees(graph.crs, *LINES[0][0])) == graph.coordinates[0].tolist()


def zipped(path, **members):
    with ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return path


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb"])
def test_no_other_driver_gets_to_read_a_file(tmp_path, suffix):
    other = write(tmp_path / "other.gpkg")
    virtual = (
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    members = {f"roads_{suffix}": virtual, "roads_shx": virtual}
    assert says(refusal_of(zipped(tmp_path / "roads.zip", **members)), "does not start like one")


def test_a_system_that_names_a_file_never_reaches_gdal(tmp_path, monkeypatch):
    grid = f'EXTENSION["PROJ4_GRIDS","{tmp_path}/grid"]'
    system = f'GEOGCS["x",DATUM["x",SPHEROID["x",6378137,298],{grid}],UNIT["degree",0.01745]]'
    write(tmp_path / "a.shp").with_suffix(".prj").write_text(system)
    with closing(sqlite3.connect(write(tmp_path / "a.gpkg"))) as database, database:
        database.execute("UPDATE gpkg_spatial_ref_sys SET definition = ?", [system])
    flat = write(tmp_path / "a.fgb")
    content = flat.read_bytes()
    start = content.index(b"PROJCRS[")
    flat.write_bytes(content[:start] + system.encode() + content[start + len(system) :])
    monkeypatch.setattr(gis, "_features", None)
    for name in ("a.shp", "a.gpkg", "a.fgb"):
        assert says(refusal_of(tmp_path / name), "names another file")


def test_nothing_is_unpacked_to_disk(tmp_path, monkeypatch):
    write(tmp_path / "a.shp")
    path = zipped(tmp_path / "all.zip", **{it.name: it.read_bytes() for it in tmp_path.iterdir()})
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert load(path).edge_count == 3


def test_changes_that_a_gis_still_holds_in_its_log_are_read(tmp_path):
    with closing(sqlite3.connect(path := write(tmp_path / "a.gpkg"))) as database:
        database.executescript("PRAGMA journal_mode = WAL; DELETE FROM a WHERE fid = 2;")
        assert load(path).edge_count == 1


@pytest.mark.parametrize("batch", [1, 2, 9])
def test_a_deleted_record_doubles_no_other(tmp_path, monkeypatch, batch):
    monkeypatch.setattr(gis, "_BATCH", batch)
    path = write(tmp_path / "a.shp")
    table = bytearray(path.with_suffix(".dbf").read_bytes())
    table[int.from_bytes(table[8:10], "little")] = ord("*")
    path.with_suffix(".dbf").write_bytes(table)
    assert edges_of(load(path, cost="minutes")) == edges("1 2 0.1")


def test_parts_whose_counts_disagree_are_refused(tmp_path):
    path = write(tmp_path / "a.shp")
    table = path.with_suffix(".dbf").read_bytes()
    path.with_suffix(".dbf").write_bytes(table[:4] + b"\1" + table[5:])
    assert says(refusal_of(path), "a.dbf has 1 rows", "2 shapes")


def test_side_files_in_any_encoding(tmp_path):
    path = write(tmp_path / "a.shp")
    path.with_suffix(".cpg").unlink()
    system = path.with_suffix(".prj")
    system.write_bytes(system.read_bytes().replace(b'PROJCS["', b'PROJCS["Etel\xe4 '))
    graph = load(path)
    assert (graph.streets[0], graph.in_degrees, graph.warnings) == ("Mäkitie", True, ())
    table = path.with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace("Mäkitie".encode(), b"M\xe4kitie "))
    graph = load(path)
    assert graph.streets[0] == "Mäkitie"
    assert says(graph.warnings, "cp1252", "`encoding`")


@pytest.mark.parametrize(("name", "ids"), [("a.gpkg", "112"), ("a.shp", "001")])
def test_each_edge_knows_its_feature(tmp_path, name, ids):
    graph = load(write(tmp_path / name))
    assert graph.text_column(graph.reading.id_column, "").texts_of(range(3)) == tuple(ids)


def test_an_end_is_on_a_line_that_is_straight_in_the_layer_s_own_system(tmp_path):
    lines = [[(380000, 6672000), (390000, 6672000)], [(385000, 6672000.005), (385000, 6672500)]]
    assert load(write(tmp_path / "a.gpkg", lines=lines)).edge_count == 3
