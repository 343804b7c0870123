"""The label-setting search for two criteria, as in Hernández and others' BOA*.

Labels leave the heap by their first outlook, so no later label is better in that one. A label is
therefore dominated exactly if its second outlook is no less than the least that has been settled at
its vertex. One number a vertex replaces the lists that ``labels.py`` keeps.
"""

from collections.abc import Sequence
from functools import partial
from heapq import heappop, heappush
from typing import Any

from solver.core.arrays import np
from solver.core.control import Control
from solver.core.jit.runner import Kernel, Runner
from solver.search import labels
from solver.search.arcs import FORWARD, Trip

#: A search that Python does not finish with so many labels is likely to need far more.
_FIRST_LABELS, _SECONDS_AFTER_THOSE = 30_000, 1.0


def most_even(
    arcs: Any, ends: Any, start: Any, units: Any, least: Any, most_labels: int, halt: Any
) -> tuple[list[int], bool]:
    """The arcs of a route whose two outlooks are at most 0 and not both 0, and whether it is done.

    Of those routes it seeks the one whose greater outlook, each in its ``units``, is least. The
    arcs run from last to first. Each raises the outlooks by its ``rise`` and ``other_rise``.
    ``least`` starts at 1, and holds each vertex's least second outlook. It gives up past
    ``most_labels``.
    """
    first, head, rise, other_rise = arcs
    source, target = ends
    heap = [(start[0], start[1], source, -1, -1)]
    settled = [(-1, -1)]
    made, best, score = 1, 0, 1
    while heap and made <= most_labels and not halt[0]:
        one, other, vertex, by, before = heappop(heap)
        if one // units[0] >= score:
            heap.clear()
        elif other < least[vertex] and other < least[target]:
            least[vertex] = other
            settled.append((by, before))
            if vertex == target and (one < 0 or other < 0):
                best, score = len(settled) - 1, max(one // units[0], other // units[1])
            for arc in range(first[vertex], first[vertex + 1]):
                to, further, other_further = head[arc], one + rise[arc], other + other_rise[arc]
                if further <= 0 and other_further < least[to] and other_further < least[target]:
                    heappush(heap, (further, other_further, to, arc, len(settled) - 1))
                    made += 1
    taken = []
    while best > 1:
        by, best = settled[best]
        taken.append(by)
    return taken, len(heap) == 0


_KERNEL = Kernel(most_even, compile_seconds=1.5)


def dominating_arcs(
    trip: Trip, criteria: Sequence[labels.Criterion], units: Sequence[int], control: Control
) -> list[int]:
    """The arcs of a route that is within both limits and below one, or none.

    ``units`` make the two criteria comparable. A short search is tried first, so that only a long
    one waits for the compiler.
    """
    if not (found := labels.outlooks(trip, criteria, control)):
        return []
    start, rises = found
    largest = 1 + max(limit for _, limit in criteria)
    fitting = tuple(min(unit, limit + 1) for unit, (_, limit) in zip(units, criteria, strict=True))

    def work(budget: int, run: Runner) -> Any:
        arcs = *trip.arcs.side(run, FORWARD)[:2], *map(run.numbers, rises)
        least = run.numbers(np.ones(trip.arcs.vertices, dtype=np.int64))
        return run(arcs, trip[1:], start, fitting, least, budget)

    most = labels.MAX_LABELS
    for budget, seconds in ((min(_FIRST_LABELS, most), 0.0), (most, _SECONDS_AFTER_THOSE)):
        if _KERNEL.loaded:
            budget = most
        taken, done = _KERNEL.run(
            partial(work, budget), control, largest=largest, steps=budget, seconds_ahead=seconds
        )
        if done or budget == most:
            break
    if not (taken or done):
        raise labels.TooManyLabelsError
    return list(taken[::-1])
