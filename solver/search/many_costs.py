"""One A* search for each of many sets of costs, on the same arcs.

Each search starts with the cost of a known route as its limit, and drops every way that cannot end
below it. One potential serves all sets, since it bounds the way to the target in each of them. The
least key in the heap bounds every route not yet found, so a search ends when that meets the limit.
"""

from __future__ import annotations

import time
from heapq import heappop, heappush
from typing import Any, NamedTuple

from solver.core.arrays import np
from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.jit.runner import ROOM, Integers, Kernel, Runner
from solver.search.arcs import FORWARD, Side, Trip

#: What Python takes for an arc, until that has been measured.
_SECONDS_PER_ARC = 5e-7


def search_each(
    arcs: Side, guide: Any, ends: Any, costs: Any, best: Any, marks: Any, found: Any, halt: Any
) -> int:
    """Look for a route below ``best[row]`` in each row of ``costs``. Returns how many were done.

    A route that is found lowers ``best[row]``. Its arcs follow those of earlier rows in ``taken``,
    last arc first, and end at ``taken_by[row]``. A row may price only the first arcs: the work ends
    at the row that needs a later one. ``potential`` is a lower bound on each vertex's distance to
    the target. ``searched`` must start below 0, and gives the last row that reached each vertex.
    """
    first, head, _ = arcs
    tail, potential = guide
    source, target = ends
    distance, searched, parent = marks
    taken, taken_by = found
    count = 0
    for row in range(len(best)):
        cost, limit = costs[row], best[row]
        distance[source], searched[source] = 0, row
        heap = [(potential[source], source)]
        while heap:
            key, vertex = heappop(heap)
            if key >= limit:
                break
            reached = distance[vertex]
            if key > reached + potential[vertex]:
                continue
            if first[vertex + 1] > len(cost) or halt[0]:
                return row
            for arc in range(first[vertex], first[vertex + 1]):
                to, further = head[arc], reached + cost[arc]
                key = further + potential[to]
                if key < limit and (searched[to] != row or further < distance[to]):
                    distance[to], searched[to], parent[to] = further, row, arc
                    if to == target:
                        limit = further
                    else:
                        heappush(heap, (key, to))
        vertex = target if limit < best[row] else source
        while vertex != source:
            taken[count] = parent[vertex]
            vertex = tail[parent[vertex]]
            count += 1
        best[row], taken_by[row] = limit, count
    return len(best)


_KERNEL = Kernel(search_each, compile_seconds=2)


class Searched(NamedTuple):
    """For each set of costs that was done: the least cost, and a route that beats the limit."""

    best: Integers
    #: The routes' arcs, each from its last to its first, and where each set's end.
    taken: Indices
    taken_by: Indices


class RepeatedSearch:
    """Runs ``search_each`` on one trip, for batch after batch of costs.

    ``potential`` is a lower bound, in every set, on each vertex's way to the target.
    """

    def __init__(self, trip: Trip, potential: Integers, control: Control) -> None:
        self._trip, self._potential, self._control = trip, potential, control
        self._seconds_per_arc = _SECONDS_PER_ARC

    def search(self, costs: Integers, limits: Integers, sets_left: int) -> Searched:
        """As ``search_each``. ``sets_left`` says how much of such work is still to come."""
        arcs, (sets, priced) = self._trip.arcs, costs.shape

        def work(run: Runner) -> Searched:
            guide = run.kept(arcs, self, lambda: (run.indices(arcs.tails), self._bounds(run)))
            distance, *marks = np.full((3, arcs.vertices), -1)
            taken, taken_by = (np.empty(n, np.int64) for n in (sets * arcs.vertices, sets))
            best = run.numbers(limits.copy())
            done = run(
                *(arcs.side(run, FORWARD), guide, self._trip[1:], run.numbers(costs), best),
                (run.numbers(distance), *map(run.indices, marks)),
                (run.indices(taken), run.indices(taken_by)),
            )
            count = taken_by[done - 1] if done else 0
            return Searched(run.array(best)[:done], taken[:count], taken_by[:done])

        started, seconds = time.thread_time(), sets_left * priced * self._seconds_per_arc
        largest = ROOM if costs.dtype == object else ROOM - 1
        found = _KERNEL.run(
            work, self._control, largest=largest, steps=costs.size, seconds_ahead=seconds
        )
        if len(found.best) * priced:
            self._seconds_per_arc = (time.thread_time() - started) / (len(found.best) * priced)
        return found

    def _bounds(self, run: Runner) -> Any:
        return run.numbers(self._potential)
