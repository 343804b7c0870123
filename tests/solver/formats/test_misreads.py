"""Tables that could pass for something else, and ordinary ones that must not be refused."""

import io
from fractions import Fraction
from zipfile import ZipFile

import pyarrow as pa
import pytest
from pyarrow import parquet

from solver.formats.source import compression
from tests.solver.formats.reading import edges, edges_of, says

LONG_FORM = "from,to,hour,time\na,b,7,2\nb,c,7,9\na,b,8,9\nb,c,8,2\n"


@pytest.mark.parametrize("column", ["hour", "time"])
def test_scenarios_in_long_form_are_refused(refusal, column):
    assert says(refusal(LONG_FORM, scenarios=column), "a row for each edge and 'hour'")


def test_long_form_is_named_without_scenarios_too(read):
    assert says(read(LONG_FORM, cost="time").warnings, "a row for each edge and 'hour'")
    assert read(LONG_FORM.replace("a,b,8", "a,b,7"), cost="time").warnings == ()


def test_a_pattern_ignores_case_only_if_it_must(read):
    assert read("from,to,DAY_1,DAY_2\na,b,1,2\n", scenarios="day_*").costs[0][0] == Fraction(3, 2)
    assert read("from,to,t1,t2,Toll2\na,b,1,3,0\n", scenarios="t*").costs[0][0] == 2


def test_any_geographic_system_is_in_degrees(read):
    pytest.importorskip("pyproj")
    graph = read('from,to,geom\na,b,"SRID=4674;LINESTRING(0 0,0 0.001)"\n', cost="geometry")
    assert (edges_of(graph), graph.warnings) == (edges("a b 111.2"), ())


def test_a_node_table_with_no_header_is_named(read, tmp_path):
    (nodes := tmp_path / "places").write_text("1,40.75,-73.99\n2,40.75,-73.98\n")
    graph = read("from,to,cost\n1,2,3\n", coordinates=nodes)
    assert graph.coordinates[0].tolist() == [40.75, -73.99]
    assert says(graph.warnings, "places has no header")


def as_parquet(**columns):
    parquet.write_table(pa.table(columns), held := io.BytesIO())
    return held.getvalue()


def test_parquet_names_may_be_bytes(read):
    content = as_parquet(source=["Mäki".encode()], target=[b"b"], cost=[3])
    assert edges_of(read(content)) == edges("Mäki b 3")


@pytest.mark.parametrize(
    "odd",
    [
        pa.array([2**62], pa.timestamp("ms", "Nowhere/Land")),
        pa.array([[2**62]], pa.list_(pa.timestamp("ms"))),
        pa.array([[("a", 1)]], pa.map_(pa.string(), pa.int8())),
        pa.array([b"\xff" * 16], pa.binary(16)),
        pa.array([b"\xff"]).view(pa.string()),
        pa.nulls(1),
    ],
    ids=lambda odd: str(odd.type),
)
def test_a_column_of_an_odd_type_is_no_fault_unless_it_is_used(read, refusal, odd):
    content = as_parquet(source=["a"], target=["b"], cost=[3], odd=odd)
    assert edges_of(read(content)) == edges("a b 3")
    assert says(refusal(content, cost="odd"), "'odd'")


@pytest.mark.parametrize("names", [["a.csv"], ["a.shp", "a.dbf"]])
def test_a_zip_that_declares_too_much_is_not_unpacked(refusal, monkeypatch, names):
    with ZipFile(held := io.BytesIO(), "w", compression=8) as archive:
        for name in names:
            archive.writestr(name, "1,2,3\n" * 1000)
    monkeypatch.setattr(compression, "MAX_BYTES", 5000)
    monkeypatch.setattr(ZipFile, "open", None)
    assert says(refusal(held.getvalue()), "past the limit")


@pytest.mark.parametrize(
    ("header", "wanted"), [("link_id,x", "link_id"), ("x,osmid", "osmid"), ("x,id", None)]
)
def test_the_column_of_each_edge_s_own_id(read, header, wanted):
    graph = read(f"from,to,cost,{header}\n1,2,3,10,7\n2,3,4,11,7\n")
    assert graph.reading.id_column == wanted
