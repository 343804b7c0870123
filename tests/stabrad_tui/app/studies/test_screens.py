import threading
from contextlib import asynccontextmanager
from functools import partial
from itertools import islice

import pytest

from solver import InputError
from solver.studies.demand import choose_demand
from solver.studies.pairs import choose_pairs
from solver.studies.runner import open_runner
from stabrad_tui.app.run_screen import RunScreen
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.studies.starting import study_screen
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime import job
from stabrad_tui.studies.experiment import Experiment, Plan
from stabrad_tui.studies.links import LinksStudy
from stabrad_tui.studies.running import drive_study
from stabrad_tui.studies.survey import Survey
from tests.stabrad_tui.app.story import User, story
from tests.stabrad_tui.app.terminal import STABRAD, Terminal
from tests.stabrad_tui.studies.commands import SLOW, line_count


def survey_of(file):
    settings = Settings(file=str(file))
    graph = job.load_graph(settings)
    return Survey(settings, graph, choose_pairs(graph, "all"))


def links_of(settings):
    graph = job.load_graph(settings)
    return LinksStudy(settings, graph, choose_demand(graph))


@asynccontextmanager
async def watching(study, write=len, size=(80, 24), ascii_only=False):
    study.keep_all()
    with open_runner(study.work) as runner:
        screen = study_screen(study, partial(drive_study, study, runner, write), RunScreen)
        async with TerminalApp(screen, ascii_only=ascii_only).run_test(size=size) as pilot:
            yield User(pilot, screen)


@story
async def test_enter_opens_a_pair_in_the_four_panes_and_escape_returns(grid):
    survey = survey_of(grid)
    async with watching(survey) as user:
        await user.sees("380 of 380 pairs · done")
        await user.sees("0 (tie)", "margins")
        for keys, pair in ((["down"], survey.tally.narrowest[1]), (["t"], survey.tally.tied[0])):
            await user.press(*keys, "enter")
            opened = User(user.pilot, user.app.screen)
            await opened.waits()
            result = opened.session.last_word().result
            ends = result.question.source, result.question.target
            assert (ends, result.margin) == (survey.graph.nodes.names_of(pair[1:3]), pair.margin)
            await user.press("escape")
            await user.sees("Fragile pairs")


@story
async def test_the_table_of_pairs_is_whole_and_can_be_sorted_and_filtered(grid):
    survey = survey_of(grid)
    async with watching(survey, size=(120, 36)) as user:
        await user.until(lambda: survey.is_complete)
        others = [pair for pair in survey.listed if pair.margin]
        assert len(others) > 100
        await user.sees(f"1 of {len(others)} ")
        table = user.screen.current.table
        await user.press("S", "R")
        assert table.rows.order[table.index][0] == max(pair.margin for pair in others)
        await user.press("slash", *"no such pair")
        await user.sees("No row matches", "pairs")


@story
async def test_partial_sums_of_links_are_called_so_and_cannot_be_saved(grid, tmp_path):
    links, gate = links_of(Settings(file=str(grid))), threading.Event()
    links.tasks = lambda: islice(LinksStudy.tasks(links), int(gate.is_set()) * 1000)
    async with watching(links) as user:
        await user.sees("stopped", "progress")
        await user.sees("Links · partial sums")
        await user.press("s")
        await user.sees("only partial. Let it finish")
        gate.set()
        await user.press("r")
        await user.sees("costs most", "progress")
        assert "partial" not in user.text()


@story
async def test_a_survey_can_be_stopped_and_goes_on_where_it_was(stabrad, grid):
    survey, parts, gate = survey_of(grid), [], threading.Event()

    def write(lines):
        parts.append(lines)
        if len(parts) == 2:
            gate.wait(30)

    async with watching(survey, write) as user:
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

    async with watching(survey_of(grid), write) as user:
        await user.sees("No space left.", "progress")
        await user.press("enter", "down")
        await user.pilot.pause()
        await user.press("r")
        await user.sees("done")
        assert "No space" not in user.text()


@pytest.mark.parametrize("size", [(30, 8), (80, 24), (120, 36)])
@story
async def test_every_pane_draws_in_ascii_at_any_size(grid, size):
    experiment = Experiment(Plan(nodes=["8"], instances=2))
    links = links_of(Settings(sample="map"))
    for study in (survey_of(grid), experiment, links, links.of_link(0)):
        async with watching(study, size=size, ascii_only=True) as user:
            await user.until(lambda: not user.app.tasks)
            for pane in user.screen.panes:
                await user.press(pane.number, "end")
                await user.until(lambda pane=pane: pane.size.area and user.pane(pane.id))
                assert user.pane(pane.id).isascii()
                assert "\\u" not in user.pane(pane.id)


@story
async def test_enter_repeats_a_run_of_the_experiment():
    experiment = Experiment(Plan(nodes=["25"], instances=3, generations=["0"]))
    async with watching(experiment) as user:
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
        assert code == (0 if rows == 39_800 else 130)
        assert f"{rows:,} " in terminal.scrollback
