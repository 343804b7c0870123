import pytest
from rich.cells import cell_len

from tests.stabrad_tui.app.story import SIZES, answered, story


@pytest.mark.parametrize("size", SIZES)
@story
async def test_the_answer_shows_without_a_key_press(size):
    async with answered(size) as user:
        for title in ("1 Parameters", "2 Results", "3 Generation log", "4 Pareto front"):
            assert title in user.text()
        results = user.pane("results")
        assert results.startswith("✓ Margin 2.8 (14/5) the route is safe")
        assert user.text().count("14/5") == 1
        assert "1 → 9 → 10, at cost 41" in results
        assert "1 → 7 → 6 → 10" in results
        assert "can take over" in results
        assert "exact" in results
        assert "nsga2" in results
        for fact in ("10 nodes", "28 edges", "density 0.31", "cost 1–49"):
            assert fact in user.pane("parameters")
        assert "20/20" in user.pane("log")
        assert "f1" in user.pane("plot")
        assert "f2" in user.pane("plot")
        await user.sees("o open s save ^p commands ? help q quit")


@story
async def test_help_explains_the_figures_and_lists_every_key():
    async with answered() as user:
        await user.press("?")
        await user.sees("radius The lesser of the margin and the cap")
        for line in ("margin How far", "cap The error level", "p/P Population", "w Write a cert"):
            assert line in user.text()
        await user.press("end")
        for line in ("ONTE The one-node", "OE The one-edge", "ON The one-node", "div Diversity"):
            await user.sees(line)
        await user.press("escape")
        await user.sees("2 Results")


@story
async def test_numbers_jump_and_z_zooms():
    async with answered((80, 24)) as user:
        await user.press("3", "z")
        await user.sees("best ratio front diversity mutation improved by")
        assert "2 Results" not in user.text()
        await user.press("2")
        await user.sees("Where they part")
        await user.press("escape")
        await user.sees("4 Pareto front")
        assert "┏━ 2 Results" in user.text()


@story
async def test_any_size_degrades_without_a_crash():
    async with answered((60, 15), sample="map", tolerances=True) as user:
        await user.sees("Margin 1")
        for size in [(40, 10), (20, 6), (9, 4), (1, 1), (72, 20)]:
            await user.pilot.resize_terminal(*size)
            await user.press(*"12345vybb", "right", "v", "?", "escape", "o", "down", "escape")
            await user.press("ctrl+p", "escape", "2", "/", "a", "escape", "S")
        await user.pilot.resize_terminal(80, 24)
        await user.sees("Margin 1", "results")


@story
async def test_names_are_literal_and_wide_ones_keep_the_frames_aligned(tmp_path):
    rows = "[/x],東京,1\n東京,[b]\x1b[31m,1\n[/x],[b]\x1b[31m,5\n"
    (tmp_path / "[red].csv").write_text(f"from,to,cost\n{rows}", encoding="utf-8")
    async with answered(file="[red].csv", source="[/x]", target="[b]\x1b[31m") as user:
        assert r"[/x] → 東京 → [b]\x1b[31m, at cost 2" in user.pane("results")
        assert "Network [red].csv" in user.pane("parameters")
        assert {cell_len(line) for line in user.lines} == {120}
        assert all(line[-1] in "╮│╯┓┃┛" for line in user.lines[:-1])
        await user.press("r", "1", "down", "enter")
        await user.sees("Where the route starts")
        assert "東京" in user.text()
        assert "\x1b" not in user.text()


@story
async def test_ascii_mode_draws_nothing_else_and_leaves_no_glyph_unknown():
    methods = ("exact", "exhaustive", "nsga2")
    async with answered((200, 50), ascii_only=True, method=methods, tolerances=True) as user:
        for keys in (
            ["t"],
            ["4", "right"],
            ["v"],
            ["v", "a"],
            ["?"],
            ["escape", "o", "down"],
            ["escape", "ctrl+p"],
            ["escape", *"pi2S/", "1"],
        ):
            await user.press(*keys)
            await user.waits()
            panes = "\n".join(user.lines[:-1]).replace("wins?", "").replace("? ", "", 1)
            assert user.text().isascii()
            assert "?" not in panes
            assert "\\u" not in panes


@story
async def test_the_light_theme_can_be_asked_for_and_d_changes_it(monkeypatch):
    monkeypatch.setenv("STABRAD_THEME", "light")
    async with answered() as user:
        assert user.screen.results.styles.background.hex == "#FAFAFA"
        await user.press("d", "d")
        await user.until(lambda: user.screen.results.styles.background.hex == "#14171F")


@story
async def test_a_long_route_shows_only_where_the_rival_parts(tmp_path):
    rows = "".join(f"n{i},n{i + 1},10\n" for i in range(500))
    (tmp_path / "long.csv").write_text(f"from,to,cost\n{rows}n250,n252,23\nn9,n11,50\n")
    settings = {"source": "n0", "target": "n500", "method": ("exact",), "tolerances": True}
    async with answered((80, 24), file="long.csv", **settings) as user:
        await user.press("z")
        await user.sees("n250 → n251 rise by 3 30%")
        # The weakest edge has the lowest bar, and one that may rise ten times as far a tall one.
        row = next(y for y, line in enumerate(user.lines) if "n0 ━" in line)
        bars, loop = user.lines[row - 1], user.lines[row + 1]
        assert 36 < bars.index("▁") < 42
        assert bars.index("▇") < 10
        assert loop[bars.index("▁")] != " "
        await user.shows("Rival")
        await user.sees("n250 → n251 → n252 n250 → n252")
        await user.sees("They share the other 498 edges.")
        await user.press("enter", "end")
        await user.sees("n499 → n500")
