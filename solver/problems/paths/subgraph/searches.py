"""One A* search for each of many sets of costs.

It is written in the Python that numba accepts, so that the same code serves int64 arrays when
compiled and lists of integers of any width when not. Both forms break ties alike.
"""

from heapq import heappop, heappush
from typing import Any


def search_each(arcs: Any, ends: Any, costs: Any, best: Any, marks: Any, found: Any) -> int:
    """Look for a route below ``best[row]`` in each row of ``costs``. Returns how many were done.

    A route that is found lowers ``best[row]``. Its arcs follow those of earlier rows in ``taken``,
    last arc first, and end at ``taken_by[row]``. A row may price only the first arcs: the work ends
    at the row that needs a later one, or once ``halt[0]`` is set. ``potential`` is a lower bound on
    each node's distance to the target. ``searched`` must start below 0, and gives the last row in
    which a node got its ``distance``.
    """
    first, tail, head, potential = arcs
    source, target = ends
    distance, searched, parent, halt = marks
    taken, taken_by = found
    count = 0
    for row in range(len(best)):
        cost, limit = costs[row], best[row]
        distance[source], searched[source] = 0, row
        heap = [(potential[source], source)]
        while heap:
            key, node = heappop(heap)
            if key >= limit:
                break
            reached = distance[node]
            if key > reached + potential[node]:
                continue
            if first[node + 1] > len(cost) or halt[0]:
                return row
            for arc in range(first[node], first[node + 1]):
                to, further = head[arc], reached + cost[arc]
                key = further + potential[to]
                if key < limit and (searched[to] != row or further < distance[to]):
                    distance[to], searched[to], parent[to] = further, row, arc
                    if to == target:
                        limit = further
                    else:
                        heappush(heap, (key, to))
        node = target if limit < best[row] else source
        while node != source:
            taken[count] = parent[node]
            node = tail[parent[node]]
            count += 1
        best[row], taken_by[row] = limit, count
    return len(best)
