"""The most dangerous rival that a method has met so far."""

import math
from typing import Any

from solver.errors import StoppedError
from solver.numbers import Level
from solver.problem import Problem, SearchStoppedError, Solution, Yardstick
from solver.result import MethodResult


class Incumbent:
    """``margin`` is the least level at which a rival offered so far catches up."""

    def __init__(self, problem: Problem[Yardstick]) -> None:
        self._problem = problem
        self.rival: Solution | None = None
        self.margin: Level = math.inf
        self.stopped = False

    def offer(self, solution: Solution | None) -> bool:
        """Keep the solution if it lowers the margin, and say whether it did."""
        yardstick = self._problem.yardstick
        if solution is None or solution == yardstick.route:
            return False
        level = yardstick.catch_up(solution)
        if level >= self.margin:
            return False
        self.rival, self.margin = solution, level
        return True

    def stop(self, cause: StoppedError) -> None:
        """Note that the method was cut short, and keep what its last search had found."""
        self.stopped = True
        if isinstance(cause, SearchStoppedError):
            self.offer(cause.found)

    def result(self, name: str, *, exact: bool, **details: Any) -> MethodResult:
        """The method's answer; ``exact`` says whether it is so when the method runs to its end."""
        if self.stopped and self.rival is None:
            return MethodResult(name, None, None, None, exact=False, stopped=True, **details)
        return MethodResult(
            name,
            radius=min(self._problem.yardstick.cap, self.margin),
            margin=self.margin,
            rival=None if self.rival is None else self._problem.describe(self.rival),
            exact=exact and not self.stopped,
            stopped=self.stopped,
            **details,
        )
