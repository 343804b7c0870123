"""Distances from and to a few far nodes, which bound every other distance from below.

This is the ALT method of Goldberg and Harrelson. Along an edge no column of the table rises by more
than the edge's cost, so neither does it along a route.
"""

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.compiler import call
from solver.problems.paths.compiled import kernels
from solver.problems.paths.compiled.heap import FAR
from solver.problems.paths.compiled.layout import (
    BACKWARD,
    DEAD_END,
    FORWARD,
    LANDMARKS,
    WORK,
    Csr,
    Workspace,
)
from solver.problems.paths.compiled.rounding import ROOM, Narrowed

#: The nodes that can be searched in a time too short to notice.
_UNNOTICED = 500_000
#: So many searches of the whole graph show that it is being asked again and again.
_LEAST_SEARCHES = 2
#: On smaller graphs the search itself is a small part of a query.
_LEAST_NODES = 2_000


def with_landmarks(
    graph: Graph, cost: Narrowed, network: Csr, space: Workspace, source: int, control: Control
) -> Workspace:
    """They are chosen once the searches without them have taken about as long as that will."""
    nodes = graph.node_count
    price = max(2 * LANDMARKS * nodes - _UNNOTICED, _LEAST_SEARCHES * nodes)
    if nodes < _LEAST_NODES or space.state.item(WORK) < price:
        return space
    table = graph.derived(("landmarks", cost), lambda: _table(network, space, source, control))
    return space._replace(landmarks=table)


def _table(network: Csr, space: Workspace, start: int, control: Control) -> NDArray[np.int64]:
    """Each landmark is the node farthest from those before it, among those on a cycle with them."""
    table = np.empty((len(space.node), 2 * LANDMARKS), dtype=np.int64)
    there, back = _distances(network, space, start, control)
    nearest = np.where(back < FAR, there, 0) * (there < FAR)
    for index in range(LANDMARKS):
        there, back = _distances(network, space, int(nearest.argmax()), control)
        nearest = np.minimum(nearest, there) if index else there * (nearest > 0)
        # Cutting a column off at any height keeps it within the costs.
        table[:, 2 * index] = np.minimum(there, there.max(where=there < FAR, initial=0))
        table[:, 2 * index + 1] = -np.minimum(back, back.max(where=back < FAR, initial=0))
    return table


def _distances(
    network: Csr, space: Workspace, root: int, control: Control
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """From and to the root, through any nodes."""
    call(control, kernels.begin, space, root, root, 1, 0, 0, ROOM, DEAD_END)
    no_edges = np.empty(0, dtype=np.int64)
    call(control, kernels.place_route, network, space, no_edges, no_edges)
    while not call(control, kernels.advance, network, space, kernels.EVERYTHING, True):
        control.check()
    return space.node[:, FORWARD].copy(), space.node[:, BACKWARD].copy()
