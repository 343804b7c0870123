"""The label-setting search for routes that no other dominates.

A label is a way from the source to some vertex. Its *outlook* holds, for each criterion, its weight
so far plus the least weight still to come, less that criterion's limit. So a label whose outlook is
above 0 in any criterion cannot end within the limits, and is dropped.

No arc lowers an outlook, and labels leave the heap in rising order. A label can therefore be
dominated only by one that left before it, and each one that is settled is final.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import count
from operator import add, le
from typing import Any, NamedTuple, TypeAlias

from solver.core.arrays import np
from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.jit.runner import Integers, integer_type
from solver.search.arcs import BACKWARD, FORWARD, Trip
from solver.search.trees import NONE, search_from

#: In one search. They take about 300 MB.
MAX_LABELS = 1_000_000
_ARCS_PER_CHECK = 32

Outlook: TypeAlias = tuple[int, ...]
#: Makes a label's key, which must not fall as the outlook rises. Labels leave the heap by their
#: keys, so an earlier one is never worse in the first place, and only the rest need be compared.
SortKey: TypeAlias = Callable[[Outlook], tuple[Any, ...]]
#: The last arc of a way, and the way before it.
_Trail: TypeAlias = "tuple[int, _Trail] | None"
#: Its key, its parent's number and the arc from there; its vertex, outlook and way.
_Label: TypeAlias = tuple[tuple[Any, ...], int, int, int, Outlook, _Trail]
#: An arc's rise in outlook, its number and its head.
_Step: TypeAlias = tuple[Outlook, int, int]


class TooManyLabelsError(StoppedError):
    """A search has reached ``MAX_LABELS``."""

    def __str__(self) -> str:
        return f"The search stopped at its limit of {MAX_LABELS:,} labels."


class Criterion(NamedTuple):
    #: By arc.
    weights: Integers
    #: Routes that weigh more are of no interest.
    limit: int


def outlooks(
    trip: Trip, criteria: Sequence[Criterion], control: Control
) -> tuple[Outlook, list[Integers]] | None:
    """The source's outlook, and by how much each arc raises it. None if no route is in the limits.

    An arc from which the target is out of reach raises the outlook above 0.
    """
    arcs, start, rises = trip.arcs, [], []
    for weights, limit in criteria:
        roots = {trip.target: 0}
        tree = search_from(arcs, weights, roots, limit + 1, control, side=BACKWARD, ahead=4)
        if tree.distance[trip.source] == NONE:
            return None
        to_come = tree.distance.astype(integer_type(limit + 1))
        to_come[to_come == NONE] = limit + 1
        start.append(int(to_come[trip.source]) - limit)
        capped = np.minimum(weights, np.array(limit + 1, dtype=to_come.dtype)).astype(to_come.dtype)
        rises.append(capped + to_come[arcs.heads] - to_come[arcs.tails])
    return tuple(start), rises


def undominated(
    trip: Trip, criteria: Sequence[Criterion], order: SortKey, control: Control
) -> Iterator[tuple[Outlook, list[int]]]:
    """The arcs of one route for each undominated outlook within the limits, by rising key."""
    if found := outlooks(trip, criteria, control):
        start, rises = found
        yield from _Labelling(_steps(trip, rises), order, control).routes(trip, start)


class _Labelling:
    def __init__(
        self, steps: Callable[[int], list[_Step]], order: SortKey, control: Control
    ) -> None:
        self._steps, self._order, self._control = steps, order, control
        self._settled: defaultdict[int, list[Outlook]] = defaultdict(list)
        self._made = 1

    def routes(self, trip: Trip, start: Outlook) -> Iterator[tuple[Outlook, list[int]]]:
        """Each undominated route, as its outlook and its arcs.

        Only the least of a label's successors waits in the heap. When that one leaves, the next of
        its ``siblings`` takes its place, which keeps the heap small.
        """
        heap: list[_Label] = [(self._order(start), 0, 0, trip.source, start, None)]
        siblings: dict[int, Iterator[_Label]] = {0: iter(())}
        arrived, numbers = self._settled[trip.target], count(1)

        def push_next(parent: int) -> None:
            if label := next(siblings[parent], None):
                heappush(heap, label)
            else:
                del siblings[parent]

        while heap:
            self._control.check()
            key, parent, _, vertex, outlook, trail = heappop(heap)
            rest, here = key[1:], self._settled[vertex]
            if not _covered(rest, here) and not _covered(rest, arrived):
                _include(rest, here)
                if vertex == trip.target:
                    yield outlook, _arcs_of(trail)
                else:
                    number = next(numbers)
                    later = self._successors(number, vertex, outlook, trail)
                    # Plain order is that of the steps, so such labels need not be made in advance.
                    siblings[number] = later if self._order is tuple else iter(sorted(later))
                    push_next(number)
            push_next(parent)

    def _successors(
        self, number: int, vertex: int, outlook: Outlook, trail: _Trail
    ) -> Iterator[_Label]:
        order, settled = self._order, self._settled
        for tried, (step, arc, to) in enumerate(self._steps(vertex), 1):
            if tried % _ARCS_PER_CHECK == 0:
                self._control.check()
            further = tuple(map(add, outlook, step))
            if max(further) <= 0 and not _covered((key := order(further))[1:], settled[to]):
                self._made += 1
                if self._made > MAX_LABELS:
                    raise TooManyLabelsError
                yield key, number, arc, to, further, (arc, trail)


def _steps(trip: Trip, rises: Sequence[Integers]) -> Callable[[int], list[_Step]]:
    """For a vertex, its arcs, least rise first."""
    first, heads, _ = trip.arcs.views[FORWARD]

    @cache
    def steps(vertex: int) -> list[_Step]:
        arcs = range(first[vertex], first[vertex + 1])
        by_arc = zip(*(each[arcs.start : arcs.stop].tolist() for each in rises), strict=True)
        return sorted(zip(by_arc, arcs, heads[arcs.start : arcs.stop], strict=True))

    return steps


def _covered(outlook: Outlook, others: list[Outlook]) -> bool:
    """Whether one of the others is nowhere worse. An equal one counts, which keeps cycles out."""
    if len(outlook) == 2:
        place = bisect_right(others, outlook)
        return place > 0 and others[place - 1][1] <= outlook[1]
    for other in others:  # noqa: SIM110  (a generator would double the search's time)
        if all(map(le, other, outlook)):
            return True
    return False


def _include(outlook: Outlook, others: list[Outlook]) -> None:
    """Add it to the others, in place of those that it covers.

    Pairs are kept sorted. Their second figures then fall, so ``_covered`` need look at only one.
    """
    if len(outlook) == 2:
        start = end = bisect_right(others, outlook)
        while end < len(others) and others[end][1] >= outlook[1]:
            end += 1
        others[start:end] = [outlook]
    else:
        others[:] = [outlook, *(other for other in others if not all(map(le, outlook, other)))]


def _arcs_of(trail: _Trail) -> list[int]:
    arcs = []
    while trail:
        arc, trail = trail
        arcs.append(arc)
    return arcs[::-1]
