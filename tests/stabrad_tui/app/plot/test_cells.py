from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from stabrad_tui.app.plot.cells import Axis, Curve, Figure, Marker, plot
from stabrad_tui.app.plot.view import write_caption
from stabrad_tui.app.shell.sheet import TextSheet

NUMBERS = st.fractions(0, 100) | st.sampled_from([Fraction(10**400), Fraction(1, 10**400)])
SPOTS = st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=6)


def drawn(figure, width, height, ascii_only=True):
    rows = plot(figure, width, height, ascii_only=ascii_only)
    return ["".join(text for text, _ in row) for row in rows]


def figure_of(spots, strokes=(), label=""):
    x, y = (Axis.around(f"f{2 - i}", "", [spot[i] for spot in spots]) for i in (0, 1))
    return Figure(x, y, strokes, [Marker(spot, "@", "", label) for spot in spots])


def test_points_and_a_line_fall_in_their_cells():
    spots = [(Fraction(x), Fraction(y)) for x, y in [(0, 0), (4, 0), (4, 8), (1, 6)]]
    assert drawn(figure_of(spots, [Curve(spots[::2], "", ".")]), 20, 6) == [
        "f1|             ...@",
        " 5+    @     ....   ",
        "  |       ...       ",
        "  |   ....          ",
        " 0+@...            @",
        "  +0-------2----- f2",
    ]


@given(SPOTS, st.integers(1, 60), st.integers(1, 20), st.booleans())
def test_a_plot_fills_its_cells_and_hides_no_point(spots, width, height, ascii_only):
    figure = figure_of(spots, [Curve(spots, "", ".")], label="東京")
    lines = drawn(figure, width, height, ascii_only)
    assert [cell_len(line) for line in lines] == [width] * height
    assert "".join(lines).isascii() or not ascii_only
    for spot in spots:
        alone = drawn(Figure(figure.x, figure.y, (), [Marker(spot, "@", "")]), width, height)
        (row,) = [index for index, line in enumerate(alone) if "@" in line]
        assert "@" in lines[row]


def test_a_line_that_leaves_the_axes_keeps_its_slope():
    def with_line(*spots):
        spots = [(Fraction(x), Fraction(y)) for x, y in spots]
        axis = Axis("f", "", Fraction(0), Fraction(4))
        return drawn(Figure(axis, axis, [Curve(spots, "", ".")]), 20, 6)

    assert with_line((0, 0), (8, 40)) == with_line((0, 0), (Fraction(4, 5), 4))
    assert with_line((5, 0), (5, 9), (0, 9)) == with_line()


@pytest.mark.parametrize("width", range(13, 34))
def test_a_caption_is_never_cut_inside_a_number(width):
    sheet, text = TextSheet(width, ascii_only=False), "margin ≈15.0325% at 2153.75 or 14321"
    write_caption(sheet, [text])
    (line,) = sheet.lines
    shown = "".join(segment.text for segment in line)
    assert shown.endswith("…")
    assert cell_len(shown) <= width
    assert f"{text} ".startswith(f"{shown[:-1].rstrip()} ")
