"""A binary heap of (distance, vertex) rows. The caller keeps its size.

With ``by_vertex``, rows of one distance come in the order of their vertices. That is a bit slower.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.jit.compiler import inlined

#: Above every distance, and small enough that two of them still add up in an int64.
FAR = 2**62 - 1

_ONE = np.uint64(1)


@inlined
def push(heap: NDArray[np.int64], size: Any, distance: int, vertex: Any, by_vertex: bool) -> None:
    """Add a row to a heap of ``size`` rows. It rises from the end until its parent is no later."""
    # Unsigned indices spare each access a test for being negative.
    hole = np.uint64(size)
    while hole:
        parent = (hole - _ONE) >> _ONE
        if heap[parent, 0] + (by_vertex & (heap[parent, 1] > vertex)) <= distance:
            break
        heap[hole, 0], heap[hole, 1] = heap[parent, 0], heap[parent, 1]
        hole = parent
    heap[hole, 0], heap[hole, 1] = distance, vertex


@inlined
def drop_top(heap: NDArray[np.int64], size: int, by_vertex: bool) -> None:
    """Remove the least of ``size`` rows. The top of an empty heap reads as ``FAR``."""
    last = np.uint64(size - 1)
    distance, vertex = heap[last, 0], heap[last, 1]
    heap[last, 0] = FAR
    if last:
        # The hole sinks to the bottom without a branch to guess, and the last row rises from there.
        hole, child = np.uint64(0), _ONE
        while child < last:
            lower_vertex = by_vertex & (heap[child + _ONE, 1] < heap[child, 1])
            child += np.uint64(heap[child + _ONE, 0] < heap[child, 0] + lower_vertex)
            heap[hole, 0], heap[hole, 1] = heap[child, 0], heap[child, 1]
            hole, child = child, child + child + _ONE
        push(heap, hole, distance, vertex, by_vertex)
