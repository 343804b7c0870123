"""A first rival at next to no cost: the best detour that leaves the search trees by one edge."""

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import kernel
from solver.problems.paths.compiled.heap import FAR
from solver.problems.paths.compiled.network import Csr
from solver.problems.paths.compiled.workspace import PER_COST, PLACE, ROUTE_LENGTH, Workspace

#: Keeps the walks up the trees linear in the route's length.
_LONGEST_DETOUR = 500


@kernel
def best_detour(
    network: Csr, space: Workspace, cost: NDArray[np.int64], uncertainty: NDArray[np.int64]
) -> NDArray[np.int64]:
    """The edges of a rival to the placed route, after a search on the costs; none if none is seen.

    ``cost`` and ``uncertainty`` are by edge, and the latter may be one value for all. The float
    only picks where Newton's exact steps begin: any rival would lead to the same margin.
    """
    first, neighbour, edge, ends, _, _ = network
    distance, node, _, _, route, state, _ = space
    last = state[ROUTE_LENGTH] - 1
    stride = len(uncertainty) > 1
    before = np.zeros((last + 1, 2), dtype=np.int64)
    for place in range(last):
        before[place + 1, 0] = before[place, 0] + cost[route[place, 1]]
        before[place + 1, 1] = before[place, 1] + uncertainty[route[place, 1] * stride]

    least, chosen = np.inf, (-1, 0, np.int64(0), 0)
    for side in range(2):
        for place in range(last + 1):
            at = route[place, 0]
            along = before[last, 0] - before[place, 0] if side else before[place, 0]
            for arc in range(first[1 - side, at], first[1 - side, at + 1]):
                off, joint = np.int64(neighbour[1 - side, arc]), np.int64(edge[1 - side, arc])
                on_route = joint == route[place, 1] or (place and joint == route[place - 1, 1])
                if on_route or distance[off, side] == FAR:
                    continue
                f1 = distance[off, side] // max(state[PER_COST], 1) + cost[joint] - along
                f2, steps = uncertainty[joint * stride], 0
                while node[off, PLACE] < 0 and steps < _LONGEST_DETOUR:
                    f2 += uncertainty[node[off, side] * stride]
                    off ^= ends[node[off, side]]
                    steps += 1
                fork = node[off, PLACE]
                if fork >= 0 and (fork > place if side else fork < place):
                    f2 += abs(before[place, 1] - before[fork, 1])
                    if f2 and f1 / f2 < least:
                        least, chosen = f1 / f2, (side, place, joint, steps)

    side, place, joint, steps = chosen
    if side < 0:
        return np.empty(0, dtype=np.int64)
    detour = [joint]
    off = route[place, 0] ^ ends[joint]
    for _ in range(steps):
        detour.append(node[off, side])
        off ^= ends[node[off, side]]
    start, end = (place, node[off, PLACE]) if side else (node[off, PLACE], place)
    rival = np.empty(last - (end - start) + len(detour), dtype=np.int64)
    for index in range(len(rival)):
        step = index - start
        if 0 <= step < len(detour):
            rival[index] = detour[step if side else steps - step]
        else:
            rival[index] = route[index if step < 0 else end + step - len(detour), 1]
    return rival
