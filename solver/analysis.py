"""One run: pose the problem, run each method on it, and gather the answer."""

import time
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from typing import Any

from solver.control import Control
from solver.errors import NotOptimalError, StoppedError
from solver.events import MethodFinished, MethodStarted, RouteFound, StageStarted
from solver.findings import Findings
from solver.problem import BeatenError, Problem, Solution
from solver.request import Request
from solver.result import MethodResult, Result, WorstCase
from solver.text import decimal_text
from solver.yardstick import CostYardstick

#: In the order in which they run, so that the exact answer comes first.
METHODS = {
    "exact": "solver.methods.newton",
    "parametric": "solver.methods.parametric",
    "exhaustive": "solver.methods.exhaustive",
    "nsga2": "solver.methods.nsga2.engine",
}
_PROBLEMS = {
    "path": "solver.paths.problem",
    "tour": "solver.tours.problem",
    "criteria": "solver.criteria.choice",
}


def pose(request: Request, control: Control) -> Problem[Any]:
    problem: Problem[Any] = import_module(_PROBLEMS[request.kind]).pose(request, control)
    return problem


def analyse(request: Request, control: Control) -> Result:
    started = time.perf_counter()
    problem = pose(request, control)
    while True:
        try:
            return _answer(request, problem, control, started)
        except BeatenError as beaten:
            if request.route is not None:
                raise _not_optimal(request, problem, beaten.rival) from None
            problem = problem.with_route(beaten.rival)


def _answer(request: Request, problem: Problem[Any], control: Control, started: float) -> Result:
    if request.route is not None and (rival := problem.first_rival()):
        problem.yardstick.catch_up(rival)
    findings = Findings(request, problem)
    control.emit(RouteFound(findings.route, problem.yardstick.cap))
    for name in request.methods:
        if name in problem.unavailable:
            continue
        if findings.methods and control.should_stop():
            break
        control.emit(MethodStarted(name))
        outcome = _run_method(name, request, problem, control)
        findings.methods.append(replace(outcome, seconds=time.perf_counter() - started))
        if len(findings.methods) == 1:
            _answer_extras(request, problem, control, findings)
        if control.listening:
            control.emit(MethodFinished(name, findings.result(control.stopped)))
        started = time.perf_counter()
    return findings.result(control.stopped)


def _run_method(
    name: str, request: Request, problem: Problem[Any], control: Control
) -> MethodResult:
    params = (request.nsga2,) if name == "nsga2" else ()
    outcome: MethodResult = import_module(METHODS[name]).run(problem, control, *params)
    return outcome


def _answer_extras(
    request: Request, problem: Problem[Any], control: Control, findings: Findings
) -> None:
    try:
        if request.at is not None:
            findings.worst_case = worst_case(without_slack(request, problem, control), request.at)
        if request.tolerances:
            control.emit(StageStarted("Finding each edge's tolerance"))
            findings.tolerances = problem.tolerances()
    except StoppedError:
        findings.warnings.append("The run was stopped before --at or --tolerances was answered.")


def without_slack(
    request: Request, problem: Problem[CostYardstick], control: Control
) -> Problem[CostYardstick]:
    """The same route held to the best cost itself, which is what a loss is measured from."""
    if not request.slack:
        return problem
    route = problem.describe(problem.yardstick.route)
    return pose(replace(request, route=route, slack=Fraction(0)), control)


def worst_case(problem: Problem[CostYardstick], level: Fraction) -> WorstCase:
    rival = problem.cheapest(level)
    if rival == problem.yardstick.route:
        return WorstCase(level, Fraction(0), None)
    return WorstCase(level, problem.yardstick.loss(rival, level), problem.describe(rival))


def _not_optimal(request: Request, problem: Problem[Any], winner: Solution) -> NotOptimalError:
    route, better = problem.describe(problem.yardstick.route), problem.describe(winner)
    gap = tuple(ours - theirs for ours, theirs in zip(route.costs, better.costs, strict=True))
    fault = {"path": "not shortest", "tour": "not optimal", "criteria": "dominated"}[request.kind]
    if request.slack:
        fault = f"not within {decimal_text(100 * request.slack)}% of the best"
    noun = "tour" if request.kind == "tour" else "route"
    own, extra, best = (
        ", ".join(map(decimal_text, costs)) for costs in (route.costs, gap, better.costs)
    )
    return NotOptimalError(
        f"The given {noun} is {fault}: it costs {own}, a gap of {extra} to "
        f"{','.join(map(str, better.nodes))}, which costs {best}.",
        better,
        gap,
    )
