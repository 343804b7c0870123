"""Answers are kept as they come, and no work is dropped or done again unasked."""

import json
from pathlib import Path

import pytest

from solver.core.events import GenerationFinished
from stabrad_tui.runtime import job
from tests.stabrad_tui.app.story import ENDLESS, User, answered, opened, story

pytest.importorskip("termios")

from tests.stabrad_tui.app.terminal import STABRAD, Terminal


def test_a_dropped_connection_loses_no_answer_that_was_on_screen():
    words = ("-o", "out.json", "--certificate", "proof.json", "--generations", str(ENDLESS))
    with Terminal(STABRAD, *words) as terminal:
        terminal.wait_for("✓ Saved in out.json and proof.json")
        assert json.loads(Path("out.json").read_text())["margin"]["exact"] == "14/5"
        terminal.send(b"i")
        terminal.until(lambda: "holds" in Path("out.json").read_text())
        terminal.hang_up()
        assert terminal.exit_code() == 130
    assert json.loads(Path("out.json").read_text())["rivals"]
    assert json.loads(Path("proof.json").read_text())["margin"] == "14/5"


def test_the_app_writes_over_no_file_that_it_has_read(roads):
    Path("roads_nodes.csv").write_text(nodes := "node,x,y\nTurku,0,0\nSalo,500,0\n")
    with Terminal(STABRAD, roads, "-s", "Turku", "-t", "Salo", "-o", "roads_nodes.csv") as terminal:
        terminal.wait_for("✗ Not saved: -o cannot write 'roads_nodes.csv'")
        terminal.send(b"q")
        assert terminal.exit_code() == 2
    assert Path("roads_nodes.csv").read_text() == nodes


def test_links_offer_a_remedy_and_write_their_file_while_the_screen_is_open():
    Path("net.csv").write_text("from,to\na,b\nb,c\n")
    with Terminal(STABRAD, "links", "net.csv", "-o", "links.csv") as terminal:
        terminal.wait_for("Set Cost to hops")
        terminal.send(b"\r")
        terminal.wait_for("Kept in links.csv ")
        terminal.hang_up()
        assert terminal.exit_code() == 130
    assert Path("links.csv").read_text().splitlines()[1].startswith("0,a,b,1,2,")


@story
async def test_saving_refuses_every_file_that_any_screen_has_read(roads):
    Path("roads_nodes.csv").write_text("node,x,y\nTurku,0,0\nSalo,500,0\n")
    Path("trips.csv").write_text("from,to,trips\nTurku,Salo,5\n")
    async with answered(file=roads, source="Turku", target="Salo") as user:
        await user.press("L", *"trips.csv", "enter")
        await user.sees("done in")
        for name in ("trips.csv", "roads_nodes.csv"):
            await user.press("s", *name, "enter")
            await user.sees("it is an input")
            await user.press("escape")


@story
async def test_escape_asks_before_it_discards_a_finished_study(roads):
    async with answered(file=roads, source="Turku", target="Salo") as user:
        await user.press("U", "enter")
        await user.sees("done in")
        survey = User(user.pilot, user.app.screen)
        await user.press("escape")
        await user.sees("This survey is not saved.")
        await user.press("escape")
        assert user.app.screen is survey.screen
        await user.press("escape", "d", "enter")
        await user.until(lambda: user.app.screen is user.screen)


@story
async def test_another_question_does_not_run_nsga2_again(monkeypatch):
    solve, evolved = job.solve, []

    def counting(settings, graph, on_event, stop):
        def hear(event):
            evolved.append(isinstance(event, GenerationFinished) and event.generation == 0)
            on_event(event)

        return solve(settings, graph, hear, stop)

    monkeypatch.setattr(job, "solve", counting)
    async with answered(sample="map") as user:
        front = user.session.shown.method("nsga2")
        for key in "iit":
            await user.press(key)
            await user.waits()
            assert user.session.shown.method("nsga2") is front
        await user.press("%", *"20%", "enter")
        await user.waits()
        assert (sum(evolved), user.session.shown.method("nsga2")) == (1, None)
        await user.sees("r adds NSGA-II", "log")
        await user.press("r")
        await user.waits()
        await user.sees("run again")
        assert sum(evolved) == 2


@story
async def test_cancelling_nsga2_leaves_the_exact_answer_whole():
    async with opened(generations=ENDLESS) as user:
        await user.sees("/1,000,000")
        await user.press("x")
        await user.waits()
        await user.sees("stopped", "log")
        assert "Margin 2.8" in user.pane("results")
        assert "stopped early)" not in user.pane("results")


@story
async def test_the_remedy_for_a_percentage_keeps_the_question():
    async with answered(sample="map", odds="20%", method=("exact",)) as user:
        await user.press("2")
        await user.shows("Remedies")
        await user.sees("▸Set Errors to relative")
        await user.press("enter")
        await user.waits()
        assert (user.session.settings.errors, user.session.settings.odds) == ("relative", "20%")
