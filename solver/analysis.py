"""One run: pose the problem, run each method on it, and gather the answer."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver.core.control import Control
from solver.core.errors import BeatenError, StoppedError
from solver.core.events import MethodStarted, RouteFound
from solver.core.route import NotOptimalError, Solution
from solver.core.text import decimal_text
from solver.methods.choice import run_method
from solver.methods.problem import Problem
from solver.methods.result import MethodResult
from solver.problems.kinds import PATH, Kind
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed
from solver.result import AnswerUpdated, MethodFinished, Result
from solver.result_builder import ResultBuilder


def analyse(
    request: Request, control: Control, kind: Kind = PATH, follow_ups: Sequence[FollowUp] = ()
) -> Result:
    started = time.perf_counter()

    def preview(problem: Problem[Any], estimate: MethodResult) -> None:
        so_far = [replace(estimate, seconds=time.perf_counter() - started)]
        builder = ResultBuilder(Posed(kind, request, problem, control, so_far))
        control.emit(AnswerUpdated(builder.result(stopped=False)))

    problem = kind.pose(
        replace(request, preview=preview) if control.listening else request, control
    )
    while True:
        posed = Posed(kind, request, problem, control)
        try:
            return _answer(posed, follow_ups, started)
        except BeatenError as beaten:
            if request.route is not None:
                raise _not_optimal(posed, beaten.rival) from None
            problem = problem.with_route(beaten.rival)


def _answer(posed: Posed, follow_ups: Sequence[FollowUp], started: float) -> Result:
    request, problem, control = posed.request, posed.problem, posed.control
    if request.route is not None and (rival := problem.first_rival()):
        problem.comparison.break_even(rival)
    builder = ResultBuilder(posed)
    control.emit(RouteFound(builder.route, problem.comparison.cap))
    for name in request.methods:
        if name in problem.unavailable:
            continue
        if posed.methods and control.should_stop():
            break
        control.emit(MethodStarted(name))
        outcome = run_method(name, problem, control, request.nsga2)
        posed.methods.append(replace(outcome, seconds=time.perf_counter() - started))
        for question in follow_ups if len(posed.methods) == 1 else ():
            if control.listening:
                control.emit(AnswerUpdated(builder.result(control.stopped)))
            try:
                posed.answers.update(question.answer(posed))
            except StoppedError:
                posed.warnings.append(
                    f"The run was stopped before `{question.option}` was answered."
                )
        if control.listening:
            control.emit(MethodFinished(name, builder.result(control.stopped)))
        started = time.perf_counter()
    return builder.result(control.stopped)


def _not_optimal(posed: Posed, winner: Solution) -> NotOptimalError:
    problem, kind, slack = posed.problem, posed.kind, posed.request.slack
    route, better = problem.describe(problem.comparison.route), problem.describe(winner)
    gap = tuple(ours - theirs for ours, theirs in zip(route.costs, better.costs, strict=True))
    fault = f"not within {decimal_text(100 * slack)}% of the best" if slack else kind.beaten
    own, extra, best = (
        ", ".join(map(decimal_text, costs)) for costs in (route.costs, gap, better.costs)
    )
    can_ask = not (kind.refusal("why_not") or slack or posed.request.errors.groups)
    onward = " Add `why_not=True` to see what stands in its way." * can_ask
    return NotOptimalError(
        f"The given {kind.noun} is {fault}: it costs {own}, a gap of {extra} to "
        f"{','.join(map(str, better.labels or better.nodes))}, which costs {best}.{onward}",
        better,
        gap,
    )
