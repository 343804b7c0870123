"""Edges that join the same nodes in the same direction."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.formats.cells import Indices, Mask

_MOST_SORTED = 500_000


def pair_keys(tails: Indices, heads: Indices, two_way: Mask) -> NDArray[np.int64]:
    """A number for each edge, which parallel edges share."""
    if two_way.any():
        swap = two_way & (tails > heads)
        tails, heads = np.where(swap, heads, tails), np.where(swap, tails, heads)
    keys = tails.astype(np.int64)
    keys <<= 31
    keys |= heads
    keys <<= 1
    keys |= two_way
    return keys


def count_repeats(keys: NDArray[np.int64]) -> int:
    """How many keys equal an earlier one."""
    ordered = np.sort(keys)
    return int(np.count_nonzero(ordered[1:] == ordered[:-1]))


def share_of_repeats(tails: Indices, heads: Indices, two_way: Mask) -> float:
    """The share of edges that are parallel to an earlier one, estimated in a big graph."""
    if len(tails) > _MOST_SORTED:
        # Parallel edges are drawn together or not at all.
        sums = np.add(tails, heads, dtype=np.uint8, casting="unsafe")
        drawn = np.flatnonzero(sums < 4)
        tails, heads, two_way = tails[drawn], heads[drawn], two_way[drawn]
    return count_repeats(pair_keys(tails, heads, two_way)) / max(len(tails), 1)


def count_copies(keys: NDArray[np.int64], costs: Sequence[NDArray[Any]]) -> int:
    """How many edges equal an earlier one in their ends and all their costs."""
    order = np.lexsort([*costs, keys])
    same = [column[order[1:]] == column[order[:-1]] for column in (keys, *costs)]
    return int(np.count_nonzero(np.all(same, axis=0)))


def cheapest(keys: NDArray[np.int64], costs: Sequence[NDArray[Any]]) -> Indices:
    """The edges that no parallel one beats in every cost, in order. Of equals, the first."""
    order = np.lexsort([*costs, keys])
    kept = np.diff(keys[order], prepend=-1) != 0
    if len(costs) > 1:
        front: list[list[int]] = []
        rows = np.column_stack([column[order] for column in costs]).tolist()
        for position, row in enumerate(rows):
            if kept[position]:
                front = [row]
            elif not any(all(map(int.__le__, other, row)) for other in reversed(front)):
                front.append(row)
                kept[position] = True
    return np.sort(order[kept])
