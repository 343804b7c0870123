"""What are the real alternatives, and how long does each stretch of the route hold?"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

from solver.core.control import Control
from solver.core.errors import BeatenError, InputError
from solver.core.events import StageProgressed
from solver.core.numbers import Level
from solver.core.route import Route
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed, refuse_beside
from solver.uncertainty.comparison import CostComparison

if TYPE_CHECKING:
    from solver.search.detours import Bypass, DetourSearch

#: A first detour is sought among so many edges to either side, before all the rest.
_NEARBY = 200
_FIRST_LEVEL = Fraction(1, 16)


@dataclass(frozen=True)
class Detour:
    """Another way between two nodes of a route, which touches the route nowhere else.

    Only where that way would break a rule of the road may the legal one cross the route.
    """

    #: The error level at which it and the stretch that it bypasses can cost the same.
    level: Level
    #: Its cost less that of the stretch.
    extra_cost: Fraction
    leaves: Hashable
    rejoins: Hashable
    #: The whole route from source to target that takes it.
    route: Route
    #: It bypasses the edges at these places in the route, counted from 0.
    bypasses: range


def detour_of(posed: Posed, route: Route, bypass: Bypass, level: Level) -> Detour:
    whole = posed.problem.describe(bypass.taken(route.edges))
    ends = route.nodes[bypass.start], route.nodes[bypass.end]
    return Detour(level, whole.cost - route.cost, *ends, whole, range(bypass.start, bypass.end))


class RivalsQuestion(FollowUp):
    option = "rivals"

    def __init__(self, count: int) -> None:
        if isinstance(count, bool) or not isinstance(count, Integral) or count < 1:
            raise InputError(
                f"`rivals={count!r}` is out of range. Give a whole number from 1.", self.option
            )
        self._count: int = int(count)

    def check(self, request: Request) -> None:
        refuse_beside(
            request,
            self.option,
            slack="detours that are each within the slack can pass it together",
            groups="a detour's level is found for errors that are each edge's own",
        )

    def answer(self, posed: Posed) -> dict[str, Any]:
        """The holds, and the detours that set them."""
        comparison = posed.problem.comparison
        route, holds = posed.problem.describe(comparison.route), _legal_holds(posed)
        levels = {
            bypass: _stretch(comparison, bypass).break_even(bypass.edges)
            for bypass in set(holds.detours)
            if bypass
        }
        ranked = sorted((level, bypass) for bypass, level in levels.items())
        posed.bypasses.extend(bypass for _, bypass in ranked)
        least = [(level, bypass) for level, bypass in ranked if level < math.inf]
        listed = (detour_of(posed, route, bypass, level) for level, bypass in least[: self._count])
        return {
            "holds": tuple(holds.levels),
            "rivals": tuple(listed),
            "unavoidable": tuple(sorted(holds.unavoidable)),
            "bounded_holds": tuple(
                place
                for place, bypass in enumerate(holds.detours)
                if bypass and levels[bypass] != holds.levels[place]
            ),
        }


def _legal_holds(posed: Posed) -> _Holds:
    """Most detours are legal as they are. Only the rest are sought again under the rules."""
    comparison = posed.problem.comparison
    route, holds = comparison.route, _Holds(comparison, posed.control)
    places: Iterable[int] = range(len(route))
    search = partial(posed.detours, route, to_ends=posed.to_ends())
    if posed.is_simple(route):
        holds.settle(search(legal=False), places)
        if posed.request.graph.rules is None:
            return holds
        found = {*holds.detours, *holds.futile.values()}
        illegal = {each for each in found if each and not posed.is_legal(each.taken(route))}
        places = [at for at in places if (holds.detours[at] or holds.futile.get(at)) in illegal]
    if places:
        holds.settle(search(legal=True), places)
    return holds


def _stretch(comparison: CostComparison, bypass: Bypass) -> CostComparison:
    return CostComparison(comparison.costs, comparison.route[bypass.start : bypass.end])


class _Wall(NamedTuple):
    """No detour that wins below ``level`` reaches past ``place``. ``outer`` is further out."""

    place: int
    #: None where no detour at all does.
    level: Level | None = None
    outer: _Wall | None = None

    def at(self, level: Level | None) -> int:
        """The nearest wall that holds at this level, or for None against every detour."""
        holds = self.level is None or (level is not None and self.level >= level)
        return self.place if holds or not self.outer else self.outer.at(level)


class _Holds:
    """Newton steps for all edges at once. One search serves a run of edges with the same detour.

    The middle of what is left is settled first. It is then a wall for both halves, since no detour
    round it wins below its level. That keeps most searches to a short stretch of a long route.
    """

    def __init__(self, comparison: CostComparison, control: Control) -> None:
        self._comparison, self._control = comparison, control
        size = len(comparison.route)
        #: For each edge, the least level of a detour round it so far, and that detour.
        self.levels: list[Level] = [math.inf] * size
        self.detours: list[Bypass | None] = [None] * size
        #: The places with no way round, and for the rest of those with no detour, a way round.
        self.unavoidable: set[int] = set()
        self.futile: dict[int, Bypass] = {}
        self._unsettled: set[int] = set()

    def settle(self, search: DetourSearch, places: Iterable[int]) -> None:
        """Find the holds at these places, whatever was found for them before."""
        self._search, self._unsettled, size = search, set(places), len(self.levels)
        for place in self._unsettled:
            self.levels[place], self.detours[place] = math.inf, None
        waiting = [(sorted(self._unsettled), _Wall(0), _Wall(size))]
        while waiting:
            left, start, stop = waiting.pop()
            if left:
                run = self._settle_round(left[len(left) // 2], start, stop)
                self._unsettled.difference_update(run)
                level = None if run.start in self.unavoidable else self.levels[run.start]
                waiting += [
                    (left[: bisect_left(left, run.start)], start, _Wall(run.start, level, stop)),
                    (left[bisect_left(left, run.stop) :], _Wall(run.stop, level, start), stop),
                ]
                done = size - len(self._unsettled)
                self._control.emit(StageProgressed("Finding how long each edge holds", done, size))

    def _settle_round(self, place: int, start: _Wall, stop: _Wall) -> range:
        """Settle this place, and return the run of places that are settled with it."""
        if self.detours[place] is None:
            self._find_first(place, range(start.at(None), stop.at(None)))
        # A guided search is short at a low level, so the levels that it tries double from there.
        most = _FIRST_LEVEL if self._search.is_guided else math.inf
        while True:
            run, level = self._run_round(place), self.levels[place]
            if not (isinstance(level, Fraction) and level):
                return run
            tried = Fraction(most) if 2 * level > 3 * most else level
            within = range(start.at(tried), stop.at(tried))
            if found := self._search.winner_round(run, within, tried):
                self._offer(found)
            elif tried == level:
                return run
            else:
                most *= 2

    def _find_first(self, place: int, within: range) -> None:
        search = self._search
        nearby = range(max(within.start, place - _NEARBY), min(within.stop, place + _NEARBY))
        found = search.cheapest_round(place, nearby)
        if not found and nearby != within:
            found = search.cheapest_round(place, within)
        if not found:
            self.unavoidable.add(place)
        elif not self._offer(found):
            # That one has no uncertainty to help it, but a dearer one may.
            self.futile[place] = found
            ceiling = self._comparison.ceiling()
            if found := search.winner_round(range(place, place + 1), within, ceiling):
                self._offer(found)

    def _offer(self, bypass: Bypass) -> bool:
        """Whether the detour can win at all. Its level is that at which the search would tie."""
        apart = [False] * len(bypass.edges)
        try:
            level = _stretch(self._comparison, bypass).break_even_apart(bypass.edges, apart)
        except BeatenError:
            level = Fraction(0)  # It is shorter than the route, and so it must break a rule.
        for place in range(bypass.start, bypass.end):
            if place in self._unsettled and level < self.levels[place]:
                self.levels[place], self.detours[place] = level, bypass
        return level < math.inf

    def _run_round(self, place: int) -> range:
        """The unsettled places beside this one that have the same detour."""
        detour, start, stop = self.detours[place], place, place + 1
        while detour and start - 1 in self._unsettled and self.detours[start - 1] is detour:
            start -= 1
        while detour and stop in self._unsettled and self.detours[stop] is detour:
            stop += 1
        return range(start, stop)
