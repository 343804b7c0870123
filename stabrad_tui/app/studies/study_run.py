"""A study that runs beside its screen, and can be stopped and continued there."""

from collections.abc import Callable

from solver import Event
from solver.core.control import Control
from solver.core.events import StageStarted
from stabrad_tui.app.shell.task import Task
from stabrad_tui.studies.study import Drive, Study


class StudyRun:
    def __init__(self, study: Study, drive: Drive, on_change: Callable[[], object]) -> None:
        self.study = study
        self.error: Exception | None = None
        #: What the study is waiting for, if not for its own work.
        self.stage = ""
        self._drive = drive
        self._on_change = on_change
        self._task: Task[Event | None] | None = None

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
        self.stop()
        if self._task and self._task.thread.is_alive():
            self._task.thread.join()

    def _work(self, task: Task[Event | None]) -> None:
        self._drive(Control(task.report, task.should_stop), lambda: task.report(None))

    def _take_news(self, news: list[Event | None]) -> None:
        self.stage = news[-1].text if isinstance(news[-1], StageStarted) else ""
        self._on_change()

    def _end(self, error: Exception | None) -> None:
        self._task, self.error, self.stage = None, error, ""
        self._on_change()
