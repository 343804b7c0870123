"""How much can the route lose at one level of error?"""

from dataclasses import dataclass, replace
from fractions import Fraction

from solver.core.numbers import LevelLike, parse_level
from solver.core.route import Route
from solver.methods.problem import Problem
from solver.questions.follow_up import FollowUp, Posed
from solver.uncertainty.comparison import CostComparison


@dataclass(frozen=True)
class WorstCase:
    """At error ``level`` the route may cost ``loss`` more than ``rival``, and never more."""

    level: Fraction
    loss: Fraction
    rival: Route | None


class WorstCaseQuestion(FollowUp):
    option = "at"

    def __init__(self, level: LevelLike) -> None:
        self._level = parse_level(level, self.option)

    def answer(self, posed: Posed) -> dict[str, WorstCase]:
        problem = posed.problem
        if posed.request.slack:
            # A loss is measured from the best cost itself.
            route = problem.describe(problem.comparison.route)
            strict = replace(posed.request, route=route, slack=Fraction(0))
            problem = posed.kind.pose(strict, posed.control)
        return {"worst_case": worst_case(problem, self._level)}


def worst_case(problem: Problem[CostComparison], level: Fraction) -> WorstCase:
    rival = problem.cheapest(level)
    if rival == problem.comparison.route:
        return WorstCase(level, Fraction(0), None)
    return WorstCase(level, problem.comparison.loss(rival, level), problem.describe(rival))
