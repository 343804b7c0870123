import pytest

from stabrad_tui.app.shell import task
from tests.stabrad_tui.app.story import answered, story

ENDS = {"source": "Ash", "target": "Elm"}


def drawing(user):
    region = user.screen.map.content_region
    return [line[region.x : region.right] for line in user.lines[region.y : region.bottom - 2]]


def cells(user, glyph):
    """Where a glyph stands, apart from the nodes' names."""
    names = ("Ash", "Birch", "Cedar", "Dell", "Elm", "Fir")
    lines = drawing(user)
    for name in names:
        lines = [line.replace(name, " " * len(name)) for line in lines]
    return [(x, y) for y, line in enumerate(lines) for x, each in enumerate(line) if each == glyph]


@pytest.mark.parametrize("at_once", [0, 100])
@story
async def test_the_map_shows_the_route_its_ends_and_its_rival(town, at_once, monkeypatch):
    monkeypatch.setattr(task, "MOST_AT_ONCE", at_once)
    async with answered(ascii_only=True, **town, **ENDS) as user:
        await user.sees("o rival # route", "map")
        await user.press("5", "z")
        await user.until(lambda: len(cells(user, "#")) > 80)
        ((left, row),), ((right, _),) = cells(user, "S"), cells(user, "T")
        assert {y for _, y in cells(user, "#")} == {row}
        rival = [(x, y) for x, y in cells(user, "o") if y != row and x < (left + right) / 2]
        # Cedar is 400 above a route 2,000 long, and a cell is twice as high as wide.
        assert abs(row - min(y for _, y in rival) - (right - left) / 10) <= 1


@story
async def test_keys_pan_zoom_and_fit(town):
    async with answered((200, 60), ascii_only=True, **town, **ENDS) as user:
        await user.press("5", "z")
        await user.until(lambda: len(cells(user, "#")) > 150)
        fitted, ((column, row),) = drawing(user), cells(user, "T")
        await user.press("right")
        await user.until(lambda: cells(user, "T") == [(column - len(fitted[0]) // 6, row)])
        assert "Fir" not in user.pane("map")
        await user.press(*["minus"] * 5)
        await user.sees("Fir", "map")
        await user.press("f")
        await user.until(lambda: drawing(user) == fitted)
        await user.press("f")
        await user.sees("Fir", "map")


@story
async def test_the_map_and_results_step_through_the_rivals_together(town):
    async with answered((160, 50), **town, **ENDS, rivals=2) as user:
        await user.press("5", "full_stop", "full_stop")
        await user.sees("rival 2, past 2: Ash → Birch → Dell → Elm", "map")
        assert user.screen.results.table.index == 1
        await user.press("2", "up")
        await user.sees("rival 1, past 1: Ash → Cedar → Birch → Elm", "map")


@story
async def test_without_colour_digits_show_how_long_each_stretch_holds(town, monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with answered(**town, **ENDS, rivals=2) as user:
        await user.press("5", "z")
        await user.until(lambda: len(cells(user, "1")) > 40)
        assert max(cells(user, "1")) < min(cells(user, "2"))
        assert "1 1 2 2" in user.pane("map")


@story
async def test_a_cursor_picks_both_ends_and_then_another_target(town):
    async with answered(**town) as user:
        await user.press("5", "enter", *"H" * 9)
        await user.sees("to Ash", "map")
        await user.press("enter")
        await user.sees("Choose a target")
        await user.press(*"L" * 20, "enter")
        await user.waits()
        assert user.session.shown.result.route.nodes == ("Ash", "Birch", "Elm", "Fir")
        await user.press("enter", "t")
        await user.waits()
        assert user.session.shown.result.route.nodes == ("Ash", "Birch", "Elm")


@story
async def test_a_route_is_carried_across_a_node_with_no_place(town, tmp_path):
    places = tmp_path / "places.csv"
    places.write_text(places.read_text().replace("Birch,2000,1000\n", ""))
    async with answered(ascii_only=True, **town, **ENDS) as user:
        await user.press("5", "z")
        await user.sees(": by nodes with no place", "map")
        await user.until(lambda: len(cells(user, ":")) > 80)


@story
async def test_a_tour_is_drawn_with_the_edges_that_each_rival_swaps(tmp_path):
    cities = "1 0 0\n2 40 0\n3 80 0\n4 80 30\n5 40 30\n6 0 30\n"
    header = "TYPE: TSP\nDIMENSION: 6\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    (tmp_path / "six.tsp").write_text(f"{header}{cities}EOF\n")
    async with answered(file="six.tsp", method=("exhaustive",)) as user:
        run, counts = user.session.shown, []
        await user.press("5", "z")
        for _ in range(3):
            rival = run.mark.route if run.mark else run.result.rival
            counts.append(len(set(run.result.route.edges) - set(rival.edges)))
            await user.sees(f"adds {counts[-1]}", "map")
            await user.until(lambda: len(drawing(user)) > 20)
            assert len(cells(user, "●") + cells(user, "○")) == 6
            assert len(cells(user, "x")) == counts[-1]
            await user.press("right")
        assert len(set(counts)) > 1
