"""Dijkstra's search from one vertex, and its tree numbered so that each subtree is a range.

Its ties are the rule for every search: vertices are settled by distance and then by number, and a
vertex keeps the first arc that reached it at its distance.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from typing import Any, NamedTuple

from solver.core.arrays import np
from solver.core.components import Mask
from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.jit import filled
from solver.core.jit.runner import Integers, Kernel, Runner, integer_type
from solver.search.arcs import BACKWARD, FORWARD, Arcs, Side, Trip
from solver.search.waves import wave_distances

NONE = -1
_SECONDS_PER_ARC = 3e-7


class Tree(NamedTuple):
    #: By vertex: its distance, the vertex before it and the edge from there. All start as ``NONE``.
    distance: Any
    parent: Any
    via: Any
    #: The vertices that were settled, nearest first.
    settled: Any


class Preorder(NamedTuple):
    """The subtree at a place runs from there up to ``end[place]``, largest branch first."""

    #: By vertex, or ``NONE``.
    place: list[int]
    #: By place: the vertex, its parent's place, the edge from there, and where its subtree ends.
    vertex: list[int]
    parent: list[int]
    via: list[int]
    end: list[int]


def grow(
    arcs: Side,
    weight: Sequence[int],
    tree: Tree,
    roots: Sequence[int],
    goal: int,
    limit: Sequence[int],
    halt: Any,
) -> int:
    """Settle vertices up to ``goal``, and return how many. ``weight`` is by edge.

    No weight is negative, so the nearest vertex in the heap has its final distance. A vertex is
    pushed again whenever it gets nearer, and its older entries are skipped.

    The ``roots`` must have their distances. An edge that weighs ``NONE`` is closed. If ``limit``
    holds a number, only vertices that are nearer than that are reached.
    """
    first, neighbour, edges = arcs
    distance, parent, via, settled = tree
    heap = [(distance[roots[0]], roots[0])]
    for root in roots[1:]:
        heappush(heap, (distance[root], root))
    count = 0
    while heap and not halt[0]:
        so_far, vertex = heappop(heap)
        if so_far > distance[vertex]:
            continue
        settled[count] = vertex
        count += 1
        if vertex == goal:
            break
        for arc in range(first[vertex], first[vertex + 1]):
            other, edge = neighbour[arc], edges[arc]
            further = so_far + weight[edge]
            # A closed edge weighs -1, which the test against ``so_far`` below keeps out.
            is_nearer = distance[other] == NONE or further < distance[other]
            if is_nearer and further >= so_far and (len(limit) == 0 or further < limit[0]):
                distance[other], parent[other], via[other] = further, vertex, edge
                heappush(heap, (further, other))
    return count


def whole_tree(arcs: Side, weight: Sequence[int], root: int, halt: Any) -> Tree:
    """The tree over all that the root reaches. Other kernels call this, and it needs no runner."""
    size = len(arcs.first) - 1
    # Of the same type as the weights, whichever that is when compiled.
    zero = 0 * weight[0]
    tree = Tree(filled(size, zero + NONE), filled(size, NONE), filled(size, NONE), filled(size, 0))
    tree.distance[root] = zero
    count = grow(arcs, weight, tree, [root], NONE, tree.distance[:0], halt)
    return Tree(tree.distance, tree.parent, tree.via, tree.settled[:count])


def number(tree: Tree) -> Preorder:
    """Give each vertex its place in preorder, with no recursion.

    A vertex is settled after its parent. So a backward pass over ``settled`` finds the size of each
    subtree, and a forward pass gives each one a range of that size within its parent's.
    """
    settled, above = tree.settled, tree.parent
    count, vertices = len(settled), len(above)
    size, largest = filled(vertices, 1), filled(vertices, NONE)
    for index in range(count - 1, 0, -1):
        child = settled[index]
        size[above[child]] += size[child]
        if largest[above[child]] == NONE or size[child] > size[largest[above[child]]]:
            largest[above[child]] = child
    place, vertex, parent = filled(vertices, NONE), filled(count, 0), filled(count, 0)
    via, end = filled(count, NONE), filled(count, 0)
    # By place: where the branches start that have been given theirs, from the last backward.
    taken = filled(count, 0)
    for child in settled:
        at = 0
        if above[child] != NONE:
            top = place[above[child]]
            if child == largest[above[child]]:
                at = top + 1
            else:
                at = taken[top] = taken[top] - size[child]
            parent[at], via[at] = top, tree.via[child]
        place[child], vertex[at] = at, child
        end[at] = taken[at] = at + size[child]
    return Preorder(place, vertex, parent, via, end)


GROW = Kernel(grow, compile_seconds=2, widest=512)


def search_from(
    arcs: Arcs,
    weights: Integers,
    roots: Mapping[int, int],
    limit: int,
    control: Control,
    *,
    side: int = FORWARD,
    goal: int = NONE,
    ahead: int = 1,
) -> Tree:
    """The tree from ``roots``, each with its distance, over the vertices nearer than ``limit``.

    ``weights`` are by arc, and ``via`` then holds arcs too. The distances come as an array.
    ``ahead`` says how many such searches the caller expects to make.
    """

    def numbers() -> Indices:
        return arcs.backward_order if side == BACKWARD else np.arange(len(arcs))

    def work(run: Runner) -> Tree:
        first, neighbour, _ = arcs.side(run, side)
        each_alone = run.kept(arcs, ("arc numbers", side), lambda: run.indices(numbers()))
        start = np.full(arcs.vertices, NONE, dtype=weights.dtype if limit < 2**63 else object)
        start[list(roots)] = list(roots.values())
        parent, via, settled = map(run.indices, np.full((3, arcs.vertices), NONE))
        tree = Tree(run.numbers(start), parent, via, settled)
        bound = run.numbers(np.array([limit], dtype=object))
        starts = run.indices(np.array(list(roots)))
        run(Side(first, neighbour, each_alone), run.numbers(weights), tree, starts, goal, bound)
        return tree._replace(distance=run.array(tree.distance))

    largest = max(limit, int(weights.max(initial=0)))
    seconds = ahead * len(arcs) * _SECONDS_PER_ARC
    return GROW.run(work, control, largest=largest, steps=len(arcs), seconds_ahead=seconds)


def distances(
    arcs: Arcs,
    weights: Integers,
    root: int,
    limits: Integers | int,
    control: Control,
    *,
    side: int = FORWARD,
) -> Integers:
    """From ``root``, or backward to it, by whichever search is faster.

    A distance that reaches its vertex's limit is given as that limit. The way to a vertex within
    its limit must lie within the limits too.
    """
    if not GROW.switch.pays():
        with GROW.switch.in_python():
            found = wave_distances(arcs, weights, root, limits, control, side=side)
        if found is not None:
            return found
    limit = int(np.max(limits))
    tree = search_from(arcs, weights, {root: 0}, limit, control, side=side, ahead=2)
    distance = tree.distance.astype(np.result_type(weights, integer_type(limit)), copy=False)
    distance[distance == NONE] = limit
    return np.asarray(np.minimum(distance, limits))


def arcs_within(trip: Trip, weights: Integers, limit: int, control: Control) -> Mask:
    """Those of all routes that weigh less than ``limit``."""
    arcs = trip.arcs
    there = distances(arcs, weights, trip.source, limit, control)
    back = distances(arcs, weights, trip.target, limit - there, control, side=BACKWARD)
    is_within = (there + back < limit)[arcs.heads]
    near = np.flatnonzero(is_within)
    is_within[near] = weights[near] < limit - there[arcs.tails[near]] - back[arcs.heads[near]]
    return np.asarray(is_within)


def path_to(tree: Tree, vertex: int) -> list[int]:
    """What ``via`` holds along the way from a root."""
    steps = []
    while tree.parent[vertex] != NONE:
        steps.append(int(tree.via[vertex]))
        vertex = tree.parent[vertex]
    return steps[::-1]


def lightest_arcs(trip: Trip, weights: Integers, limit: int, control: Control) -> list[int]:
    """The arcs of the lightest route, or none if it does not weigh less than ``limit``."""
    tree = search_from(trip.arcs, weights, {trip.source: 0}, limit, control, goal=trip.target)
    return path_to(tree, trip.target)
