"""The tree of shortest routes within the corridor that ``advance`` has found, and a first rival.

``advance`` gives only distances, since its ties fall as its two sides happen to meet. One more
search, from the source and inside the corridor, breaks them just as the search in Python does.
"""

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import lean_kernel
from solver.search.arcs import BACKWARD, FORWARD
from solver.search.compiled.heap import FAR, drop_top, push
from solver.search.compiled.kernels import STEPS_PER_CALL, own_weight
from solver.search.compiled.workspace import (
    MARK,
    OFF_ROUTE,
    OPEN,
    POTENTIAL,
    TREE,
    PricedArcs,
    Workspace,
)
from solver.search.plain import LONGEST_DETOUR

#: A step of the tree is one number: the edge, and then in these last bits the vertex before it.
_VERTEX_BITS = 32
_VERTEX_MASK = 2**_VERTEX_BITS - 1


@lean_kernel
def grow(network: PricedArcs, space: Workspace, bound: int, resume: bool) -> bool:
    """Search a while. True when the tree is whole, and its route to the target is in ``found``.

    This is Dijkstra's search from the source. It takes an arc only if the backward side's distance
    shows that the route can still end within ``bound``, so it settles just the corridor.

    Its vertices get a mark above all others. An earlier corridor is every vertex with at least its
    own mark, so that one can only gain vertices, and stays valid.
    """
    first, neighbour, edge, cost, uncertainty = network
    vertex, places, heaps, sizes, listed, tree, route, found, states, _, _ = space
    state = states[0]
    source, target, heap = state.source, state.target, heaps[TREE]
    if not resume:
        for index in range(state.in_tree):
            tree[listed[1, index], 0] = 0
        tree[source, 0], listed[1, 0] = 1, source
        heap[0, 0], heap[0, 1] = 1, source
        sizes[TREE] = state.in_tree = 1
        state.tree_arcs = state.found = 0
        state.last_mark += 1
    reach = 1 + bound + vertex[target, POTENTIAL]
    # 0 where all arcs have the same uncertainty, which is then stored only once.
    stride = np.uint64(uncertainty.shape[1] > 1)
    for _ in range(STEPS_PER_CALL):
        if not sizes[TREE]:
            at = target
            while tree[at, 0] and at != source:
                found[state.found] = tree[at, 1] >> _VERTEX_BITS
                state.found += 1
                at = tree[at, 1] & _VERTEX_MASK
            return True
        reached, tail = heap[0, 0], heap[0, 1]
        drop_top(heap, sizes[TREE], True)
        sizes[TREE] -= 1
        if reached > tree[tail, 0] or tail == target:
            continue
        if 0 <= vertex[tail, MARK] < OPEN:
            vertex[tail, MARK] = state.last_mark
        for arc in range(np.uint64(first[FORWARD, tail]), np.uint64(first[FORWARD, tail + 1])):
            to = neighbour[FORWARD, arc]
            if vertex[to, BACKWARD] == FAR:
                continue
            lowered = state.per_uncertainty * uncertainty[FORWARD, arc * stride]
            weight = max(state.per_cost * cost[FORWARD, arc] - lowered, 0)
            if places[tail] != OFF_ROUTE:
                weight = own_weight(route, places[to], edge[FORWARD, arc], weight)
            further = reached + weight
            if further + vertex[to, BACKWARD] + vertex[to, POTENTIAL] > reach:
                continue
            state.tree_arcs += 1
            if not tree[to, 0]:
                listed[1, state.in_tree] = to
                state.in_tree += 1
            elif further >= tree[to, 0]:
                continue
            tree[to, 0] = further
            tree[to, 1] = np.int64(edge[FORWARD, arc]) << _VERTEX_BITS | tail
            push(heap, sizes[TREE], further, to, True)
            sizes[TREE] += 1
    return False


@lean_kernel
def best_detour(
    network: PricedArcs, space: Workspace, uncertainty: NDArray[np.int64], width: int
) -> tuple[int, int]:
    """As ``plain.best_detour``: the places where it leaves and rejoins the placed route, or -1s.

    Its edges go to ``found``. ``uncertainty`` is by edge, or one value for all.
    """
    first, neighbour, edge, cost, _ = network
    places, tree, route = space.place, space.tree, space.route
    found, state = space.found, space.state[0]
    stride = len(uncertainty) > 1
    least, fork, end, last_edge, last_tail = np.inf, -1, -1, np.int64(0), np.int64(0)
    route[0, 3] = 0
    for place in range(1, state.route_length):
        at, along = route[place, 0], route[place - 1, 1]
        route[place, 3] = route[place - 1, 3] + uncertainty[along * stride]
        for arc in range(first[BACKWARD, at], first[BACKWARD, at + 1]):
            tail, joint = np.int64(neighbour[BACKWARD, arc]), np.int64(edge[BACKWARD, arc])
            f1 = tree[tail, 0] + cost[BACKWARD, arc] - tree[at, 0]
            if not tree[tail, 0] or f1 > width:
                continue
            off, length = tail, 1
            f2 = uncertainty[joint * stride] * (-1 if joint == along else 1)
            while places[off] < 0 and length < LONGEST_DETOUR:
                f2 += uncertainty[(tree[off, 1] >> _VERTEX_BITS) * stride]
                off = tree[off, 1] & _VERTEX_MASK
                length += 1
            if 0 <= places[off] < place:
                f2 += route[place, 3] - route[places[off], 3]
                if f2 and f1 / f2 < least:
                    least, fork, end = f1 / f2, places[off], place
                    last_edge, last_tail = joint, tail
    if end >= 0:
        found[0], state.found, off = last_edge, 1, last_tail
        while places[off] < 0:
            found[state.found] = tree[off, 1] >> _VERTEX_BITS
            state.found += 1
            off = tree[off, 1] & _VERTEX_MASK
    return fork, end
