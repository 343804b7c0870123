"""Exact integers in the form that a search reads: lists for Python, or arrays of some width."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: In place of a width in bits: Python's integers, which have no limit.
PYTHON = 0

_WIDTHS = (64, 128, 256, 512)


def width_for(largest: int) -> int:
    """The narrowest compiled integer that holds this much, with either sign."""
    return next((bits for bits in _WIDTHS if largest.bit_length() < bits), PYTHON)


def packed(values: NDArray[Any], bits: int) -> Any:
    """A copy of the values, of that width."""
    if bits == PYTHON:
        return values.tolist()
    if bits == _WIDTHS[0]:
        return np.array(values, dtype=np.int64)
    from solver.studies.kernels.wide import WideArray

    size = bits // 8
    items = (value.to_bytes(size, sys.byteorder, signed=True) for value in values.tolist())
    return np.frombuffer(bytearray().join(items), dtype=f"V{size}").view(WideArray)


def packed_indices(values: NDArray[Any], bits: int) -> Any:
    """Numbers of nodes, arcs or edges, for a search whose costs have that width."""
    return packed(values, bits and _WIDTHS[0])


def unpacked(values: Sequence[int] | NDArray[Any]) -> NDArray[np.object_]:
    """Undoes ``packed``, with Python integers."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "V":
        values = [int.from_bytes(item, sys.byteorder, signed=True) for item in values.tolist()]
    return np.array(values, dtype=object)
