import datetime
import io
import zipfile
from fractions import Fraction

import pytest

from tests.formats.reading import edges, edges_of, says, values_of
from tests.formats.writers import workbook

HEADER = ("From", "To", "Cost")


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
    assert says(refusal(content), "'Summer', 'Winter'", "--sheet")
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
    sound = zipfile.ZipFile(io.BytesIO(workbook(Roads=[HEADER, ("a", "b", 1)])))
    with zipfile.ZipFile(changed := io.BytesIO(), "w") as archive:
        for name in sound.namelist():
            archive.writestr(name, sound.read(name).replace(old, new))
    assert says(refusal(changed.getvalue()), part)


def test_a_damaged_workbook(refusal):
    assert says(refusal(workbook(Roads=[HEADER])[:-99]), "cut short")
