"""The view for a decision, and the key between it and the paper's question."""

import re

import pytest

from solver.methods import choice
from solver.problems.paths import stops
from stabrad_tui.options.settings import Settings
from tests.stabrad_tui.app.story import SIZES, answered, story

TOWN = {"sample": "town", "advise": True, "seed": None}
VERDICT = "✓ Keep this route 9 min 16 s"


@pytest.fixture
def evolved(monkeypatch):
    """Gains an item for each run of NSGA-II."""
    runs = []

    def counting(name, *arguments):
        runs.extend([name] * (name == "nsga2"))
        return choice.run_method(name, *arguments)

    monkeypatch.setattr("solver.analysis.run_method", counting)
    return runs


def tab_names(user):
    return [tab.name for tab in user.screen.results.tabs()]


@pytest.mark.parametrize("size", SIZES)
@story
async def test_one_key_shows_the_towns_verdict_its_alternatives_and_its_map(size):
    async with answered(size) as user:
        await user.sees("T advice on a town")
        await user.press("T")
        await user.sees(VERDICT, "results")
        for text in ("Allow 11 min", "+1 min 1 s 9.2%", "+1 min 51 s 0.8%", "+1 min 26 s 0.15%"):
            assert text in user.pane("results")
        await user.sees("alternatives", "map")
        assert {"S", "T"} <= set(re.findall(r"[A-Z]", user.pane("map")))
        for text in ("1 Parameters", "3 Log", "4 Front", "m margin v via L links"):
            await user.sees(text)
        assert tab_names(user) == ["Alternatives", "Weak spots", "Route", "Answer"]
        labels = [field.label for field in user.screen.parameters.form().main]
        assert labels == ["Network", "Source", "Target", "Via", "Odds", "Profile"]
        assert user.session.settings.command() == "stabrad route --sample town --no-ui"


@pytest.mark.parametrize(
    ("sample", "is_advised"), [("town", True), ("map", True), ("grid", False), ("tour", False)]
)
@story
async def test_only_a_map_with_one_trip_opens_on_advice(sample, is_advised):
    async with answered(sample=sample, undecided=True, generations=1) as user:
        assert (user.session.shown.result.advice is not None) == is_advised


@story
async def test_changing_the_question_keeps_the_front_and_each_questions_own_levels(evolved):
    async with answered(sample="map", at="3", tolerances=True, seed=None) as user:
        before, front = user.session.settings, user.session.shown.method("nsga2")
        await user.sees("m advice")
        await user.press("m")
        await user.sees("Alternatives", "results")
        await user.press("%", *"30%", "enter")
        await user.sees("off by up to 30%", "results")
        assert user.session.settings == Settings(sample="map", advise=True, odds="30%")
        await user.sees("m margin")
        await user.press("m")
        await user.waits()
        assert user.session.settings == before
        assert user.session.shown.method("nsga2") is front
        await user.press("m")
        await user.sees("off by up to 30%", "results")
    assert len(evolved) == 1


@story
async def test_from_advice_nsga2_runs_only_when_it_is_asked_for(evolved):
    async with answered(**TOWN) as user:
        await user.press("m")
        await user.sees("r adds NSGA-II", "log")
        assert "5 Map" in user.text()
        await user.press("m", "t")
        await user.sees("Tolerances", "results")
        await user.waits()
        assert not evolved
        await user.press("m", "p")
        await user.waits()
        assert user.session.shown.method("nsga2")


@story
async def test_the_key_still_switches_from_an_earlier_run():
    async with answered(**TOWN) as user:
        for keys in ("m", "m", "[m"):
            await user.press(*keys)
            await user.waits()
        assert user.session.shown.result.advice


@pytest.mark.parametrize(
    ("settings", "wanted"),
    [
        ({"sample": "tour"}, "a Source and a Target"),
        ({"sample": "map", "cost": ("time", "toll")}, "one Cost"),
    ],
)
@story
async def test_what_advice_lacks_is_named(settings, wanted):
    async with answered(**settings, method=("exact",)) as user:
        await user.press("m")
        await user.sees(f"Choose {wanted} first")


@story
async def test_the_log_and_the_front_unfold_and_the_front_selects_an_alternative():
    async with answered((80, 24), **TOWN) as user:
        await user.sees("3 Log ✓ Done")
        await user.press("4", "right", "right", "right")
        await user.sees("Drawing costs 2,000 of 2,000", "log")
        await user.sees("+1 min 51 s, 96% differs", "plot")
        await user.sees("▸+1 min 51 s", "results")
        await user.press("5")
        await user.sees("alternative 2: +1 min 51 s", "map")


@story
async def test_the_cursor_sets_a_via_place_and_the_map_stays_where_it_is():
    async with answered((80, 24), **TOWN) as user:
        await user.press("5")
        await user.until(lambda: user.screen.map.camera.view.height > 10)
        await user.press("enter", "down", "down")
        await user.sees("s from, v via or t to", "map")
        camera = user.screen.map.camera
        await user.press("v")
        await user.sees("The best route by way of @", "results")
        await user.sees("V", "map")
        assert user.screen.map.camera is camera


@story
async def test_via_places_may_have_commas_and_an_unknown_one_is_refused():
    async with answered(**TOWN) as user:
        await user.press("v", *"qqq", "enter")
        await user.sees("has no node, street or place 'qqq'")
        await user.press("escape")
        await user.edits("Via", "General Hospital, Hospital Road; harbour st")
        await user.waits()
        assert user.session.shown.result.question.via == (
            "General Hospital, Hospital Road",
            "Harbour Street",
        )


@story
async def test_the_route_table_counts_only_the_parts_of_its_first_and_last_road():
    async with answered(**TOWN) as user:
        await user.shows("Route")
        assert user.screen.results.rows().order[-1][2] == user.session.shown.result.route.cost
        await user.shows("Weak spots")
        await user.sees("6.39%", "map")


@story
async def test_a_trip_that_was_searched_on_a_cut_out_is_drawn_in_its_place(monkeypatch):
    def pins(user):
        return [pin.position for pin in user.screen.map.scene().pins[-2:]]

    async with answered(**TOWN) as user:
        whole = pins(user)

        def all_but_the_south(graph, points):
            yield graph.coordinates[:, 1] > graph.coordinates[:, 1].min()

        monkeypatch.setattr(stops, "_LEAST_EDGES_TO_CUT_OUT", 0)
        monkeypatch.setattr(stops, "boxes_round", all_but_the_south)
        await user.press("r")
        await user.waits()
        assert user.session.shown.searched[0].nodes.index_of("(outside)") is not None
        assert pins(user) == [pytest.approx(pin) for pin in whole]


@story
async def test_help_names_only_the_keys_and_the_terms_of_advice():
    async with answered((200, 50), **TOWN) as user:
        await user.press("?")
        await user.sees("v Why not by way of some place?")
        assert not re.search("NSGA|Population|radius", user.text())


@story
async def test_advice_draws_in_ascii_at_any_size():
    async with answered(ascii_only=True, **TOWN, via=("Harbour Street",)) as user:
        for size in [(80, 24), (72, 20), (116, 20), (40, 10), (9, 4), (200, 50)]:
            await user.pilot.resize_terminal(*size)
            for key in [*"12345zzbb", "down", "4", "right"]:
                await user.press(key)
                assert user.text().isascii()
                assert "\\u" not in user.text()
