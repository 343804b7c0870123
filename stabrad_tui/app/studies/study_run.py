"""A study that runs beside its screen, and can be stopped and continued there."""

import time
from collections.abc import Callable

from solver import Event
from solver.core.control import Control
from solver.core.events import StageStarted
from stabrad_tui.app.shell.task import Task
from stabrad_tui.studies.study import Drive, Study

#: Renewing what a screen shows holds up the study, and so may take only this share of the time.
RENEWING_SHARE = 0.1
_LEAST_SECONDS = 0.5


class StudyRun:
    """``sum_up`` does what is too slow for the screen: in the study's thread, now and then."""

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
