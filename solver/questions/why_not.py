"""Why is the caller's route not the shortest, and how wrong would the costs have to be?"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from solver.core.errors import InputError
from solver.core.events import StageStarted
from solver.core.numbers import Level
from solver.core.route import Route
from solver.problems.paths.endpoints import path_choices
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed, refuse_beside
from solver.questions.rivals import Detour, detour_of
from solver.uncertainty.comparison import CostComparison

if TYPE_CHECKING:
    from solver.problems.paths.detours.search import Bypass, DetourSearch


@dataclass(frozen=True)
class WhyNot:
    """``route`` costs ``gap`` more than the shortest, and could be shortest from ``level`` on."""

    route: Route
    gap: Fraction
    #: 0 for a shortest route, and infinite where no error is enough.
    level: Level
    #: The last to stand in its way.
    rival: Route | None
    #: The stretches to blame: for each, the cheaper way round it that lasts longest. Worst first.
    shortcuts: tuple[Detour, ...]


class WhyNotQuestion(FollowUp):
    option = answers = "why_not"

    def __init__(self, route: Route | Sequence[Hashable] | None) -> None:
        if route is None:
            raise InputError("`why_not` asks about your own route. Give it as `route`.", "route")
        self._route = route

    def check(self, request: Request) -> None:
        refuse_beside(
            request,
            self.option,
            slack="it asks when the route could be shortest, not nearly so",
            groups="with shared errors no one set of costs is the best case for a route",
        )
        path_choices(request.graph, self._route)

    def answer(self, posed: Posed) -> WhyNot:
        from solver.problems.paths.problem import given_path

        problem = posed.problem
        posed.control.emit(StageStarted("Finding what stands in your route's way"))
        route = problem.describe(given_path(problem.graph, self._route))
        search = posed.detours(route.edges)
        found: list[Detour] = []
        waiting = [range(len(route.edges))]
        while waiting:
            places = waiting.pop()
            if places and (last := _last_shortcut(search, places)):
                bypass, level = last
                found.append(detour_of(posed, route, bypass, level))
                waiting += range(places.start, bypass.start), range(bypass.end, places.stop)
        found.sort(key=lambda each: each.level, reverse=True)
        gap = route.cost - problem.graph.costs[0].total(problem.comparison.route)
        if not found:
            return WhyNot(route, gap, Fraction(0), None, ())
        return WhyNot(route, gap, found[0].level, found[0].route, tuple(found))


def _last_shortcut(search: DetourSearch, places: range) -> tuple[Bypass, Level] | None:
    """Newton steps from below, in the best case for the route.

    A route is shortest exactly if no detour is cheaper than the stretch that it bypasses.
    """
    last, level = None, Fraction(0)
    while bypass := search.winner_within(places, -level):
        stretch = search.route[bypass.start : bypass.end]
        needed = CostComparison(search.costs, bypass.edges).draws_level(stretch)
        last = bypass, needed
        if not isinstance(needed, Fraction):
            break
        level = needed
    return last
