import datetime
import io
import re
import zipfile
from fractions import Fraction
from pathlib import Path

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
    rows = [(), (None, "Roads"), (), (None, *HEADER), (None, 7, "008", 0.1), (None, "008", "NA", 2)]
    graph = read(workbook(Roads=rows, Empty=[]))
    assert (edges_of(graph), graph.warnings) == (edges("7 008 0.1, 008 NA 2"), ())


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


@pytest.fixture(params=["xlsx", "ods", "xls"])
def saved(request):
    """A workbook as LibreOffice Calc saved it."""
    return (Path(__file__).parent / "workbooks" / f"typed.{request.param}").read_bytes()


def test_times_do_not_wrap(read, saved):
    hours = [6, 30, 24, 30, 24, Fraction("190.5") / 3600, 36]
    assert values_of(read(saved, sheet="Times").costs[0]) == [3600 * each for each in hours]


@pytest.mark.parametrize("decimal", [None, ","])
def test_only_text_has_a_decimal_mark_to_find(read, saved, decimal):
    graph = read(saved, sheet="Numbers", decimal=decimal)
    assert values_of(graph.costs[0]) == [1.125, 3.5, 1125, 2.25, 0.125, 2.5]


@pytest.mark.parametrize(
    ("sheet", "parts"),
    [
        ("Negative", ("row 4", "'-06:00:00'", "negative")),
        ("Dates", ("row 3", "2023-03-15", "row 4")),
        ("Errors", ("row 2, from 'a' to 'b'", "#DIV/0!", "row 3, from 'b' to 'a'", "#N/A")),
    ],
)
def test_what_is_no_cost(refusal, saved, sheet, parts):
    assert says(refusal(saved, sheet=sheet), *parts)


def test_an_empty_result_is_a_blank(read, saved):
    graph = read(saved, sheet="Errors", no_edge=["#DIV/0!", "#N/A"])
    assert edges_of(graph) == edges("a c 2, c a 2, c b 3")


def test_an_unsaved_formula_in_opendocument(refusal):
    content = (Path(__file__).parent / "workbooks" / "typed.ods").read_bytes()
    unsaved = changed(content, rb'(formula="of:=1/0")[^>]*>.*?</table:table-cell>', rb"\1/>")
    assert says(refusal(unsaved, sheet="Errors"), "'=1/0'", "formula")


def test_a_stored_number_in_a_matrix(read):
    rows = [(None, "a", "b", "c"), ("a", 0, 1.125, "3,5"), ("b", 1, 0, None), ("c", None, 2, 0)]
    assert edges_of(read(workbook(Costs=rows))) == edges("a b 1.125, a c 3.5, b a 1, c b 2")


SPELLINGS = {
    "prefixes": (rb"<(/?)(c|f|v|row|is|t)\b", rb"<\1x:\2"),
    "no places": (rb' r="\w+"', b""),
    "single quotes": (rb' t="(\w+)"', rb" t='\1'"),
    "indents": (rb"(<[fv]\b)", rb"\n  \1"),
    "no value": (rb"<v ?(/>|></v>)", b""),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize(("cell", "part"), [("#REF!", "#REF!"), ("=B3", "formula")])
def test_every_spelling_of_a_cell_with_no_value(refusal, spelling, cell, part):
    rows = [("km", "a", "b", "c"), ("a", 0, 1, 2), ("b", 1, 0, cell), ("c", 2, 3, 0)]
    content = changed(workbook(Costs=rows), rb"<(worksheet|sst) ", rb'<\1 xmlns:x="urn:x" ')
    assert says(refusal(changed(content, *SPELLINGS[spelling])), "row 3, from 'b' to 'c'", part)
