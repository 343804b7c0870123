"""Each thread's own ``Workspace``."""

import threading

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.compiler import call
from solver.problems.paths.compiled.dead_ends import ways_out
from solver.problems.paths.compiled.heap import FAR
from solver.problems.paths.compiled.layout import DEAD_END, MARK, WORK, ZONE, Csr, Workspace

_CACHE_LINE = 64


def workspace_of(graph: Graph, network: Csr, control: Control) -> Workspace:
    own = graph.derived("workspaces", threading.local)
    space: Workspace | None = getattr(own, "space", None)
    if space is None:
        way_out = graph.derived("ways out", lambda: call(control, ways_out, network))
        space = own.space = _new_workspace(graph, network, way_out)
    return space


def aligned_rows(rows: int, columns: int) -> NDArray[np.int64]:
    """An empty table that starts on a cache line, so that a row lies on as few as it can."""
    room = np.empty(rows * columns + _CACHE_LINE, dtype=np.int64)
    start = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[start : start + rows * columns].reshape(rows, columns)


def _new_workspace(graph: Graph, network: Csr, way_out: NDArray[np.int32]) -> Workspace:
    nodes = graph.node_count
    node = aligned_rows(nodes, 4)
    node.fill(FAR)
    node[:, MARK] = np.where(way_out >= 0, DEAD_END, 0)
    node[list(graph.ends_only), MARK] = ZONE
    # The empty arrays have room for the worst case, but only their used pages take memory.
    return Workspace(
        node=node,
        place=np.full(nodes, -1, dtype=np.int32),
        heaps=np.empty((3, network.edge.shape[1] + 3, 2), dtype=np.int64),
        listed=np.empty((2, nodes + 2), dtype=np.uint32),
        tree=np.zeros((nodes, 2), dtype=np.int64),
        route=np.empty((nodes, 4), dtype=np.int64),
        found=np.empty(nodes, dtype=np.int64),
        state=np.zeros(WORK + 1, dtype=np.int64),
        way_out=way_out,
        landmarks=np.empty((0, 0), dtype=np.int64),
    )
