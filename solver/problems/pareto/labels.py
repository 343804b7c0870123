"""The label-setting search for routes that no other dominates.

A label is a way from the source to some node. Its *outlook* holds, for each criterion, its weight
so far plus the least weight still to come, less that criterion's limit.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import count
from operator import add, le
from typing import Any, NamedTuple, TypeAlias

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.route import Solution
from solver.problems.paths.adjacency import Adjacency
from solver.problems.paths.dijkstra import grow_tree

#: In one search. They take about 300 MB.
MAX_LABELS = 1_000_000
_ARCS_PER_CHECK = 32

Outlook: TypeAlias = tuple[int, ...]
#: Makes a label's key, which must not fall as the outlook rises. Labels leave the heap by their
#: keys, so an earlier one dominates a later one where it does so in all but the key's first place.
Order: TypeAlias = Callable[[Outlook], tuple[Any, ...]]
#: The last edge of a way, and the way before it.
_Trail: TypeAlias = "tuple[int, _Trail] | None"
#: Its key, its parent's number and its place among that one's arcs; its node, outlook and way.
_Label: TypeAlias = tuple[tuple[Any, ...], int, int, int, Outlook, _Trail]
#: An arc's rise in outlook, its place among its tail's arcs, its head and its edge.
_Step: TypeAlias = tuple[Outlook, int, int, int]


class TooManyLabelsError(StoppedError):
    """A search has reached ``MAX_LABELS``."""

    def __str__(self) -> str:
        return f"The search stopped at its limit of {MAX_LABELS:,} labels."


class Area(NamedTuple):
    """The part of a graph to search."""

    leaving: Adjacency
    entering: Adjacency
    ends_only: Container[int]
    source: int
    target: int

    def within(self, nodes: set[int]) -> "Area":
        leaving, entering = (
            {node: [arc for arc in arcs[node] if arc[0] in nodes] for node in nodes}
            for arcs in (self.leaving, self.entering)
        )
        return self._replace(leaving=leaving, entering=entering)


class Criterion(NamedTuple):
    weight: Callable[[int], int]
    #: Routes that weigh more are of no interest.
    limit: int


def undominated(
    area: Area, criteria: Sequence[Criterion], order: Order, control: Control
) -> Iterator[tuple[Outlook, Solution]]:
    """One route for each undominated outlook within the limits, by rising key."""
    to_come = [
        grow_tree(area.entering, weight, area.target, control, ends_only=area.ends_only).distance
        for weight, _ in criteria
    ]
    if area.source not in to_come[0]:
        return
    start = tuple(
        least[area.source] - limit for (_, limit), least in zip(criteria, to_come, strict=True)
    )
    if max(start) <= 0:
        yield from _Labelling(_steps(area, criteria, to_come), order, control).routes(area, start)


class _Labelling:
    def __init__(self, steps: Callable[[int], list[_Step]], order: Order, control: Control) -> None:
        self._steps, self._order, self._control = steps, order, control
        self._settled: defaultdict[int, list[Outlook]] = defaultdict(list)
        self._made = 1

    def routes(self, area: Area, start: Outlook) -> Iterator[tuple[Outlook, Solution]]:
        """Of a label's successors only the least waits in the heap, with the rest behind it."""
        heap: list[_Label] = [(self._order(start), 0, 0, area.source, start, None)]
        siblings: dict[int, Iterator[_Label]] = {0: iter(())}
        arrived, numbers = self._settled[area.target], count(1)

        def push_next(parent: int) -> None:
            if label := next(siblings[parent], None):
                heappush(heap, label)
            else:
                del siblings[parent]

        while heap:
            self._control.check()
            key, parent, _, node, outlook, trail = heappop(heap)
            rest, here = key[1:], self._settled[node]
            if not _covered(rest, here) and not _covered(rest, arrived):
                _include(rest, here)
                if node == area.target:
                    yield outlook, _edges_of(trail)
                else:
                    number = next(numbers)
                    later = self._successors(number, node, outlook, trail)
                    # Plain order is that of the steps, so such labels need not be made in advance.
                    siblings[number] = later if self._order is tuple else iter(sorted(later))
                    push_next(number)
            push_next(parent)

    def _successors(
        self, number: int, node: int, outlook: Outlook, trail: _Trail
    ) -> Iterator[_Label]:
        order, settled = self._order, self._settled
        for tried, (step, place, to, edge) in enumerate(self._steps(node), 1):
            if tried % _ARCS_PER_CHECK == 0:
                self._control.check()
            further = tuple(map(add, outlook, step))
            if max(further) <= 0 and not _covered((key := order(further))[1:], settled[to]):
                self._made += 1
                if self._made > MAX_LABELS:
                    raise TooManyLabelsError
                yield key, number, place, to, further, (edge, trail)


def _steps(
    area: Area, criteria: Sequence[Criterion], to_come: Sequence[dict[int, int]]
) -> Callable[[int], list[_Step]]:
    """For a node, its arcs toward the target, least rise first."""
    paired = [(weight, least) for (weight, _), least in zip(criteria, to_come, strict=True)]

    @cache
    def steps(node: int) -> list[_Step]:
        return sorted(
            (tuple(of(edge) + least[to] - least[node] for of, least in paired), place, to, edge)
            for place, (to, edge) in enumerate(area.leaving[node])
            if to == area.target or (to in to_come[0] and to not in area.ends_only)
        )

    return steps


def _covered(outlook: Outlook, others: list[Outlook]) -> bool:
    """Equal counts too, which keeps cycles out."""
    if len(outlook) == 2:
        place = bisect_right(others, outlook)
        return place > 0 and others[place - 1][1] <= outlook[1]
    for other in others:  # noqa: SIM110  (a generator would double the search's time)
        if all(map(le, other, outlook)):
            return True
    return False


def _include(outlook: Outlook, others: list[Outlook]) -> None:
    """In place of those that it covers. Pairs stay sorted, so their second figures fall."""
    if len(outlook) == 2:
        start = end = bisect_right(others, outlook)
        while end < len(others) and others[end][1] >= outlook[1]:
            end += 1
        others[start:end] = [outlook]
    else:
        others[:] = [outlook, *(other for other in others if not all(map(le, outlook, other)))]


def _edges_of(trail: _Trail) -> Solution:
    edges = []
    while trail:
        edge, trail = trail
        edges.append(edge)
    return tuple(reversed(edges))
