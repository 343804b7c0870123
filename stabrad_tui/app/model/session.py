"""The settings in the form, the runs made with them, and the work behind those."""

import random
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from solver import Event, Graph, InputError, StoppedError
from solver.core import events
from solver.problems.kinds import PATH
from solver.problems.paths.places import place_names
from stabrad_tui.app.model.level_steps import LevelSearch
from stabrad_tui.app.model.loader import Loader
from stabrad_tui.app.model.run import News, Run, is_map
from stabrad_tui.app.shell.task import Background, Task
from stabrad_tui.options.settings import ASKING, OPTIONS, POSING, QUESTION, Settings
from stabrad_tui.report.rows import Mark
from stabrad_tui.runtime import job

MOST_RUNS = 50
#: Each piece of advice holds a copy of the network, cut at its ends.
_MOST_ADVISED = 5
#: A run that is replaced sooner than this was only a step on the way to another.
_PASSING_SECONDS = 2
#: A fresh seed is short enough to type again.
_SEEDS = 1_000_000
#: On a smaller network Python answers at once.
_EDGES_TO_WARM_UP = 20_000


class Session:
    """Calls ``on_change(only_live)``, with True where only NSGA-II has moved on.

    While the question is ``undecided``, the network decides it once it is read: a map gets advice.
    """

    def __init__(
        self,
        settings: Settings,
        graph: Graph | None,
        *,
        start: Callable[[Task[Any]], object],
        on_change: Callable[[bool], object],
        on_event: Callable[[Event], object] | None = None,
        undecided: bool = False,
    ) -> None:
        self._start, self._on_change, self._on_event = start, on_change, on_event
        self._loader = Loader(settings, graph)
        self._task: Task[News] | None = None
        self.level_search = LevelSearch(start, lambda: on_change(False))
        #: The run in the panes, whose settings are those in the form.
        self.shown = Run(1, _seeded(settings), graph)
        self.runs = [self.shown]
        self._switched = self._warm = False
        self._undecided = undecided
        #: The last run that came to an exact answer. Advice, which has no front, displaces none.
        self._answered: Run | None = None
        #: The settings with which the other question was left.
        self._left: Settings | None = None
        self._places: Background[dict[str, str]] = Background(start, lambda: on_change(False))

    @property
    def settings(self) -> Settings:
        return self.shown.settings

    @property
    def latest(self) -> Run:
        return self.runs[-1]

    @property
    def previous(self) -> Run | None:
        """The run before the shown one, if it asked the same of the same graph."""
        run, index = self.shown, self.runs.index(self.shown)
        before = self.runs[index - 1] if index else None
        if before is None or before.graph is not run.graph:
            return None
        return before if before.settings.changed(POSING) == run.settings.changed(POSING) else None

    @property
    def watches_method(self) -> bool:
        """Whether the layout is that for the paper's instances, and not that for a network."""
        is_trip = self.settings.file is not None or (self._left is not None and self.shown.has_map)
        return not self.settings.advise and is_trip == self._switched

    def switch_question(self) -> None:
        self.run(self.settings.other_question(self._left))

    def named_places(self) -> dict[str, str] | None:
        """Their names and kinds. None while a large file is being read again for them."""
        graph = self.shown.graph
        if graph is None or graph.gazetteer is None:
            return {}
        return self._places.get(graph, (), lambda: _places_of(graph))

    def switch_layout(self) -> None:
        self._switched = not self._switched
        self._on_change(False)

    def just_asked(self, *names: str) -> bool:
        """Whether the shown run gave a new value to one of these options, or to any question."""
        index = self.runs.index(self.shown)
        before = self.runs[index - 1].settings if index else Settings()
        asked = self.settings.changed(filter(OPTIONS.__contains__, names or QUESTION))
        return any(
            value != getattr(before, name) for name, value in asked.items() if name not in POSING
        )

    @property
    def busy(self) -> bool:
        return self.latest.running or self.level_search.busy

    def begin(self) -> None:
        """Make the first run, unless a key has made another already."""
        if self._task is None and self.latest.running:
            self._work_on(self.latest)

    def run(self, settings: Settings, *, watched: bool = False) -> None:
        """A ``watched`` run shows each of NSGA-II's generations, however fast they come."""
        if (settings.file, settings.sample) != (self.settings.file, self.settings.sample):
            self._undecided, self._left = True, None
        elif settings.changed(ASKING) != self.settings.changed(ASKING):
            self._undecided = False
            if settings.advise != self.settings.advise:
                self._left = self.settings
        last, is_repeat = self.latest, settings == self.settings
        passing = last.running and last.seconds < _PASSING_SECONDS
        self._stop_work()
        if passing or (last.result is None and not last.running):
            self.runs.pop()
        if not self._loader.serves(settings):
            self._loader.halted = True
            self._loader = Loader(settings)
        number = self.latest.number + 1 if self.runs else 1
        self.shown = Run(number, _seeded(settings), self._loader.graph)
        if self._answered and not is_repeat:
            self.shown.build_on(self._answered)
        old = [run for run in self.runs if run.settings.advise][:-_MOST_ADVISED]
        self.runs = [*(run for run in self.runs[1 - MOST_RUNS :] if run not in old), self.shown]
        self._work_on(self.shown, watched=watched)
        self._on_change(False)

    def change(self, **values: Any) -> None:
        """Run with these settings, and without those that they take the place of."""
        self.run(self.settings.with_values(**values))

    def stop(self) -> None:
        """The run keeps what it has found."""
        self._loader.halted = True
        self._stop_work()
        self._on_change(False)

    def _stop_work(self) -> None:
        run = self.latest
        self.level_search.stop()
        if self._task:
            self._task.stop()
        if run.running:
            run.cancelled, run.stage = True, "Stopping"
            if run.graph is None or self._task is None:
                # The reading may go on, for the next run.
                run.end(StoppedError("The run was stopped before it found a route."))

    def touch(self) -> None:
        """Tell the panes that a cursor has moved. Cancelled levels may be searched again."""
        if level_steps := self.shown.level_steps:
            level_steps.halted = False
        self._on_change(False)

    def select(self, steps: int) -> None:
        index = self.runs.index(self.shown) + steps
        self.show(self.runs[min(max(index, 0), len(self.runs) - 1)])

    def show(self, run: Run) -> None:
        self.shown = run
        self.touch()

    def select_mark(self, mark: Mark | None) -> None:
        """Select a route or some edges. Results and the map both follow."""
        self.shown.mark = mark
        self._on_change(False)

    def step_level(self, steps: int) -> None:
        self.shown.step_level(steps)
        self.touch()

    def last_word(self) -> job.Outcome | None:
        """The answer on screen, or else the latest; failing both, raise what went wrong."""
        for run in (self.shown, *reversed(self.runs)):
            if run.outcome:
                return run.outcome
        run = self.latest
        if run.error and not (run.cancelled or run.missing_end):
            raise run.error
        return None

    def _note_progress(self, run: Run) -> None:
        self._undecided &= run.graph is None
        earlier = self._answered
        has_front = earlier and earlier.graph is run.graph and not earlier.settings.advise
        if run.has_exact_answer and not (run.settings.advise and has_front):
            self._answered = run

    def _work_on(self, run: Run, *, watched: bool = False) -> None:
        loader, given, undecided = self._loader, run.settings, self._undecided

        def work(task: Task[News]) -> None:
            def on_event(event: Event) -> None:
                task.report(event)
                if self._on_event and task is self._task:
                    self._on_event(event)

            given.check()
            graph, settings = loader.load(), given
            if undecided and given.advise != _suits_advice(given, graph):
                task.report(settings := _seeded(given.other_question(None)))
            task.report(graph)
            if task.should_stop():
                raise StoppedError("The run was stopped before it found a route.")
            task.report(
                job.solve(replace(settings, method=run.methods), graph, on_event, task.should_stop)
            )

        def take(batch: list[News]) -> None:
            for news in batch:
                run.take(news)
            if run is self.latest:
                self._note_progress(run)
            self._on_change(all(map(_is_generation, batch)))

        def end(error: Exception | None) -> None:
            run.cancelled = task.should_stop()
            run.columns = run.columns or loader.columns
            run.end(error)
            is_large = run.graph is not None and run.graph.edge_count >= _EDGES_TO_WARM_UP
            if is_large and run.kind is PATH and not (run.cancelled or self._warm):
                self._warm = True
                self._start(Task(_warm_up))
            self._on_change(False)

        self._task = task = Task(
            work, take, end, takes_a_frame=lambda news: watched and _is_generation(news)
        )
        loader.on_event, loader.halted = task.report, False
        self._start(task)


def _suits_advice(settings: Settings, graph: Graph) -> bool:
    """Advice that is on screen stays for any other file that can have it."""
    is_wanted = is_map(graph) or (settings.advise and settings.file is not None)
    return is_wanted and job.kind_of(settings, graph) is PATH


def _places_of(graph: Graph) -> dict[str, str]:
    try:
        return place_names(graph)
    except InputError:
        # The file has changed or gone. A run that needs a place says so.
        return {}


def _is_generation(news: News) -> bool:
    return isinstance(news, events.GenerationFinished)


def _warm_up(task: Task[None]) -> None:
    """Load the compiled searches while the user reads, so that no later question waits."""
    from solver.search.between import warm_up

    warm_up()


def reseeded(settings: Settings) -> Settings:
    return replace(settings, seed=random.randrange(_SEEDS))


def _seeded(settings: Settings) -> Settings:
    """The seed stays from run to run, so that a tweak is all that differs between two.

    Advice has a fixed one of its own, so that it is the same each time.
    """
    draws = not settings.advise and ("nsga2" in settings.method or settings.odds)
    return reseeded(settings) if draws and settings.seed is None else settings
