from dataclasses import fields

import pytest
from textual.events import Paste

from solver import InputError
from stabrad_tui.app.parameters.fields import FIELDS, NETWORK
from stabrad_tui.app.parameters.remedies import remedies
from stabrad_tui.app.shell.dialogs.paths import found_paths, paths
from stabrad_tui.options.settings import Settings
from tests.stabrad_tui.app.story import answered, story


def test_every_setting_has_a_field():
    assert {item.name for item in fields(Settings)} - set(FIELDS) == {"sample", "advise"}


@pytest.mark.parametrize(
    "settings",
    [
        Settings(random=30, density=0.25, cost_range="5:9", seed=3, time_limit=1.5, tour=True),
        Settings(file="a b.csv", cost=("time, s", "toll"), no_edge=("", "NA"), directed=False),
        Settings(file="a.csv", no_edge=("",), round=0, source="0", slack="5%"),
    ],
)
def test_accepting_a_field_as_it_stands_changes_nothing(settings):
    for field in FIELDS.values():
        assert field.typed(settings, field.text(settings)) == settings


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("population", "many", "not a whole number"),
        ("population", "1", "out of range"),
        ("time_limit", "nan", "not a number"),
        ("tolerances", "perhaps", "not yes or no"),
        ("crossover", "1,1,1", "sums to 3"),
        ("slack", "-1", "negative"),
        ("method", "exact,magic", "no method 'magic'"),
        ("time_limit", "0", "nothing is found"),
        ("file", "-", "Name a file"),
    ],
)
def test_a_bad_value_is_refused_with_its_reason(name, text, reason):
    with pytest.raises(InputError, match=reason):
        FIELDS[name].typed(Settings(), text)


def test_another_network_keeps_only_the_method():
    before = Settings(sample="map", source="Oldtown", errors="toll", cost=("time",), seed=4)
    assert NETWORK.typed(before, "grid") == Settings(sample="grid", seed=4)


def test_paths_complete_through_folders(tmp_path):
    (tmp_path / "data").mkdir()
    for name in ("data/roads.csv", "data/rail.csv", "data/.hidden"):
        (tmp_path / name).touch()
    assert [(each.text, each.partial) for each in paths("da")] == [("data/", True)]
    assert [each.text for each in paths("data/")] == ["data/rail.csv", "data/roads.csv"]
    assert [each.text for each in found_paths("ROAD")] == ["data/roads.csv"]
    assert paths("missing/") == paths("\0/") == []


@story
async def test_a_refused_value_stays_in_its_field_until_it_is_mended():
    async with answered((80, 24)) as user:
        await user.edits("Population", "1")
        await user.sees("✗ Population: 1 is out of range")
        assert len(user.session.runs) == 1
        await user.press("2", "enter")
        await user.sees("Population 12")
        await user.sees("run 2: population 12")


@story
async def test_a_value_that_the_run_refuses_is_marked_in_place():
    async with answered((80, 24), sample="map", errors="tol") as user:
        assert "Errors ✗ tol" in user.pane("parameters")
        assert "'toll'" in user.pane("results")
        await user.press("enter", *"unc", "tab", "enter")
        await user.sees("times its uncertainty", "results")


@story
async def test_a_file_without_a_pair_opens_ready_to_pick_one(roads):
    async with answered((80, 24), file=roads) as user:
        assert "Choose a source." in user.pane("results")
        assert user.session.last_word() is None
        await user.press("enter", *"Turko", "enter")
        await user.sees("Did you mean 'Turku'?")
        await user.press("backspace", "enter", *"sink", "enter")
        await user.sees("Turku → Salo → Helsinki, at cost 5", "results")


@story
async def test_o_opens_a_file_and_a_random_graph(roads):
    async with answered(generations=1) as user:
        await user.press("o", *"roa", "tab", "enter")
        await user.sees("Choose a source.")
        await user.press("o", *"random", "enter")
        await user.sees("100 nodes", "parameters")
        await user.edits("Nodes", "12")
        await user.sees("12 nodes", "parameters")
        await user.sees("The shortest route is 1 → ")


@story
async def test_a_file_with_two_possible_costs_asks_for_one(tmp_path):
    (tmp_path / "two.csv").write_text("from,to,fuel,fare\na,b,1,5\nb,c,1,5\na,c,5,1\n")
    async with answered(file="two.csv", source="a", target="c") as user:
        assert "Cost ✗" in user.pane("parameters")
        await user.sees("Set Cost to fuel Set Cost to fare", "results")
        await user.press("down", "enter")
        await user.sees("The shortest route is a → c, at cost 1.")


@story
async def test_arrows_step_a_value_and_space_adds_a_method():
    async with answered(sample="map") as user:
        await user.press("end", "up", "up", "right")
        await user.sees("Cost toll")
        await user.press("delete")
        await user.sees("Cost time")
        await user.press("home", "down", "enter", "down", "down", "down", "space", "enter")
        await user.waits()
        assert user.session.settings.method == ("exact", "nsga2", "exhaustive")
        assert "○ true front" in user.pane("plot")


def labels(user):
    return {field.label for field in user.screen.parameters.fields() if field}


@story
async def test_the_form_shows_what_applies_and_folds_what_is_rare():
    async with answered(sample="map", method=("exact",)) as user:
        assert {"Source", "Odds", "Groups", "Rivals"} <= labels(user)
        assert not {"Draws", "Population", "Why not", "Encoding", "Profile"} & labels(user)
        await user.press("end", "enter")
        assert "Encoding" in labels(user)
        await user.press("%", *"10%", "enter")
        assert {"Draws", "Seed"} <= labels(user)
        assert user.session.settings.errors == "relative"
    async with answered(sample="map", cost=("time", "toll"), method=("exact",)) as user:
        assert not {"Odds", "Rivals", "Tolerances", "At level"} & labels(user)
        await user.press("down", "down", "down")
        await user.sees("Where the route starts", "parameters")


@pytest.mark.parametrize("pasted", ["'my roads.csv' ", '"my roads.csv"', r"my\ roads.csv"])
@story
async def test_a_pasted_path_opens(roads, tmp_path, pasted):
    (tmp_path / roads).rename(tmp_path / "my roads.csv")
    async with answered(method=("exact",)) as user:
        await user.press("o")
        user.app.post_message(Paste(pasted))
        await user.press("enter")
        await user.sees("Choose a source.")
        assert user.session.settings.file == "my roads.csv"
        await user.shows("Runs")
        await user.sees("my roads.csv waiting", "results")


@story
async def test_pickers_ignore_case_and_accents_and_people_read_labels(tmp_path):
    names = ["Pantitlán", "Zócalo", "Hidalgo", "Hidalgo"]
    nodes = "".join(f'node [ id {i + 70} label "{name}" ]\n' for i, name in enumerate(names))
    links = "".join(f"edge [ source {i + 70} target {i + 71} ]\n" for i in range(3))
    (tmp_path / "metro.gml").write_text(f"graph [\n{nodes}{links}]\n", encoding="utf-8")
    async with answered(file="metro.gml", cost=("hops",), method=("exact",)) as user:
        await user.press("enter", *"pantitlan", "enter", *"hid", "down", "enter")
        await user.sees("Pantitlán → Zócalo → Hidalgo (72) → Hidalgo (73), at", "results")


@story
async def test_an_error_shows_once_in_the_forms_words_and_enter_mends_it(roads):
    async with answered((200, 50), file=roads, source="Helsinki", target="Turku") as user:
        assert user.text().count("has no route") == 1
        assert "--" not in user.text()
        await user.sees("▸Set Directed to no", "results")
        await user.press("enter")
        await user.sees("Helsinki → Salo → Turku, at cost 5", "results")


@pytest.mark.parametrize(
    ("message", "titles"),
    [
        ("`slack` does not apply. Leave it out.", ["Leave out Slack"]),
        ("Give `no_edge='9'`, or leave out `slack`.", ["Set No edge to 0,9", "Leave out Slack"]),
        ("Try `errors='relative'` with `odds='10%'`.", ["Set Errors to relative, Set Odds to 10%"]),
        ("`slack='5%'` is odd, and so is `population=1`.", []),
    ],
)
def test_a_remedy_changes_something_and_is_no_bad_value(message, titles):
    settings = Settings(file="a.csv", slack="5%", no_edge=("0",))
    assert [each.title for each in remedies(settings, [message], "slack")] == titles


@pytest.mark.parametrize("no_color", ["", "1"])
@story
async def test_the_choice_that_enter_would_take_stands_out(monkeypatch, no_color):
    monkeypatch.setenv("NO_COLOR", no_color)
    async with answered(method=("exact",)) as user:

        def stands_out(best, other):
            if not (best in user.text() and other in user.text()):
                return False
            chosen, plain = user.style_of(best), user.style_of(other)
            return (
                chosen.underline != plain.underline if no_color else chosen.bgcolor != plain.bgcolor
            )

        await user.press("o", *"rand")
        await user.until(lambda: stands_out("random-1-100", "random-5-200"))
        await user.press("escape", "ctrl+p", *"show")
        await user.until(lambda: stands_out("Show the earlier", "Show and copy"))
