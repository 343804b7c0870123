from fractions import Fraction

import pytest

from tests.solver.formats.reading import edges, edges_of, says, values_of


def table(cells, delimiter=";"):
    rows = [
        ("from", "to", "cost"),
        *((f"n{i}", "end", f'"{cell}"') for i, cell in enumerate(cells)),
    ]
    return "".join(delimiter.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["0.1", ".0436", "5.", "+2", "-0", "007"], "0.1 0.0436 5 2 0 7"),
        (["9.68E-05", "1e3", "0.00000000000000000000E+00"], "0.0000968 1000 0"),
        (["52,5", "110,125"], "52.5 110.125"),
        (["0,125", "1,320", "2,500"], "0.125 1.32 2.5"),
        (["1,5E+03"], "1500"),
        (["1,234.5", "1,320"], "1234.5 1320"),
        (["1.234,5", "1.320"], "1234.5 1320"),
        (["1,234,567", "12,34,567", "1,320"], "1234567 1234567 1320"),
        (["1 234,5", "2\xa0000", "3\u202f000"], "1234.5 2000 3000"),
        (["1'234.5"], "1234.5"),
        (["00:03:10", "1:00:00.5", "1 days 00:00:01", "0"], "190 3600.5 86401 0"),
        (["9007199254740993", "18000000000000000001"], "9007199254740993 18000000000000000001"),
        (["128.6530161229423", "0.20773380677253603"], "128.6530161229423 0.20773380677253603"),
        (["9" * 400, "1e-400"], "9" * 400 + " 1e-400"),
    ],
)
def test_numbers_are_exact(read, cells, values):
    assert values_of(read(table(cells)).costs[0]) == list(map(Fraction, values.split()))


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    ("cells", "line"),
    [
        (["762", "1,320"], 3),
        (["1,320", "762", "1,158", "611", "1,43", "1,262", "1,1370"], 6),
        (["1.5", "2.5", "3,5"], 4),
    ],
)
def test_two_readings_are_refused(refusal, cells, line, delimiter):
    error = refusal(table(cells, delimiter))
    assert says(error, f"line {line}", cells[line - 2], "`decimal=")
    assert error.option == "decimal"


def test_the_option_settles_the_mark(read, refusal):
    text = table(["762", "1,320"])
    assert values_of(read(text, decimal=".").costs[0]) == [762, 1320]
    assert values_of(read(text, decimal=",").costs[0]) == [762, Fraction("1.32")]
    assert says(refusal(table(["1,320", "1,43"]), decimal="."), "line 3", "'1,43'")


def test_three_digits_after_a_point_depend_on_the_delimiter(read, refusal):
    cells = ["762", "1.320"]
    assert read(table(cells, ",")).warnings == ()
    assert says(read(table(cells, "\t")).warnings, "1320", "`decimal=")
    assert refusal(table(cells, ";")).option == "decimal"


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        *((cell, "not a number") for cell in ("NaN", "1_000", "0x10", "1.2.3", "5 km", "٣", ".")),
        ("-inf", "not a number"),
        ("1 23", "not a number"),
        ("3:10", "hh:mm:ss"),
        ("−1", "negative"),
        ("", "no_edge=''"),
        ("1" * 401, "400 digits"),
        ("1e401", "±400"),
        ("1e-" + "9" * 5000, "±400"),
    ],
)
def test_bad_costs_are_refused_with_their_line(refusal, cell, fault):
    assert says(refusal(table(["1", cell, cell])), "line 3", fault)


def test_durations_do_not_mix_with_bare_numbers(refusal):
    assert says(refusal(table(["00:03:10", "5"])), "line 3", "no unit")


def test_no_edge_matches_text_or_value(read):
    graph = read(table(["1", "999.0", "", "N/A", "-1", "2"]), no_edge=["999", "", "n/a", "-1"])
    assert edges_of(graph) == edges("n0 end 1, n5 end 2")
    assert graph.node_count == 7
    assert says(graph.warnings, "line 3", "4 in all")


def test_no_edge_holds_when_hops_are_counted(read):
    assert edges_of(read(table(["7", "999"]), no_edge="999", cost="hops")) == edges("n0 end 1")


def test_an_infinite_cost_is_a_closed_edge(read):
    graph = read(table(["1", "inf"]))
    assert edges_of(graph) == edges("n0 end 1")
    assert says(graph.warnings, "line 3", "infinite")


def test_rounding_takes_halves_up(read):
    graph = read(table(["0.30000000000000004", "0.125", "0.004", "9" * 18]), round=2)
    assert values_of(graph.costs[0]) == [Fraction("0.3"), Fraction("0.13"), 0, 10**18 - 1]
    assert says(graph.warnings, "round=2", "zero")


def test_a_column_is_as_narrow_as_its_values_allow(read):
    column = read(table(["1.50000000000000000000000", "1e308", "2"]), no_edge="1e308").costs[0]
    assert (column.units.tolist(), column.scale, column.units.dtype) == ([15, 20], 10, "int64")


def test_malformed_cells_are_listed_together(read, refusal):
    text = table(["1", "5 km", "2", "-3", "NA", "NA"])
    error = refusal(text)
    assert says(error, "line 3", "line 5: '-3' is negative", "line 6", "line 7")
    assert says(error, "`no_edge=['5 km', '-3', 'NA']`")
    assert read(text, no_edge=["5 km", "-3", "NA"]).edge_count == 2
    assert says(refusal(text, no_edge="NA"), "`no_edge=['NA', '5 km', '-3']`")


def test_only_a_few_malformed_cells_are_listed(refusal):
    error = refusal(table([f"{number} km" for number in range(1, 41)]))
    assert says(error, "line 6", "and 35 more")
    assert not says(error, "line 7")
