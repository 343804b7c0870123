"""A tree of shortest routes, numbered so that each subtree is a range."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

NONE = -1


class ArcTable(NamedTuple):
    """A node's arcs are ``first[node]`` up to ``first[node + 1]``."""

    first: Sequence[int]
    neighbour: Sequence[int]
    edge: Sequence[int]


class Topology(NamedTuple):
    leaving: ArcTable
    entering: ArcTable
    #: By edge: its two ends XORed, so that either gives the other.
    ends: Sequence[int]
    #: By node: 1 where no route passes through.
    closed: Sequence[int]
    #: Once ``halt[0]`` is set, every search gives up, and its result means nothing.
    halt: bytearray


class RouteTree(NamedTuple):
    #: By node: its route's cost and last edge, or ``NONE``.
    distance: list[int]
    via: list[int]
    #: The nodes that have a route, nearest first.
    reached: list[int]


class Preorder(NamedTuple):
    """The subtree at a place runs from there up to ``end[place]``, largest branch first."""

    #: By node, or ``NONE``.
    place: list[int]
    #: By place.
    node: list[int]
    parent: list[int]
    end: list[int]
    #: The first and last place in the subtree, or with an arc into it that is not in the tree.
    low: list[int]
    high: list[int]


def grow(graph: Topology, weight: Sequence[int], source: int) -> RouteTree:
    """Dijkstra's search. An edge that weighs ``NONE`` is closed."""
    first, neighbour, edges = graph.leaving
    closed, halt = graph.closed, graph.halt
    # Of the same type as the weights, whichever that is when compiled.
    zero = 0 * weight[0]
    # ``[x][:0]`` is an empty list whose type numba can tell.
    distance, via, reached = [zero + NONE] * len(closed), [NONE] * len(closed), [0][:0]
    distance[source] = zero
    heap = [(zero, source)]
    while heap and not halt[0]:
        so_far, node = heappop(heap)
        if so_far > distance[node]:
            continue
        reached.append(node)
        if closed[node] and node != source:
            continue
        for arc in range(first[node], first[node + 1]):
            other, edge = neighbour[arc], edges[arc]
            further = so_far + weight[edge]
            if further >= so_far and (distance[other] == NONE or further < distance[other]):
                distance[other], via[other] = further, edge
                heappush(heap, (further, other))
    return RouteTree(distance, via, reached)


def number(graph: Topology, tree: RouteTree) -> Preorder:
    reached, via, ends = tree.reached, tree.via, graph.ends
    count, nodes = len(reached), len(via)
    size, largest = [1] * nodes, [NONE] * nodes
    for index in range(count - 1, 0, -1):
        child = reached[index]
        above = child ^ ends[via[child]]
        size[above] += size[child]
        if largest[above] == NONE or size[child] > size[largest[above]]:
            largest[above] = child
    place, node, parent, end = [NONE] * nodes, [0] * count, [0] * count, [0] * count
    # By place: where the branches start that have been given theirs, from the last backward.
    taken = [0] * count
    for child in reached:
        at = 0
        if via[child] != NONE:
            above = child ^ ends[via[child]]
            if child == largest[above]:
                at = place[above] + 1
            else:
                at = taken[place[above]] = taken[place[above]] - size[child]
            parent[at] = place[above]
        place[child], node[at] = at, child
        end[at] = taken[at] = at + size[child]
    order = Preorder(place, node, parent, end, [count] * count, [0] * count)
    _find_entries(graph, via, order)
    return order


def _find_entries(graph: Topology, via: list[int], order: Preorder) -> None:
    first, neighbour, edges = graph.entering
    place, node, parent, _, low, high = order
    closed = graph.closed
    for at in range(len(node) - 1, 0, -1):
        least, most = min(low[at], at), max(high[at], at)
        for arc in range(first[node[at]], first[node[at] + 1]):
            start = place[neighbour[arc]]
            is_open = start == 0 or (start != NONE and not closed[neighbour[arc]])
            if is_open and edges[arc] != via[node[at]]:
                least, most = min(least, start), max(most, start)
        low[at], high[at] = least, most
        low[parent[at]], high[parent[at]] = min(low[parent[at]], least), max(high[parent[at]], most)


#: For the compiler.
PARTS = (grow, number, _find_entries)
