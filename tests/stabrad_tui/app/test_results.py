import csv
import re

import pytest

from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import PALETTES
from stabrad_tui.report.rows import ReportTable
from tests.stabrad_tui.app.story import SIZES, answered, story

EXACT = ("exact",)
CORNERS = {"source": "Álamo Avenue & Harbour Street", "target": "Dogwood Avenue & Station Street"}


@pytest.mark.parametrize(
    ("direct", "require", "badge", "colour"),
    [(8, None, "✓ Margin 1", 2), (5, None, "! Margin 0", 3), (8, "2", "✗ Margin 1", 1)],
)
@story
async def test_the_badge_is_green_only_for_a_firm_route(tmp_path, direct, require, badge, colour):
    (tmp_path / "a.csv").write_text(f"from,to,cost\na,b,2\nb,c,3\na,c,{direct}\n")
    async with answered(file="a.csv", source="a", target="c", require=require) as user:
        await user.sees(badge, "results")
        assert (
            user.style_of(badge).color.triplet
            == PALETTES["truecolor"][0].colours.ansi_colors[colour]
        )


@pytest.mark.parametrize("size", SIZES)
@story
async def test_no_number_is_split_and_tolerances_keep_their_percent(tmp_path, size):
    rows = "a,b,1.234567891\nb,c,2.345678912\na,c,3.987654321\n"
    (tmp_path / "a.csv").write_text(f"from,to,cost\n{rows}")
    async with answered(size, file="a.csv", source="a", target="c", tolerances=True) as user:
        await user.sees("▸a → b rise by ≈0.407408 ≈33%", "results")
        await user.shows("Methods")
        await user.sees("Method Margin Too high by", "results")


@pytest.mark.parametrize("width", range(14, 50, 5))
def test_text_that_is_cut_or_wrapped_keeps_each_number_whole(width):
    sheet = TextSheet(width, ascii_only=False)
    sheet.line("It may rise by ≈0.242463, or by 1,234,567.5")
    sheet.table(
        ReportTable("", ("Cost", "Move", "Way"), [("0.8614209", "rise by ≈0.242463", "1 → 22")])
    )
    text = "\n".join("".join(piece.text for piece in line) for line in sheet.lines)
    assert set(re.findall(r"\d[\d.,]*\d", text)) <= {"0.242463", "1,234,567.5", "0.8614209", "22"}
    assert "0.8614209" in text


@story
async def test_rivals_are_a_table_in_step_with_the_map(town):
    async with answered((200, 50), file=town, **CORNERS, method=EXACT) as user:
        await user.press("i")
        await user.waits()
        run = user.session.shown
        await user.sees("Holds up to", "results")
        await user.press("down")
        assert run.mark.route == run.result.rivals[1].route
        await user.sees("rival 2, past", "map")
        await user.press("5", "comma")
        await user.sees("▸1 ", "results")
        await user.press("2", "enter")
        await user.sees("Node by node")
        await user.sees(" → ".join(run.result.rivals[0].route.nodes))


@story
async def test_a_crossing_is_picked_from_the_streets_that_meet(town):
    async with answered(file=town, method=EXACT) as user:
        await user.press("enter", *"birch & ")
        await user.sees("Birch Avenue & Market Street a crossing")
        assert "& Cedar" not in user.text()
        await user.press(*"sch", "enter", *"@60.0,25.0", "enter")
        await user.sees("The shortest route goes by", "results")
        assert (user.session.shown.result.route.nodes[0], user.session.settings.target) == (
            "22",
            "@60.0,25.0",
        )


@story
async def test_a_long_table_is_whole_and_its_csv_keeps_the_margin(tmp_path):
    rows = "".join(f"s,n{i},{i + 1}\nn{i},t,{i + 1}\n" for i in range(400))
    (tmp_path / "fan.csv").write_text(f"from,to,cost\n{rows}")
    async with answered(file="fan.csv", source="s", target="t", method=EXACT) as user:
        await user.press("t")
        await user.waits()
        finite = user.session.shown.result.tolerances.finite_count
        await user.sees(f"1 of {finite}")
        await user.press("s", *"csv", "enter")
        await user.sees("Saved the result as fan-result.csv")
    with (tmp_path / "fan-result.csv").open() as saved:
        assert "0.5" in {row["margin"] for row in csv.DictReader(saved)}


@story
async def test_why_not_is_offered_for_a_route_that_loses(roads):
    async with answered(file=roads, route="Turku,Helsinki", method=EXACT) as user:
        await user.sees("▸Set Why not to yes", "results")
        await user.press("enter")
        await user.sees("Your route costs 8, which is 3", "results")


@story
async def test_y_switches_between_the_two_layouts(town):
    async with answered(file=town, **CORNERS, generations=1) as user:
        screen = user.screen
        await user.until(lambda: screen.map.size.area > 3 * screen.plot.size.area > 0)
        small = screen.log_pane.size.area
        await user.press("y")
        await user.until(lambda: screen.log_pane.size.area > 3 * small)
        assert "5 Map" not in user.text()
        await user.press("5")
        await user.sees("5 Map")


@story
async def test_the_footer_follows_the_focus_and_keeps_open_and_save(town):
    async with answered((80, 24), file=town, **CORNERS, rivals=3, method=EXACT) as user:
        for key, own in (("1", "enter edit"), ("2", "enter details"), ("5", "enter pick")):
            await user.press(key)
            await user.until(lambda own=own: own in user.lines[-1])
            assert "o open  s save  ^p commands" in user.lines[-1]


@story
async def test_a_map_is_not_saved_without_coordinates():
    async with answered(method=EXACT) as user:
        await user.press("s", *"a.svg", "enter")
        await user.sees("has no coordinates")
