"""Edges that join the same nodes in the same direction."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.components import Mask
from solver.core.geometry import Indices
from solver.formats.network import Links
from solver.formats.source.content import Source

_MOST_SORTED = 500_000
#: Copies of an edge are common in small numbers. From this share on they decide most answers.
_SHARE_OF_COPIES = 0.1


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


def drawn_by_pair(tails: Indices, heads: Indices) -> Indices | slice:
    """All edges, or some of a big graph's. Those between two nodes are drawn together."""
    if len(tails) <= _MOST_SORTED:
        return slice(None)
    # The sum of the ends modulo 256 is the same in both directions, and draws one edge in 64.
    return np.flatnonzero(np.add(tails, heads, dtype=np.uint8, casting="unsafe") < 4)


def share_of_repeats(tails: Indices, heads: Indices, two_way: Mask) -> float:
    """The share of edges that are parallel to an earlier one, estimated in a big graph."""
    drawn = drawn_by_pair(tails, heads)
    tails, heads, two_way = tails[drawn], heads[drawn], two_way[drawn]
    return count_repeats(pair_keys(tails, heads, two_way)) / max(len(tails), 1)


def count_copies(keys: NDArray[np.int64], costs: Sequence[NDArray[Any]]) -> int:
    """How many edges equal an earlier one in their ends and all their costs."""
    order = np.lexsort([*costs, keys])
    same = [column[order[1:]] == column[order[:-1]] for column in (keys, *costs)]
    return int(np.count_nonzero(np.all(same, axis=0)))


def warn_of_copies(source: Source, links: Links, costs: Sequence[NDArray[Any]]) -> None:
    if share_of_repeats(links.tails, links.heads, links.two_way) < _SHARE_OF_COPIES:
        return
    keys = pair_keys(links.tails, links.heads, links.two_way)
    if (copies := count_copies(keys, costs)) >= _SHARE_OF_COPIES * len(keys):
        source.warn(
            f"{copies:,} of {len(keys):,} edges repeat another with the same ends and cost, so a "
            "route over one ties with itself. Give `parallel='cheapest'` to keep one of each."
        )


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
