from fractions import Fraction
from pathlib import Path

import pytest

from stabrad_tui.report.numbers import cost_text, rounded_text, seconds_text, total_text


@pytest.mark.parametrize(
    ("value", "unit", "rounded", "in_full"),
    [
        ("0", "s", "0 s", "0 s"),
        ("59.97", "s", "1 min", "59.97 s"),
        ("3599.6", "s", "1 h", "59 min 59.6 s"),
        ("7190", "s", "2 h", "1 h 59 min 50 s"),
        ("0.5", "min", "30 s", "30 s"),
        ("1.25", "h", "1 h 15 min", "1 h 15 min"),
        ("12.5", "ms", "12 ms", "12.5 ms"),
        ("1500", "ms", "1.5 s", "1.5 s"),
        ("354.2", "m", "354 m", "354.2 m"),
        ("1234.5", "m", "1.2 km", "1.2345 km"),
        ("7920", "ft", "1.5 mi", "1.5 mi"),
        ("1/3", "km", "0.33 km", "≈0.3333333 km"),
        ("766", "", "766", "766"),
    ],
)
def test_a_figure_reads_in_its_unit(value, unit, rounded, in_full):
    assert rounded_text(Fraction(value), unit=unit) == rounded
    assert cost_text(Fraction(value), unit) == in_full


def test_sums_and_times_of_work():
    assert total_text(Fraction("1234567.8")) == "≈1,234,568"
    assert total_text(Fraction(7_200_060), "s") == "≈2,000 h"
    assert list(map(seconds_text, (0.00031, 1.26, 125))) == ["0.31 ms", "1.3 s", "2 min 5 s"]


def test_a_run_gives_costs_and_absolute_levels_in_the_columns_unit(stabrad):
    Path("net.csv").write_text("from,to,seconds\na,b,400\nb,c,366\na,c,772\n")
    words = ("net.csv", "-s", "a", "-t", "c", "--rivals", 1)
    text = stabrad(*words).out
    assert text.startswith("Margin 2 s: ")
    assert "at cost 12 min 46 s" in text
    assert "costs 6 s more" in text
    assert stabrad(*words, "--errors", "relative").out.startswith("Margin ≈0.3901% (3/769): ")
