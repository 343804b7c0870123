import datetime
import io
import re
import zipfile
from fractions import Fraction

import openpyxl
import pytest

from tests.solver.formats.reading import edges, edges_of, says, values_of
from tests.solver.formats.writers import workbook

HEADER = ("From", "To", "Cost")


def changed(content, pattern, new):
    sound = zipfile.ZipFile(io.BytesIO(content))
    with zipfile.ZipFile(result := io.BytesIO(), "w") as archive:
        for name in sound.namelist():
            archive.writestr(name, re.sub(pattern, new, sound.read(name)))
    return result.getvalue()


def test_a_table_under_a_title(read):
    rows = [(), (None, "Roads"), (), (None, *HEADER), (None, 7, "007", 0.1), (None, "007", "NA", 2)]
    graph = read(workbook(Roads=rows, Empty=[]))
    assert (edges_of(graph), graph.warnings) == (edges("7 007 0.1, 007 NA 2"), ())


def test_a_matrix(read):
    rows = [(None, "a", "b", "c"), ("a", 0, 1, None), ("b", 2, 0, 3), ("c", None, 4, 0)]
    assert edges_of(read(workbook(Costs=rows))) == edges("a b 1, b a 2, b c 3, c b 4")


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_a_number_cell_has_one_reading(read, decimal):
    graph = read(workbook(Roads=[HEADER, ("a", "b", 1.125)]), decimal=decimal)
    assert values_of(graph.costs[0]) == [Fraction("1.125")]


def test_times_are_seconds(read):
    rows = [HEADER, ("a", "b", datetime.time(0, 3, 10)), ("b", "c", datetime.timedelta(hours=25))]
    assert values_of(read(workbook(Roads=rows)).costs[0]) == [190, 90000]


def test_faults_name_the_sheet_and_row(refusal):
    content = workbook(Roads=[(), HEADER, ("a", "b", 1), ("b", "c", "=1+1")])
    assert says(refusal(content), "sheet 'Roads', row 4", "formula")


def test_several_sheets(read, refusal):
    summer, winter = [HEADER, ("a", "b", 1)], [HEADER, ("a", "b", 2)]
    content = workbook(Summer=summer, Winter=winter)
    assert says(refusal(content), "'Summer', 'Winter'", "sheet='Summer'")
    assert refusal(content, sheet="Spring").option == "sheet"
    for sheet in ("winter", "2"):
        assert edges_of(read(content, sheet=sheet)) == edges("a b 2")
    graph = read(workbook(Notes=[("Made in May",)], Winter=winter))
    assert edges_of(graph) == edges("a b 2")
    assert says(graph.warnings, "'Winter' was read")


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        (b'r="C2"', b'r="XFD1048576"', "limit"),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "entity"),
    ],
)
def test_limits(refusal, old, new, part):
    assert says(refusal(changed(workbook(Roads=[HEADER, ("a", "b", 1)]), old, new)), part)


def test_a_damaged_workbook(refusal):
    assert says(refusal(workbook(Roads=[HEADER])[:-99]), "cut short")


@pytest.mark.parametrize(("cell", "part"), [("#DIV/0!", "#DIV/0!"), ("=B3", "formula")])
def test_a_cell_with_no_value_does_not_pass_for_no_edge(refusal, cell, part):
    rows = [(None, "a", "b", "c"), ("a", 0, cell, 2), ("b", 1, 0, 3), ("c", 2, 3, 0)]
    assert says(refusal(workbook(Notes=[], Costs=rows)), "row 2, from 'a' to 'b'", part)


def test_a_formula_counts_by_its_saved_result(read, refusal):
    def saved(result):
        content = workbook(Roads=[HEADER, ("a", "b", "=1+2")])
        return changed(content, rb"</f><v ?(/>|></v>)", b"</f><v>%d</v>" % result)

    assert edges_of(read(saved(3))) == edges("a b 3")
    assert says(refusal(saved(0)), "formula")
    assert edges_of(read(changed(saved(0), b'fullCalcOnLoad="1"', b""))) == edges("a b 0")


def test_merged_cells_hold_for_each_row(read):
    book = openpyxl.Workbook()
    for row in [("Roads",), HEADER, ("a", "b", 1), (None, "c", 2), ("b", "c", None)]:
        book.active.append(row)
    for cells in ("A1:C1", "A3:A4", "C4:C5"):
        book.active.merge_cells(cells)
    book.save(content := io.BytesIO())
    assert edges_of(read(content.getvalue())) == edges("a b 1, a c 2, b c 2")
