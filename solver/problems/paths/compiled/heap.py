"""A binary heap of (distance, node) rows. The caller keeps its size.

With ``by_node``, rows of one distance come in the order of their nodes, which is a little slower.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import inlined

#: Above every distance, and small enough that two of them still add up in an int64.
FAR = 2**62 - 1

_ONE = np.uint64(1)


@inlined
def push(heap: NDArray[np.int64], size: Any, distance: int, node: Any, by_node: bool) -> None:
    # Unsigned indices spare each access a test for being negative.
    hole = np.uint64(size)
    while hole:
        parent = (hole - _ONE) >> _ONE
        if heap[parent, 0] + (by_node & (heap[parent, 1] > node)) <= distance:
            break
        heap[hole, 0], heap[hole, 1] = heap[parent, 0], heap[parent, 1]
        hole = parent
    heap[hole, 0], heap[hole, 1] = distance, node


@inlined
def drop_top(heap: NDArray[np.int64], size: int, by_node: bool) -> None:
    """Remove the least of ``size`` rows. The top of an empty heap reads as ``FAR``."""
    last = np.uint64(size - 1)
    distance, node = heap[last, 0], heap[last, 1]
    heap[last, 0] = FAR
    if last:
        # The hole sinks to the bottom without a branch to guess, and the last row rises from there.
        hole, child = np.uint64(0), _ONE
        while child < last:
            lower_node = by_node & (heap[child + _ONE, 1] < heap[child, 1])
            child += np.uint64(heap[child + _ONE, 0] < heap[child, 0] + lower_node)
            heap[hole, 0], heap[hole, 1] = heap[child, 0], heap[child, 1]
            hole, child = child, child + child + _ONE
        push(heap, hole, distance, node, by_node)
