"""Whole tasks, done with only the keys that the screen names."""

import json
import re
from xml.etree import ElementTree

import pytest

import solver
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
async def test_a_planner_picks_two_streets_reads_the_odds_and_saves_a_map(size, town, tmp_path):
    async with answered(size) as user:
        await user.sees("o open")
        await user.press("o", *"littleton", "enter")
        await user.sees("Choose a source. Press enter, and type a street", "results")
        await user.press("enter", *"alamo", "enter", *"dogw", "enter")
        await user.sees("The shortest route goes by", "results")
        await user.sees("% odds")
        await user.press("%", *"20%", "enter")
        await user.waits()
        settings = user.session.settings
        ends = {"source": "Álamo Avenue", "target": "Dogwood Avenue"}
        odds = solver.stability_radius(
            solver.load(town), **ends, errors="relative", odds="20%", seed=settings.seed
        ).odds
        await user.sees("the route is best", "results")
        shown = re.search(r"the route is best (?:about )?([\d.]+)%", user.pane("results"))
        assert float(shown[1]) == pytest.approx(100 * odds.chance, abs=0.5)
        assert "5 Map" in user.text()
        await user.press("s")
        await user.sees("Littleton-result.svg A picture of the map")
        await user.press(*["down"] * 4, "enter")
        await user.sees("Saved the result as Littleton-result.svg")
        await user.press("s", *"trip.geojson", "enter")
        await user.sees("Saved the result as trip.geojson")
    picture = ElementTree.parse(tmp_path / "Littleton-result.svg").getroot()
    assert "OpenStreetMap" in "".join(picture.itertext())
    features = json.loads((tmp_path / "trip.geojson").read_text(encoding="utf-8"))["features"]
    assert "route" in {feature["properties"]["role"] for feature in features}


@story
async def test_a_student_watches_the_front_evolve_and_reaches_the_papers_table():
    async with answered((80, 24)) as user:
        await user.sees("N watch NSGA-II X paper's experiment o open a file")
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
