"""Studies that are started from the open network."""

import csv
import json
import math
from fractions import Fraction

import pytest

from solver.studies.links.figures import LinkSteps, Step
from stabrad_tui.app.studies.link import step_picture
from tests.stabrad_tui.app.story import User, answered, story


@pytest.fixture
def ring(tmp_path):
    """Without Bern-Chur its pairs go round by Aarau-Davos, for 35, 25, 25 and 15 more each way."""
    (tmp_path / "ring.csv").write_text(
        "from,to,metric\nAarau,Bern,5\nBern,Chur,5\nChur,Davos,5\nDavos,Aarau,30\n"
    )
    (tmp_path / "places.csv").write_text(
        "node,x,y\nAarau,0,900\nBern,0,0\nChur,2000,0\nDavos,2000,900\n"
    )
    return {"file": "ring.csv", "directed": False, "coordinates": "places.csv"}


async def starts(user, *keys):
    """The user of the screen that the keys lead to, once its work is done."""
    before = user.app.screen
    await user.press(*keys)
    await user.until(
        lambda: hasattr(user.app.screen, "study_run") and user.app.screen is not before
    )
    await user.sees("done in")
    return User(user.pilot, user.app.screen)


@pytest.mark.parametrize("size", [(80, 24), (120, 36), (200, 50)])
@story
async def test_an_engineer_finds_the_dearest_closure_and_its_safe_range(ring, size):
    async with answered(size, **ring) as user:
        await user.press("ctrl+p", *"closure", "enter")
        await user.sees("Links, for which traffic?")
        links = await starts(user, "enter")
        await links.sees("Closing Bern – Chur (edge 1) costs most: it adds 200", "progress")
        await links.sees("▸ 1 Bern – Chur 5 8 0 0 200", "links")
        link = await starts(links, "enter")
        await link.sees("Any metric from 1 to 19 moves nothing.", "progress")
        await link.sees("◆ today 5", "plot")
        await link.sees("▸ 20 leaves above", "steps")
        await link.sees("Aarau → Davos", "moves")
        await link.press("down", "down")
        await link.sees("Bern → Chur", "moves")
        await link.press("escape", "escape", "d", "enter")
        await user.sees("Parameters")


@story
async def test_the_map_is_coloured_by_the_column_that_sorts_the_links(ring):
    async with answered(**ring) as user:
        links = await starts(user, "L", "enter")
        await links.sees("Map · extra cost")
        await links.sees("200", "map")
        await links.press("S")
        await links.sees("Map · rise before")
        await links.press("slash", *"davos aarau", "enter")
        await links.sees("1 of 1 (4 in all)")


@story
async def test_links_take_a_demand_file_and_save_what_the_command_prints(stabrad, ring, tmp_path):
    (tmp_path / "trips.csv").write_text("source,target,amount\nAarau,Bern,7\n")
    async with answered(**ring) as user:
        await user.press("L", *"./missing.csv", "enter")
        await user.sees("missing.csv")
        assert user.app.screen is user.screen
        links = await starts(user, "L", *"trips.csv", "enter")
        await links.sees("Closing Aarau – Bern (edge 0) costs most: it adds 245", "progress")
        await links.press("s", *"saved.json", "enter")
        await links.sees("Saved the study of links as saved.json")
    printed = stabrad(
        "links", "ring.csv", "--undirected", "--demand", "trips.csv", "--format", "json"
    )
    assert (
        json.loads((tmp_path / "saved.json").read_text())["links"]
        == json.loads(printed.out)["links"]
    )


@story
async def test_a_survey_is_started_and_saved_and_the_run_is_still_there(ring, tmp_path):
    async with answered(**ring, source="Aarau", target="Chur", rivals=2) as user:
        result = user.session.shown.result
        survey = await starts(user, "U", "enter")
        await survey.press("s", "enter")
        await survey.sees("Saved the survey as ring-survey.csv")
        await survey.press("escape")
        await user.sees("Parameters")
        assert user.session.shown.result is result
    rows = csv.DictReader((tmp_path / "ring-survey.csv").read_text().splitlines())
    margins = {(row["source"], row["target"]): Fraction(row["margin_exact"]) for row in rows}
    assert (len(margins), margins["Aarau", "Chur"]) == (12, result.margin)


@story
async def test_the_experiment_needs_a_route_and_then_runs_on_it(ring):
    async with answered(**ring) as user:
        await user.press("X", "enter")
        await user.sees("Choose its source and target first")
    async with answered(**ring, source="Aarau", target="Chur") as user:
        experiment = await starts(user, "X", *"0,1", "enter")
        await experiment.sees("20 of 20 runs")
        runs = experiment.screen.study_run.study.measurements
        assert {run.radius for run in runs} == {user.session.shown.result.radius}


def test_the_plot_steps_down_at_each_cost_and_marks_the_safe_range():
    steps = [Step(cost, Fraction(n), 1, ()) for cost, n in ((Fraction(2), 4), (Fraction(9), 2))]
    link = LinkSteps(0, "a", "b", Fraction(5), (*steps, Step(math.inf, Fraction(1), 1, ())))
    figure = step_picture(link, None).figure
    today, stairs, safe = (list(stroke.spots) for stroke in figure.strokes)
    assert stairs == [(0, 7), (2, 7), (2, 3), (9, 3), (9, 1), (figure.x.high, 1)]
    assert ({x for x, _ in today}, safe) == ({5}, [(2, 3), (9, 3)])
    assert [mark.spot for mark in figure.marks] == [(5, 3)]
