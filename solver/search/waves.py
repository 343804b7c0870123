"""Distances by Meyer and Sanders's Δ-stepping, whose steps are wide enough for NumPy to take.

A wave moves out from the root. In each step, all waiting vertices behind its front offer their
distances to their neighbours, and a neighbour that gains must wait for a step of its own. Every
arc that could still lower a distance leaves a waiting vertex, so the distances are exact when none
waits. The order changes only how much work that takes.
"""

from __future__ import annotations

from collections.abc import Iterator

from solver.core.arrays import np
from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.jit.runner import ROOM, Integers
from solver.search.arcs import BACKWARD, FORWARD, Arcs, ranges

#: The front is so many typical arcs ahead of the nearest waiting vertex.
_ARCS_AHEAD = 8
#: A step takes about as long as Python takes for so many arcs. A search gets some steps free.
_ARCS_PER_STEP, _FREE_STEPS = 60, 100
_LEAST_ARCS = 10_000


class Wave:
    """``first`` is that of a ``Side``. The front passes the vertices in the order of ``keys``."""

    def __init__(
        self, first: Indices, root: int, keys: Integers, weights: Integers, control: Control
    ) -> None:
        self._first, self._keys, self._control = first.astype(np.int64), keys, control
        sample = np.sort(weights[:: 1 + len(weights) // 1000])
        self._width = _ARCS_AHEAD * int(sample[len(sample) // 2])
        self._waiting = np.array([root])
        #: For each vertex, -1 unless it waits.
        self._mark = np.full(len(keys), -1)
        self.least = int(keys[root])

    def steps(self) -> Iterator[tuple[Indices, Indices]]:
        """The tails and the arcs of each step, with ``least`` set to the least key of a tail."""
        front = self.least
        while len(self._waiting):
            self._control.check()
            keys = self._keys[self._waiting]
            self.least = int(keys.min())
            front = max(front, self.least + self._width)
            is_behind = keys <= front
            vertices, self._waiting = self._waiting[is_behind], self._waiting[~is_behind]
            self._mark[vertices] = -1
            places, arcs = ranges(self._first[vertices], self._first[vertices + 1])
            yield vertices[places], arcs

    def wait(self, vertices: Indices) -> None:
        fresh = vertices[self._mark[vertices] < 0]
        self._waiting = np.concatenate([self._waiting, fresh[one_of_each(fresh, self._mark)]])


def one_of_each(vertices: Indices, scratch: Indices) -> Indices:
    """A mask that keeps each vertex once. It writes a place in ``scratch`` for each."""
    places = np.arange(len(vertices))
    scratch[vertices] = places
    return np.asarray(scratch[vertices] == places)


def wave_distances(
    arcs: Arcs,
    weights: Integers,
    root: int,
    limits: Integers | int,
    control: Control,
    *,
    side: int = FORWARD,
    goal: int | None = None,
) -> Integers | None:
    """By ways that stay below each vertex's limit, and else that limit. ``weights`` are by arc.

    With a ``goal``, no distance is given as more than just past the goal's. It returns None where
    Dijkstra's search is faster: on few arcs, on wide integers, or once the wave proves narrow.
    """
    if (
        len(arcs) < _LEAST_ARCS
        or weights.dtype == object
        or max(np.max(limits), weights.max()) >= ROOM
    ):
        return None
    distance = np.full(arcs.vertices, limits, dtype=np.int64)
    distance[root] = 0
    neighbour = arcs.neighbour[side]
    if side == BACKWARD:
        weights = weights[arcs.backward_order]
    wave = Wave(arcs.first[side], root, distance, weights, control)
    credit = _FREE_STEPS * _ARCS_PER_STEP
    for tails, taken in wave.steps():
        if goal is not None and wave.least > distance[goal]:
            return distance.clip(max=wave.least)
        if (credit := credit + len(taken) - _ARCS_PER_STEP) < 0:
            return None
        heads, further = neighbour[taken].astype(np.int64), distance[tails] + weights[taken]
        gains = (further < distance[heads]).nonzero()
        np.minimum.at(distance, heads[gains], further[gains])
        wave.wait(heads[gains])
    return distance
