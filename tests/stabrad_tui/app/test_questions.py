import json
import shlex
from fractions import Fraction

import pytest
from typer.testing import CliRunner

import solver
from solver.instances.samples import load_sample
from stabrad_tui.cli.commands import build
from stabrad_tui.report.as_json import result_json
from stabrad_tui.runtime import job
from tests.stabrad_tui.app.story import answered, story

SECOND_BEST = "Westhaven,Alder Cross,Millbrook,Kingsbridge,Oldtown,Eastcliff"


@story
async def test_e_gives_relative_errors_as_percentages():
    async with answered((80, 24)) as user:
        await user.press("e")
        await user.sees("14.58% (7/48)", "results")


@story
async def test_a_route_that_loses_is_marked_until_a_slack_admits_it():
    async with answered(sample="map") as user:
        await user.edits("Route", SECOND_BEST)
        await user.sees("not shortest: it costs 68, a gap of 6", "results")
        assert "Route ✗" in user.pane("parameters")
        await user.edits("Slack", "10%")
        await user.sees("(2/65)", "results")


@story
async def test_require_passes_or_fails_on_screen():
    async with answered((80, 24), require="2") as user:
        assert "✓ The margin reaches the required 2." in user.pane("results")
        await user.edits("Require", "3")
        await user.sees("✗ The margin, 2.8, is below the required 3.", "results")


@story
async def test_keys_step_the_level_along_the_loss():
    async with answered() as user:
        await user.press("a")
        # Past 14/5 the rival gains 5 for each 1 of level.
        await user.sees("At 3: loss 1, 1 → 7 → 6 → 10", "plot")
        assert "the worst-case loss is 1, to 1 → 7 → 6 → 10" in user.pane("results")
        await user.press("A", "4", "left")
        await user.sees("At 2.5: loss 0", "plot")
        await user.press("end", "right")
        await user.waits()
        outcome = user.session.last_word()
        assert outcome.settings.at == "9"
        headless = job.solve(outcome.settings, outcome.graph).result
        assert outcome.result.worst_case == headless.worst_case


@story
async def test_v_switches_to_the_value_against_the_routes_own_line():
    async with answered((80, 24)) as user:
        await user.press("v")
        await user.waits()
        assert "4 v(ρ)" in user.text()
        assert "route" in user.pane("plot")
        assert "◆ margin 2.8" in user.pane("plot")
        assert user.pane("plot").count("◆") == 2


@story
async def test_t_marks_tolerances_along_the_route():
    async with answered() as user:
        await user.press("t")
        await user.sees("How far its cost alone may move ▇ 14", "results")
        await user.sees("1 → 9 rise by 14", "results")


@story
async def test_a_cursor_selects_among_trade_offs():
    async with answered(sample="map", cost=("time", "toll"), errors="relative") as user:
        assert "★ most stable" in user.pane("plot")
        assert "at time 78 and toll 0" in user.pane("results")
        await user.press("4", "left")
        await user.sees("time 68 and toll 1: margin ≈11.63%", "plot")
        assert user.pane("results").startswith("✓ Margin ≈11.63% (5/43)")
        assert "▸ 68 1" in user.pane("results")
        await user.press("a")
        await user.sees("for one criterion")


@story
async def test_the_command_is_copied_and_repeats_the_run():
    async with answered(sample="grid", seed=None) as user:
        await user.press("p")
        await user.waits()
        await user.press("c")
        await user.sees(user.app.clipboard)
        shown = result_json(user.session.shown.result)
    program, *arguments = shlex.split(user.app.clipboard)
    printed = CliRunner().invoke(build(["run"]), [*arguments, "--format", "json"]).stdout
    repeated = json.loads(printed)
    for method in (*shown["methods"], *repeated["methods"]):
        del method["seconds"]
    assert (program, repeated) == ("stabrad", json.loads(json.dumps(shown)))


@story
async def test_w_writes_a_certificate_that_verifies(tmp_path):
    async with answered() as user:
        await user.press("w", "enter")
        await user.sees("Saved the certificate as paper-certificate.json")
    certificate = json.loads((tmp_path / "paper-certificate.json").read_text())
    assert solver.verify(load_sample("paper"), certificate) == Fraction(14, 5)


@pytest.mark.parametrize(("answer", "kept"), [("y", False), ("n", True)])
@story
async def test_s_spares_the_input_and_asks_before_it_replaces_a_file(roads, tmp_path, answer, kept):
    (tmp_path / "old.json").write_text("mine")
    async with answered(file=roads, source="Turku", target="Helsinki") as user:
        await user.press("s", *roads, "enter")
        await user.sees("it is an input of this run")
        await user.press("escape", "s", *"old.json", "enter")
        await user.sees("Replace the file?")
        await user.press(answer, "enter")
        await user.sees("Save the result" if kept else "Saved the result as old.json")
    text = (tmp_path / "old.json").read_text()
    assert text == "mine" if kept else json.loads(text)["margin"]["exact"] == "1"
