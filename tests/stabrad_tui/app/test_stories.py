"""Whole tasks, done with only the keys that the screen names."""

import json
import re
import shutil
from xml.etree import ElementTree

import pytest

import solver
from solver.instances.samples import find_sample
from tests.stabrad_tui.app.story import SIZES, answered, story


@pytest.mark.parametrize("size", SIZES)
@story
async def test_a_student_compares_two_settings_of_nsga2(size):
    async with answered(size, sample="random-1-100", population=10) as user:
        await user.sees("p/P pop")
        await user.press("p")
        await user.waits()
        first, second = (run.figure(run.method("nsga2").margin) for run in user.session.runs)
        assert first != second
        first, second = first.lstrip("≈"), second.lstrip("≈")
        await user.sees(f"▸2 population 20 0.1 ≤ {second}", "results")
        await user.sees(f"1 random-1-100 0.1 ≤ {first}", "results")
        await user.sees(f"run 1: ≤ {first}", "log")
        front = user.pane("plot")
        await user.press("2", "down")
        await user.sees("Population 10", "parameters")
        assert user.pane("plot") != front


@pytest.mark.parametrize("size", SIZES)
@story
async def test_a_planner_types_two_places_tries_a_via_place_and_saves_the_picture(size, tmp_path):
    shutil.copy(find_sample("town").path, "Oldtown.osm")
    graph, ends = solver.load("Oldtown.osm"), ("Central Station", "Mill Road 12")
    async with answered(size) as user:
        await user.sees("o open")
        await user.press("o", *"oldtown", "enter")
        await user.sees("Choose a source. Press enter, and type a place, an address", "results")
        await user.press("enter", *"central st", "enter", *"12 mill", "enter")
        await user.sees("✓ Keep this route 9 min 16 s, by Railway Street", "results")
        assert user.session.shown.result.advice == solver.advise(graph, *ends).advice
        await user.sees("+1 min 1 s 9.2% 6.3% Old Bridge → East Quay", "results")
        await user.sees("alternatives", "map")
        await user.sees("v via")
        await user.press("v", *"general")
        await user.sees("General Hospital hospital")
        await user.press("enter")
        await user.sees("The best route by way of General Hospital costs", "results")
        by_way_of = solver.advise(graph, *ends, via="General Hospital")
        assert user.session.shown.result.why_not == by_way_of.why_not
        await user.press("s", "enter")
        await user.sees("Saved the result as Oldtown-result.svg")
        await user.press("s", *"json", "enter")
        await user.sees("Saved the result as Oldtown-result.json")
    texts = list(ElementTree.parse(tmp_path / "Oldtown-result.svg").getroot().itertext())
    assert {"Ring Road", "source: Station Road", "target: Mill Road"} <= set(texts)
    assert any(text.startswith("your route") for text in texts)
    assert "by way of General Hospital" in " ".join(texts)
    # The pieces of the edges that were cut at the two ends have no numbers of their own here.
    saved = json.loads((tmp_path / "Oldtown-result.json").read_text(encoding="utf-8"))
    assert saved["advice"]["alternatives"][0]["route"]["edges"] == list(
        by_way_of.advice.alternatives[0].route.edges
    )


@story
async def test_a_student_watches_the_front_evolve_and_reaches_the_papers_table():
    async with answered((80, 24)) as user:
        await user.sees("N watch NSGA-II X paper's experiment T advice on a town o open a file")
        labels = [field.label for field in user.screen.parameters.form().main]
        assert {"Crossover", "Mutation"} <= set(labels)
        await user.press("N")
        await user.sees("100 nodes", "parameters")
        generations, fronts = set(), set()

        def has_seen_enough():
            generations.update(re.findall(r"(\d+)/20", user.pane("log")))
            fronts.add(user.pane("plot"))
            return len(generations) > 3 and len(fronts) > 3

        await user.until(has_seen_enough)
        await user.press("X", "enter")
        await user.sees("20 of 20 runs")
        assert re.search(r"10 \d+ of 10 .* 3 of 10 .*\n.* 20 \d+ of 10 .* 7 of 10", user.text())


@story
async def test_the_map_keeps_links_in_the_footer_and_saves_a_picture_with_streets(town, tmp_path):
    async with answered((80, 24), file=town, source="1", target="34") as user:
        await user.sees("L links")
        await user.press("5")
        await user.sees("L links")
        await user.press("s", "enter")
        await user.sees("Saved the result as Littleton-result.svg")
        streets = set(user.session.shown.result.route.streets)
    picture = ElementTree.parse(tmp_path / "Littleton-result.svg").getroot()
    assert streets & {each.text for each in picture.iter() if each.get("transform")}
