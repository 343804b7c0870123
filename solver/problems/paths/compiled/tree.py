"""The search of ``dijkstra.py``, ties and all, kept to the corridor that ``advance`` has found."""

import numpy as np

from solver.core.jit.compiler import lean_kernel
from solver.problems.paths.compiled.heap import FAR, drop_top, push
from solver.problems.paths.compiled.kernels import STEPS_PER_CALL, weight_on_route
from solver.problems.paths.compiled.layout import (
    BACKWARD,
    FORWARD,
    FOUND,
    IN_TREE,
    LAST_MARK,
    MARK,
    OPEN,
    PER_COST,
    PER_UNCERTAINTY,
    POTENTIAL,
    SOURCE,
    TARGET,
    TREE,
    TREE_ARCS,
    Csr,
    Workspace,
)


@lean_kernel
def grow(network: Csr, space: Workspace, bound: int, resume: bool) -> bool:
    """Search a while. True when the tree is whole, and its route to the target is in ``found``.

    The corridor gets a mark above all others, so earlier corridors can only gain nodes.
    """
    first, neighbour, edge, ends, cost, uncertainty = network
    node, places, heaps, listed, tree, route, found, state, _, _ = space
    source, target, heap = state[SOURCE], state[TARGET], heaps[TREE]
    if not resume:
        for index in range(state[IN_TREE]):
            tree[listed[1, index], 0] = 0
        tree[source, 0], listed[1, 0] = 1, source
        heap[0, 0], heap[0, 1] = 1, source
        state[TREE] = state[IN_TREE] = 1
        state[TREE_ARCS] = state[FOUND] = 0
        state[LAST_MARK] += 1
    reach = 1 + bound + node[target, POTENTIAL]
    stride = np.uint64(uncertainty.shape[1] > 1)
    for _ in range(STEPS_PER_CALL):
        if not state[TREE]:
            at = target
            while tree[at, 0] and at != source:
                found[state[FOUND]] = tree[at, 1]
                state[FOUND] += 1
                at ^= ends[tree[at, 1]]
            return True
        reached, tail = heap[0, 0], heap[0, 1]
        drop_top(heap, state[TREE], True)
        state[TREE] -= 1
        if reached > tree[tail, 0] or tail == target:
            continue
        if 0 <= node[tail, MARK] < OPEN:
            node[tail, MARK] = state[LAST_MARK]
        for arc in range(np.uint64(first[FORWARD, tail]), np.uint64(first[FORWARD, tail + 1])):
            to = neighbour[FORWARD, arc]
            if node[to, BACKWARD] == FAR:
                continue
            lowered = state[PER_UNCERTAINTY] * uncertainty[FORWARD, arc * stride]
            weight = max(state[PER_COST] * cost[FORWARD, arc] - lowered, 0)
            if places[tail] >= 0:
                weight = weight_on_route(route, places[tail], edge[FORWARD, arc], weight)
            further = reached + weight
            if further + node[to, BACKWARD] + node[to, POTENTIAL] > reach:
                continue
            state[TREE_ARCS] += 1
            if not tree[to, 0]:
                listed[1, state[IN_TREE]] = to
                state[IN_TREE] += 1
            elif further >= tree[to, 0]:
                continue
            tree[to, 0], tree[to, 1] = further, edge[FORWARD, arc]
            push(heap, state[TREE], further, to, True)
            state[TREE] += 1
    return False
