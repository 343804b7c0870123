"""Why is the caller's route not the shortest, and how wrong would the costs have to be?"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from solver.core.errors import InputError
from solver.core.events import StageStarted
from solver.core.numbers import Level
from solver.core.route import Route, Solution
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed, refuse_beside
from solver.questions.rivals import Detour, detour_of
from solver.uncertainty.comparison import CostComparison

if TYPE_CHECKING:
    from solver.search.detours import Bypass, DetourSearch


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
    #: Otherwise ``level`` is only a lower bound. That can happen under rules of the road, where a
    #: cheaper way takes one of the route's edges more often than the route does.
    exact: bool = True


class WhyNotQuestion(FollowUp):
    option = "why_not"

    def __init__(self, route: Route | Sequence[Hashable] | None, edges: Solution = ()) -> None:
        """Instead of a caller's ``route``, it may be about the ``edges`` of one that was found."""
        if route is None and not edges:
            raise InputError("`why_not` asks about your own route. Give it as `route`.", "route")
        self._route, self._found = route, edges

    def check(self, request: Request) -> None:
        refuse_beside(
            request,
            self.option,
            slack="it asks when the route could be shortest, not nearly so",
            groups="with shared errors no one set of costs is the best case for a route",
        )
        self._edges(request)

    def answer(self, posed: Posed) -> dict[str, WhyNot]:
        problem = posed.problem
        posed.control.emit(StageStarted("Finding what stands in your route's way"))
        route = problem.describe(self._edges(posed.request))
        search = cache(partial(posed.detours, route.edges))
        passes_twice = not posed.is_simple(route.edges)
        found: list[Detour] = []
        waiting, exact = [range(len(route.edges))], True
        while waiting:
            places = waiting.pop()
            last = _last_shortcut(search(legal=passes_twice), places) if places else None
            if last and not posed.is_legal(last.bypass.taken(route.edges)):
                last = _last_shortcut(search(legal=True), places)
            if last:
                # The first is sought along the whole route, and so sets the level.
                exact = exact and (last.exact or bool(found))
                found.append(detour_of(posed, route, last.bypass, last.level))
                waiting += (
                    range(places.start, last.bypass.start),
                    range(last.bypass.end, places.stop),
                )
        found.sort(key=lambda each: each.level, reverse=True)
        gap = route.cost - problem.graph.costs[0].total(problem.comparison.route)
        level, rival = (found[0].level, found[0].route) if found else (Fraction(0), None)
        return {"why_not": WhyNot(route, gap, level, rival, tuple(found), exact)}

    def _edges(self, request: Request) -> Solution:
        from solver.problems.paths.given import GivenPath

        return (
            self._found if self._route is None else GivenPath(request.graph, self._route).cheapest
        )


class _Shortcut(NamedTuple):
    bypass: Bypass
    level: Level
    exact: bool = True


def _last_shortcut(search: DetourSearch, places: range) -> _Shortcut | None:
    """Newton steps from below, in the best case for the route.

    A route is shortest exactly if no detour is cheaper than the stretch that it bypasses.
    """
    last, level = None, Fraction(0)
    while bypass := search.winner_round(places, places, -level):
        stretch = search.route[bypass.start : bypass.end]
        needed = CostComparison(search.costs, bypass.edges).draws_level(stretch)
        if last and needed <= level:
            # It takes an edge more often than the route, so it gains by that one's low cost.
            return last._replace(exact=False)
        last = _Shortcut(bypass, needed)
        if not isinstance(needed, Fraction):
            break
        level = needed
    return last
