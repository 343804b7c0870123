"""The searches of one trip, in Python. ``compiled`` holds their twins, which break ties alike.

Those are written for the compiler, and would be eight times slower than these if interpreted.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush
from itertools import accumulate

from solver.core.control import Control
from solver.core.jit.runner import Integers
from solver.core.route import Solution
from solver.search.arcs import BACKWARD, FORWARD, Side, Trip
from solver.search.trees import arcs_within
from solver.search.waves import wave_distances
from solver.uncertainty.comparison import CostComparison, Weights
from solver.uncertainty.costs import UncertainCosts

#: A heap entry is one integer: the distance, and then the vertex in these last bits.
_VERTEX_BITS = 31
_VERTEX_MASK = 2**_VERTEX_BITS - 1
_STEPS_PER_CHECK = 1024

#: Keeps the walks up the tree linear in the route's length.
LONGEST_DETOUR = 100
#: A first rival is sought within each of these extra costs in turn. Their unit is the mean cost of
#: the route's edges, or a sixteenth of the route's cost if that is less.
_WIDTHS = (1, 8, 64, 512)
_LEAST_PARTS = 16


class PlainSearch:
    """Each answer is one Dijkstra search from the source. ``TripSearch`` describes the methods."""

    def __init__(self, trip: Trip, costs: UncertainCosts, control: Control) -> None:
        self._trip, self._costs, self._control = trip, costs, control
        self._of_shortest: _NearlyLightest

    def shortest(self) -> Solution | None:
        weights = Weights.as_written(self._costs)
        self._of_shortest = _NearlyLightest(self._trip, weights, self._control)
        return self._of_shortest.tree(0).edges_to(self._trip.target) or None

    def first_rival(self, comparison: CostComparison) -> Solution | None:
        for width in widths(comparison.route_units, len(comparison.route)):
            if rival := best_detour(self._of_shortest.tree(width), self._trip, comparison, width):
                return rival
        return None

    def cheapest(self, comparison: CostComparison, level: Fraction) -> Solution:
        tree = _NearlyLightest(self._trip, comparison.weights(level), self._control).tree(0)
        return tree.edges_to(self._trip.target) or comparison.route

    def corridor(self, weights: Weights) -> set[int]:
        by_arc = _by_arc(self._trip, weights)
        within = arcs_within(self._trip, by_arc, weights.limit + 1, self._control)
        return {self._trip.source, *self._trip.arcs.heads[within].tolist()}


def _by_arc(trip: Trip, weights: Weights) -> Integers:
    return weights.of_many(trip.arcs.edges, trip.own_arcs(weights.route))


class _NearlyLightest:
    """Trees over the lightest routes below the limit, and over those a little heavier.

    On a large table, NumPy first finds how far each vertex is from the target. The search then
    reaches only the vertices of such routes, and still breaks their ties in the same way.
    """

    def __init__(self, trip: Trip, weights: Weights, control: Control) -> None:
        arcs, source, target = self._trip = trip
        by_arc, self._limit = _by_arc(trip, weights), weights.limit
        self._to_target = wave_distances(
            arcs, by_arc, target, weights.limit, control, side=BACKWARD, goal=source
        )
        readable = by_arc.tolist() if by_arc.dtype == object else by_arc.data
        self._new_tree = partial(
            FlatTree, arcs.views[FORWARD], readable, root=source, control=control
        )
        self._tree: FlatTree | None = None

    def tree(self, extra: int) -> FlatTree:
        """It has settled the vertices of all routes within ``extra`` of the lightest."""
        arcs, source, target = self._trip
        if self._to_target is not None:
            limit = min(int(self._to_target[source]) + extra + 1, self._limit)
            self._tree = self._new_tree((limit - self._to_target).tolist())
            self._tree.grow(target)
        elif self._tree is None:
            self._tree = self._new_tree([self._limit] * arcs.vertices)
            self._tree.grow(target)
        if extra:
            self._tree.grow(limit=self._tree.distance[target] + extra)
        return self._tree


class FlatTree:
    """The search of ``trees.grow``, in a form that can be resumed and that Python runs faster.

    It allocates nothing for the garbage collector to look at. ``weights`` are by arc, and a vertex
    is reached only at less than the ``distance`` that it has at the start.
    """

    def __init__(
        self,
        arcs: Side,
        weights: Sequence[int] | Mapping[int, int],
        distance: list[int] | dict[int, int],
        root: int,
        control: Control,
    ) -> None:
        self.distance = distance
        distance[root] = 0
        #: The arc into each vertex reached, and -1 for the root.
        self.reached_by = {root: -1}
        self._heap = [root]
        self._arcs, self._weights, self._control = arcs, weights, control

    def grow(self, goal: int | None = None, limit: int | None = None) -> None:
        """Settle vertices up to ``goal`` or ``limit``.

        A later call goes on from there, but never by the arcs that leave the goal.
        """
        distance, reached_by, heap = self.distance, self.reached_by, self._heap
        first, neighbours, weights = self._arcs.first, self._arcs.neighbour, self._weights
        end = math.inf if limit is None else (limit + 1) << _VERTEX_BITS
        steps = 0
        while heap and heap[0] < end:
            entry = heappop(heap)
            reached, vertex = entry >> _VERTEX_BITS, entry & _VERTEX_MASK
            if vertex == goal:
                break
            if reached > distance[vertex]:
                continue
            steps += 1
            if steps % _STEPS_PER_CHECK == 0:
                self._control.check()
            for arc in range(first[vertex], first[vertex + 1]):
                further, neighbour = reached + weights[arc], neighbours[arc]
                if further < distance[neighbour]:
                    distance[neighbour], reached_by[neighbour] = further, arc
                    heappush(heap, further << _VERTEX_BITS | neighbour)

    def parent(self, vertex: int) -> tuple[int, int]:
        """The vertex and the edge that it was reached from."""
        arc = self.reached_by[vertex]
        return bisect_right(self._arcs.first, arc) - 1, self._arcs.edge[arc]

    def edges_to(self, vertex: int) -> Solution:
        """Empty for a vertex that was not reached."""
        edges = []
        while self.reached_by.get(vertex, -1) >= 0:
            vertex, edge = self.parent(vertex)
            edges.append(edge)
        return tuple(reversed(edges))


def widths(cost: int, edges: int) -> Iterator[int]:
    """The extra costs up to which to seek a first rival of a route with this cost and size."""
    return (width * max(cost, 1) // max(edges, _LEAST_PARTS) for width in _WIDTHS)


def best_detour(
    tree: FlatTree, trip: Trip, comparison: CostComparison, width: int
) -> Solution | None:
    """A first rival at next to no cost: the best that follows the tree, and rejoins by one arc.

    The tree must have settled the vertices of all routes within ``width`` of the route's cost. A
    float picks the rival, but only to say where Newton's exact steps begin: any rival would lead to
    the same margin.
    """
    route, costs, distance = comparison.route, comparison.costs, tree.distance
    places = {vertex: place for place, vertex in enumerate(trip.walk(route))}
    cost, uncertainty = costs.cost.units.item, costs.uncertainty.units.item
    before = list(accumulate(map(uncertainty, route), initial=0))
    least, chosen = math.inf, None
    # Try each arc into the route, and climb the tree from its tail to where that left the route.
    # As in the paper, f1 is the rival's extra cost, and f2 the uncertainty of what is not shared.
    for at, place in places.items():
        for off, joint in trip.arcs.at(at, BACKWARD) if place else ():
            if off not in tree.reached_by:
                continue
            f1 = distance[off] + cost(joint) - distance[at]
            if f1 > width:
                continue
            backward = [joint]
            while off not in places and len(backward) < LONGEST_DETOUR:
                off, edge = tree.parent(off)
                backward.append(edge)
            if (fork := places.get(off, place)) < place:
                f2 = sum(map(uncertainty, backward)) + before[place] - before[fork]
                if joint == route[place - 1]:
                    f2 -= 2 * uncertainty(joint)
                if f2 and (ratio := _ratio(f1, f2)) < least:
                    least, chosen = ratio, (fork, backward, place)
    if chosen is None:
        return None
    fork, backward, place = chosen
    return (*route[:fork], *reversed(backward), *route[place:])


def _ratio(above: int, below: int) -> float:
    try:
        return above / below
    except OverflowError:
        return math.inf
