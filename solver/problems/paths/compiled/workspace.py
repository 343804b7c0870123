"""A thread's scratch arrays. They outlive a query, so that it pays only for what it touches."""

import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.compiler import call
from solver.problems.paths.compiled.dead_ends import ways_out
from solver.problems.paths.compiled.heap import FAR
from solver.problems.paths.compiled.network import Csr

#: The columns of ``Workspace.node``, after the edges by which the two sides reached it.
MARK, PLACE = 2, 3
#: The slots of ``Workspace.state``, after the sizes of the two heaps.
TOUCHED, BEST, MEETING, SOURCE, TARGET, ROUTE_LENGTH = range(2, 8)
PER_COST, PER_UNCERTAINTY, LIMIT, LEAST_MARK, LAST_MARK = range(8, 13)

#: The marks of nodes that no route passes through, and of those that the present pair needs.
ZONE, DEAD_END, OPEN = -1, -2, 2**31 - 1

#: Leaves an int32 room for the marks of any one query.
_MOST_MARKS = 2**30


class Workspace(NamedTuple):
    #: From the source and to the target; ``FAR`` where not reached.
    distance: NDArray[np.int64]
    #: ``MARK`` is the last corridor that held the node, or else one of the marks above.
    #: ``PLACE`` is its place on the route, or -1.
    node: NDArray[np.int32]
    heaps: NDArray[np.int64]
    touched: NDArray[np.uint32]
    #: For each place on the route: its node, and the number and weight of the edge that follows.
    route: NDArray[np.int64]
    state: NDArray[np.int64]
    #: See ``ways_out``. All threads share it.
    way_out: NDArray[np.int32]


def workspace_of(graph: Graph, network: Csr, control: Control) -> Workspace:
    own = graph.derived("workspaces", threading.local)
    space: Workspace | None = getattr(own, "space", None)
    if space is None or space.state[LAST_MARK] > _MOST_MARKS:
        way_out = graph.derived("ways out", lambda: call(control, ways_out, network))
        space = own.space = _new_workspace(graph, network, way_out)
    return space


def _new_workspace(graph: Graph, network: Csr, way_out: NDArray[np.int32]) -> Workspace:
    nodes = graph.node_count
    node = np.zeros((nodes, 4), dtype=np.int32)
    node[:, PLACE] = -1
    node[way_out >= 0, MARK] = DEAD_END
    node[list(graph.ends_only), MARK] = ZONE
    # The empty arrays have room for the worst case, but only their used pages take memory.
    return Workspace(
        np.full((nodes, 2), FAR, dtype=np.int64),
        node,
        np.empty((2, network.edge.shape[1] + 2, 2), dtype=np.int64),
        np.empty(nodes + 1, dtype=np.uint32),
        np.empty((nodes, 3), dtype=np.int64),
        np.zeros(LAST_MARK + 1, dtype=np.int64),
        way_out,
    )
