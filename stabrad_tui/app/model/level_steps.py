"""The error levels that the keys step along, with the worst case at each."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil
from typing import Any

from solver import Result, WorstCase
from solver.core.control import Control
from solver.curve import worst_cases
from solver.result import model_of
from stabrad_tui.app.shell.task import Task
from stabrad_tui.report.numbers import round_step
from stabrad_tui.runtime.job import Outcome

_STEPS = 20


class LevelSteps:
    """Round levels from 0 to well past the margin, and the margin itself."""

    def __init__(self, result: Result, level: Fraction | None) -> None:
        #: The level that ``--at`` stands on.
        self.level = level
        self.known: dict[Fraction, WorstCase] = {}
        #: Why the rest cannot be found.
        self.fault = ""
        #: Whether the user cancelled the search for them.
        self.halted = False
        self._margin = result.margin if isinstance(result.margin, Fraction) else None
        self._given = level
        self._no_loss_until = self._margin if result.exact and not result.question.slack else None
        scales = (self._margin, result.cap, result.route.cost / max(len(result.route.edges), 1))
        scale = next((each for each in scales if isinstance(each, Fraction) and each), Fraction(1))
        if model_of(result).in_percent:
            reach = min(3 * self._margin, Fraction(1)) if self._margin else Fraction(1, 5)
        else:
            reach = 3 * scale
        reach = max(filter(None, (reach, self._margin, level)))
        self._step = round_step(reach, _STEPS)
        self._top = ceil(reach / self._step) * self._step
        self._lay_out()

    def missing(self) -> list[Fraction]:
        """The levels still to search: the one stood on, and then falling, which is fastest."""
        unknown = [level for level in reversed(self.levels) if level not in self.known]
        return sorted(unknown, key=lambda level: level != self.level)

    def step(self, steps: int) -> None:
        """The first step starts from the margin. Past the top, the range doubles."""
        here = self.level if self.level is not None else self._margin or Fraction(0)
        if steps > 0 and here == self._top:
            self._top *= 2
            self._step = round_step(self._top, _STEPS)
            self._lay_out()
        index = self.levels.index(here) + steps
        self.level = self.levels[min(max(index, 0), len(self.levels) - 1)]

    def _lay_out(self) -> None:
        even = (index * self._step for index in range(self._top // self._step + 1))
        special = filter(None, (self._margin, self._given, self.level, self._top))
        self.levels = sorted({*even, *special})
        for level in self.levels:
            if self._no_loss_until is not None and level <= self._no_loss_until:
                self.known[level] = WorstCase(level, Fraction(0), None)


class LevelSearch:
    """Searches the worst case at each level in the background, for one run at a time."""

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

    def complete(self, steps: LevelSteps | None, outcome: Outcome | None) -> None:
        """Search the levels that a run still lacks."""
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
