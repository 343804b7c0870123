"""What are the real alternatives, and how long does each stretch of the route hold?"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from numbers import Integral
from typing import TYPE_CHECKING, Any

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.events import StageProgressed
from solver.core.numbers import Level
from solver.core.route import Route
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed, refuse_beside
from solver.uncertainty.comparison import CostComparison

if TYPE_CHECKING:
    from solver.problems.paths.detours.search import Bypass, DetourSearch


@dataclass(frozen=True)
class Detour:
    """Another way between two nodes of a route, which touches the route nowhere else."""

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
    option = answers = "rivals"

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

    def answer(self, posed: Posed) -> tuple[tuple[Level, ...], tuple[Detour, ...]]:
        """The holds, and the detours that set them."""
        comparison = posed.problem.comparison
        holds = _Holds(posed.detours(comparison.route), comparison.ceiling(), posed.control)
        levels = dict(zip(holds.detours, holds.levels, strict=True))
        least = sorted((level, bypass) for bypass, level in levels.items() if bypass)
        route = posed.problem.describe(comparison.route)
        listed = (detour_of(posed, route, bypass, level) for level, bypass in least[: self._count])
        return tuple(holds.levels), tuple(listed)

    def fields(self, posed: Posed) -> dict[str, Any]:
        return dict(zip(("holds", "rivals"), self.answer(posed), strict=True))


class _Holds:
    """Newton steps for all edges at once. One search serves a run of edges with the same bound."""

    def __init__(self, search: DetourSearch, ceiling: Fraction, control: Control) -> None:
        self._search, self._ceiling = search, ceiling
        size = len(search.route)
        #: For each edge, the least level of a detour round it so far, and that detour.
        self.levels: list[Level] = [math.inf] * size
        self.detours: list[Bypass | None] = [None] * size
        waiting = [range(size)]
        settled = 0
        while waiting:
            places = waiting.pop()
            runs = list(self._runs(places))
            if len(runs) > 1:
                waiting += runs
            elif rest := self._step(places):
                waiting += rest
                settled += len(places) - sum(map(len, rest))
            else:
                settled += len(places)
                control.emit(StageProgressed("Finding how long each edge holds", settled, size))

    def _step(self, places: range) -> list[range]:
        """Lower the bound that these edges share, and give those that are not yet settled."""
        search, level = self._search, self.levels[places[0]]
        if isinstance(level, Fraction):
            found = search.winner_round(places, level) if level else None
            return [places] if found and self._offer(found) else []
        middle = places[len(places) // 2]
        found = search.cheapest_round(middle)
        if found and not self._offer(found):
            # That one has no uncertainty to help it, but a dearer one may.
            found = search.winner_round(range(middle, middle + 1), self._ceiling)
            found = found if found and self._offer(found) else None
        if found:
            return [places]
        return list(filter(None, (range(places.start, middle), range(middle + 1, places.stop))))

    def _offer(self, bypass: Bypass) -> bool:
        """Whether the detour can win at all."""
        stretch = self._search.route[bypass.start : bypass.end]
        level = CostComparison(self._search.costs, stretch).break_even(bypass.edges)
        for place in range(bypass.start, bypass.end):
            if level < self.levels[place]:
                self.levels[place], self.detours[place] = level, bypass
        return level < math.inf

    def _runs(self, places: range) -> Iterator[range]:
        for _, run in groupby(places, self.detours.__getitem__):
            members = list(run)
            yield range(members[0], members[-1] + 1)
