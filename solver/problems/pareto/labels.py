"""The label-setting search for routes that no other dominates.

A label is a way from the source to some node. Its *outlook* holds, for each criterion, its weight
so far plus the least weight still to come, less that criterion's limit.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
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
    steps = _steps(area, criteria, to_come)
    start = tuple(
        least[area.source] - limit for (_, limit), least in zip(criteria, to_come, strict=True)
    )
    heap: list[tuple[tuple[Any, ...], int, int, Outlook, _Trail]] = []
    if max(start) <= 0:
        heap.append((order(start), 0, area.source, start, None))
    settled: defaultdict[int, list[Outlook]] = defaultdict(list)
    arrived = settled[area.target]
    labels = 1
    while heap:
        control.check()
        key, _, node, outlook, trail = heappop(heap)
        rest, here = key[1:], settled[node]
        if _covered(rest, here) or _covered(rest, arrived):
            continue
        _include(rest, here)
        if node == area.target:
            yield outlook, _edges_of(trail)
            continue
        if labels > MAX_LABELS:
            raise TooManyLabelsError
        for count, (neighbour, edge, step) in enumerate(steps(node), 1):
            if count % _ARCS_PER_CHECK == 0:
                control.check()
            further = tuple(map(add, outlook, step))
            if max(further) <= 0 and not _covered((key := order(further))[1:], settled[neighbour]):
                heappush(heap, (key, labels, neighbour, further, (edge, trail)))
                labels += 1


def _steps(
    area: Area, criteria: Sequence[Criterion], to_come: Sequence[dict[int, int]]
) -> Callable[[int], list[tuple[int, int, Outlook]]]:
    """For a node, the (neighbour, edge, rise in outlook) of its arcs toward the target."""
    paired = [(weight, least) for (weight, _), least in zip(criteria, to_come, strict=True)]

    @cache
    def steps(node: int) -> list[tuple[int, int, Outlook]]:
        return [
            (to, edge, tuple(weight(edge) + least[to] - least[node] for weight, least in paired))
            for to, edge in area.leaving[node]
            if to == area.target or (to in to_come[0] and to not in area.ends_only)
        ]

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
