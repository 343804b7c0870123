"""The arrays that the kernels work on: the arcs with their costs, and each thread's scratch."""

import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.jit.compiler import call, kernel
from solver.search.arcs import Arcs
from solver.search.compiled.heap import FAR
from solver.search.compiled.rounding import Narrowed, NarrowedCosts

#: The columns of ``Workspace.vertex``, after the distances that the two sides have found.
POTENTIAL, MARK = 2, 3
#: The third of ``Workspace.heaps``, after those of the two sides.
TREE = 2
#: The marks of vertices that no route passes through, and of those that the present trip needs.
DEAD_END, OPEN = -1, 2**62
#: As a vertex's place on the route: none, and none though one of the route's own arcs leaves it.
OFF_ROUTE, BESIDE_ROUTE = -1, -2
#: Each gives two columns of ``Workspace.landmarks``.
LANDMARKS = 8

_CACHE_LINE = 64

_STATE = (
    # What ``begin`` was asked for.
    *("source", "target", "per_cost", "per_uncertainty", "per_landmark", "limit", "least_mark"),
    # The weight of the lightest route so far, and the vertices that were reached and set aside.
    *("best", "touched", "parked"),
    # The vertices on the route, and the edges in ``Workspace.found``.
    *("route_length", "found"),
    # The last corridor's mark, and how many vertices and arcs it has.
    *("last_mark", "in_tree", "tree_arcs"),
    # The vertices that all earlier searches have reached.
    "work",
)


class PricedArcs(NamedTuple):
    """The arrays of ``Arcs``, with each arc's cost beside it. Row 1 of each runs backward."""

    first: NDArray[np.uint32]
    neighbour: NDArray[np.uint32]
    edge: NDArray[np.uint32]
    cost: NDArray[np.int64]
    #: Only one column wide where every edge has the same.
    uncertainty: NDArray[np.int64]


class Workspace(NamedTuple):
    """A thread's scratch arrays. They outlive a query, so that it pays only for what it touches."""

    #: Distances are ``FAR`` where not reached, and count the potential in. ``MARK`` is that of the
    #: last corridor that held the vertex, or else one of the marks above.
    vertex: NDArray[np.int64]
    #: Each vertex's place on the route.
    place: NDArray[np.int32]
    #: The heaps of the two sides and of the tree, and their sizes.
    heaps: NDArray[np.int64]
    sizes: NDArray[np.int64]
    #: Row 0 lists the vertices that the two sides have reached, and row 1 those of the tree.
    listed: NDArray[np.uint32]
    #: For each vertex of the tree: its distance plus 1 (so 0 outside it), and the step to it.
    tree: NDArray[np.int64]
    #: For each place on the route: its vertex, the edge that follows and its weight, and the
    #: route's uncertainty up to there.
    route: NDArray[np.int64]
    #: The edges of the last route or detour found, last first.
    found: NDArray[np.int64]
    #: One record, with the fields of ``_STATE``.
    state: Any
    #: See ``ways_out`` and ``landmarks.py``. All threads share these.
    way_out: NDArray[np.int32]
    landmarks: NDArray[np.int64]


def priced(arcs: Arcs, columns: NarrowedCosts) -> PricedArcs:
    def by_arc(column: Narrowed) -> NDArray[np.int64]:
        return arcs.derived(("by arc", column), lambda: column.units[arcs.edge])

    def build() -> PricedArcs:
        cost, uncertainty, _ = columns
        is_even = uncertainty.least == uncertainty.most
        spread = np.full((2, 1), uncertainty.most) if is_even else by_arc(uncertainty)
        return PricedArcs(arcs.first, arcs.neighbour, arcs.edge, by_arc(cost), spread)

    return arcs.derived(("priced", columns), build)


def workspace_of(arcs: Arcs, network: PricedArcs, control: Control) -> Workspace:
    own = arcs.derived("workspaces", threading.local)
    space: Workspace | None = getattr(own, "space", None)
    if space is None:
        way_out = arcs.derived("ways out", lambda: call(control, ways_out, network))
        space = own.space = _new_workspace(arcs, way_out)
    return space


def aligned_rows(rows: int, columns: int) -> NDArray[np.int64]:
    """An empty table that starts on a cache line, so that a row lies on as few as it can."""
    room = np.empty(rows * columns + _CACHE_LINE, dtype=np.int64)
    start = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[start : start + rows * columns].reshape(rows, columns)


def _new_workspace(arcs: Arcs, way_out: NDArray[np.int32]) -> Workspace:
    size = arcs.vertices
    vertex = aligned_rows(size, 4)
    vertex.fill(FAR)
    vertex[:, MARK] = np.where((way_out >= 0) | ~arcs.is_passable, DEAD_END, 0)
    # The empty arrays have room for the worst case, but only their used pages take memory.
    return Workspace(
        vertex=vertex,
        place=np.full(size, OFF_ROUTE, dtype=np.int32),
        heaps=np.empty((3, len(arcs) + 3, 2), dtype=np.int64),
        sizes=np.zeros(3, dtype=np.int64),
        listed=np.empty((2, size + 2), dtype=np.uint32),
        tree=np.zeros((size, 2), dtype=np.int64),
        route=np.empty((size, 4), dtype=np.int64),
        found=np.empty(size, dtype=np.int64),
        state=np.zeros(1, dtype=[(name, np.int64) for name in _STATE]),
        way_out=way_out,
        landmarks=np.empty((0, 0), dtype=np.int64),
    )


@kernel
def ways_out(network: PricedArcs) -> NDArray[np.int32]:
    """For each vertex of a dead end, its neighbour on the way out; -1 for all other vertices.

    Dead ends are the trees that hang off a network, and hold about a third of a street map. A route
    enters one only to reach its source or target. They are found by plucking leaves.
    """
    first, neighbour = network.first, network.neighbour
    size = first.shape[1] - 1
    degree = np.zeros(size, dtype=np.int32)
    # The XOR of a vertex's neighbours is the neighbour itself once only one is left.
    others = np.zeros(size, dtype=np.int32)
    counted_for = np.full(size, -1, dtype=np.int32)
    for vertex in range(size):
        for side in range(2):
            for arc in range(first[side, vertex], first[side, vertex + 1]):
                other = neighbour[side, arc]
                if counted_for[other] != vertex:
                    counted_for[other] = vertex
                    degree[vertex] += 1
                    others[vertex] ^= other
    way_out = np.full(size, -1, dtype=np.int32)
    for start in range(size):
        vertex = start
        while degree[vertex] == 1:
            following = others[vertex]
            way_out[vertex], degree[vertex] = following, 0
            degree[following] -= 1
            others[following] ^= vertex
            vertex = following
    return way_out
