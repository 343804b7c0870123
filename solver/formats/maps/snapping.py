"""Loose ends of lines, joined to whatever they nearly touch.

An end is *loose* if no other line meets it. So where two ends meet above a third line, they stay a
bridge. Loose ends within reach of each other become one node. Each such group then joins the
nearest other line in reach: at one of its nodes if that is in reach too, or else by cutting it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.core.arrays import distinct
from solver.core.components import Mask, component_roots
from solver.core.geometry import Floats, Indices, distances
from solver.core.graph import Bends
from solver.core.nodes import Nodes, Numbered
from solver.formats.coordinates.systems import to_degrees
from solver.formats.maps.junctions import LineParts, cut_at_junctions
from solver.formats.source.content import Source
from solver.formats.source.options import DEFAULT_SNAP
from solver.formats.source.progress import check_stop

#: Loose ends within this many metres of a line were most likely meant to join it.
_SUSPECT_GAP = 1.0
#: Of the ends at one spot, only so many are searched from, or all pairs of them would be listed.
_MOST_AT_A_SPOT = 8
_SEGMENTS_AT_ONCE = 2**14


def snapped(
    source: Source, parts: LineParts, drawn: LineParts, in_degrees: bool, projection: str
) -> tuple[LineParts, Nodes]:
    """The parts once their loose ends are joined, and their nodes, which keep their numbers.

    ``drawn`` has the same parts in the layer's own ``projection``, where its lines are straight.
    """
    reach, is_basic = source.options.snap, source.options.rules == "basic"
    unchanged = parts, Nodes(Numbered(np.arange(1, len(parts.nodes) + 1)))
    if is_basic and reach in (0, DEFAULT_SNAP):
        return unchanged
    layer = _Layer(parts, drawn, in_degrees, projection)
    gaps = layer.gaps(layer.loose, max(reach, _SUSPECT_GAP))
    suspects = distinct(gaps.ends)
    if reach < _SUSPECT_GAP:
        gaps = layer.gaps(suspects if reach else suspects[:0], reach)
    joined, unit = len(distinct(gaps.ends)), "m" if in_degrees else "of its units"
    if joined:
        source.warn(f"{_ends(joined, 'was', 'were')} joined to a line within {reach:g} {unit}.")
    if more := len(suspects) - joined:
        source.warn(
            f"{_ends(more, 'stops', 'stop')} short of a line by at most {_SUSPECT_GAP:g} {unit}, "
            f"and no route crosses such a gap. Give `snap={_SUSPECT_GAP:g}` to close them."
        )
    return layer.closed(gaps) if joined else unchanged


def _ends(count: int, verb: str, plural: str) -> str:
    return f"1 loose end {verb}" if count == 1 else f"{count:,} loose ends {plural}"


def _joined_nodes(kept: Indices, roots: Indices) -> Nodes:
    """Nodes that were merged go by the lowest of their numbers, and are found by any of them."""
    gone = np.flatnonzero(roots != np.arange(len(roots))).tolist()
    return Nodes(Numbered(kept + 1), merged={str(at + 1): str(roots[at] + 1) for at in gone})


class _Gaps(NamedTuple):
    """Each is from a loose end to a segment within reach. An end may have several."""

    ends: Indices
    #: A segment is known by its first point. The gap ends at this share of the way along it.
    segments: Indices
    shares: Floats
    metres: Floats
    #: The node to join, or -1 to cut the segment.
    nodes: Indices


class _Layer:
    def __init__(
        self, parts: LineParts, drawn: LineParts, in_degrees: bool, projection: str
    ) -> None:
        self.parts, self.drawn = parts, drawn
        self.first, self.points = _with_ends(parts)
        self.drawn_points = _with_ends(drawn).points if projection else self.points
        self.part_of = np.repeat(np.arange(len(parts.tails)), np.diff(self.first))
        starts, stops = self.points[:-1], self.points[1:]
        is_segment = self.part_of[:-1] == self.part_of[1:]
        #: For each point, the metres that lead up to it along all the parts.
        self.along = np.append(0, np.cumsum(distances(starts, stops, in_degrees) * is_segment))
        if in_degrees and not projection:  # A step across ±180° is no line round the globe.
            is_segment &= np.abs(stops[:, 0] - starts[:, 0]) <= 180
        self.segments = np.flatnonzero(is_segment)
        self.loose = self._loose()
        #: For each loose end, the metres in one unit of its x and of its y.
        self.scales = np.ones_like(drawn.coordinates)
        if in_degrees and len(self.loose):
            self.scales[self.loose] = _metres_a_unit(drawn.coordinates[self.loose], projection)

    def _loose(self) -> Indices:
        """The nodes that all their parts leave the same way, as when a street is drawn twice."""
        nodes = np.concatenate([self.parts.tails, self.parts.heads])
        following = self.points[np.concatenate([self.first[:-1] + 1, self.first[1:] - 2])]
        one_of_them = np.empty_like(self.parts.coordinates)
        one_of_them[nodes] = following
        return np.flatnonzero(
            np.bincount(nodes, (following != one_of_them[nodes]).any(axis=1)) == 0
        )

    def gaps(self, ends: Indices, reach: float) -> _Gaps:
        ends, crowded, leaders = self._thinned(ends, reach)
        places, points = self.drawn.coordinates, self.drawn_points
        starts, stops = points[self.segments], points[self.segments + 1]
        which, near = _near_pairs(places[ends], reach / self.scales[ends], starts, stops)
        ends, segments = ends[which], self.segments[near]
        # From here on, in metres from the loose end.
        offset = (points[segments] - places[ends]) * self.scales[ends]
        step = (points[segments + 1] - points[segments]) * self.scales[ends]
        squares = np.maximum((step * step).sum(axis=1), np.finfo(float).tiny)
        shares = np.clip(-(offset * step).sum(axis=1) / squares, 0, 1)
        metres = np.hypot(*(offset + shares[:, None] * step).T)
        part = self.part_of[segments]
        sides = np.stack([self.parts.tails[part], self.parts.heads[part]])
        to_sides = np.linalg.norm((places[sides] - places[ends]) * self.scales[ends], axis=2)
        to_sides[sides == ends] = np.inf
        nodes = np.where(
            to_sides.min(axis=0) <= reach, np.choose(to_sides.argmin(axis=0), sides), -1
        )
        kept = (metres <= reach) & ~self._is_attached(ends, segments, shares, reach)
        found = _Gaps(ends[kept], segments[kept], shares[kept], metres[kept], nodes[kept])
        nothing = np.zeros(len(crowded))
        more = _Gaps(crowded, nothing.astype(np.intp), nothing, nothing, leaders)
        return _Gaps._make(map(np.concatenate, zip(found, more, strict=True)))

    def _thinned(self, ends: Indices, reach: float) -> tuple[Indices, Indices, Indices]:
        """The ends to search from, the others, and for each of those an end within its reach."""
        if len(ends) <= _MOST_AT_A_SPOT:
            return ends, ends[:0], ends[:0]
        spots = np.floor(self.drawn.coordinates[ends] * self.scales[ends].max(axis=0) / (reach / 2))
        order = np.lexsort(spots.T)
        _, firsts, spot = np.unique(spots[order] @ [1, 1j], return_index=True, return_inverse=True)
        ends, is_surplus = ends[order], np.arange(len(ends)) - firsts[spot] >= _MOST_AT_A_SPOT
        return ends[~is_surplus], ends[is_surplus], ends[firsts[spot]][is_surplus]

    def _is_attached(self, ends: Indices, segments: Indices, shares: Floats, reach: float) -> Mask:
        """Whether a short way leads from the end to that point already, so that there is no gap."""
        tails, heads, along = self.parts.tails, self.parts.heads, self.along
        part = self.part_of[segments]
        at = along[segments] + shares * (along[segments + 1] - along[segments])
        starts, stops = along[self.first[:-1]], along[self.first[1:] - 1]
        is_own = (tails[part] == ends) & (at - starts[part] <= 2 * reach)
        is_own |= (heads[part] == ends) & (stops[part] - at <= 2 * reach)
        # A stub that overshoots a junction lies beside every line that meets there.
        behind, is_stub = np.full(len(self.scales), -1), stops - starts <= 2 * reach
        behind[tails[is_stub]], behind[heads[is_stub]] = heads[is_stub], tails[is_stub]
        return np.asarray(is_own | (tails[part] == behind[ends]) | (heads[part] == behind[ends]))

    def closed(self, gaps: _Gaps) -> tuple[LineParts, Nodes]:
        parts, count = self.parts, len(self.parts.nodes)
        to_loose = np.isin(gaps.nodes, self.loose)
        groups = component_roots(count, gaps.ends[to_loose], gaps.nodes[to_loose])
        # A group closes only its shortest other gap, or it would merge the lines on either side.
        others = np.flatnonzero(~to_loose)
        others = others[np.argsort(gaps.metres[others], kind="stable")]
        _, firsts, which = np.unique(
            groups[gaps.ends[others]], return_index=True, return_inverse=True
        )
        best = others[firsts[which]]
        to_node = distinct(best[gaps.nodes[best] >= 0])
        # A street that is drawn once in each direction is cut in both.
        spans = np.sort(self.points[np.add.outer(gaps.segments, [0, 1])] @ [1, 1j], axis=1)
        is_twin = (spans[others] == spans[best]).all(axis=1) & (
            gaps.ends[others] == gaps.ends[best]
        )
        cuts = others[is_twin & (gaps.nodes[best] < 0)]
        cuts = cuts[np.lexsort([gaps.shares[cuts], gaps.segments[cuts]])]

        merged = np.concatenate([np.flatnonzero(to_loose), to_node])
        roots = component_roots(count, gaps.ends[merged], gaps.nodes[merged])
        places, at, cutting = parts.coordinates.copy(), gaps.segments[cuts], roots[gaps.ends[cuts]]
        places[roots[gaps.nodes[to_node]]] = parts.coordinates[gaps.nodes[to_node]]
        step = self.points[at + 1] - self.points[at]
        places[cutting] = self.points[at] + gaps.shares[cuts, None] * step

        # The parts are cut anew as lines. A node's vertex is its root, and a bend has its own.
        vertices = np.arange(len(self.points)) + count
        vertices[self.first[:-1]], vertices[self.first[1:] - 1] = (
            roots[parts.tails],
            roots[parts.heads],
        )
        vertices = np.insert(vertices, at + 1, cutting)
        sizes = np.diff(self.first) + np.bincount(self.part_of[at], minlength=len(parts.tails))
        joined = cut_at_junctions(sizes, vertices, np.concatenate([places, self.points])[vertices])
        return joined._replace(lines=parts.lines[joined.lines]), _joined_nodes(joined.nodes, roots)


def _with_ends(parts: LineParts) -> Bends:
    """All points of each part, from its tail to its head."""
    first = parts.bends.first
    at = np.column_stack([first[:-1], first[1:]]).ravel()
    ends = parts.coordinates[np.column_stack([parts.tails, parts.heads]).ravel()]
    return Bends(first + 2 * np.arange(len(first)), np.insert(parts.bends.points, at, ends, axis=0))


def _metres_a_unit(points: Floats, projection: str) -> Floats:
    """Measured by a small step along each axis, so it holds for feet and for Mercator too."""

    def degrees(moved: Floats) -> Floats:
        return np.column_stack(to_degrees(projection, *moved.T)) if projection else moved

    size, here = 1.0 if projection else 1e-5, degrees(points)
    metres = [distances(here, degrees(points + step), True) for step in size * np.eye(2)]
    return np.maximum(np.column_stack(metres) / size, 1e-9)


def _near_pairs(
    points: Floats, radii: Floats, starts: Floats, stops: Floats
) -> tuple[Indices, Indices]:
    """Each point with each segment that crosses the box of its ``radii`` round it.

    The points form a k-d tree, in which box ``i`` of a level splits into ``2i`` and ``2i + 1``. All
    segments go down it together, each into the boxes that it crosses. A long slanting segment so
    costs little more than a short one, which would not hold for a grid or for bounding boxes.
    """
    if not len(points):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    depth = (len(points) - 1).bit_length()
    # The slots past the last point repeat the first ones, so that the tree is complete.
    slots: Indices = np.arange(2**depth)
    levels = []
    for level in range(depth + 1):
        slots = slots.reshape(2**level, -1)
        own, radius = points[slots % len(points)], radii[slots % len(points)]
        low, high = (own - radius).min(axis=1), (own + radius).max(axis=1)
        levels.append(np.concatenate([high + low, high - low], axis=1).T.copy() / 2)
        is_wide = (high - low)[:, :1] > (high - low)[:, 1:]
        order = np.where(is_wide, own[..., 0], own[..., 1]).argsort(axis=1)
        slots = np.take_along_axis(slots, order, axis=1)
    # Like a box, a segment is its centre and the way from there to a corner.
    segments = np.concatenate([stops + starts, stops - starts], axis=1).T.copy() / 2
    found = [np.zeros((2, 0), np.intp)]
    for start in range(0, len(starts), _SEGMENTS_AT_ONCE):
        check_stop()
        near = np.arange(start, min(start + _SEGMENTS_AT_ONCE, len(starts)))
        boxes = np.zeros_like(near)
        for level, shapes in enumerate(levels):
            if level:
                near, boxes = np.tile(near, 2), np.concatenate([2 * boxes, 2 * boxes + 1])
            x, y, half_x, half_y = segments.take(near, axis=1)
            box_x, box_y, width, height = shapes.take(boxes, axis=1)
            x, y, run, rise = x - box_x, y - box_y, np.abs(half_x), np.abs(half_y)
            # They meet unless they are apart along x, along y, or across the segment.
            meets = (np.abs(x) <= width + run) & (np.abs(y) <= height + rise)
            meets &= np.abs(x * half_y - y * half_x) <= width * rise + height * run
            near, boxes = near[meets], boxes[meets]
        found.append(np.stack([slots.ravel()[boxes], near]))
    which, near = np.concatenate(found, axis=1)
    return which[which < len(points)], near[which < len(points)]
