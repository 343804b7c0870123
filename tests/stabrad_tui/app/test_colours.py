"""What a terminal with few colours, or with only ASCII, is sent."""

import pytest
from rich.color import Color, ColorSystem

from stabrad_tui.app.shell.theme import PALETTES
from tests.stabrad_tui.app.story import answered, story

pytest.importorskip("termios")

from tests.stabrad_tui.app.terminal import STABRAD, Terminal


@pytest.mark.parametrize("system", ["standard", "256"])
def test_each_colour_stays_itself_where_there_are_few(system):
    few = ColorSystem.STANDARD if system == "standard" else ColorSystem.EIGHT_BIT
    for _, colours in PALETTES[system]:
        own = [Color.from_triplet(colours.ansi_colors[n]) for n in range(9)]
        numbers = [colour.downgrade(few).number for colour in own]
        assert len(set(numbers)) == 9
        if system == "standard":
            assert [number % 8 for number in numbers[1:7]] == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("term", ["xterm", "screen"])
def test_sixteen_colours_tell_the_route_from_its_rival(term):
    with Terminal(STABRAD, env={"TERM": term, "COLORTERM": ""}) as terminal:
        terminal.wait_for("1 → 9 → 10")
        terminal.wait_for("can take over")
        cells = (cell for row in terminal._screen.buffer.values() for cell in row.values())
        assert {cell.fg for cell in cells if cell.data == "→"} == {"brightcyan", "brightmagenta"}


@pytest.mark.parametrize("env", [{"LANG": "C"}, {"TERM": "vt100"}])
def test_a_terminal_without_utf8_gets_ascii(env):
    with Terminal(STABRAD, env=env) as terminal:
        terminal.wait_for("20/20")
        assert terminal.output.isascii()


@story
async def test_a_figure_has_one_colour_in_the_strip_and_on_the_map():
    async with answered(sample="map", errors="relative", rivals=3, method=("exact",)) as user:
        await user.press("y")
        await user.sees("Holds up to", "results")
        await user.sees("11.1%", "map")

        def colours(pane, glyphs):
            region = user.screen.query_one(f"#{pane}").content_region
            lines = user.app.screen_lines()[region.y : region.bottom]
            pieces = (each for line in lines for each in line.crop(region.x, region.right))
            return {each.style.color for each in pieces if set(each.text) & set(glyphs)}

        strip, legend = colours("results", "▁▂▃▄▅▆▇"), colours("map", "⠶")
        assert len(strip) > 1
        assert strip <= legend
