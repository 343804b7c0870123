"""The margins of many targets, from one tree of shortest routes.

If any rival beats a route, so does one that makes a single detour. A target's margin is therefore
the lesser of its tree parent's and that of the best detour that ends at the target itself, which
Newton steps find by searching backward from it.

This code runs as it stands, on lists of Python integers of any width, and also compiled, on int64
arrays, with the same results. It must keep to the Python that numba knows.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

NONE = -1

#: A level ``p / q`` in units, the node where the detour leaves the route, and where in
#: ``Margins.edges`` its edges start, those that it replaces start, and both have ended.
Detour: TypeAlias = tuple[int, int, int, int, int, int]


class SurveyArcs(NamedTuple):
    """A node's arcs are ``first[node]`` up to ``first[node + 1]``."""

    first: Sequence[int]
    neighbour: Sequence[int]
    edge: Sequence[int]


class SurveyGraph(NamedTuple):
    leaving: SurveyArcs
    entering: SurveyArcs
    #: By edge: its two ends XORed, so that either gives the other, then its units.
    ends: Sequence[int]
    cost: Sequence[int]
    uncertainty: Sequence[int]
    #: By node: 1 where no route passes through.
    closed: Sequence[int]
    #: A level above every finite margin.
    ceiling: int


class Margins(NamedTuple):
    #: By target: its route's cost, or ``NONE`` where there is no route.
    cost: list[int]
    #: By target: the index of the detour that decides, or ``NONE`` for an infinite margin.
    decider: list[int]
    #: By target: false only where no other route is as short.
    may_tie: list[bool]
    detours: list[Detour]
    edges: list[int]


class _Tree(NamedTuple):
    source: int
    #: By node, for its route: the cost, the uncertainty, the number of edges and the last edge.
    distance: list[int]
    spread: list[int]
    depth: list[int]
    via: list[int]
    #: The nodes of the route in hand, by depth.
    route: list[int]


class _Search(NamedTuple):
    """By node, and valid where ``seen`` holds the search's number, which is its last entry."""

    seen: list[int]
    behind: list[int]
    onward: list[int]
    #: The ``_floor`` of each rung that has been needed so far.
    rungs: list[int]
    floors: list[list[int]]


def margins_from(network: SurveyGraph, source: int, targets: Sequence[int]) -> Margins:
    size = len(network.closed)
    tree = _grow(network, source, 0, 1)
    # ``[x][:0]`` is an empty list whose type numba can tell.
    search = _Search([0] * (size + 1), [0] * size, [0] * size, [0][:0], [tree.distance][:0])
    found = Margins([0][:0], [0][:0], [False][:0], [(0, 0, 0, 0, 0, 0)][:0], [0][:0])
    decider, may_tie, settled = [NONE] * size, [False] * size, [False] * size
    settled[source] = True
    for target in targets:
        if tree.distance[target] != NONE and not settled[target]:
            node = target
            for depth in range(tree.depth[target], 0, -1):
                tree.route[depth] = node
                node ^= network.ends[tree.via[node]]
            for depth in range(1, tree.depth[target] + 1):
                parent, node = tree.route[depth - 1], tree.route[depth]
                if not settled[node]:
                    settled[node] = True
                    decider[node] = _decide(network, tree, search, found, node, decider[parent])
                    may_tie[node] = may_tie[parent] or _has_second_way(network, tree, node)
        found.cost.append(tree.distance[target])
        found.decider.append(decider[target])
        found.may_tie.append(may_tie[target])
    return found


def _grow(network: SurveyGraph, source: int, p: int, q: int) -> _Tree:
    """Dijkstra's search with every cost at its lowest for the level ``p / q``, times ``q``."""
    size = len(network.closed)
    first, neighbour, edges = network.leaving
    cost, uncertainty = network.cost, network.uncertainty
    distance, spread, depth, via = [NONE] * size, [0] * size, [0] * size, [NONE] * size
    distance[source] = 0
    heap = [(0, source)]
    while heap:
        reached, node = heappop(heap)
        if reached > distance[node] or (network.closed[node] and node != source):
            continue
        for arc in range(first[node], first[node + 1]):
            other, edge = neighbour[arc], edges[arc]
            further = reached + max(0, q * cost[edge] - p * uncertainty[edge])
            if distance[other] == NONE or further < distance[other]:
                distance[other], via[other] = further, edge
                spread[other], depth[other] = spread[node] + uncertainty[edge], depth[node] + 1
                heappush(heap, (further, other))
    return _Tree(source, distance, spread, depth, via, [source] * size)


def _has_second_way(network: SurveyGraph, tree: _Tree, node: int) -> bool:
    first, neighbour, edges = network.entering
    for arc in range(first[node], first[node + 1]):
        before, edge = tree.distance[neighbour[arc]], edges[arc]
        is_other = before != NONE and edge != tree.via[node]
        if is_other and before + network.cost[edge] == tree.distance[node]:
            return True
    return False


def _decide(
    network: SurveyGraph, tree: _Tree, search: _Search, found: Margins, target: int, inherited: int
) -> int:
    """The target's deciding detour: its parent's, unless one that ends here catches up sooner."""
    p, q, fork, way = network.ceiling, 1, NONE, [0][:0]
    if inherited != NONE:
        p, q, start, begin, middle, _ = found.detours[inherited]
        node = start
        for place in range(begin, middle):
            node ^= network.ends[found.edges[place]]
            if node == target:
                # That rival would visit the target twice. Cut short, it is no weaker.
                fork, way = start, found.edges[begin : place + 1]
                p, q = _break_even(network, tree, fork, way, target)
    while p:
        start = _best_fork(network, tree, search, target, p, q)
        if start == NONE:
            break
        fork = node = start
        way.clear()
        while node != target:
            way.append(search.onward[node])
            node ^= network.ends[search.onward[node]]
        p, q = _break_even(network, tree, fork, way, target)
    if fork == NONE:
        return inherited
    begin = len(found.edges)
    found.edges.extend(way)
    for depth in range(tree.depth[fork], tree.depth[target]):
        found.edges.append(tree.via[tree.route[depth + 1]])
    found.detours.append((p, q, fork, begin, begin + len(way), len(found.edges)))
    return len(found.detours) - 1


def _break_even(
    network: SurveyGraph, tree: _Tree, fork: int, way: list[int], target: int
) -> tuple[int, int]:
    """The level past which a detour wins, for one that is known to win at some level."""
    p, q = 0, 1
    while True:
        lead = tree.distance[fork] - tree.distance[target]
        speed = tree.spread[target] - tree.spread[fork]
        for edge in way:
            if q * network.cost[edge] > p * network.uncertainty[edge]:
                lead += network.cost[edge]
                speed += network.uncertainty[edge]
        if lead * q == p * speed:
            return p, q
        p, q = lead, speed


def _best_fork(
    network: SurveyGraph, tree: _Tree, search: _Search, target: int, p: int, q: int
) -> int:
    """Where the detour starts that beats the route by most at ``p / q``; A* from the target."""
    first, neighbour, edges = network.entering
    cost, uncertainty = network.cost, network.uncertainty
    seen, behind, onward = search.seen, search.behind, search.onward
    floor = _floor(network, tree.source, search, p, q)
    limit = q * tree.distance[target] + p * tree.spread[target]
    seen[-1] += 1
    number, last = seen[-1], tree.depth[target]
    seen[target], behind[target] = number, 0
    fork = NONE
    heap = [(0, 0, target)]
    while heap:
        estimate, walked, node = heappop(heap)
        if estimate >= limit:
            break
        if walked > behind[node]:
            continue
        for arc in range(first[node], first[node + 1]):
            other, edge = neighbour[arc], edges[arc]
            if floor[other] == NONE or edge == tree.via[target]:
                continue
            further = walked + max(0, q * cost[edge] - p * uncertainty[edge])
            if seen[other] == number and behind[other] <= further:
                continue
            if tree.depth[other] < last and tree.route[tree.depth[other]] == other:
                total = further + q * tree.distance[other] + p * tree.spread[other]
                if total < limit:
                    limit, fork, onward[other] = total, other, edge
            elif not network.closed[other] and further + q * floor[other] < limit:
                seen[other], behind[other], onward[other] = number, further, edge
                heappush(heap, (further + q * floor[other], further, other))
    return fork


def _floor(network: SurveyGraph, source: int, search: _Search, p: int, q: int) -> list[int]:
    """For each node, a cost that no way to it goes below at the level ``p / q``.

    A level's distances bound all lower levels, so a ladder of powers of 4 serves every search.
    """
    above, below = 1, 1
    while above * q < p:
        above *= 4
    while 4 * below * p <= q:
        below *= 4
    rung = above - below
    if rung not in search.rungs:
        floor = _grow(network, source, above, below).distance
        for node in range(len(floor)):
            floor[node] //= below
        search.rungs.append(rung)
        search.floors.append(floor)
    return search.floors[search.rungs.index(rung)]


#: What ``margins_from`` calls, for the compiler.
PARTS = (_grow, _has_second_way, _decide, _break_even, _best_fork, _floor)
