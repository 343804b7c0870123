"""The whole network, thinned to what a pane can show."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from solver import Graph
from solver.core.arrays import np
from stabrad_tui.app.map import raster
from stabrad_tui.app.map.raster import Dots
from stabrad_tui.app.map.viewport import ACROSS, DOWN, Extent, Points, Viewport
from stabrad_tui.report.maps.plane import segments

if TYPE_CHECKING:
    from numpy.typing import NDArray

#: The segments' ends are held on a grid of so many steps a side.
_STEPS = 2**30
#: Of a rank's segments in view, only so many are drawn as lines, and so many by one end.
_MOST_LINES, _MOST_ENDS = 8_000, 80_000
#: Where more than this share of the dots round a place would be set, lesser roads are left out.
_CROWDED, _SOLID = 0.33, 0.55
_BARE = 0.05
_REACH = 6
#: The most of all edges that the first rank holds, the first two, and so on.
_MAIN_SHARES = (0.04, 0.15, 0.45, 0.8)


class Backdrop:
    """The segments, ordered by the coarsest grid on which their ends fall in different squares.

    A frame needs only those that cross a line of a grid as fine as its dots, and they come first.
    """

    def __init__(self, graph: Graph) -> None:
        starts, ends, edges = segments(graph)
        bounds = Extent.of(starts, ends) or Extent(0, 0, 0, 0)
        self._origin = np.array(bounds[:2])
        self._step = (bounds.size or 1) / _STEPS
        x, y, to_x, to_y = (
            ((points[:, axis] - self._origin[axis]) / self._step).astype(np.int32)
            for points in (starts, ends)
            for axis in (0, 1)
        )
        fineness = (32 - np.frexp((x ^ to_x) | (y ^ to_y))[1]).astype(np.uint8)
        order = np.argsort(fineness, kind="stable")
        self._counts = np.bincount(fineness, minlength=33).cumsum()
        self._ends = [each[order] for each in (x, y, to_x, to_y)]
        lengths = np.bincount(edges, np.hypot(*(ends - starts).T), graph.edge_count)
        self._ranks = _ranks(graph, np.asarray(lengths, np.float64))[edges][order]
        self._last: tuple[Viewport, Dots] | None = None

    def dots(self, view: Viewport) -> Dots:
        if self._last is None or self._last[0] != view:
            self._last = view, self._thinned(view)
        return self._last[1]

    def _thinned(self, view: Viewport) -> Dots:
        """The main roads first, then lesser ones where there is room for them."""
        seen = self._in_view(view)
        ranks = self._ranks[seen]
        shown, whole = raster.blank(view), raster.blank(view)
        for rank in range(len(_MAIN_SHARES) + 2):
            if len(chosen := seen[ranks == rank]):
                first = not whole.any()
                whole |= self._drawn(view, chosen)
                crowded = raster.density(whole, _REACH) > (_SOLID if first else _CROWDED)
                if first:
                    # Otherwise only the rim of a town would stay, where half the dots are empty.
                    crowded = raster.density(crowded, _REACH) > 0
                shown |= whole & ~crowded
        # Two dots a cell still show where a town is, if even its main roads run together.
        left_out = whole & (raster.density(shown, _REACH // 2) < _BARE)
        for row, column in ((0, 0), (2, 1)):
            shown[row::DOWN, column::ACROSS] |= left_out[row::DOWN, column::ACROSS]
        return shown

    def _in_view(self, view: Viewport) -> NDArray[np.intp]:
        fineness = 31 - math.floor(math.log2(view.dot / self._step))
        count = self._counts[min(max(fineness, 0), 32)]
        x, y, to_x, to_y = (each[:count] for each in self._ends)
        corners = (np.reshape(view.bounds, (2, 2)) - self._origin) / self._step
        left, bottom, right, top = map(int, corners.clip(-1, _STEPS + 1).ravel())
        return raster.near(Extent(left, bottom, right, top), x, y, to_x, to_y)

    def _drawn(self, view: Viewport, chosen: NDArray[np.intp]) -> Dots:
        some = chosen[:: len(chosen) // _MOST_LINES + 1]
        dots = raster.lines(view, self._points(0, some), self._points(2, some))
        if len(some) < len(chosen):
            (left, top), scale = view.in_dots(self._origin), self._step / view.dot
            x, y = (each[chosen[:: len(chosen) // _MOST_ENDS + 1]] for each in self._ends[:2])
            raster.set_dots(dots, left + x * scale, top - y * scale)
        return dots

    def _points(self, first: int, chosen: NDArray[np.intp]) -> Points:
        steps = np.column_stack([each[chosen] for each in self._ends[first : first + 2]])
        return np.asarray(self._origin + self._step * steps, np.float64)


def _ranks(graph: Graph, lengths: NDArray[np.float64]) -> NDArray[np.uint8]:
    """0 for the main roads: the fastest, or where all are as fast, those of the longest streets."""
    ranks = np.full(graph.edge_count, len(_MAIN_SHARES), np.uint8)
    units, streets = graph.costs[0].units, graph.streets
    known = (lengths > 0) & (units > 0)
    if units.dtype != object and known.any():
        speeds = lengths[known] / units[known]
        # In classes a fifth apart, or the rounding of costs would rank roads that are all alike.
        ranks[known] = _by_share(np.round(4 * np.log2(speeds / np.median(speeds))))
    if streets:
        named = np.array(list(map(bool, streets.texts)))[streets.codes]
        if (ranks <= 1).mean() < _MAIN_SHARES[0]:
            ranks = _by_share(np.bincount(streets.codes, lengths * named)[streets.codes])
        ranks[~named & (ranks > 1)] = len(_MAIN_SHARES) + 1
    return ranks


def _by_share(scores: NDArray[Any]) -> NDArray[np.uint8]:
    limits = np.quantile(scores, 1 - np.array(_MAIN_SHARES), method="lower")
    return np.asarray((scores[:, None] <= limits).sum(axis=1), np.uint8)
