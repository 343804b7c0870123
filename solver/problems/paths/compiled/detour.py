"""``first_rival.best_detour``, compiled."""

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import lean_kernel
from solver.problems.paths.compiled.layout import BACKWARD, FOUND, ROUTE_LENGTH, Csr, Workspace
from solver.problems.paths.first_rival import LONGEST_DETOUR


@lean_kernel
def best_detour(
    network: Csr, space: Workspace, uncertainty: NDArray[np.int64], width: int
) -> tuple[int, int]:
    """The places where it leaves and rejoins the placed route, or -1s. Its edges go to ``found``.

    ``uncertainty`` is by edge, or one value for all.
    """
    first, neighbour, edge, ends, cost, _ = network
    _, places, _, _, tree, route, found, state, _, _ = space
    stride = len(uncertainty) > 1
    least, fork, end, last_edge = np.inf, -1, -1, np.int64(0)
    route[0, 3] = 0
    for place in range(1, state[ROUTE_LENGTH]):
        at, along = route[place, 0], route[place - 1, 1]
        route[place, 3] = route[place - 1, 3] + uncertainty[along * stride]
        for arc in range(first[BACKWARD, at], first[BACKWARD, at + 1]):
            off, joint = np.int64(neighbour[BACKWARD, arc]), np.int64(edge[BACKWARD, arc])
            f1 = tree[off, 0] + cost[BACKWARD, arc] - tree[at, 0]
            if joint == along or not tree[off, 0] or f1 > width:
                continue
            f2, length = uncertainty[joint * stride], 1
            while places[off] < 0 and length < LONGEST_DETOUR:
                f2 += uncertainty[tree[off, 1] * stride]
                off ^= ends[tree[off, 1]]
                length += 1
            if 0 <= places[off] < place:
                f2 += route[place, 3] - route[places[off], 3]
                if f2 and f1 / f2 < least:
                    least, fork, end, last_edge = f1 / f2, places[off], place, joint
    if end >= 0:
        found[0], state[FOUND] = last_edge, 1
        off = route[end, 0] ^ ends[last_edge]
        while places[off] < 0:
            found[state[FOUND]] = tree[off, 1]
            state[FOUND] += 1
            off ^= ends[tree[off, 1]]
    return fork, end
