"""The most dangerous rival that a method has met so far."""

import math
from typing import Any

from solver.core.errors import StoppedError
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.methods.problem import Comparison, Problem, SearchStoppedError
from solver.methods.result import MethodResult


class Incumbent:
    """``margin`` is the least level at which a rival offered so far breaks even."""

    def __init__(self, problem: Problem[Comparison]) -> None:
        self._problem = problem
        self.rival: Solution | None = None
        self.margin: Level = math.inf
        self.stopped = False

    def offer(self, solution: Solution | None) -> bool:
        """Keep the solution if it lowers the margin, and say whether it did."""
        comparison = self._problem.comparison
        if solution is None or solution == comparison.route:
            return False
        level = comparison.break_even(solution)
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
            radius=min(self._problem.comparison.cap, self.margin),
            margin=self.margin,
            rival=None if self.rival is None else self._problem.describe(self.rival),
            exact=exact and not self.stopped,
            stopped=self.stopped,
            **details,
        )
