import threading
from contextlib import asynccontextmanager
from functools import partial

import pytest

from solver import InputError
from solver.studies.pairs import choose_pairs
from solver.studies.runner import open_runner
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.studies.experiment import ExperimentScreen
from stabrad_tui.app.studies.survey import SurveyScreen
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime import job
from stabrad_tui.studies.experiment import Experiment
from stabrad_tui.studies.plan import Plan
from stabrad_tui.studies.running import drive_study
from stabrad_tui.studies.survey import Survey
from tests.stabrad_tui.app.story import User, story
from tests.stabrad_tui.app.terminal import STABRAD, Terminal
from tests.stabrad_tui.studies.commands import SLOW, line_count


def survey_of(file):
    settings = Settings(file=str(file))
    graph = job.load_graph(settings)
    return Survey(settings, graph, choose_pairs(graph, "all"))


@asynccontextmanager
async def run_interruptible(kind, study, write=len, size=(80, 24), ascii_only=False):
    with open_runner(study.work) as runner:
        screen = kind(study, partial(drive_study, study, runner, write))
        async with TerminalApp(screen, ascii_only=ascii_only).run_test(size=size) as pilot:
            yield User(pilot, screen)


@story
async def test_enter_opens_a_pair_in_the_four_panes_and_escape_returns(grid):
    survey = survey_of(grid)
    async with run_interruptible(SurveyScreen, survey) as user:
        await user.sees("380 of 380 pairs · done")
        await user.sees("0 (tie)", "margins")
        for keys, pair in ((["down"], survey.tally.narrowest[1]), (["t"], survey.tally.tied[0])):
            await user.press(*keys, "enter")
            await user.sees(f"margin {pair.margin} ")
            await user.sees(f"Source {pair.source + 1} ")
            await user.sees(f"Target {pair.target + 1} ")
            await user.press("escape")
            await user.sees("Fragile pairs")


@story
async def test_a_survey_can_be_stopped_and_goes_on_where_it_was(stabrad, grid):
    survey, parts, gate = survey_of(grid), [], threading.Event()

    def write(lines):
        parts.append(lines)
        if len(parts) == 2:
            gate.wait(30)

    async with run_interruptible(SurveyScreen, survey, write) as user:
        await user.sees("19 of 380 pairs")
        await user.sees("left")
        await user.press("x")
        gate.set()
        await user.sees("38 of 380 pairs · stopped")
        await user.press("r")
        await user.sees("done")
    expected = stabrad("survey", grid, "--format", "csv").out.partition("\n")[2]
    assert b"".join(parts).decode() == expected


@story
async def test_a_full_disk_is_shown_and_can_be_retried(grid):
    faults = [InputError("No space left.")]

    def write(lines):
        if faults:
            raise faults.pop()

    async with run_interruptible(SurveyScreen, survey_of(grid), write) as user:
        await user.sees("No space left.", "progress")
        await user.press("enter", "down", "r")
        await user.sees("done")
        assert "No space" not in user.text()


@pytest.mark.parametrize("size", [(30, 8), (80, 24), (120, 36)])
@story
async def test_every_pane_draws_in_ascii_at_any_size(grid, size):
    experiment = Experiment(Plan(nodes=["8"], instances=2))
    for kind, study in ((SurveyScreen, survey_of(grid)), (ExperimentScreen, experiment)):
        async with run_interruptible(kind, study, size=size, ascii_only=True) as user:
            await user.until(lambda: not user.app.tasks)
            for pane in user.screen.panes:
                await user.press(pane.number, "end")
                await user.until(lambda pane=pane: pane.size.area and user.pane(pane.id))
                assert user.pane(pane.id).isascii()
                assert "\\u" not in user.pane(pane.id)


@story
async def test_enter_repeats_a_run_of_the_experiment():
    experiment = Experiment(Plan(nodes=["25"], instances=3, generations=["0"]))
    async with run_interruptible(ExperimentScreen, experiment) as user:
        await user.sees("3 of 3 runs · done")
        await user.sees("The paper's own hit rates", "rates")
        await user.press("down", "enter")
        await user.sees("Generation log")
        opened = User(user.pilot, user.app.screen)
        await opened.waits()
        result, run = opened.session.last_word().result, experiment.measurements[1]
        assert (result.radius, result.methods[1].radius) == (run.radius, run.estimate)
        assert (result.instance.edges, result.methods[1].params.seed) == (run.edges, run.seed)


def test_quitting_in_mid_survey_keeps_the_rows_and_restores_the_terminal(tmp_path):
    output = tmp_path / "pairs.csv"
    with Terminal(STABRAD, *map(str, SLOW), "--jobs", "2", "-o", str(output)) as terminal:
        terminal.wait_for("Fragile pairs")
        terminal.until(lambda: line_count(output) > 1)
        terminal.send(b"q")
        code = terminal.exit_code()
        assert terminal.restored
        rows = line_count(output) - 1
        assert code == (0 if rows == 11_990 else 130)
        assert f"{rows:,} " in terminal.scrollback
