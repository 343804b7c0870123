"""Lines cut into edges wherever they share a vertex."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.core.components import Mask, component_roots
from solver.core.geometry import Floats, Indices, edge_lengths
from solver.core.graph import Bends
from solver.core.nodes import Nodes
from solver.formats.network import Links
from solver.formats.source.content import Source

#: Real networks have a few strays. With a larger share of the nodes astray, something is amiss.
_SHARE_ASTRAY = 0.1


class LineParts(NamedTuple):
    """Each part runs between two junctions or ends of its line, and bends at the rest."""

    #: The vertices that are nodes, in order, and where they lie.
    nodes: Indices
    coordinates: Floats
    lines: Indices
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    bends: Bends

    def lengths(self, in_degrees: bool) -> Floats:
        ends = self.coordinates[self.tails], self.coordinates[self.heads]
        return edge_lengths(*ends, self.bends, in_degrees)

    def links(self, nodes: Nodes, two_way: Mask, in_degrees: bool) -> Links:
        return Links(
            nodes,
            self.tails,
            self.heads,
            two_way,
            coordinates=self.coordinates,
            in_degrees=in_degrees,
            bends=self.bends,
        )


def cut_at_junctions(sizes: Indices, vertices: Indices, points: Floats) -> LineParts:
    """Line ``i`` has the next ``sizes[i]`` vertices. It is broken where a point is NaN."""
    lines = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    known = ~np.isnan(points[:, 0])
    # Whether a vertex is joined to the one before it.
    joined = np.zeros(len(lines), dtype=bool)
    joined[1:] = (lines[1:] == lines[:-1]) & known[1:] & known[:-1]
    # Drop a vertex that repeats the one before it, and then any that is left with no neighbour.
    kept = ~joined | (vertices != np.roll(vertices, 1))
    kept[kept] = joined[kept] | np.roll(joined[kept], -1)
    if not kept.all():
        lines, vertices, points, joined = lines[kept], vertices[kept], points[kept], joined[kept]
    goes_on = np.roll(joined, -1)
    is_node = ~joined | ~goes_on | _is_repeated(vertices)
    at = np.flatnonzero(is_node)
    nodes, codes = np.unique(vertices[at], return_inverse=True)
    coordinates = np.empty((len(nodes), 2))
    coordinates[codes] = points[at]
    # A part starts at each node from which its line goes on, and ends at the next node.
    starts = np.flatnonzero(goes_on[at])
    first = np.concatenate([[0], np.cumsum(at[starts + 1] - at[starts] - 1)]).astype(np.int64)
    tails, heads = codes[starts].astype(np.int32), codes[starts + 1].astype(np.int32)
    return LineParts(
        nodes, coordinates, lines[at[starts]], tails, heads, Bends(first, points[~is_node])
    )


def warn_of_pieces(source: Source, links: Links, cause: str) -> None:
    count = len(links.nodes)
    sizes = np.bincount(component_roots(count, links.tails, links.heads))
    if count - sizes.max() > _SHARE_ASTRAY * count:
        source.warn(
            f"the network falls into {np.count_nonzero(sizes):,} pieces that no edge joins. The "
            f"largest has {sizes.max():,} of the {count:,} nodes. {cause}"
        )


def _is_repeated(vertices: Indices) -> Mask:
    order = np.argsort(vertices)
    same = np.flatnonzero(np.diff(vertices[order]) == 0)
    repeated = np.zeros(len(vertices), dtype=bool)
    repeated[order[same]] = repeated[order[same + 1]] = True
    return repeated
