"""Detours: ways that leave a route at one vertex, and touch it next where they rejoin it.

One search from both ends finds the lightest route that takes a single detour. Its forward side
starts from every place where the detour may leave, each at the route's weight up to there, and its
backward side from every place where it may rejoin. Neither side passes through the route.

Each side has settled all that is lighter than the top of its heap. So once the two tops add up to
the lightest meeting so far, no lighter detour is left.

Where errors are relative, every weight is at least a fixed share of its cost. The distances to the
trip's two ends then bound what is left of any way, and a side drops the ways that cannot win.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from heapq import heappop, heappush
from typing import Any, NamedTuple

from solver.core.arrays import np
from solver.core.components import component_roots
from solver.core.control import Control
from solver.core.jit.runner import Integers, Kernel, Runner
from solver.core.route import Solution
from solver.search.arcs import BACKWARD, FORWARD, Side, Trip
from solver.search.trees import distances
from solver.uncertainty.costs import UncertainCosts

#: The kinds of vertex. A closed one is the route's own or lies beyond the target, and no detour
#: passes through it. A touching one is any other vertex of a node on the route.
_AWAY, _TOUCHING, _CLOSED = 0, 1, 2
#: Searches are guided where there are so many arcs for every 200 edges of the route.
_LEAST_ARCS_TO_GUIDE = 10_000
#: With more edges than this, starting a search from all of them takes longer than the search.
_LONG_ROUTE = 1000


class Bypass(NamedTuple):
    """A detour round the route's edges at the places from ``start`` up to ``end``."""

    start: int
    end: int
    edges: Solution

    def taken(self, route: Solution) -> Solution:
        return route[: self.start] + self.edges + route[self.end :]


class _Route(NamedTuple):
    #: By place: the vertex, and the cost and uncertainty of the edge that follows.
    vertex: Any
    cost: Any
    uncertainty: Any
    #: By label: no more than its cost to the far end of the trip. Empty where that is of no use.
    to_end: Any
    #: Where a detour may rejoin: the vertices from which the route's next edge leads to its next
    #: vertex. Under rules of the road a place has several, which start at ``first_join[place]``.
    joins: Any
    first_join: Any
    #: By vertex: its kind, and on the route 1 more than the edge that leads to it.
    kind: Any
    entry: Any
    #: By edge: whether the route has it.
    has_edge: Any


class _Labels(NamedTuple):
    """Vertex ``v`` is ``v`` on the forward side, and ``v + vertices`` on the backward one."""

    #: 1 more than the weight, so that 0 means unreached. All are 0 between two searches.
    weight: Any
    #: The label before and the arc from it, or for a start ``-1 - place``.
    parent: Any
    arc: Any
    #: The labels that this search has set, so that only those need clearing.
    touched: Any


def lightest_detour(
    arcs: Side, prices: Any, route: _Route, labels: _Labels, level: Any, spans: Any, halt: Any
) -> list[int]:
    """The places at which the detour leaves and rejoins, and its edges. Empty if there is none.

    ``arcs`` and their ``prices`` hold both sides, numbered as the labels are. ``level`` is ``p``
    and ``q`` of p/q, and then a limit on the weight, or 0 to seek only winners. ``spans`` has the
    first and last place to leave at, and then those to rejoin at.
    """
    first, neighbour, edge = arcs
    cost, uncertainty = prices
    kind, entry, has_edge, to_end = route.kind, route.entry, route.has_edge, route.to_end
    weight, parent, parent_arc, touched = labels
    p, q, limit = level
    vertices = len(kind)
    count, whole = _start(route, labels, p, q, spans)
    # Both labels of a meeting are 1 too high. Each heap keeps its first entry to end the search.
    best = (limit if limit else whole) + 2
    forward, backward = [(best, 0)], [(best, 0)]
    met, met_arc = -1, -1
    # The sides need only reach the ends of the spans, so what lies beyond those does not count.
    share = max(q - abs(p), 0) if len(to_end) else 0
    past_stop = to_end[route.vertex[spans[3]]] if share else 0
    before_start = to_end[route.vertex[spans[0]] + vertices] if share else 0
    for index in range(count):
        at = touched[index]
        heappush(backward if at >= vertices else forward, (weight[at], at))
        if at < vertices and weight[at + vertices] and weight[at] + weight[at + vertices] < best:
            best, met = weight[at] + weight[at + vertices], at

    while forward[0][0] + backward[0][0] < best and not halt[0]:
        is_backward = len(backward) < len(forward)
        heap = backward if is_backward else forward
        own, other, beyond = (
            (vertices, 0, before_start) if is_backward else (0, vertices, past_stop)
        )
        reached, at = heappop(heap)
        if reached > weight[at]:
            continue
        is_touching = kind[at - own] != _AWAY
        for arc in range(first[at], first[at + 1]):
            to, fall = neighbour[arc], p
            if is_touching and has_edge[edge[arc]]:
                if entry[at - own if is_backward else to] == edge[arc] + 1:
                    continue
                # Another use of one of the route's edges is taken at its lowest, which is safe.
                fall = abs(p)
            further = reached + max(q * cost[arc] - fall * uncertainty[arc], 0)
            rest, known = weight[to + other], weight[to + own]
            if rest and further + rest < best:
                best, met, met_arc = further + rest, at, arc
            if kind[to] != _CLOSED and further < best and (not known or further < known):
                if share and further + share * (to_end[to + own] - beyond) >= best:
                    continue
                touched[count] = to + own
                count += not known
                weight[to + own], parent[to + own], parent_arc[to + own] = further, at, arc
                heappush(heap, (further, to + own))
    for index in range(count):
        weight[touched[index]] = 0
    return _trace(arcs, labels, vertices, met, met_arc)


def _start(route: _Route, labels: _Labels, p: int, q: int, spans: Any) -> tuple[int, int]:
    """Label the starts of both sides. Returns their count, and the route's weight between them."""
    weight, parent, _, touched = labels
    count = so_far = 0
    for place in range(spans[0], spans[1] + 1):
        at = route.vertex[place]
        if not weight[at]:
            weight[at], parent[at], touched[count] = so_far + 1, -1 - place, at
            count += 1
        so_far += max(q * route.cost[place] + p * route.uncertainty[place], 0)
    so_far = 0
    for place in range(spans[3], spans[0], -1):
        for index in range(route.first_join[place], route.first_join[place + 1]):
            at = route.joins[index] + len(route.kind)
            if place >= spans[2] and not weight[at]:
                weight[at], parent[at], touched[count] = so_far + 1, -1 - place, at
                count += 1
        so_far += max(q * route.cost[place - 1] + p * route.uncertainty[place - 1], 0)
    return count, so_far


def _trace(arcs: Side, labels: _Labels, vertices: int, met: int, met_arc: int) -> list[int]:
    """The detour on which the sides met: at a label, and by an arc from there unless that is -1."""
    found = [0, 0]
    if met < 0:
        return found[:0]
    beyond = met if met_arc < 0 else arcs.neighbour[met_arc]
    for side in range(2):
        at = met if met // vertices == side else beyond + side * vertices
        while labels.parent[at] >= 0:
            found.append(arcs.edge[labels.arc[at]])
            at = labels.parent[at]
        found[side] = -1 - labels.parent[at]
        if not side:
            found = found[:2] + found[2:][::-1]
            if met_arc >= 0:
                found.append(arcs.edge[met_arc])
    return found


_KERNEL = Kernel(lightest_detour, compile_seconds=3)


def distances_to_ends(
    trip: Trip, costs: UncertainCosts, route: Solution, control: Control
) -> Integers | None:
    """A row to the target and one from the source, or None where they would not repay the work."""
    is_wide = len(trip.arcs) >= _LEAST_ARCS_TO_GUIDE * (1 + len(route) // 200)
    if costs.uncertainty is not costs.cost or not is_wide:
        return None
    weights, limit = costs.cost.units[trip.arcs.edges], sum(costs.cost.units_of(route)) * 5 // 4
    ends = (trip.target, BACKWARD), (trip.source, FORWARD)
    return np.stack(
        [distances(trip.arcs, weights, end, limit, control, side=side) for end, side in ends]
    )


def _reach(trip: Trip, route: Solution) -> tuple[list[int], list[int]]:
    """For each edge, the first place at which a detour round it may leave, and the last to rejoin.

    A detour is one arc, or stays in one connected piece of what is left without the route.
    """
    arcs, size = trip.arcs, len(route)
    place = np.full(arcs.vertices, -1)
    place[trip.walk(route)] = range(size + 1)
    leaves, rejoins = place[arcs.tails], place[arcs.heads]
    is_off, is_on = (leaves < 0) & (rejoins < 0), (leaves >= 0) & (rejoins >= 0)
    piece = component_roots(arcs.vertices, arcs.tails[is_off], arcs.heads[is_off])
    low, high = np.full(arcs.vertices, size), np.zeros(arcs.vertices, dtype=np.int64)
    out, back = (leaves >= 0) & ~is_on, (rejoins >= 0) & ~is_on
    np.minimum.at(low, piece[arcs.heads[out]], leaves[out])
    np.maximum.at(high, piece[arcs.tails[back]], rejoins[back])
    starts, ends = np.append(low, leaves[is_on]), np.append(high, rejoins[is_on])
    first, last = np.arange(size + 1), np.arange(size + 1)
    np.minimum.at(first, ends, starts)
    np.maximum.at(last, starts, ends)
    return np.minimum.accumulate(first[:0:-1])[::-1].tolist(), np.maximum.accumulate(last).tolist()


class DetourSearch:
    """Finds detours from one route.

    A level raises the route's costs and lowers all others. A negative one does the reverse.
    ``within`` is the stretch of the route's edges that a detour may bypass.
    ``to_ends`` is from ``distances_to_ends``, with a column for each vertex of this trip.
    """

    def __init__(
        self,
        trip: Trip,
        costs: UncertainCosts,
        route: Solution,
        control: Control,
        to_ends: Integers | None = None,
    ) -> None:
        self._trip, self.costs, self.route, self._control = trip, costs, route, control
        #: Whether a low level or limit makes a search much shorter.
        self.is_guided = to_ends is not None
        self._to_ends = np.zeros(0, dtype=np.int64) if to_ends is None else to_ends.ravel()
        # A route that is only asked about may use its edges more often than a shortest one.
        self._most_cost = costs.most_cost + sum(costs.cost.units_of(route))
        self._most_uncertainty = costs.most_uncertainty + sum(costs.uncertainty.units_of(route))
        is_long = len(route) > _LONG_ROUTE and trip.arcs.node is None
        self._reach = _reach(trip, route) if is_long else None
        self._inputs: dict[object, tuple[Any, ...]] = {}

    def cheapest_round(self, place: int, within: range) -> Bypass | None:
        """The detour round one edge that adds least to the costs as written."""
        search = partial(self._lightest, range(place, place + 1), within, Fraction(0))
        if self.is_guided:
            cost = sum(self.costs.cost.units_of(self.route[within.start : within.stop]))
            if found := search(cost * 9 // 8 + 1):
                return found
        return search(self._most_cost + 1)

    def winner_round(self, places: range, within: range, level: Fraction) -> Bypass | None:
        """Of the detours round any of these edges, the one that wins by most, if one wins."""
        return self._lightest(places, within, level, 0)

    def _lightest(self, places: range, within: range, level: Fraction, limit: int) -> Bypass | None:
        if self._reach:
            first, last = self._reach[0][places[0]], self._reach[1][places[-1]]
            within = range(max(within.start, first), min(within.stop, last))
        # The two spans may overlap, but a way that rejoins no later than it left cannot win.
        spans = within.start, places[-1], places[0] + 1, within.stop
        p, q = (level / self.costs.unit).as_integer_ratio()

        def work(run: Runner) -> list[int]:
            if run.form not in self._inputs:
                self._inputs[run.form] = self._inputs_for(run)
            return list(run(*self._inputs[run.form], (p, q, limit), spans))

        largest = q * (self._most_cost + 1) + (abs(p) + 1) * (self._most_uncertainty + 1)
        found = _KERNEL.run(work, self._control, largest=largest, steps=len(self._trip.arcs))
        return Bypass(found[0], found[1], tuple(found[2:])) if found else None

    def _inputs_for(self, run: Runner) -> tuple[Any, ...]:
        arcs, columns = self._trip.arcs, (self.costs.cost, self.costs.uncertainty)

        def both_sides() -> Side:
            first = np.concatenate([arcs.first[FORWARD, :-1], arcs.first[BACKWARD] + len(arcs)])
            return Side(*map(run.indices, (first, arcs.neighbour.ravel(), arcs.edge.ravel())))

        def prices() -> tuple[Any, ...]:
            return tuple(run.numbers(column.units[arcs.edge.ravel()]) for column in columns)

        size = 2 * arcs.vertices + 1
        weight = run.numbers(np.zeros(size, dtype=np.int64))
        labels = _Labels(weight, *map(run.indices, np.empty((3, size), dtype=np.int64)))
        sides, priced = run.kept(arcs, "both sides", both_sides), run.kept(arcs, columns, prices)
        return sides, priced, self._route_for(run), labels

    def _route_for(self, run: Runner) -> _Route:
        trip, arcs, edges = self._trip, self._trip.arcs, list(self.route)
        vertices, beyond = trip.walk(self.route), trip.beyond_target()
        kind, entry = np.zeros((2, arcs.vertices), dtype=np.int64)
        kind[arcs.vertices_beside(vertices)] = _TOUCHING
        kind[vertices + beyond] = _CLOSED
        entry[vertices[1:]] = np.array(edges) + 1
        joins = [
            [tail for tail, by in arcs.at(head, BACKWARD) if by == edge and tail not in beyond]
            for edge, head in zip(edges, vertices[1:], strict=True)
        ]
        joins.append([trip.target])
        has_edge = np.zeros(len(self.costs.cost.units), dtype=np.int64)
        has_edge[edges] = 1
        first_join = np.cumsum([0, *map(len, joins)])
        flat = np.array([vertex for each in joins for vertex in each])
        return _Route(
            run.indices(np.array(vertices)),
            run.numbers(self.costs.cost.units[edges]),
            run.numbers(self.costs.uncertainty.units[edges]),
            run.numbers(self._to_ends),
            *map(run.indices, (flat, first_join, kind, entry, has_edge)),
        )
