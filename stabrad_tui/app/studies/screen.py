"""What every study's screen does: run, stop, go on, save, and open one run in the four panes."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import ClassVar, TypeAlias

from textual.binding import Binding, BindingType
from textual.screen import Screen

from solver import Event, Graph
from solver.core.control import Control
from solver.core.events import StageStarted
from stabrad_tui.app.saving import save_query, suggested_name
from stabrad_tui.app.shell.dialogs.prompt import Choice, Prompt, Query
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.task import Task
from stabrad_tui.app.shell.theme import MUTED, NOTABLE
from stabrad_tui.options.settings import Settings
from stabrad_tui.studies.destination import extensions, save_study
from stabrad_tui.studies.study import Drive, RowStudy, Study

#: Makes the screen of one run. It is handed in, since that screen also starts studies.
RunOpener: TypeAlias = Callable[[Settings, Graph | None], Screen[None]]


#: Renewing what a screen shows holds up the study, and so may take only this share of the time.
RENEWING_SHARE = 0.1
_LEAST_SECONDS = 0.5
#: Work that took less is as soon done again as it is asked about.
QUICK_SECONDS = 5


class StudyRun:
    """A study that runs beside its screen, and can be stopped and continued there.

    ``sum_up`` does what is too slow for the screen: in the study's thread, now and then.
    """

    def __init__(
        self,
        study: Study,
        drive: Drive,
        on_change: Callable[[], object],
        sum_up: Callable[[], object] = lambda: None,
    ) -> None:
        self.study = study
        self.error: Exception | None = None
        #: What the study is waiting for, if not for its own work.
        self.stage = ""
        #: How much was done when it was last summed up.
        self.summed = 0
        self._drive, self._sum_up = drive, sum_up
        self._on_change = on_change
        self._task: Task[Event | None] | None = None
        self._finished = False

    @property
    def is_running(self) -> bool:
        return self._task is not None

    def begin(self) -> Task[Event | None]:
        """The task that runs what is left, for the app to start."""
        self.error = None
        self._task = Task(self._work, self._take_news, self._end)
        return self._task

    def stop(self) -> None:
        if self._task:
            self._task.stop()

    def finish(self) -> None:
        """Wait until no more rows can be written."""
        self._finished = True
        self.stop()
        if self._task and self._task.thread.is_alive():
            self._task.thread.join()

    def _work(self, task: Task[Event | None]) -> None:
        due = 0.0

        def sum_up() -> None:
            nonlocal due
            start = time.monotonic()
            self._sum_up()
            self.summed = self.study.done
            due = start + max((time.monotonic() - start) / RENEWING_SHARE, _LEAST_SECONDS)

        def on_part() -> None:
            if time.monotonic() >= due and not (task.should_stop() or self.study.is_complete):
                sum_up()
            task.report(None)

        try:
            self._drive(Control(task.report, task.should_stop), on_part)
        finally:
            if not self._finished:
                sum_up()

    def _take_news(self, news: list[Event | None]) -> None:
        self.stage = news[-1].text if isinstance(news[-1], StageStarted) else ""
        self._on_change()

    def _end(self, error: Exception | None) -> None:
        self._task, self.error, self.stage = None, error, ""
        self._on_change()


class StudyScreen(PaneScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("x", "stop", "stop", tooltip="Stop, keeping the finished rows", id="stop"),
        Binding("r", "resume", "resume", tooltip="Go on after a stop", id="resume"),
        Binding("s", "save", "save", tooltip="Save the study", id="save"),
    ]
    #: What a saved file is called after, if not the kind of study.
    saved_as = ""

    def __init__(
        self,
        study_run: StudyRun,
        asked: Settings,
        opener: RunOpener,
        *panes: Pane | None,
        current: Pane,
    ) -> None:
        """A pane that is None is left out, as the map is where there are no coordinates."""
        super().__init__(*filter(None, panes))
        self.set_class(any(pane.id == "map" for pane in self.panes), "-mapped")
        self.study_run, self.asked, self.opener = study_run, asked, opener
        self.current = current
        self._was_running = False

    def on_mount(self) -> None:
        self.terminal.files_read.update(self.study_run.study.files)
        self.action_resume()

    def on_unmount(self) -> None:
        self.study_run.stop()

    def on_screen_resume(self) -> None:
        self.show()

    def action_resume(self) -> None:
        self.terminal.start(self.study_run.begin())
        self.show()

    def action_stop(self) -> None:
        self.study_run.stop()

    async def action_save(self) -> None:
        if reason := self._cannot_save():
            self.say(reason, NOTABLE)
        else:
            await self.app.push_screen(Prompt(self._save_query()))

    def _cannot_save(self) -> str:
        study = self.study_run.study
        if self.study_run.is_running:
            return "It is still running. Wait, or stop it with x, and then save."
        if not (study.is_complete or isinstance(study, RowStudy)):
            return "The sums are only partial. Let it finish, with r, and then save."
        return ""

    def _save_query(self) -> Query:
        study = self.study_run.study
        endings = [each.lstrip(".") for each in extensions(study)]
        if self.current.id == "map":
            endings.sort(key=lambda ending: ending != "svg")
        network = self.asked.file or self.asked.sample or ""
        name = suggested_name(network, self.saved_as or study.kind, endings[0])
        about, write = "The ending chooses the format.", partial(save_study, study)
        return save_query(self, study.noun, about, name, write, endings)

    def has_work_to_lose(self) -> bool:
        """Finished work that is in no file, or unfinished work that took a while."""
        study = self.study_run.study
        if study.is_complete:
            return not study.saved_in
        return study.pace.seconds >= QUICK_SECONDS

    async def action_back(self) -> None:
        if self.has_class("-zoomed") or not self.has_work_to_lose():
            await super().action_back()
            return
        choices = [Choice("stay", "Go on looking at it"), Choice("discard", "Leave, and lose it")]
        if not self._cannot_save():
            choices.insert(0, Choice("save", "Write it to a file"))

        def accept(answer: str) -> Query | None:
            if answer == "save":
                return self._save_query()
            if answer == "discard":
                # Once the prompt has closed.
                self.app.call_later(self.app.pop_screen)
            return None

        def offer(text: str) -> list[Choice]:
            return [choice for choice in choices if choice.text.startswith(text)]

        about = f"This {self.study_run.study.noun} is not saved."
        query = Query("Leave it?", about, accept, choices[0].text, offer, picks=True)
        await self.app.push_screen(Prompt(query))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "resume":
            return not (self.study_run.is_running or self.study_run.study.is_complete)
        if action == "stop":
            return self.study_run.is_running
        return super().check_action(action, parameters)

    def show(self) -> None:
        """Draw what the study has found by now."""
        if not self.is_current:
            return
        for pane in self.panes:
            pane.redraw()
        if name := self.study_run.study.saved_in:
            self.show_status((f"Kept in {name}", MUTED))
        if self._was_running != self.study_run.is_running:
            self._was_running = self.study_run.is_running
            self.refresh_bindings()

    async def open_run(self, settings: Settings, graph: Graph | None) -> None:
        await self.app.push_screen(self.opener(settings, graph))

    async def open_pair(self, graph: Graph, source: int, target: int) -> None:
        ends = (str(name) for name in graph.nodes.names_of((source, target)))
        await self.open_run(replace(self.asked, source=next(ends), target=next(ends)), graph)
