"""The margins of many targets, from one tree of shortest routes.

If any rival beats a route, so does one that makes a single detour. A target's margin is therefore
the lesser of its tree parent's and that of the best detour that ends at the target itself, which
Newton steps find by searching backward from it.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from solver.studies.kernels.trees import NONE, Topology, grow, number

#: A level ``p / q`` in units, the node where the detour leaves the route, and where in
#: ``Margins.edges`` its edges start, those that it replaces start, and both have ended.
Detour: TypeAlias = tuple[int, int, int, int, int, int]


class SurveyGraph(NamedTuple):
    graph: Topology
    #: By edge, in units.
    cost: Sequence[int]
    uncertainty: Sequence[int]
    #: One item: a level above every finite margin.
    ceiling: Sequence[int]


class Margins(NamedTuple):
    #: By target: its route's cost, or ``NONE`` where there is no route.
    cost: list[int]
    #: By target: the index of the detour that decides, or ``NONE`` for an infinite margin.
    decider: list[int]
    #: By target: false only where no other route is as short.
    may_tie: list[bool]
    detours: list[Detour]
    edges: list[int]


class _Routes(NamedTuple):
    #: By node, for its route: the cost, the uncertainty, the number of edges and the last edge.
    distance: list[int]
    spread: list[int]
    depth: list[int]
    via: list[int]
    #: The nodes of the route in hand, by depth.
    route: list[int]
    #: By node: its place in preorder. No way leads past it to the places from there up to ``past``.
    place: list[int]
    past: list[int]


class _Search(NamedTuple):
    """By node, and valid where ``seen`` holds the search's number, which is its last entry."""

    seen: list[int]
    behind: list[int]
    onward: list[int]
    #: The ``_floor`` of each power of 4 that has been needed so far.
    powers: list[int]
    floors: list[list[int]]


def margins_from(network: SurveyGraph, source: int, targets: Sequence[int]) -> Margins:
    graph, size, zero = network.graph, len(network.graph.closed), 0 * network.ceiling[0]
    tree = grow(graph, _lowest(network, zero, zero + 1), source)
    order = number(graph, tree)
    spread, depth, route = [zero] * size, [0] * size, [source] * size
    routes = _Routes(tree.distance, spread, depth, tree.via, route, order.place, [0] * size)
    search = _Search([0] * (size + 1), [zero] * size, [0] * size, [0][:0], [spread][:0])
    found = Margins([zero][:0], [0][:0], [False][:0], [(zero, zero, 0, 0, 0, 0)][:0], [0][:0])
    decider, may_tie, wanted = [NONE] * size, [False] * size, [False] * size
    for target in targets:
        wanted[target] = True
    for at in range(len(order.node)):
        routes.past[order.node[at]] = order.end[at]
    for at in range(len(order.node) - 1, 0, -1):
        above = order.parent[at]
        wanted[order.node[above]] |= wanted[order.node[at]]
        if order.low[at] < above or order.high[at] >= order.end[above]:
            routes.past[order.node[above]] = above
    for at in range(1, len(order.node)):
        node, parent = order.node[at], order.node[order.parent[at]]
        spread[node] = spread[parent] + network.uncertainty[tree.via[node]]
        depth[node] = depth[parent] + 1
    for at in range(1, len(order.node)):
        node, parent = order.node[at], order.node[order.parent[at]]
        if graph.halt[0]:
            # Handing these back to Python could take long.
            found.edges.clear()
        elif wanted[node]:
            route[depth[node]] = node
            decider[node] = _decide(network, routes, search, found, node, decider[parent])
            may_tie[node] = may_tie[parent] or _has_second_way(network, routes, node)
    for target in targets:
        found.cost.append(tree.distance[target])
        found.decider.append(decider[target])
        found.may_tie.append(may_tie[target])
    return found


def _lowest(network: SurveyGraph, p: int, q: int) -> list[int]:
    """Every cost at its lowest for the level ``p / q``, times ``q``."""
    cost, uncertainty = network.cost, network.uncertainty
    return [max(0, q * cost[edge] - p * uncertainty[edge]) for edge in range(len(cost))]


def _has_second_way(network: SurveyGraph, routes: _Routes, node: int) -> bool:
    first, neighbour, edges = network.graph.entering
    for arc in range(first[node], first[node + 1]):
        before, edge = routes.distance[neighbour[arc]], edges[arc]
        is_other = before != NONE and edge != routes.via[node]
        if is_other and before + network.cost[edge] == routes.distance[node]:
            return True
    return False


def _decide(
    network: SurveyGraph,
    routes: _Routes,
    search: _Search,
    found: Margins,
    target: int,
    parents: int,
) -> int:
    """The target's deciding detour: its parent's, unless one that ends here breaks even sooner."""
    ends, p = network.graph.ends, network.ceiling[0]
    q, fork, way = 0 * p + 1, NONE, [0][:0]
    if parents != NONE:
        p, q, start, begin, middle, _ = found.detours[parents]
        node = start
        for place in range(begin, middle):
            node ^= ends[found.edges[place]]
            if node == target:
                # That rival would visit the target twice. Cut short, it is no weaker.
                fork, way = start, found.edges[begin : place + 1]
                p, q = _break_even(network, routes, fork, way, target)
    while p:
        start = _best_fork(network, routes, search, target, p, q)
        if start == NONE:
            break
        fork = node = start
        way.clear()
        while node != target:
            way.append(search.onward[node])
            node ^= ends[search.onward[node]]
        p, q = _break_even(network, routes, fork, way, target)
    if fork == NONE:
        return parents
    begin = len(found.edges)
    for edge in way:
        found.edges.append(edge)
    for depth in range(routes.depth[fork], routes.depth[target]):
        found.edges.append(routes.via[routes.route[depth + 1]])
    found.detours.append((p, q, fork, begin, begin + len(way), len(found.edges)))
    return len(found.detours) - 1


def _break_even(
    network: SurveyGraph, routes: _Routes, fork: int, way: list[int], target: int
) -> tuple[int, int]:
    """The level past which a detour wins, for one that is known to win at some level."""
    p = 0 * network.ceiling[0]
    q = p + 1
    while True:
        lead = routes.distance[fork] - routes.distance[target]
        speed = routes.spread[target] - routes.spread[fork]
        for edge in way:
            if q * network.cost[edge] > p * network.uncertainty[edge]:
                lead += network.cost[edge]
                speed += network.uncertainty[edge]
        if lead * q == p * speed:
            return p, q
        p, q = lead, speed


def _best_fork(
    network: SurveyGraph, routes: _Routes, search: _Search, target: int, p: int, q: int
) -> int:
    """Where the detour starts that beats the route by most at ``p / q``; A* from the target."""
    _, (first, neighbour, edges), _, closed, halt = network.graph
    cost, uncertainty = network.cost, network.uncertainty
    seen, behind, onward = search.seen, search.behind, search.onward
    distance, spread, depth, via, route, place, past = routes
    floor = _floor(network, route[0], search, p, q)
    limit = q * distance[target] + p * spread[target]
    seen[-1] += 1
    stamp, last, fork = seen[-1], depth[target], NONE
    seen[target], behind[target] = stamp, 0 * p
    heap = [(0 * p, 0 * p, target)]
    while heap and not halt[0]:
        estimate, walked, node = heappop(heap)
        if estimate >= limit:
            break
        if walked > behind[node]:
            continue
        for arc in range(first[node], first[node + 1]):
            other, edge = neighbour[arc], edges[arc]
            is_dead_end = place[node] < place[other] < past[node]
            if floor[other] == NONE or edge == via[target] or is_dead_end:
                continue
            further = walked + max(0, q * cost[edge] - p * uncertainty[edge])
            if seen[other] == stamp and behind[other] <= further:
                continue
            if depth[other] < last and route[depth[other]] == other:
                total = further + q * distance[other] + p * spread[other]
                if total < limit:
                    limit, fork, onward[other] = total, other, edge
            elif not closed[other] and further + q * floor[other] < limit:
                seen[other], behind[other], onward[other] = stamp, further, edge
                heappush(heap, (further + q * floor[other], further, other))
    return NONE if halt[0] else fork


def _floor(network: SurveyGraph, source: int, search: _Search, p: int, q: int) -> list[int]:
    """For each node, a cost that no way to it goes below at the level ``p / q``.

    A level's distances bound all lower levels, so the powers of 4 serve every search.
    """
    above = below = 0 * p + 1
    power = 0
    while above * q < p:
        above, power = 4 * above, power + 1
    while 4 * below * p <= q:
        below, power = 4 * below, power - 1
    for index in range(len(search.powers)):
        if search.powers[index] == power:
            return search.floors[index]
    floor = grow(network.graph, _lowest(network, above, below), source).distance
    for node in range(len(floor)):
        floor[node] >>= max(0, -2 * power)
    search.powers.append(power)
    search.floors.append(floor)
    return floor


#: What ``margins_from`` calls, for the compiler.
PARTS = (_lowest, _has_second_way, _decide, _break_even, _best_fork, _floor)
