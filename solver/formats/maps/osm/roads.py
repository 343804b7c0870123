"""Ways cut into edges at their junctions and barriers.

A country has tens of millions of vertices. So they stay small integers for as long as they can, and
are measured some at a time.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import NDArray

from solver.core.components import Mask
from solver.core.geometry import Floats, Indices, edge_lengths, take_bends
from solver.core.graph import Bends
from solver.core.nodes import Nodes, Numbered
from solver.formats.maps.osm.pbf import NOWHERE, PER_DEGREE, Integers
from solver.formats.maps.osm.profiles import Access
from solver.formats.maps.osm.ways import Vertices, Ways, as_words
from solver.formats.network import Links
from solver.formats.source.progress import check_stop

_PARTS_AT_ONCE = 2**14


@dataclass
class Parts:
    """The stretches of the ways between their nodes, in order and as they are drawn."""

    #: For each node, its id, its position and who may pass it.
    ids: Integers
    coordinates: Floats
    access: NDArray[np.int8]
    #: For each part, the index of its way.
    way: NDArray[np.int32]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    #: Whether one of a part's nodes or bends is for access only.
    access_only: Mask
    #: The bends of part ``i`` are ``bends[first[i] : first[i + 1]]``, in ``PER_DEGREE``.
    first: Integers
    bends: NDArray[np.int32]
    #: For each way, whether the extract has all its nodes.
    is_whole: Mask

    def lengths(self) -> Floats:
        """In metres."""
        lengths = np.empty(len(self.way))
        for start in range(0, len(lengths), _PARTS_AT_ONCE):
            check_stop()
            some = slice(start, start + _PARTS_AT_ONCE)
            first = self.first[start : some.stop + 1]
            bends = Bends(first - first[0], self.bends[first[0] : first[-1]] / PER_DEGREE)
            ends = (self.coordinates.take(end[some], axis=0) for end in (self.tails, self.heads))
            lengths[some] = edge_lengths(next(ends), next(ends), bends, in_degrees=True)
        return lengths

    def links(self, part: Indices, against: Mask, two_way: Mask) -> Links:
        """An edge along each of these parts, or ``against`` it."""
        tails, heads = self.tails[part], self.heads[part]
        tails[against], heads[against] = heads[against], tails[against]
        first = np.zeros(len(part) + 1, np.int64)
        np.cumsum(np.diff(self.first)[part], out=first[1:])
        drawn, points = Bends(self.first, cast(Floats, self.bends)), np.empty((first[-1], 2))
        for start in range(0, len(part), _PARTS_AT_ONCE):
            check_stop()
            some = slice(start, start + _PARTS_AT_ONCE)
            taken = take_bends(drawn, part[some], against[some]).points
            points[first[start] : first[start] + len(taken)] = taken / PER_DEGREE
        # An editor's new nodes are below 0, which numbered names cannot be.
        names = Numbered(self.ids) if self.ids[0] >= 0 else list(map(str, self.ids.tolist()))
        return Links(
            Nodes(names), tails, heads, two_way,
            coordinates=self.coordinates, in_degrees=True, bends=Bends(first, points),
        )  # fmt: skip


def cut(ways: Ways, vertices: Vertices) -> Parts:
    """A vertex is a node if a way ends there, if ways pass it twice, or if it is closed."""
    way, joined, is_whole = _drop_strays(ways, vertices)
    listed, goes_on = vertices.listed, np.roll(joined, -1)
    check_stop()
    passes = np.zeros(len(vertices.ids), np.int32)
    np.add.at(passes, listed, np.int32(1))
    is_node = (passes > 1) | ((passes > 0) & (vertices.access == Access.CLOSED))
    del passes
    is_node[listed[~joined | ~goes_on]] = True
    check_stop()

    at_node = is_node[listed]
    starts = np.flatnonzero(at_node & goes_on).astype(np.int32)
    stops = np.flatnonzero(at_node & joined).astype(np.int32)
    way = way[starts]
    access_only = np.zeros(len(starts), dtype=bool)
    limited = np.flatnonzero((vertices.access == Access.DESTINATION)[listed]).astype(np.int32)
    access_only[starts.searchsorted(limited[goes_on[limited]], "right") - 1] = True
    access_only[stops.searchsorted(limited[joined[limited]])] = True
    check_stop()

    nodes, number = np.flatnonzero(is_node), np.empty(len(is_node), np.int32)
    number[nodes] = np.arange(len(nodes))
    tails, heads = number[listed[starts]], number[listed[stops]]
    del number
    return Parts(
        vertices.ids[nodes],
        vertices.points.take(nodes, axis=0) / PER_DEGREE,
        vertices.access[nodes],
        way,
        tails,
        heads,
        access_only,
        np.concatenate([[0], np.cumsum(stops - starts - 1)]),
        as_words(vertices.points)[listed[~at_node]].view(np.int32).reshape(-1, 2),
        is_whole,
    )


def _drop_strays(ways: Ways, vertices: Vertices) -> tuple[NDArray[np.int32], Mask, Mask]:
    """Drop from the list each vertex that repeats the one before it, or is joined to none.

    A missing vertex breaks its way. This returns the way of each that is left, whether it is joined
    to the one before it, and for each way whether it had them all.
    """
    way, listed = np.repeat(np.arange(len(ways.ids), dtype=np.int32), ways.sizes), vertices.listed
    known = (vertices.points[:, 0] != NOWHERE)[listed]
    is_whole = np.full(len(ways.ids), True)
    is_whole[way[~known]] = False
    joined = np.zeros(len(way), dtype=bool)
    joined[1:] = (way[1:] == way[:-1]) & known[1:] & known[:-1]
    kept = ~joined
    kept[1:] |= listed[1:] != listed[:-1]
    kept[kept] = joined[kept] | np.roll(joined[kept], -1)
    vertices.listed = listed = listed[kept]
    return way[kept], joined[kept], is_whole
