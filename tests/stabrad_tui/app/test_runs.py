import threading
import time
from fractions import Fraction

import pytest

import solver
from solver.core import events
from solver.formats.source import progress
from stabrad_tui.app.model.journal import MOST_ENTRIES
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.run_screen import RunScreen
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime import job
from tests.stabrad_tui.app.story import ENDLESS, answered, opened, story


@story
async def test_keys_tune_nsga2_and_earlier_runs_stay():
    async with answered((200, 50), sample="grid") as user:
        first_front = user.pane("plot")
        for key in "pGn":
            await user.press(key)
            await user.waits()
        seed = user.session.settings.seed
        assert (user.session.settings.population, user.session.settings.generations) == (50, 10)
        for row in (f"▸4 seed {seed}", "3 generations 10", "2 population 50", "1 grid"):
            assert row in user.pane("results")
        assert user.pane("plot") != first_front
        await user.press("[", "[", "[")
        await user.sees("▸1 grid")
        assert user.pane("plot") == first_front
        assert "Population 25" in user.pane("parameters")


@story
async def test_a_small_screen_lists_the_runs_under_the_answer():
    async with answered((80, 24)) as user:
        await user.press("p")
        await user.waits()
        await user.press("[")
        await user.sees("▸1 paper", "results")
        await user.press("r")
        await user.sees("▸3 population 10", "results")


@story
async def test_cancel_keeps_the_partial_result():
    async with opened(generations=ENDLESS) as user:
        await user.until(lambda: user.session.shown.generation)
        await user.press("x")
        await user.waits()
        assert "Margin 2.8 (14/5)" in user.pane("results")
        assert "/1,000,000 stopped" in user.pane("log")
        assert user.session.last_word().result.methods[-1].stopped
        assert "x cancel" not in user.text()


@story
async def test_a_new_run_shows_none_of_an_old_runs_events():
    async with opened(generations=ENDLESS) as user:
        await user.sees("/1,000,000")
        await user.edits("Methods", "parametric")
        await user.waits()
        assert "parametric at 1: route holds" in user.pane("log")
        assert "gen" not in user.pane("log")
        assert "exact" not in user.pane("log")


@story
async def test_scrolling_back_pauses_the_log():
    async with opened(generations=ENDLESS) as user:
        run = user.session.shown
        await user.until(lambda: run.generation and run.generation.generation > 30)
        await user.press("3", "home")
        await user.sees("paused")
        assert user.session.shown.running
        await user.press("end")
        await user.until(lambda: "paused" not in user.text())


@story
async def test_a_paused_log_stays_where_it_is_while_entries_come():
    async with answered() as user:
        await user.press("3", "home")
        await user.sees("route 2 edges, cost 41", "log")
        await user.sees("exact at 2.8: route holds", "log")
        user.session.shown.take(events.StageStarted("Later"))
        user.session.touch()
        await user.press("down")
        await user.until(lambda: "route 2 edges" not in user.pane("log"))
        assert "Later" not in user.pane("log")
        await user.press("end")
        await user.sees("Later", "log")


def test_the_log_of_50_000_generations_is_bounded():
    run = Run(1, Settings(), None)
    one = Fraction(1)
    for number in range(50_000):
        run.take(events.GenerationFinished(number, 50_000, one, None, one, (), (), one, 0.1, None))
    assert len(run.journal.entries) == MOST_ENTRIES
    assert run.journal.entries[-1].number == 49_999
    assert run.journal.descent == [(0, 1)]


@story
async def test_keys_answer_during_a_load_which_later_runs_share(slow_load):
    async with opened() as user:
        await user.sees("Reading the network…", "results")
        await user.press("?")
        await user.sees("How wrong may my costs be")
        await user.press("escape", "x")
        await user.sees("r runs it again", "results")
        await user.press("g", "g")
        await user.sees("Generations 100")
        slow_load.set()
        await user.waits()
        assert "100/100" in user.pane("log")
        assert (slow_load.count, len(user.session.runs)) == (1, 1)


@story
async def test_compiling_is_announced(monkeypatch):
    compiled, solve = threading.Event(), job.solve

    def compiling(settings, graph, on_event, stop):
        on_event(events.StageStarted("Compiling the search"))
        compiled.wait()
        return solve(settings, graph, on_event, stop)

    monkeypatch.setattr(job, "solve", compiling)
    async with opened((80, 24)) as user:
        await user.sees("Compiling the search…", "results")
        compiled.set()
        await user.sees("Margin 2.8", "results")


@story
async def test_r_reads_a_file_again_once_it_has_changed(roads, tmp_path):
    async with answered(file=roads, source="Turku", target="Helsinki") as user:
        (tmp_path / roads).write_text((tmp_path / roads).read_text().replace(",8", ",11"))
        await user.press("r")
        await user.sees("Margin 2 ", "results")


@story
async def test_another_screen_can_open_a_run_on_its_own_graph(roads, tmp_path):
    graph = solver.load(roads)
    (tmp_path / roads).unlink()
    async with answered() as user:
        settings = Settings(file=roads, source="Turku", target="Helsinki", generations=ENDLESS)
        await user.app.push_screen(RunScreen(settings, graph))
        await user.sees("Turku → Salo → Helsinki")
        await user.press("escape")
        await user.sees("1 → 9 → 10")
        await user.until(lambda: not user.app.tasks)


@story
async def test_an_error_is_raised_at_the_end_only_if_no_run_had_an_answer():
    async with answered(file="nowhere.csv") as user:
        with pytest.raises(solver.InputError, match=r"nowhere\.csv"):
            user.session.last_word()
        await user.edits("Network", "paper")
        await user.waits()
        assert user.session.last_word().result.margin == Fraction(14, 5)


@story
async def test_a_run_without_an_answer_leaves_the_last_one_in_sight():
    async with answered(sample="map", method=("exact",)) as user:
        await user.edits("Time limit", "0")
        await user.sees("Empty it for no limit")
        await user.press("escape")
        assert len(user.session.runs) == 1
        await user.edits("Route", "Westhaven,Eastcliff")
        await user.sees("The last answer, of run 1. [ goes back. ✓ Margin 1", "results")


@story
async def test_the_exact_answer_shows_while_nsga2_runs_and_says_what_x_keeps():
    async with opened((80, 24), generations=ENDLESS) as user:
        await user.sees("Margin 2.8 (14/5)", "results")
        await user.sees("x keeps the exact answer")
        assert user.session.shown.running


@story
async def test_a_question_that_the_problem_refuses_costs_no_run():
    async with answered(sample="map", cost=("time", "toll"), method=("exact",)) as user:
        await user.press("y")
        await user.sees("b/B table")
        assert "% odds" not in user.text()
        await user.press("i")
        await user.sees("Rivals does not apply to several criteria")
        assert len(user.session.runs) == 1


def test_a_tours_best_so_far_stays_on_screen_until_it_is_proved(tmp_path):
    pytest.importorskip("ortools")
    cities = "".join(f"{i + 1} {i * 37 % 101} {i * i * 13 % 97}\n" for i in range(32))
    header = "TYPE: TSP\nDIMENSION: 32\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    (tmp_path / "a.tsp").write_text(f"{header}{cities}EOF\n")
    settings = Settings(file="a.tsp", method=("exact",))
    run, kept = Run(1, settings, job.load_graph(settings)), []

    def take(event):
        run.take(event)
        kept.append(run.result and run.kept)

    job.solve(settings, run.graph, take, stop=lambda: run.stage == "Running exact")
    first = kept.index("this tour and its estimate")
    assert all(kept[first:])


@story
async def test_x_stops_a_reading_which_shows_how_far_it_is(monkeypatch):
    def read_for_ever(settings):
        while True:
            progress.report(3, 8)
            time.sleep(0.01)

    monkeypatch.setattr(job, "load_graph", read_for_ever)
    async with opened() as user:
        await user.sees("3 of 8", "results")
        await user.press("x")
        await user.waits()
        assert "r runs it again" in user.pane("results")


@story
async def test_the_searches_are_warmed_up_once_and_only_for_a_large_network(monkeypatch):
    calls = []
    monkeypatch.setattr("solver.search.between.warm_up", lambda: calls.append(1))
    async with answered(method=("exact",)) as user:
        assert not calls
        monkeypatch.setattr("stabrad_tui.app.model.session._EDGES_TO_WARM_UP", 28)
        for _ in range(2):
            await user.press("r")
            await user.waits()
        assert calls == [1]


@story
async def test_a_long_error_leaves_its_remedy_in_view_and_can_be_read_whole(monkeypatch):
    def refuse(settings):
        cells = "".join(f"\nLine {line}: 'x' is no number." for line in range(2, 20))
        raise solver.InputError(f"Give `no_edge='x'`.{cells}", "no_edge")

    monkeypatch.setattr(job, "load_graph", refuse)
    async with answered((80, 24), file="a.csv") as user:
        await user.sees("▸Set No edge to x", "results")
        await user.shows("Answer")
        await user.press("end")
        await user.sees("Line 19: 'x' is no number.", "results")
