"""One Dijkstra search that takes on new starts as it goes.

It is written in the Python that numba accepts, so that the same code serves int64 arrays when
compiled and lists of integers of any width when not.
"""

from heapq import heappop, heappush
from typing import Any

#: As a node's place: off the route, and besides that closed to through traffic.
OPEN, CLOSED = -1, -2


def sweep(arcs: Any, steps: Any, place: Any, potential: Any, label: Any, halt: Any) -> list[int]:
    """For each (node, edge) of ``steps``, the least extra cost of a way round that edge, or -1.

    A way round leaves the route at or before that step, and rejoins it at a later ``place``.
    ``potential`` is each node's distance to the target, or -1 where there is none. ``label`` starts
    above all distances and receives them, with -1 at the starts. With one step and no later place
    this is a plain search of the whole graph. It gives up once ``halt[0]`` is set.
    """
    first, neighbour, edge, cost = arcs
    heap = [(-1, steps[0][0])]
    ways_round = []
    for index in range(len(steps)):
        start, avoided = steps[index][0], steps[index][1]
        label[start] = -1
        if index:
            heappush(heap, (-1, start))
        while heap and place[heap[0][1]] <= index and not halt[0]:
            extra, node = heappop(heap)
            if extra > label[node] or (place[node] != OPEN and node != start):
                continue
            base = max(extra, 0) - potential[node]
            for arc in range(first[node], first[node + 1]):
                to = neighbour[arc]
                further = base + cost[arc] + potential[to]
                if further < label[to] and potential[to] >= 0 and edge[arc] != avoided:
                    label[to] = further
                    heappush(heap, (further, to))
        ways_round.append(heap[0][0] if heap else -1)
    return ways_round
