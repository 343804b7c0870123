"""How far each edge's cost alone may move before another route wins.

An edge off the route may fall until the best way through it ties with the route. One tree from the
source and one to the target give that for all edges. An edge on the route may rise by the extra
cost of the best way round it, which one ``sweep`` along the route gives for all.

Under rules of the road a route may use an edge twice. The few edges for which that can matter get
searches of their own.
"""

from __future__ import annotations

from fractions import Fraction
from heapq import heappop, heappush
from typing import Any

from solver.core.arrays import np
from solver.core.control import Control
from solver.core.jit.runner import Integers, Kernel, Runner, integer_type
from solver.core.route import Solution
from solver.search.arcs import BACKWARD, FORWARD, Side, Trip
from solver.search.detours import DetourSearch
from solver.search.trees import NONE, lightest_arcs, search_from
from solver.uncertainty.costs import UncertainCosts

_SECONDS_PER_ARC = 4e-7


def edge_tolerances(
    trip: Trip, costs: UncertainCosts, route: Solution, control: Control
) -> dict[int, int | Fraction]:
    """The finite tolerances by edge, in the cost's units. ``route`` must be a shortest one."""
    trip = trip.ending_there()
    arcs, far = trip.arcs, costs.most_cost + 1
    weights = costs.cost.units[arcs.edges]
    from_source, to_target = (
        search_from(arcs, weights, {root: 0}, far, control, side=side, ahead=2).distance
        for side, root in ((FORWARD, trip.source), (BACKWARD, trip.target))
    )
    usable = np.flatnonzero((from_source[arcs.tails] != NONE) & (to_target[arcs.heads] != NONE))
    edges, best = arcs.edges[usable], from_source[trip.target]
    before, after = from_source[arcs.tails[usable]], to_target[arcs.heads[usable]]
    # A way through an edge wins once the edge costs less than the route has to spare over the
    # rest of that way. Such a way may cross itself, but then it has nothing to spare.
    spare = np.zeros(len(costs.cost.units), dtype=before.dtype)
    np.maximum.at(spare, edges, best - before - after)
    falling = np.setdiff1d(np.flatnonzero(spare), route)
    gaps = costs.cost.units[falling] - spare[falling]
    limits: dict[int, int | Fraction] = dict(zip(falling.tolist(), gaps.tolist(), strict=True))
    if costs.most_uses == 1:
        rises = _ways_round(trip, costs, route, to_target, control)
        return limits | {edge: rise for edge, rise in zip(route, rises, strict=True) if rise >= 0}

    # A way that uses an edge twice has at most this to spare, and gains twice as fast.
    nearest: Integers = np.full((2, len(spare)), far, dtype=integer_type(far))
    np.minimum.at(nearest[0], edges, before)
    np.minimum.at(nearest[1], edges, after)
    doubtful = np.setdiff1d(np.flatnonzero(best - nearest.sum(axis=0) > 2 * spare), route).tolist()
    search = DetourSearch(trip, costs, route, control)
    for place, edge in enumerate(route):
        bypass = search.cheapest_round(place, range(len(route)))
        if bypass and route.count(edge) == 1 and edge not in bypass.edges:
            limits[edge] = sum(costs.cost.units_of(bypass.taken(route))) - int(best)
        elif bypass:
            doubtful.append(edge)
    for edge in dict.fromkeys(doubtful):
        if (limit := _by_net_uses(trip, costs, route, edge, control)) is not None:
            limits[edge] = limit
    return limits


def _by_net_uses(
    trip: Trip, costs: UncertainCosts, route: Solution, edge: int, control: Control
) -> Fraction | None:
    """One edge's tolerance, by Newton steps from the greatest change that could matter."""
    cost, sign = costs.cost, 1 if edge in route else -1
    own, found = sum(cost.units_of(route)), None
    change = Fraction(costs.most_cost + 1 if sign > 0 else cost.units.item(edge))
    while change:
        p, q = change.as_integer_ratio()
        limit = q * own + sign * p * route.count(edge)
        kind = integer_type(q * costs.most_cost + p)
        weights: Integers = q * cost.units[trip.arcs.edges].astype(kind)
        weights[trip.arcs.edges == edge] += sign * p
        if not (arcs := lightest_arcs(trip, weights, limit, control)):
            break
        rival = trip.arcs.edges[arcs].tolist()
        net_uses = abs(rival.count(edge) - route.count(edge))
        found = change = Fraction(sum(cost.units_of(rival)) - own, net_uses)
    return found


def sweep(
    arcs: Side, cost: Any, steps: Any, place: Any, to_target: Any, label: Any, halt: Any
) -> Any:
    """For each (vertex, edge) of ``steps``, the least extra cost of a way round that edge, or -1.

    This is one Dijkstra search, which takes on each vertex of the route as a new start. A way round
    leaves at or before its step, and rejoins at a later ``place``, which is -1 off the route.
    Weights are reduced by ``to_target``, so a ``label`` is what a way adds to the route's cost.
    Labels must start above all of those. Before each step, the heap has every way that is still
    open, and its top is the answer as soon as that lies further along the route.
    """
    first, neighbour, edge = arcs
    heap = [(-1, steps[0][0])]
    ways_round = []
    for index in range(len(steps)):
        start, avoided = steps[index][0], steps[index][1]
        label[start] = -1
        if index:
            heappush(heap, (-1, start))
        while heap and place[heap[0][1]] <= index and not halt[0]:
            extra, vertex = heappop(heap)
            if extra > label[vertex] or (place[vertex] >= 0 and vertex != start):
                continue
            base = max(extra, 0) - to_target[vertex]
            for arc in range(first[vertex], first[vertex + 1]):
                to = neighbour[arc]
                further = base + cost[arc] + to_target[to]
                if further < label[to] and to_target[to] >= 0 and edge[arc] != avoided:
                    label[to] = further
                    heappush(heap, (further, to))
        ways_round.append(heap[0][0] if heap else -1)
    return ways_round


_SWEEP = Kernel(sweep, compile_seconds=2)


def _ways_round(
    trip: Trip, costs: UncertainCosts, route: Solution, to_target: Integers, control: Control
) -> list[int]:
    arcs, vertices, far = trip.arcs, trip.walk(route), 3 * costs.most_cost + 1
    place = np.full(arcs.vertices, -1)
    place[vertices] = range(len(vertices))

    def work(run: Runner) -> list[int]:
        steps = run.numbers(np.column_stack([vertices[:-1], route]))
        cost = run.numbers(costs.cost.units[arcs.edges])
        label = run.numbers(np.full(arcs.vertices, far, dtype=integer_type(far)))
        potential = run.numbers(to_target)
        return list(run(arcs.side(run, FORWARD), cost, steps, run.indices(place), potential, label))

    seconds, steps = len(arcs) * _SECONDS_PER_ARC, len(arcs) * len(route)
    return _SWEEP.run(work, control, largest=far, steps=steps, seconds_ahead=seconds)
