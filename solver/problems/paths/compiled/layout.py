"""The arrays that the kernels work on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

FORWARD, BACKWARD = 0, 1
#: The columns of ``Workspace.node``, after the distances that the two sides have found.
POTENTIAL, MARK = 2, 3
#: The third of ``Workspace.heaps``, and its size in ``Workspace.state``.
TREE = 2
#: The slots of ``Workspace.state``, after the sizes of the heaps.
SOURCE, TARGET, PER_COST, PER_UNCERTAINTY, PER_LANDMARK, LIMIT, LEAST_MARK = range(3, 10)
TOUCHED, PARKED, BEST, ROUTE_LENGTH, LAST_MARK, IN_TREE, TREE_ARCS, FOUND, WORK = range(10, 19)

#: The marks of nodes that no route passes through, and of those that the present pair needs.
ZONE, DEAD_END, OPEN = -1, -2, 2**62

#: Each gives two columns of ``Workspace.landmarks``.
LANDMARKS = 8


class Csr(NamedTuple):
    """A graph's arcs. Row 0 of each array runs forward, and row 1 backward."""

    #: A node's arcs are ``first[side, node]`` up to ``first[side, node + 1]``, in edge order.
    first: NDArray[np.uint32]
    neighbour: NDArray[np.uint32]
    edge: NDArray[np.uint32]
    #: Each edge's two ends, XORed, so that either gives the other.
    ends: NDArray[np.uint32]
    cost: NDArray[np.int64]
    #: Only one column wide where every edge has the same.
    uncertainty: NDArray[np.int64]


class Workspace(NamedTuple):
    """A thread's scratch arrays. They outlive a query, so that it pays only for what it touches."""

    #: Distances are ``FAR`` where not reached, and count the potential in. ``MARK`` is the last
    #: corridor that held the node, or else one of the marks above.
    node: NDArray[np.int64]
    #: Each node's place on the route, or -1.
    place: NDArray[np.int32]
    heaps: NDArray[np.int64]
    #: Row 0 lists the nodes that the two sides have reached, and row 1 those of the tree.
    listed: NDArray[np.uint32]
    #: For each node of the tree: its distance plus 1 (so 0 outside it), and
    #: the edge that leads to it.
    tree: NDArray[np.int64]
    #: For each place on the route: its node, and the number and weight of the edge that follows.
    route: NDArray[np.int64]
    #: The ``FOUND`` edges of the last route or detour found, last first.
    found: NDArray[np.int64]
    state: NDArray[np.int64]
    #: See ``ways_out`` and ``landmarks.py``. All threads share these.
    way_out: NDArray[np.int32]
    landmarks: NDArray[np.int64]
