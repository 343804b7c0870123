"""The search for the worst case at each level that a plot shows."""

from collections.abc import Callable
from typing import Any

from solver import WorstCase
from solver.core.control import Control
from solver.curve import worst_cases
from stabrad_tui.app.model.level_steps import LevelSteps
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.shell.task import Task


class LevelSearch:
    """It works for one run at a time."""

    def __init__(
        self, start: Callable[[Task[Any]], object], on_change: Callable[[], object]
    ) -> None:
        self._start, self._on_change = start, on_change
        self._steps: LevelSteps | None = None
        self._task: Task[WorstCase] | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None and not self._task.should_stop()

    def stop(self) -> None:
        if self._steps and self._task and self.busy:
            self._steps.halted = True
            self._task.stop()

    def complete(self, run: Run) -> None:
        """Search the levels that the run still lacks."""
        steps, outcome = run.level_steps, run.outcome
        if not (steps and outcome and steps.missing()) or steps.fault or steps.halted:
            return
        if self._steps is steps and self.busy:
            return
        if self._task:
            self._task.stop()
        levels = steps.missing()

        def work(task: Task[WorstCase]) -> None:
            control = Control(stop=task.should_stop)
            for case in worst_cases(outcome.graph, outcome.result, levels, control):
                task.report(case)

        def take(cases: list[WorstCase]) -> None:
            steps.known |= {case.level: case for case in cases}
            self._on_change()

        def end(error: Exception | None) -> None:
            stopped = task.should_stop()
            task.stop()
            if not stopped:
                steps.fault = str(error or "")
                self._on_change()

        self._steps = steps
        self._task = task = Task(work, take, end)
        self._start(task)
