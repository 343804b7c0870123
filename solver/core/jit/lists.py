"""Faster forms of the lists that kernels use: heaps of tuples, and lists of a fixed size.

numba's own lists check every index, and its heaps branch on every comparison. That doubles the time
of a search. Tuples leave a heap in the same order here, so the results are those of Python.
"""

from functools import partial
from heapq import heappop, heappush
from typing import Any

import numpy as np
from numba import extending, types
from numba.cpython.listobj import ListInstance

from solver.core.jit import filled
from solver.core.jit.wide import Wide

#: numba has no annotations.
_numba: Any = extending


def _address(_: Any, items: Any) -> Any:
    """A pointer to a list's items. It is good until the list changes its size."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        return ListInstance(context, builder, items, given[0]).data

    return types.CPointer(items.dtype)(items), build


def _is_before(one: Any, other: Any) -> Any:
    return (one[0] < other[0]) | ((one[0] == other[0]) & (one[1:] < other[1:]))


def _rise(items: Any, hole: int, item: Any) -> None:
    while hole and _is_before(item, items[(hole - 1) >> 1]):
        items[hole] = items[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    items[hole] = item


def _push(heap: Any, item: Any) -> None:
    heap.append(item)
    items, last = _items_of(heap), len(heap) - 1
    _rise(items, last, items[last])


def _pop(heap: Any) -> Any:
    least, items, last = heap[0], _items_of(heap), len(heap) - 1
    hole, child = 0, 1
    # The hole sinks to the bottom with no branch to guess, and the last item rises from there.
    while child < last:
        child += _is_before(items[child + 1], items[child])
        items[hole] = items[child]
        hole, child = child, 2 * child + 1
    _rise(items, hole, items[last])
    heap.pop()
    return least


def _holds_integers(heap: Any) -> bool:
    """In tuples. Any other heap in the process is left to numba."""
    parts = getattr(getattr(heap, "dtype", None), "types", ())
    is_whole = all(isinstance(part, types.Integer | Wide) for part in parts)
    return isinstance(heap, types.List) and len(parts) > 1 and is_whole


def _filled(size: Any, value: Any) -> Any:
    """NumPy has no type for wide integers, so they stay in a list."""
    # Not int32 for small numbers: numba may then give one list two types, and misread it.
    return filled if isinstance(value, Wide) else lambda size, value: np.full(size, value, np.int64)


# A kernel makes and frees its arrays on each call. glibc keeps freed memory only up to twice the
# largest block that it has seen freed, and getting pages back takes a fifth of a search's time.
np.empty(30 * 2**20, dtype=np.uint8)
_numba.overload(filled, strict=False)(_filled)
_items_of = _numba.intrinsic(_address)
for _part in (_is_before, _rise):
    _numba.register_jitable(forceinline=True)(_part)
# numba tries these first, since it registers its own only when it starts to compile.
_overload = partial(_numba.overload, strict=False, jit_options={"forceinline": True})
_overload(heappush)(lambda heap, item: _push if _holds_integers(heap) else None)
_overload(heappop)(lambda heap: _pop if _holds_integers(heap) else None)
