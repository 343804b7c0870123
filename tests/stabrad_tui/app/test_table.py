import math
from fractions import Fraction

import pytest
from textual.events import Key

from stabrad_tui.app.shell.matching import best_matches
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table import NO_ROWS, TablePane, TableView
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.report.rows import ReportTable
from tests.stabrad_tui.app.story import User, story

STATIONS = ReportTable(
    "Stations",
    ("Name", "Level"),
    [("Zócalo", "0.5"), ("Pantitlán", "∞"), ("Tacuba", "≈0.3333")],
    order=[("Zócalo", Fraction(1, 2)), ("Pantitlán", math.inf), ("Tacuba", Fraction(1, 3))],
)


class Stations(TablePane):
    heading = "Stations"
    seen = None

    def rows(self):
        return STATIONS

    def selected(self, index):
        self.seen = index


def drawn(table, width, height=5):
    sheet = TextSheet(width, ascii_only=False)
    table.draw(sheet, height, focused=True)
    return ["".join(piece.text for piece in line) for line in sheet.lines]


@story
async def test_keys_sort_filter_and_open_a_table_and_the_palette_finds_them():
    pane = Stations(id="stations")
    screen = PaneScreen(pane)
    async with TerminalApp(screen).run_test(size=(80, 24)) as pilot:
        user = User(pilot, screen)
        await user.press("S", "S")
        await user.sees("Level▲ ▸Tacuba ≈0.3333 Zócalo 0.5 Pantitlán ∞", "stations")
        await user.press("ctrl+p", *"reverse", "enter")
        await user.sees("▸Pantitlán ∞ Zócalo", "stations")
        await user.press("/", *"zoq", "backspace", "c", "enter")
        await user.sees("1 of 1 (3 in all)")
        assert pane.seen == 0
        await user.press("escape")
        await user.sees("Pantitlán ∞ ▸Zócalo", "stations")
        await user.press("enter")
        await user.sees("Name Zócalo")


def test_only_the_first_rows_and_those_in_view_are_read():
    read = set()

    class Cells:
        def __len__(self):
            return 1_000_000

        def __getitem__(self, index):
            read.add(index)
            return (str(index),)

    table = TableView()
    table.show(ReportTable("", ("Edge",), Cells()))
    table.move(10**9)
    assert drawn(table, 20)[-1].strip() == "▸999999"
    assert len(read) < 200


@pytest.mark.parametrize("width", range(12, 70, 4))
def test_a_figure_is_shown_whole_or_not_at_all(width):
    row = ("1 → 117 → 116 → 115 → 114", "rise by 0.123456", "≤ ≈15.03%", "7654321.25")
    table = TableView()
    table.show(ReportTable("", ("Way", "Move", "Level", "Cost"), [row]))
    _, line = drawn(table, width)
    assert len(line) == width
    for figure in row[1:]:
        assert figure in line or figure[:4] not in line


def test_a_moved_cursor_keeps_its_row_while_others_come_in():
    table = TableView()
    table.show(ReportTable("", ("N",), [("10",), ("9",)]))
    table.sort(0)
    table.move(1)
    table.show(ReportTable("", ("N",), [("10",), ("9",), ("1",)]))
    assert (list(table.view), table.index) == ([2, 1, 0], 0)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("pantitlan", ["Pantitlán"]),
        ("sioux", ["SiouxFalls_net.tntp"]),
        ("net sioux", ["SiouxFalls_net.tntp"]),
        ("pntln", ["Pantitlán"]),
        ("12", ["12", "120"]),
    ],
)
def test_matching_is_loose_but_not_about_digits(text, found):
    names = ["120", "102", "12", "Pantitlán", "SiouxFalls_net.tntp"]
    assert best_matches(text, names, str) == found


def test_a_narrow_table_keeps_the_text_that_tells_its_rows_apart():
    header = ("#", "Wins", "Mean loss", "Most loss", "Total cost", "Route")
    table = TableView()
    table.show(
        ReportTable("", header, [("1", "53%", "0.9", "8.25", "170.5", "by Harbour Street → Pier")])
    )
    assert drawn(table, 40)[1].split()[:5] == ["▸1", "53%", "0.9", "by", "Harbour"]


@story
async def test_a_key_that_nothing_took_does_not_act_after_later_ones():
    class Late(Stations):
        BINDINGS = (("r", "fill"),)
        shown = NO_ROWS

        def rows(self):
            return self.shown

        def action_fill(self):
            self.shown = STATIONS
            self.redraw()

    screen = PaneScreen(Late(id="stations"))
    async with TerminalApp(screen).run_test() as pilot:
        for key in (Key("enter", "\r"), Key("r", "r")):
            pilot.app.post_message(key)
        await User(pilot, screen).sees("▸Zócalo", "stations")
        await pilot.pause(0.1)
        assert pilot.app.screen is screen
