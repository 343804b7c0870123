"""The trees that hang off a network. A route enters one only to reach its source or target.

They hold about a third of the nodes of a street map.
"""

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import kernel
from solver.problems.paths.compiled.layout import Csr


@kernel
def ways_out(network: Csr) -> NDArray[np.int32]:
    """For each node of a dead end, its neighbour on the way out; -1 for all other nodes."""
    first, neighbour = network.first, network.neighbour
    nodes = first.shape[1] - 2
    degree = np.zeros(nodes, dtype=np.int32)
    # The XOR of a node's neighbours is the neighbour itself once only one is left.
    others = np.zeros(nodes, dtype=np.int32)
    counted_for = np.full(nodes, -1, dtype=np.int32)
    for node in range(nodes):
        for side in range(2):
            for arc in range(first[side, node], first[side, node + 1]):
                other = neighbour[side, arc]
                if counted_for[other] != node:
                    counted_for[other] = node
                    degree[node] += 1
                    others[node] ^= other
    way_out = np.full(nodes, -1, dtype=np.int32)
    for start in range(nodes):
        node = start
        while degree[node] == 1:
            following = others[node]
            way_out[node], degree[node] = following, 0
            degree[following] -= 1
            others[following] ^= node
            node = following
    return way_out
