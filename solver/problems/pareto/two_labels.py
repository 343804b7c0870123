"""The label-setting search for two criteria, as in Hernández and others' BOA*.

Labels leave the heap by their first outlook, so one number for each node says which are dominated.
It is written in the Python that numba accepts, so that the same code serves int64 arrays when
compiled and lists of integers of any width when not.
"""

from heapq import heappop, heappush
from typing import Any


def most_even(
    arcs: Any, ends: Any, start: Any, units: Any, least: Any, most_labels: int, halt: Any
) -> tuple[list[int], bool]:
    """The arcs of a route whose two outlooks are at most 0 and not both 0, and whether it is done.

    Of those routes it seeks the one whose greater outlook, each in its ``units``, is least. The
    arcs run from last to first. Each raises the outlooks by its ``rise`` and ``other_rise``.
    ``least`` starts at 1, and holds each node's least second outlook. It gives up past
    ``most_labels``, or once ``halt[0]`` is set.
    """
    first, head, rise, other_rise = arcs
    source, target = ends
    heap = [(start[0], start[1], source, -1, -1)]
    settled = [(-1, -1)]
    labels, steps, best, score = 1, 0, 0, 1
    while heap and labels <= most_labels:
        steps += 1
        if steps % 256 == 0 and halt[0]:
            break
        one, other, node, by, before = heappop(heap)
        if one // units[0] >= score:
            heap.clear()
        elif other < least[node] and other < least[target]:
            least[node] = other
            settled.append((by, before))
            if node == target and (one < 0 or other < 0):
                best, score = len(settled) - 1, max(one // units[0], other // units[1])
            for arc in range(first[node], first[node + 1]):
                to, further, other_further = head[arc], one + rise[arc], other + other_rise[arc]
                if further <= 0 and other_further < least[to] and other_further < least[target]:
                    heappush(heap, (further, other_further, to, arc, len(settled) - 1))
                    labels += 1
    taken = []
    while best > 1:
        by, best = settled[best]
        taken.append(by)
    return taken, len(heap) == 0
