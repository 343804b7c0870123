"""Dijkstra's search from both ends at once, in steps that can be resumed.

``begin`` starts a search, and ``advance`` carries it on. Four ideas meet in it:

1. **Two sides.** One grows from the source and one from the target. Each has settled all that is
   nearer than the top of its heap, so once the two tops add up to the lightest route seen, there
   is no lighter one.
2. **Landmarks.** Both sides see each weight reduced by one potential, which leads them toward each
   other. That changes every route's weight by the same ``offset``. See ``landmarks.py``.
3. **Corridors.** After the sides have met, the search can go on until the backward side has settled
   the *corridor*: every vertex on some route within a given bound. A vertex that cannot lie on such
   a route is *parked*, and returns to the heap if a wider corridor is asked for.
4. **Marks.** Each corridor marks its vertices with a rising number. A search that is known to stay
   inside one skips all vertices with a lower mark. Dead ends have the lowest of all.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import inlined, lean_kernel
from solver.search.arcs import BACKWARD, FORWARD
from solver.search.compiled.heap import FAR, drop_top, push
from solver.search.compiled.workspace import (
    BESIDE_ROUTE,
    DEAD_END,
    LANDMARKS,
    MARK,
    OFF_ROUTE,
    OPEN,
    POTENTIAL,
    PricedArcs,
    Workspace,
)

#: As a ``bound``: stop when the sides have met, or when both have reached all that they can.
UNTIL_MET, EVERYTHING = -1, 2 * FAR
STEPS_PER_CALL = 200_000
#: Keeps a distance with its potentials below ``FAR``.
_MOST_POTENTIAL = 2**59


@lean_kernel
def place_route(
    network: PricedArcs, space: Workspace, edges: NDArray[np.int64], weights: NDArray[np.int64]
) -> None:
    """Make these edges, from the current source on, the ones with weights of their own."""
    first, neighbour, edge, _, _ = network
    places, route, state = space.place, space.route, space.state[0]
    # Clear the last route, lay out this one, and then mark the other tails of its own arcs.
    for place in range(state.route_length):
        at = route[place, 0]
        places[at] = OFF_ROUTE
        for arc in range(first[BACKWARD, at], first[BACKWARD, at + 1]):
            places[neighbour[BACKWARD, arc]] = OFF_ROUTE
    state.route_length = len(edges) + (len(edges) > 0)
    at = state.source
    for place in range(state.route_length):
        places[at] = place
        route[place, 0], route[place, 1] = at, -1
        if place < len(edges):
            route[place, 1], route[place, 2] = edges[place], weights[place]
            leaving = np.int64(first[FORWARD, at])
            while edge[FORWARD, leaving] != edges[place]:
                leaving += 1
            at = np.int64(neighbour[FORWARD, leaving]) if place + 1 < len(edges) else state.target
    for place in range(state.route_length):
        at = route[place, 0]
        for arc in range(first[BACKWARD, at], first[BACKWARD, at + 1]):
            tail = neighbour[BACKWARD, arc]
            if places[tail] < 0 and own_weight(route, place, edge[BACKWARD, arc], -1) >= 0:
                places[tail] = BESIDE_ROUTE


@inlined
def own_weight(route: NDArray[np.int64], place: int, edge: Any, otherwise: int) -> int:
    """The route's weight for an arc into the vertex at ``place``, if it is in ``Trip.own_arcs``."""
    weight = otherwise
    if place >= 0 and route[place, 1] == edge:
        weight = route[place, 2]
    elif place > 0 and route[place - 1, 1] == edge:
        weight = route[place - 1, 2]
    return weight


@inlined
def _potential(
    landmarks: NDArray[np.int64], at: Any, source: int, target: int, factor: int, most: int
) -> int:
    """The potential of the vertex ``at``, or 0 where there are no landmarks.

    ``ahead`` is a lower bound on its way to the target, and ``behind`` on its way from the source.
    Half their difference serves both sides, since it leaves no weight negative for either.
    """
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
    """Start a search for routes up to the ``limit``, among vertices with at least that mark."""
    vertex, heaps, touched, state = space.vertex, space.heaps, space.listed[0], space.state[0]
    for index in range(state.touched):
        vertex[touched[index], FORWARD] = vertex[touched[index], BACKWARD] = FAR
    state.work += state.touched
    # The dead ends that hold the last trip's ends close, and then those that hold this one's open.
    for turn, at in enumerate((state.source, state.target, source, target)):
        old, new = (OPEN, DEAD_END) if turn < 2 else (DEAD_END, OPEN)
        while at >= 0:
            if vertex[at, MARK] == old:
                vertex[at, MARK] = new
            at = space.way_out[at]
    most = _MOST_POTENTIAL // max(per_landmark, 1)
    for side in range(2):
        root = target if side else source
        vertex[root, side] = 0
        vertex[root, POTENTIAL] = _potential(
            space.landmarks, root, source, target, per_landmark, most
        )
        heaps[side, 0, 0], heaps[side, 0, 1] = 0, root
        touched[side] = root
        space.sizes[side] = 1
    state.touched, state.parked, state.best = 2, 0, limit + 1
    state.source, state.target = source, target
    state.per_cost, state.per_uncertainty = per_cost, per_uncertainty
    state.per_landmark, state.limit, state.least_mark = per_landmark, limit, least_mark


@lean_kernel
def advance(network: PricedArcs, space: Workspace, bound: int, resume: bool) -> bool:
    """Search a while, for the corridor within ``bound`` or ``UNTIL_MET``. True when done."""
    first, neighbour, edge, cost, uncertainty = network
    vertex, places, heaps, sizes, listed, _, route, _, states, _, landmarks = space
    state = states[0]
    per_cost, per_uncertainty, factor = state.per_cost, state.per_uncertainty, state.per_landmark
    source, target, least_mark = state.source, state.target, state.least_mark
    most = _MOST_POTENTIAL // max(factor, 1)
    offset = vertex[target, POTENTIAL] - vertex[source, POTENTIAL]
    limit, best, touched = state.limit + offset, state.best + offset, state.touched
    reach = limit if bound == UNTIL_MET else bound + offset
    # 0 where all arcs have the same uncertainty, which is then stored only once.
    stride = np.uint64(uncertainty.shape[1] > 1)
    # Parked vertices wait at the far end of the backward heap's array.
    far_end = heaps.shape[1] - 1
    while state.parked and not resume:
        state.parked -= 1
        row = heaps[BACKWARD, far_end - state.parked]
        push(heaps[BACKWARD], sizes[BACKWARD], row[0], row[1], False)
        sizes[BACKWARD] += 1
    done = False
    for _ in range(STEPS_PER_CALL):
        tops = heaps[FORWARD, 0, 0] + heaps[BACKWARD, 0, 0]
        if bound == UNTIL_MET:
            done = tops >= best
        else:
            done = tops == 2 * FAR or (tops > reach and not sizes[BACKWARD])
        if done:
            break

        # The side with the shorter frontier gains more ground for the same work. Once the tops
        # pass the bound, only the backward side goes on, to fill in the corridor.
        shorter = (sizes[FORWARD] == 0) | (0 < sizes[BACKWARD] < sizes[FORWARD])
        side = np.uint64((tops > reach) | shorter)
        other = side ^ np.uint64(1)
        heap, size = heaps[side], sizes[side]
        reached, at = heap[0, 0], np.uint64(heap[0, 1])
        drop_top(heap, size, False)
        sizes[side] = size = size - 1
        if reached > vertex[at, side]:
            continue
        if tops > reach and reached + min(vertex[at, other], heaps[other, 0, 0]) > reach:
            # No route through this vertex is within the bound, so it is parked.
            heap[far_end - state.parked, 0], heap[far_end - state.parked, 1] = reached, at
            state.parked += 1
            continue

        # Offer each neighbour the way through this vertex.
        is_near_route, sign = places[at] != OFF_ROUTE, 1 - 2 * np.int64(side)
        base = reached - sign * vertex[at, POTENTIAL]
        for arc in range(np.uint64(first[side, at]), np.uint64(first[side, at + np.uint64(1)])):
            to = neighbour[side, arc]
            if vertex[to, side] <= reached:
                continue
            if vertex[to, MARK] < least_mark and to != source and to != target:
                continue
            is_new = vertex[to, FORWARD] + vertex[to, BACKWARD] == 2 * FAR
            if is_new:
                vertex[to, POTENTIAL] = _potential(landmarks, to, source, target, factor, most)
            lowered = per_uncertainty * uncertainty[side, arc * stride]
            weight = max(per_cost * cost[side, arc] - lowered, 0)
            if is_near_route:
                place = places[at] if side else places[to]
                weight = own_weight(route, place, edge[side, arc], weight)
            further = base + weight + sign * vertex[to, POTENTIAL]
            if further >= vertex[to, side] or further > limit:
                continue
            listed[0, touched] = to
            touched += is_new
            vertex[to, side] = further
            best = min(best, further + vertex[to, other])
            push(heap, size, further, to, False)
            size += 1
        sizes[side] = size
    state.best, state.touched = best - offset, touched
    return done
