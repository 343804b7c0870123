"""The best route in each of many sets of costs, all found by one wave over the same arcs.

Each vertex has a row with its distance in every set, so NumPy takes an arc for all sets at once. A
distance starts at the most that could still beat a known route, which drops every way that cannot.
One potential serves all sets, since it bounds the way to the target in each of them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from solver.core.arrays import np
from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.jit.runner import Integers
from solver.search.arcs import FORWARD, Trip, stable_order
from solver.search.waves import Wave, one_of_each

#: So many costs stay in the processor's cache.
CACHED_COSTS = 2**16


class Searched(NamedTuple):
    """For each set of costs: the least cost, and a route that beats the limit."""

    best: Integers
    #: The routes' edges, each from its last to its first, and where each set's end.
    edges: Indices
    ends: Indices


class RepeatedSearch:
    """Rows are filled only as far as the wave needs, so likely vertices should be numbered first.

    ``potential`` is each vertex's distance to the target with all costs at their lowest. ``usual``
    is its distance from the source in a typical set, and ``weights`` are that set's, by arc.
    """

    def __init__(
        self, trip: Trip, potential: Integers, usual: Integers, weights: Integers, control: Control
    ) -> None:
        self._trip, self._potential, self._control = trip, potential, control
        self._usual, self._weights = usual, weights
        edges, first_arc, place = np.unique(trip.arcs.edges, return_index=True, return_inverse=True)
        order = first_arc.argsort()
        #: The edge of each row of costs, and each arc's row.
        self._edges, self._row = edges[order], order.argsort()[place]
        self.rows = trip.arcs.vertices + len(edges)
        self._tables: tuple[Integers, Integers, Indices] | None = None

    def search(self, costs_of: Callable[[Indices], Integers], limits: Integers) -> Searched:
        """``costs_of`` gives a row for each set, and a column for each of the edges asked for."""
        arcs, source, target = self._trip
        costs, distance, parent = self._empty_tables(limits)
        size = max(1, CACHED_COSTS // len(limits))
        priced, opened = 0, max(source, target) + 1
        distance[:opened] = limits - self._potential[:opened, None]
        distance[source] = 0
        scratch = np.empty(arcs.vertices, dtype=np.int64)
        wave = Wave(arcs.first[FORWARD], source, self._usual, self._weights, self._control)
        for tails, taken in wave.steps():
            heads, rows = arcs.heads[taken], self._row[taken]
            while priced <= rows.max(initial=-1):
                self._control.check()
                costs[priced : priced + size] = costs_of(self._edges[priced : priced + size]).T
                priced += size
            if (needed := heads.max(initial=0) + 1) > opened:
                np.subtract(limits, self._potential[opened:needed, None], distance[opened:needed])
                opened = needed
            further = distance[tails]
            further += costs[rows]
            gaining = np.flatnonzero((further < distance[heads]).any(axis=1))
            wave.wait(heads[gaining])
            # Arcs with the same head take turns, since each writes that head's whole row.
            while len(gaining):
                is_now = one_of_each(heads[gaining], scratch)
                now, gaining = gaining[is_now], gaining[~is_now]
                at, offered = heads[now], further[now]
                known, by = distance[at], parent[at]
                by += (offered < known) * (taken[now, None].astype(np.int32) - by)
                distance[at], parent[at] = np.minimum(known, offered, out=known), by
        best = distance[target].copy()
        return Searched(best, *self._routes(parent, np.flatnonzero(best < limits)))

    def _empty_tables(self, limits: Integers) -> tuple[Integers, Integers, Indices]:
        """Costs by edge, and by vertex the distances and the arcs that set them."""
        if self._tables is None or self._tables[0].shape[1] != len(limits):
            self._tables = None
            edges, vertices = ((n, len(limits)) for n in (len(self._edges), len(self._usual)))
            costs, distance = (np.empty(shape, limits.dtype) for shape in (edges, vertices))
            self._tables = costs, distance, np.empty(vertices, np.int32)
        return self._tables

    def _routes(self, parent: Indices, sets: Indices) -> tuple[Indices, Indices]:
        """Walk back from the target in all these sets at once."""
        arcs, source, target = self._trip
        owners, steps, at = [sets[:0]], [sets[:0]], np.full(len(sets), target)
        while len(sets):
            owners.append(sets)
            steps.append(parent[at, sets])
            at = arcs.tails[steps[-1]]
            sets, at = sets[at != source], at[at != source]
        owner = np.concatenate(owners)
        taken = np.concatenate(steps)[stable_order(owner)]
        return arcs.edges[taken], np.bincount(owner, minlength=parent.shape[1]).cumsum()
