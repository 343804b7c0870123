"""Dijkstra's search from both ends at once, in steps that can be resumed.

After the two sides have met on a lightest route, the same search can go on to find the
*corridor*: every node on some route no heavier than a given bound.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import inlined, kernel, lean_kernel
from solver.problems.paths.compiled.heap import FAR, drop_top, push
from solver.problems.paths.compiled.network import BACKWARD, FORWARD, Csr
from solver.problems.paths.compiled.workspace import (
    BEST,
    DEAD_END,
    LAST_MARK,
    LEAST_MARK,
    LIMIT,
    MARK,
    MEETING,
    OPEN,
    PER_COST,
    PER_UNCERTAINTY,
    PLACE,
    ROUTE_LENGTH,
    SOURCE,
    TARGET,
    TOUCHED,
    Workspace,
)

#: As a ``bound``: stop when the sides have met.
UNTIL_MET = -1
_STEPS_PER_CALL = 200_000


@lean_kernel
def place_route(
    network: Csr, space: Workspace, edges: NDArray[np.int64], weights: NDArray[np.int64]
) -> None:
    """Make these edges, from the current source on, the ones with weights of their own."""
    node, route, state = space.node, space.route, space.state
    for place in range(state[ROUTE_LENGTH]):
        node[route[place, 0], PLACE] = -1
    state[ROUTE_LENGTH] = len(edges) + (len(edges) > 0)
    at = state[SOURCE]
    for place in range(state[ROUTE_LENGTH]):
        node[at, PLACE] = place
        route[place, 0], route[place, 1] = at, -1
        if place < len(edges):
            route[place, 1], route[place, 2] = edges[place], weights[place]
            at ^= network.ends[edges[place]]


@inlined
def _remark_way_out(space: Workspace, at: int, old: int, new: int) -> None:
    while at >= 0:
        if space.node[at, MARK] == old:
            space.node[at, MARK] = new
        at = space.way_out[at]


@lean_kernel
def begin(
    space: Workspace,
    source: int,
    target: int,
    per_cost: int,
    per_uncertainty: int,
    limit: int,
    least_mark: int,
) -> None:
    """Start a search for routes of weight up to ``limit`` among nodes with at least that mark."""
    distance, heaps, touched, state = space.distance, space.heaps, space.touched, space.state
    for index in range(state[TOUCHED]):
        distance[touched[index], FORWARD] = distance[touched[index], BACKWARD] = FAR
    _remark_way_out(space, state[SOURCE], OPEN, DEAD_END)
    _remark_way_out(space, state[TARGET], OPEN, DEAD_END)
    for side in range(2):
        root = target if side else source
        distance[root, side] = 0
        _remark_way_out(space, root, DEAD_END, OPEN)
        heaps[side, 0, 0], heaps[side, 0, 1] = 0, root
        touched[side] = root
        state[side] = 1
    state[TOUCHED], state[BEST], state[MEETING] = 2, limit + 1, -1
    state[SOURCE], state[TARGET] = source, target
    state[PER_COST], state[PER_UNCERTAINTY] = per_cost, per_uncertainty
    state[LIMIT], state[LEAST_MARK] = limit, least_mark


@inlined
def _weight_on_route(route: NDArray[np.int64], place: int, edge: Any, otherwise: int) -> int:
    if route[place, 1] == edge:
        return route[place, 2]  # type: ignore[no-any-return]
    return route[place - 1, 2] if place and route[place - 1, 1] == edge else otherwise


@lean_kernel
def advance(network: Csr, space: Workspace, bound: int) -> bool:
    """Search a while, for the corridor within ``bound`` or ``UNTIL_MET``. True when done."""
    first, neighbour, edge, _, cost, uncertainty = network
    distance, node, heaps, touched, route, state, _ = space
    per_cost, per_uncertainty = state[PER_COST], state[PER_UNCERTAINTY]
    source, target, least_mark = state[SOURCE], state[TARGET], state[LEAST_MARK]
    limit = state[LIMIT] if bound == UNTIL_MET else bound
    best, meeting, touched_count = state[BEST], state[MEETING], state[TOUCHED]
    stride = np.uint64(uncertainty.shape[1] > 1)
    done = False
    for _ in range(_STEPS_PER_CALL):
        if bound == UNTIL_MET:
            done = heaps[FORWARD, 0, 0] + heaps[BACKWARD, 0, 0] >= best
        else:
            done = state[FORWARD] + state[BACKWARD] == 0
        if done:
            break
        # The side with the shorter frontier gains more ground for the same work.
        side = np.uint64(state[FORWARD] == 0 or 0 < state[BACKWARD] < state[FORWARD])
        other = side ^ np.uint64(1)
        heap, size = heaps[side], state[side]
        reached, at = heap[0, 0], np.uint64(heap[0, 1])
        drop_top(heap, size)
        size -= 1
        remaining = min(distance[at, other], heaps[other, 0, 0])
        if reached == distance[at, side] and reached + remaining <= limit:
            place = node[at, PLACE]
            for arc in range(np.uint64(first[side, at]), np.uint64(first[side, at + np.uint64(1)])):
                weight = (
                    per_cost * cost[side, arc] - per_uncertainty * uncertainty[side, arc * stride]
                )
                weight = max(weight, 0)
                if place >= 0:
                    weight = _weight_on_route(route, place, edge[side, arc], weight)
                further, to = reached + weight, neighbour[side, arc]
                if further >= distance[to, side] or further > limit:
                    continue
                if node[to, MARK] < least_mark and to != source and to != target:
                    continue
                touched[touched_count] = to
                touched_count += distance[to, side] + distance[to, other] == 2 * FAR
                distance[to, side] = further
                node[to, side] = edge[side, arc]
                if further + distance[to, other] < best:
                    best, meeting = further + distance[to, other], to
                push(heap, size, further, to)
                size += 1
        state[side] = size
    state[BEST], state[MEETING], state[TOUCHED] = best, meeting, touched_count
    return done


@kernel
def lightest_route(network: Csr, space: Workspace) -> NDArray[np.int64]:
    """The edges of the route on which the sides met; none if they did not."""
    node, state = space.node, space.state
    if state[MEETING] < 0:
        return np.empty(0, dtype=np.int64)
    lengths = [0, 0]
    for side in range(2):
        at = state[MEETING]
        while at != state[SOURCE + side]:
            at ^= network.ends[node[at, side]]
            lengths[side] += 1
    edges = np.empty(lengths[FORWARD] + lengths[BACKWARD], dtype=np.int64)
    for side in range(2):
        at = state[MEETING]
        for step in range(lengths[side]):
            edges[lengths[FORWARD] + (step if side else -step - 1)] = node[at, side]
            at ^= network.ends[node[at, side]]
    return edges


@lean_kernel
def mark_corridor(space: Workspace, bound: int) -> int:
    """Give the corridor just found a mark above all others, and return it."""
    distance, node, touched, state = space.distance, space.node, space.touched, space.state
    state[LAST_MARK] += 1
    for index in range(state[TOUCHED]):
        at = touched[index]
        if distance[at, FORWARD] + distance[at, BACKWARD] <= bound and 0 <= node[at, MARK] < OPEN:
            node[at, MARK] = state[LAST_MARK]
    return state[LAST_MARK]  # type: ignore[no-any-return]


@kernel
def corridor_arcs(network: Csr, space: Workspace, bound: int) -> list[tuple[int, int, int]]:
    """The (tail, head, edge) of the last corridor's arcs on routes within ``bound``."""
    first, neighbour, edge, _, cost, uncertainty = network
    distance, node, _, touched, route, state, _ = space
    stride = uncertainty.shape[1] > 1
    arcs = []
    for index in range(state[TOUCHED]):
        at = touched[index]
        if distance[at, FORWARD] + distance[at, BACKWARD] > bound:
            continue
        for arc in range(first[FORWARD, at], first[FORWARD, at + 1]):
            lowered = state[PER_UNCERTAINTY] * uncertainty[FORWARD, arc * stride]
            weight = max(state[PER_COST] * cost[FORWARD, arc] - lowered, 0)
            if node[at, PLACE] >= 0:
                weight = _weight_on_route(route, node[at, PLACE], edge[FORWARD, arc], weight)
            to = neighbour[FORWARD, arc]
            if distance[at, FORWARD] + weight + distance[to, BACKWARD] <= bound:
                arcs.append((np.int64(at), np.int64(to), np.int64(edge[FORWARD, arc])))
    return arcs  # type: ignore[return-value]
