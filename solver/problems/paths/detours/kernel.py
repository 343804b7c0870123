"""Dijkstra's search from both ends at once, for the lightest route that takes one detour.

It is written in the Python that numba accepts, so that the same code serves int64 arrays when
compiled and lists of integers of any width when not.
"""

from heapq import heappop, heappush
from typing import Any

#: As a node's place: off the route, and besides that closed to through traffic.
OPEN, CLOSED = -1, -2
UNREACHED = -1


def lightest_detour(
    arcs: Any, factors: Any, route: Any, before: Any, spans: Any, space: Any, halt: Any
) -> list[int]:
    """The places at which the detour leaves and rejoins, and its edges. Empty if there is none.

    Node ``v`` is ``v`` for the forward side of ``arcs`` and ``space``, and ``v + nodes`` for the
    backward one. ``route`` has each place's node and following edge, and ``before`` the weight up
    to it. ``spans`` has the first and last place to leave at, and then those to rejoin at. It gives
    up once ``halt[0]`` is set.
    """
    first, neighbour, edge, cost, uncertainty = arcs
    per_cost, per_uncertainty, best = factors
    place, label, parent, parent_arc, touched = space
    nodes, count = len(place), 0
    forward, backward = [(best, 0)], [(best, 0)]
    for side in range(2):
        for index in range(spans[2 * side], spans[2 * side + 1] + 1):
            seed = route[index][0] + side * nodes
            label[seed] = before[-1] - before[index] if side else before[index]
            touched[count] = seed
            count += 1
            heappush(backward if side else forward, (label[seed], seed))

    met, met_arc = -1, -1
    # Each heap keeps its first entry, which ends the search when nothing else is left.
    while forward[0][0] + backward[0][0] < best and not halt[0]:
        is_backward = len(backward) < len(forward)
        heap = backward if is_backward else forward
        own, other = (nodes, 0) if is_backward else (0, nodes)
        reached, at = heappop(heap)
        if reached > label[at]:
            continue
        index = place[at - own]
        for arc in range(first[at], first[at + 1]):
            if index >= 0 and (edge[arc] == route[index][1] or edge[arc] == route[index - 1][1]):
                continue
            further = reached + max(per_cost * cost[arc] - per_uncertainty * uncertainty[arc], 0)
            to = neighbour[arc]
            rest = label[to + other]
            if rest != UNREACHED and further + rest < best:
                best, met, met_arc = further + rest, at, arc
            known = label[to + own]
            if place[to] == OPEN and further < best and (known == UNREACHED or further < known):
                touched[count] = to + own
                count += known == UNREACHED
                label[to + own], parent[to + own], parent_arc[to + own] = further, at, arc
                heappush(heap, (further, to + own))
    for index in range(count):
        label[touched[index]] = UNREACHED

    found = [0, 0]
    if met < 0:
        return found[:0]
    for side in range(2):
        at = met if met // nodes == side else neighbour[met_arc] + side * nodes
        while place[at % nodes] < 0:
            found.append(edge[parent_arc[at]])
            at = parent[at]
        found[side] = place[at % nodes]
        if not side:
            found = found[:2] + found[2:][::-1]
            found.append(edge[met_arc])
    return found
