"""Arcs to search again and again, in Python or in compiled code, whichever pays."""

import time
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.interruptible import run_interruptible
from solver.core.jit.switch import Switch
from solver.problems.paths.subgraph import searches

#: Of int64, or of Python integers where a distance or a weight could pass ``ROOM``.
Integers: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[Any]

#: A search adds up three such numbers.
ROOM = 2**61

SWITCH = Switch(searches.__name__, compile_seconds=2)

#: What Python takes for an arc, until that has been measured.
_SECONDS_PER_ARC = 5e-7
#: A search of more costs than this gets a thread, so that it can be stopped.
_LONG_SEARCH = 500_000


class Searched(NamedTuple):
    """For each set of costs that was done: the least cost, and a route that beats the limit."""

    best: Integers
    #: The routes' arcs, each from its last to its first, and where each set's end.
    taken: Indices
    taken_by: Indices


class ArcList:
    """Arcs in the order of their tails, with a lower bound on each node's way to the target."""

    def __init__(self, tails: Indices, heads: Indices, potential: Integers, control: Control):
        self.first = np.concatenate([[0], np.bincount(tails, minlength=len(potential)).cumsum()])
        self._arrays = (self.first, tails.astype(np.int64), heads.astype(np.int64), potential)
        self._control = control
        self._seconds_per_arc = _SECONDS_PER_ARC

    def search(
        self, ends: tuple[int, int], costs: Integers, limits: Integers, sets_left: int
    ) -> Searched:
        """As ``search_each``. ``sets_left`` says how much of such work is still to come."""
        done, best, _, (taken, taken_by) = self._run(ends, costs, limits, sets_left)
        taken_by = np.asarray(taken_by[:done], dtype=np.int64)
        taken = np.asarray(taken[: taken_by[-1] if done else 0], dtype=np.int64)
        return Searched(np.asarray(best[:done], dtype=costs.dtype), taken, taken_by)

    def distances(self, root: int, cost: Integers, limit: int, sets_left: int) -> Integers:
        """Each node's distance from ``root``, or ``limit`` where it is not below that."""
        limits = np.array([limit], dtype=cost.dtype)
        _, _, (distance, searched, *_), _ = self._run((root, -1), cost[None], limits, sets_left)
        distances = np.array(distance, dtype=cost.dtype)
        distances[np.asarray(searched) < 0] = limit
        return distances

    @cached_property
    def _lists(self) -> tuple[list[int], ...]:
        return tuple(array.tolist() for array in self._arrays)

    def _run(
        self, ends: tuple[int, int], costs: Integers, limits: Integers, sets_left: int
    ) -> tuple[int, Any, Any, Any]:
        nodes, (sets, arcs) = len(self.first) - 1, costs.shape
        halt = np.zeros(1, dtype=np.int64)
        lengths = (sets * min(nodes, arcs), sets)
        if costs.dtype != object and SWITCH.pays(sets_left * arcs * self._seconds_per_arc):
            from solver.core.jit.compiler import prepare
            from solver.problems.paths.subgraph.compiled import search_each

            best: Any = limits.copy()
            marks: Any = (*(np.full(nodes, -1, dtype=np.int64) for _ in range(3)), halt)
            found: Any = tuple(np.empty(length, dtype=np.int64) for length in lengths)
            arguments: Any = (self._arrays, ends, np.ascontiguousarray(costs), best, marks, found)
            if not search_each.overloads:  # type: ignore[attr-defined]
                prepare(self._control, search_each, *arguments)
            return self._until_stopped(search_each, arguments, costs.size), best, marks, found
        started = time.thread_time()
        with SWITCH.in_python():
            best, marks = limits.tolist(), ([0] * nodes, [-1] * nodes, [0] * nodes, [0])
            found = tuple([0] * length for length in lengths)
            arguments = (self._lists, ends, costs.tolist(), best, marks, found)
            done = self._until_stopped(searches.search_each, arguments, costs.size)
        if costs.size <= _LONG_SEARCH and done * arcs:
            self._seconds_per_arc = (time.thread_time() - started) / (done * arcs)
        return done, best, marks, found

    def _until_stopped(self, search: Any, arguments: Any, size: int) -> int:
        self._control.check()
        if size <= _LONG_SEARCH:
            return int(search(*arguments))
        halt = arguments[-2][-1]
        done = run_interruptible(
            lambda: search(*arguments), lambda: halt.__setitem__(0, 1), self._control
        )
        self._control.check()
        return int(done)
