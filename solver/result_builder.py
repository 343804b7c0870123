"""From the methods' answers to the one result."""

import math
from dataclasses import replace
from fractions import Fraction

from solver.core.jit.switch import Switch
from solver.core.numbers import Level
from solver.core.route import Route
from solver.core.text import decimal_text
from solver.methods.result import MethodResult
from solver.questions.follow_up import Posed
from solver.result import Instance, Question, Result

#: A float is off by at most 2⁻⁵³ of its value. This allows for a few operations on it, and for
#: the 15 digits to which spreadsheets write it.
_FLOAT_NOISE = Fraction(1, 10**14)
_LEAST_UNITS_WITH_NOISE = _FLOAT_NOISE.denominator


class ResultBuilder:
    """What a run has found so far."""

    def __init__(self, posed: Posed) -> None:
        self._posed = posed
        self._request = posed.request
        self.route = posed.problem.describe(posed.problem.comparison.route)

    def result(self, stopped: bool) -> Result:
        request, problem, graph = self._request, self._posed.problem, self._request.graph
        cap = problem.comparison.cap
        best = min(self._posed.methods, key=_distrust)
        source, target = graph.nodes.names_of(request.pair) if request.pair else (None, None)
        costs = tuple(column.name for column in graph.costs)
        return Result(
            Instance(
                graph.name,
                graph.node_count,
                graph.edge_count,
                graph.direction,
                graph.reading.format,
                graph.credit,
            ),
            Question(
                self._posed.kind.name,
                source,
                target,
                costs,
                request.errors.name,
                request.slack,
                request.errors.groups,
                tuple(column.unit for column in graph.costs),
                request.via,
            ),
            self.route,
            radius=best.radius,
            cap=cap,
            margin=best.margin,
            rival=best.rival,
            exact=best.exact,
            methods=tuple(_with_errors(method, best, cap) for method in self._posed.methods),
            proved=problem.proved or best.exact,
            cost_bound=None if best.exact else problem.cost_bound,
            stopped=stopped or best.stopped,
            **self._posed.answers,
            notes=request.notes,
            pareto=problem.pareto,
            pareto_complete=problem.pareto_complete,
            warnings=(
                *graph.warnings,
                *problem.warnings,
                *request.warnings,
                *self._posed.warnings,
                *Switch.warnings,
                *self._noise_warning(best.margin, best.rival),
            ),
        )

    def _noise_warning(self, margin: Level | None, rival: Route | None) -> list[str]:
        columns = self._request.graph.costs
        # Whole numbers carry no noise, however large they are.
        if not margin or rival is None or len(columns) > 1 or columns[0].scale == 1:
            return []
        if self._request.slack or columns[0].total_units < _LEAST_UNITS_WITH_NOISE:
            return []
        gap = rival.cost - self.route.cost
        differing = columns[0].total(set(rival.edges).symmetric_difference(self.route.edges))
        if not 0 < gap <= _FLOAT_NOISE * differing:
            return []
        return [
            f"The rival costs only {decimal_text(gap, 3)} more, which is within the noise of "
            "floating-point costs. This is probably a tie; `round=6`, say, removes the noise."
        ]


def _distrust(method: MethodResult) -> tuple[bool, bool, Level]:
    """Least for the method to believe: an exact one, or else the tightest bound."""
    margin = math.inf if method.margin is None else method.margin
    return not method.exact, method.margin is None, margin


def _with_errors(method: MethodResult, truth: MethodResult, cap: Level) -> MethodResult:
    if method.name != "nsga2" or not truth.exact:
        return method
    error = _excess(method.radius, truth.radius)
    return replace(
        method,
        error=error,
        normalized_error=error / cap if error is not None and 0 < cap < math.inf else None,
        margin_error=_excess(method.margin, truth.margin),
    )


def _excess(estimate: Level | None, truth: Level | None) -> Level | None:
    if estimate is None or truth is None:
        return None
    if estimate == truth:
        return Fraction(0)
    return estimate if isinstance(estimate, float) else estimate - truth
