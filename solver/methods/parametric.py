"""The ``parametric`` method of Chakravarti and Wagelmans (section 3 of the paper).

v(ρ) is the least worst-case cost over all solutions, the route included. Up to the cap each
solution's cost is a line, so v is their lower envelope, and the radius is where it leaves the
route's own line.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.events import SearchFinished
from solver.core.numbers import Level
from solver.core.route import Solution
from solver.methods.incumbent import Incumbent
from solver.methods.problem import Problem, point_of
from solver.methods.result import MethodResult, Piece
from solver.uncertainty.comparison import CostComparison


@dataclass(frozen=True)
class _Line:
    intercept: Fraction
    slope: Fraction
    solution: Solution

    def at(self, level: Fraction) -> Fraction:
        return self.intercept + self.slope * level

    def crossing(self, other: "_Line") -> Fraction:
        return (other.intercept - self.intercept) / (self.slope - other.slope)


class _Envelope:
    def __init__(self, problem: Problem[CostComparison], control: Control) -> None:
        self._problem = problem
        self._control = control
        self._own = _Line(*problem.comparison.own_line(), problem.comparison.route)
        self.best = Incumbent(problem)
        self.searches = 1  # The one that found the route, and with it v(0).

    def lines(self, cap: Level) -> list[_Line]:
        """Lines that touch v, from left to right; each piece of v is among them."""
        done = [self._own]
        # Without a cap no cost is uncertain, and v is flat.
        if not isinstance(cap, Fraction) or not cap:
            return done
        last = self._tangent(cap)
        waiting = [] if last is self._own else [last]
        while waiting:
            level = done[-1].crossing(waiting[-1])
            line = self._tangent(level)
            if line.at(level) < done[-1].at(level):
                waiting.append(line)
            else:
                done.append(waiting.pop())
        return done

    def _tangent(self, level: Fraction) -> _Line:
        self._control.check()
        comparison = self._problem.comparison
        solution = self._problem.cheapest(level)
        self.searches += 1
        self.best.offer(solution)
        beaten = solution != comparison.route
        self._control.emit(SearchFinished("parametric", level, beaten, self.best.margin))
        if not beaten:
            return self._own
        f1, f2 = point_of(comparison, *comparison.objectives(solution))
        return _Line(self._own.intercept + f1, self._own.slope - f2, solution)


def run(problem: Problem[CostComparison], control: Control) -> MethodResult:
    """Build v(ρ) on ``[0, cap]``. A margin at or past the cap is out of its sight."""
    envelope = _Envelope(problem, control)
    best, cap = envelope.best, problem.comparison.cap
    try:
        pieces = _pieces(problem, envelope.lines(cap), cap)
    except StoppedError as cause:
        best.stop(cause)
        pieces = ()
    result = best.result(
        "parametric", exact=problem.proved, searches=envelope.searches, pieces=pieces
    )
    hidden = best.rival is None and isinstance(cap, Fraction)
    return replace(result, margin=None) if hidden else result


def _pieces(problem: Problem[CostComparison], lines: list[_Line], cap: Level) -> tuple[Piece, ...]:
    starts = [Fraction(0), *(left.crossing(right) for left, right in pairwise(lines))]
    ends = [*starts[1:], cap]
    return tuple(
        Piece(start, end, line.intercept, line.slope, problem.describe(line.solution))
        for line, start, end in zip(lines, starts, ends, strict=True)
        if start < end or not cap
    )
