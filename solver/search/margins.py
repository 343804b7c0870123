"""The margins of many targets, from one tree of shortest routes.

If any rival beats a route, so does one that makes a single detour. A target's margin is therefore
the lesser of its tree parent's and that of the best detour that ends at the target itself, which
Newton steps find by searching backward from it.

Targets are taken in preorder, so a parent's deciding detour is known before its children's.

A detour may end with the route's own last edge, if that has several arcs. It is then shared, and
counts on neither side. Every other use of an edge errs alone here, which can only lower a margin.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Any, NamedTuple, TypeAlias

from solver.core.jit import filled
from solver.search.arcs import Side
from solver.search.trees import NONE, Preorder, number, whole_tree

#: (p, q, fork, begin, middle, end). The detour breaks even at the level ``p / q``, in units, and
#: leaves the route at the vertex ``fork``. In ``Margins.edges``, its own edges run from ``begin``
#: to ``middle``, and those that it replaces from there to ``end``.
Detour: TypeAlias = tuple[int, int, int, int, int, int]


class SurveyGraph(NamedTuple):
    leaving: Side
    entering: Side
    #: The arcs that leave each vertex in ``Arcs.with_exits``. The floors need no more than these.
    passing: Side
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
    #: The edges of those, and the vertex to which each leads.
    edges: list[int]
    heads: list[int]


class _Routes(NamedTuple):
    #: By vertex, for its route: the cost, the uncertainty, the number of edges and the last edge.
    distance: list[int]
    spread: list[int]
    depth: list[int]
    via: list[int]
    #: The vertices of the route in hand, by depth.
    route: list[int]
    #: By vertex: its place in preorder.
    place: list[int]
    #: By vertex: where its subtree ends, if no arc enters that but through the vertex itself. A
    #: backward search from the vertex then need not go down there. Otherwise, its own place.
    sealed: list[int]


class _Search(NamedTuple):
    """The labels of ``_best_fork``, by vertex. They are kept from one search to the next."""

    #: The number of the last search that labelled each vertex. Its last entry counts the searches.
    seen: list[int]
    #: The weight of the way from there to the target, and that way's first edge and next vertex.
    behind: list[int]
    onward: list[int]
    following: list[int]
    #: The ``_floor`` of each power of 4 that has been needed so far.
    powers: list[int]
    floors: list[list[int]]


def margins_from(network: SurveyGraph, source: int, targets: Sequence[int], halt: Any) -> Margins:
    """Grow the tree, and find the deciding detour of each vertex on the way to some target."""
    size, zero = len(network.leaving.first) - 1, 0 * network.ceiling[0]
    tree = whole_tree(network.leaving, _lowest(network, zero, zero + 1), source, halt)
    order = number(tree)
    spread, depth, route = filled(size, zero), filled(size, 0), filled(size, source)
    sealed = _sealed(network.entering, order)
    routes = _Routes(tree.distance, spread, depth, tree.via, route, order.place, sealed)
    labels = filled(size + 1, 0), filled(size, zero), filled(size, 0), filled(size, 0)
    # ``[x][:0]`` is an empty list whose type numba can tell.
    search = _Search(*labels, [0][:0], [spread][:0])
    detours = [(zero, zero, 0, 0, 0, 0)][:0]
    found = Margins([zero][:0], [0][:0], [False][:0], detours, [0][:0], [0][:0])
    decider, may_tie, wanted = filled(size, NONE), [False] * size, [False] * size
    for target in targets:
        wanted[target] = True
    for at in range(len(order.vertex) - 1, 0, -1):
        wanted[order.vertex[order.parent[at]]] |= wanted[order.vertex[at]]
    for at in range(1, len(order.vertex)):
        vertex, parent = order.vertex[at], order.vertex[order.parent[at]]
        spread[vertex] = spread[parent] + network.uncertainty[tree.via[vertex]]
        depth[vertex] = depth[parent] + 1
    # In preorder, so that ``route`` always holds the way to the vertex in hand.
    for at in range(1, len(order.vertex)):
        vertex, parent = order.vertex[at], order.vertex[order.parent[at]]
        if halt[0]:
            # Handing these back to Python could take long.
            found.edges.clear()
            found.heads.clear()
        elif wanted[vertex]:
            route[depth[vertex]] = vertex
            decider[vertex] = _decide(network, routes, search, found, vertex, decider[parent], halt)
            may_tie[vertex] = may_tie[parent] or _has_second_way(network, routes, vertex, parent)
    for target in targets:
        found.cost.append(tree.distance[target])
        found.decider.append(decider[target])
        found.may_tie.append(may_tie[target])
    return found


def _sealed(entering: Side, order: Preorder) -> list[int]:
    """As ``_Routes.sealed``, from the leaves up."""
    first, neighbour, _ = entering
    place, vertex, parent, _, end = order
    sealed = filled(len(place), 0)
    # By place: the first and last place that has an arc to a vertex below it.
    low, high = filled(len(vertex), len(vertex)), filled(len(vertex), 0)
    for at in range(len(vertex) - 1, -1, -1):
        own, least, most = vertex[at], low[at], high[at]
        sealed[own] = at
        if at <= least and most < end[at]:
            sealed[own] = end[at]
        for arc in range(first[own], first[own + 1]):
            tail = place[neighbour[arc]]
            if tail != NONE:
                least, most = min(least, tail), max(most, tail)
        low[parent[at]], high[parent[at]] = min(low[parent[at]], least), max(high[parent[at]], most)
    return sealed


def _lowest(network: SurveyGraph, p: int, q: int) -> list[int]:
    """Every cost at its lowest for the level ``p / q``, times ``q``. Exits are closed."""
    cost, uncertainty = network.cost, network.uncertainty
    lowest = filled(len(cost) + len(network.passing.first), 0 * p + NONE)
    for edge in range(len(cost)):
        lowest[edge] = max(0, q * cost[edge] - p * uncertainty[edge])
    return lowest


def _has_second_way(network: SurveyGraph, routes: _Routes, vertex: int, parent: int) -> bool:
    """Whether an arc other than the tree's reaches the vertex at the same distance."""
    first, neighbour, edges = network.entering
    for arc in range(first[vertex], first[vertex + 1]):
        before, edge = routes.distance[neighbour[arc]], edges[arc]
        is_other = before != NONE and (edge != routes.via[vertex] or neighbour[arc] != parent)
        if is_other and before + network.cost[edge] == routes.distance[vertex]:
            return True
    return False


def _decide(
    network: SurveyGraph,
    routes: _Routes,
    search: _Search,
    found: Margins,
    target: int,
    parents: int,
    halt: Any,
) -> int:
    """The target's deciding detour: its parent's, unless one that ends here breaks even sooner.

    ``parents`` is the index of the parent's. ``p / q`` is always the least level found so far, and
    each Newton step lowers it, until no detour into the target wins there.
    """
    p = network.ceiling[0]
    q, fork, way, heads = 0 * p + 1, NONE, [0][:0], [0][:0]
    if parents != NONE:
        p, q, start, begin, middle, _ = found.detours[parents]
        for place in range(begin, middle):
            if found.heads[place] == target:
                # That rival would visit the target twice. Cut short, it is no weaker.
                fork, way = start, found.edges[begin : place + 1]
                heads = found.heads[begin : place + 1]
                p, q = _break_even(network, routes, fork, way, target)
    while p:
        start = _best_fork(network, routes, search, target, p, q, halt)
        if start == NONE:
            break
        fork = vertex = start
        way.clear()
        heads.clear()
        while vertex != target:
            way.append(search.onward[vertex])
            vertex = search.following[vertex]
            heads.append(vertex)
        p, q = _break_even(network, routes, fork, way, target)
    if fork == NONE:
        return parents
    begin = len(found.edges)
    found.edges.extend(way)
    found.heads.extend(heads)
    for depth in range(routes.depth[fork], routes.depth[target]):
        found.edges.append(routes.via[routes.route[depth + 1]])
        found.heads.append(routes.route[depth + 1])
    found.detours.append((p, q, fork, begin, begin + len(way), len(found.edges)))
    return len(found.detours) - 1


def _break_even(
    network: SurveyGraph, routes: _Routes, fork: int, way: list[int], target: int
) -> tuple[int, int]:
    """The level past which a detour wins, for one that is known to win at some level.

    Each round leaves out the edges that have fallen to 0 by the last round's level.
    """
    count, end = len(way), target
    if way[-1] == routes.via[target]:
        count, end = count - 1, routes.route[routes.depth[target] - 1]
    p = 0 * network.ceiling[0]
    q = p + 1
    while True:
        lead = routes.distance[fork] - routes.distance[end]
        speed = routes.spread[end] - routes.spread[fork]
        for edge in way[:count]:
            if q * network.cost[edge] > p * network.uncertainty[edge]:
                lead += network.cost[edge]
                speed += network.uncertainty[edge]
        if lead * q == p * speed:
            return p, q
        p, q = lead, speed


def _best_fork(
    network: SurveyGraph, routes: _Routes, search: _Search, target: int, p: int, q: int, halt: Any
) -> int:
    """Where the detour starts that beats the route by most at ``p / q``, or ``NONE``.

    This is A* backward from the target, with ``floor`` as the bound on the rest of the way. A way
    ends at the first vertex of the route that it meets. ``limit`` is the weight of the lightest
    whole route so far, and starts as the route's own.
    """
    first, neighbour, edges = network.entering
    cost, uncertainty = network.cost, network.uncertainty
    seen, behind, onward, following, _, _ = search
    distance, spread, depth, via, route, place, sealed = routes
    floor = _floor(network, route[0], search, p, q, halt)
    limit = q * distance[target] + p * spread[target]
    seen[-1] += 1
    stamp, last, fork = seen[-1], depth[target], NONE
    seen[target], behind[target] = stamp, 0 * p
    heap = [(0 * p, 0 * p, target)]
    while heap and not halt[0]:
        estimate, walked, vertex = heappop(heap)
        if estimate >= limit:
            break
        if walked > behind[vertex]:
            continue
        for arc in range(first[vertex], first[vertex + 1]):
            other, edge = neighbour[arc], edges[arc]
            is_dead_end = place[vertex] < place[other] < sealed[vertex]
            if floor[other] == NONE or is_dead_end:
                continue
            if vertex == target and edge == via[target]:
                further = q * cost[edge] + p * uncertainty[edge]
            else:
                further = walked + max(0, q * cost[edge] - p * uncertainty[edge])
            if seen[other] == stamp and behind[other] <= further:
                continue
            if depth[other] < last and route[depth[other]] == other:
                total = further + q * distance[other] + p * spread[other]
                if total < limit:
                    limit, fork, onward[other], following[other] = total, other, edge, vertex
            elif further + q * floor[other] < limit:
                seen[other], behind[other] = stamp, further
                onward[other], following[other] = edge, vertex
                heappush(heap, (further + q * floor[other], further, other))
    return NONE if halt[0] else fork


def _floor(
    network: SurveyGraph, source: int, search: _Search, p: int, q: int, halt: Any
) -> list[int]:
    """For each vertex, a cost that no way to it goes below at the level ``p / q``.

    Costs fall as the level rises, so the distances at one level are bounds for all lower levels.
    The level is therefore rounded up to a power of 4, and a few trees serve every search.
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
    floor: list[int] = whole_tree(network.passing, _lowest(network, above, below), source, halt)[0]
    for vertex in range(len(floor)):
        floor[vertex] >>= max(0, -2 * power)
    search.powers.append(power)
    search.floors.append(floor)
    return floor
