"""Dijkstra's search from both ends at once, in steps that can be resumed.

After the two sides have met on a lightest route, the same search can go on until it knows the
distance to the target from the whole *corridor*: every node on some route within a given bound.
With landmarks it is an A* search, in which both sides see weights reduced by one potential.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import inlined, lean_kernel
from solver.problems.paths.compiled.heap import FAR, drop_top, push
from solver.problems.paths.compiled.layout import (
    BACKWARD,
    BEST,
    DEAD_END,
    FORWARD,
    LANDMARKS,
    LEAST_MARK,
    LIMIT,
    MARK,
    OPEN,
    PARKED,
    PER_COST,
    PER_LANDMARK,
    PER_UNCERTAINTY,
    POTENTIAL,
    ROUTE_LENGTH,
    SOURCE,
    TARGET,
    TOUCHED,
    WORK,
    Csr,
    Workspace,
)

#: As a ``bound``: stop when the sides have met, or when both have reached all that they can.
UNTIL_MET, EVERYTHING = -1, 2 * FAR
STEPS_PER_CALL = 200_000
#: Keeps a distance with its potentials below ``FAR``.
_MOST_POTENTIAL = 2**59


@lean_kernel
def place_route(
    network: Csr, space: Workspace, edges: NDArray[np.int64], weights: NDArray[np.int64]
) -> None:
    """Make these edges, from the current source on, the ones with weights of their own."""
    places, route, state = space.place, space.route, space.state
    for place in range(state[ROUTE_LENGTH]):
        places[route[place, 0]] = -1
    state[ROUTE_LENGTH] = len(edges) + (len(edges) > 0)
    at = state[SOURCE]
    for place in range(state[ROUTE_LENGTH]):
        places[at] = place
        route[place, 0], route[place, 1] = at, -1
        if place < len(edges):
            route[place, 1], route[place, 2] = edges[place], weights[place]
            at ^= network.ends[edges[place]]


@inlined
def _potential(
    landmarks: NDArray[np.int64], at: Any, source: int, target: int, factor: int, most: int
) -> int:
    """Half of: a lower bound on the way to the target, less one on the way from the source."""
    ahead = behind = 0
    for column in range(2 * LANDMARKS if factor else 0):
        ahead = max(ahead, landmarks[np.uint64(target), column] - landmarks[at, column])
        behind = max(behind, landmarks[at, column] - landmarks[np.uint64(source), column])
    return factor * (min(ahead, most) - min(behind, most)) >> 1


@lean_kernel
def begin(
    space: Workspace,
    source: int,
    target: int,
    per_cost: int,
    per_uncertainty: int,
    per_landmark: int,
    limit: int,
    least_mark: int,
) -> None:
    """Start a search for routes of weight up to ``limit`` among nodes with at least that mark."""
    node, heaps, touched, state = space.node, space.heaps, space.listed[0], space.state
    for index in range(state[TOUCHED]):
        node[touched[index], FORWARD] = node[touched[index], BACKWARD] = FAR
    state[WORK] += state[TOUCHED]
    # The dead ends that hold the last pair close, and then those that hold this one open.
    for turn, at in enumerate((state[SOURCE], state[TARGET], source, target)):
        old, new = (OPEN, DEAD_END) if turn < 2 else (DEAD_END, OPEN)
        while at >= 0:
            if node[at, MARK] == old:
                node[at, MARK] = new
            at = space.way_out[at]
    most = _MOST_POTENTIAL // max(per_landmark, 1)
    for side in range(2):
        root = target if side else source
        node[root, side] = 0
        node[root, POTENTIAL] = _potential(
            space.landmarks, root, source, target, per_landmark, most
        )
        heaps[side, 0, 0], heaps[side, 0, 1] = 0, root
        touched[side] = root
        state[side] = 1
    state[TOUCHED], state[PARKED], state[BEST] = 2, 0, limit + 1
    state[SOURCE], state[TARGET] = source, target
    state[PER_COST], state[PER_UNCERTAINTY] = per_cost, per_uncertainty
    state[PER_LANDMARK], state[LIMIT], state[LEAST_MARK] = per_landmark, limit, least_mark


@inlined
def weight_on_route(route: NDArray[np.int64], place: int, edge: Any, otherwise: int) -> int:
    if route[place, 1] == edge:
        return route[place, 2]  # type: ignore[no-any-return]
    return route[place - 1, 2] if place and route[place - 1, 1] == edge else otherwise


@lean_kernel
def advance(network: Csr, space: Workspace, bound: int, resume: bool) -> bool:
    """Search a while, for the corridor within ``bound`` or ``UNTIL_MET``. True when done."""
    first, neighbour, edge, _, cost, uncertainty = network
    node, places, heaps, listed, _, route, _, state, _, landmarks = space
    per_cost, per_uncertainty, factor = state[PER_COST], state[PER_UNCERTAINTY], state[PER_LANDMARK]
    source, target, least_mark = state[SOURCE], state[TARGET], state[LEAST_MARK]
    most = _MOST_POTENTIAL // max(factor, 1)
    offset = node[target, POTENTIAL] - node[source, POTENTIAL]
    limit, best, touched = state[LIMIT] + offset, state[BEST] + offset, state[TOUCHED]
    reach = limit if bound == UNTIL_MET else bound + offset
    stride = np.uint64(uncertainty.shape[1] > 1)
    # Nodes outside the last corridor wait at the far end of the backward heap's array.
    far_end = heaps.shape[1] - 1
    while state[PARKED] and not resume:
        state[PARKED] -= 1
        row = heaps[BACKWARD, far_end - state[PARKED]]
        push(heaps[BACKWARD], state[BACKWARD], row[0], row[1], False)
        state[BACKWARD] += 1
    done = False
    for _ in range(STEPS_PER_CALL):
        tops = heaps[FORWARD, 0, 0] + heaps[BACKWARD, 0, 0]
        if bound == UNTIL_MET:
            done = tops >= best
        else:
            done = tops == 2 * FAR or (tops > reach and not state[BACKWARD])
        if done:
            break
        # The side with the shorter frontier gains more ground for the same work.
        shorter = (state[FORWARD] == 0) | (0 < state[BACKWARD] < state[FORWARD])
        side = np.uint64((tops > reach) | shorter)
        other = side ^ np.uint64(1)
        heap, size = heaps[side], state[side]
        reached, at = heap[0, 0], np.uint64(heap[0, 1])
        drop_top(heap, size, False)
        size -= 1
        if reached > node[at, side]:
            pass
        elif tops > reach and reached + min(node[at, other], heaps[other, 0, 0]) > reach:
            heap[far_end - state[PARKED], 0], heap[far_end - state[PARKED], 1] = reached, at
            state[PARKED] += 1
        else:
            place, sign = places[at], 1 - 2 * np.int64(side)
            base = reached - sign * node[at, POTENTIAL]
            for arc in range(np.uint64(first[side, at]), np.uint64(first[side, at + np.uint64(1)])):
                to = neighbour[side, arc]
                if node[to, side] <= reached:
                    continue
                if node[to, MARK] < least_mark and to != source and to != target:
                    continue
                if node[to, FORWARD] + node[to, BACKWARD] == 2 * FAR:
                    node[to, POTENTIAL] = _potential(landmarks, to, source, target, factor, most)
                lowered = per_uncertainty * uncertainty[side, arc * stride]
                weight = max(per_cost * cost[side, arc] - lowered, 0)
                if place >= 0:
                    weight = weight_on_route(route, place, edge[side, arc], weight)
                further = base + weight + sign * node[to, POTENTIAL]
                if further >= node[to, side] or further > limit:
                    continue
                listed[0, touched] = to
                touched += node[to, FORWARD] + node[to, BACKWARD] == 2 * FAR
                node[to, side] = further
                best = min(best, further + node[to, other])
                push(heap, size, further, to, False)
                size += 1
        state[side] = size
    state[BEST], state[TOUCHED] = best - offset, touched
    return done
