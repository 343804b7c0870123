"""What lies nearest to a point: a node, or a point on an edge.

A run asks twice, and a survey perhaps a million times. Sorting a country's nodes would take longer
than the run, so the index is built only where it is looked at.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from solver.core.arrays import np
from solver.core.components import Mask
from solver.core.geometry import EARTH_RADIUS, Floats, Indices, distances, polylines
from solver.core.graph import Graph

if TYPE_CHECKING:
    from numpy.typing import NDArray


#: A tile with more items than can be measured or compared in no time is divided, into so many along
#: each axis.
_FEW, _FEW_ENDS = 200, 5000
_DIVISIONS = 8
_MOST_LEVELS = 10
_SAMPLED = 10_000
_AT_ONCE = 2**14


class OnEdge(NamedTuple):
    edge: int
    #: Of the edge's length, from its tail.
    share: float
    point: Floats
    #: From the point that was asked about.
    distance: float


class _Tile(NamedTuple):
    centre: list[float]
    #: The tile has every item that comes this near to its centre along each axis.
    reach: float
    items: Indices


class _Tiles:
    """Boxes in ever smaller square tiles, each filled from the one above when it is first needed.

    A tile reaches half its side beyond itself, so it has the neighbours of any point within it.
    """

    def __init__(self, lows: Sequence[NDArray[Any]], highs: Sequence[NDArray[Any]]) -> None:
        """For each axis, where each item's box starts and ends."""
        self._axes = list(zip(lows, highs, strict=True))
        self._tiles: dict[tuple[int, ...], _Tile] = {}
        samples = (low[:: 1 + len(low) // _SAMPLED] for low in lows)
        spans = [np.ptp(known) for some in samples if len(known := some[np.isfinite(some)])]
        self._side = float(max(spans, default=0)) or 1.0

    def around(self, point: Sequence[float], few: int) -> list[_Tile]:
        """The tiles that hold the point, from the first with ``few`` items to the largest."""
        tiles: list[_Tile] = []
        side = self._side
        while not tiles or (len(tiles[0].items) > few and len(tiles) < _MOST_LEVELS):
            side /= _DIVISIONS
            cell = [math.floor(value / side) for value in point]
            if (key := (len(tiles), *cell)) not in self._tiles:
                centre = [(at + 0.5) * side for at in cell]
                items = self.within(centre, [side] * len(cell), tiles[0].items if tiles else None)
                self._tiles[key] = _Tile(centre, side, items)
            tiles.insert(0, self._tiles[key])
        return tiles

    def within(
        self, centre: Sequence[float], reaches: Sequence[float], items: Indices | None
    ) -> Indices:
        """Those of the items, or of all, whose box meets this one."""
        for (lows, highs), middle, reach in zip(self._axes, centre, reaches, strict=True):
            some = slice(None) if items is None else items
            starts = lows[some]
            stops = starts if highs is lows else highs[some]
            meeting = ((starts <= middle + reach) & (stops >= middle - reach)).nonzero()[0]
            items = meeting if items is None else items.take(meeting)
        assert items is not None
        return items

    def nearest(
        self,
        point: Floats,
        in_degrees: bool,
        measure: Callable[[Indices], Floats],
        usable: Mask | None,
        limit: float = math.inf,
    ) -> tuple[int, float] | None:
        """The first of the nearest items, and its distance. None if that is past ``limit``.

        The nearest within a tile is the nearest of all once the tile holds the circle through it.
        """
        at, found = point.tolist(), None
        reaches = _reaches(at, limit, in_degrees)
        for tile in [*self.around(at, _FEW), None]:
            items = None if tile is None else tile.items
            if items is None or len(items) > _FEW:
                items = self.within(at, reaches, items)
            if len(items := items if usable is None else items[usable[items]]):
                away = measure(items)
                if (least := away.item(best := away.argmin())) <= limit:
                    found, reaches = (items.item(best), least), _reaches(at, least, in_degrees)
            if tile is not None and all(
                abs(value - middle) + reach <= tile.reach
                for value, middle, reach in zip(at, tile.centre, reaches, strict=True)
            ):
                break
        return found


def _reaches(point: Sequence[float], radius: float, in_degrees: bool) -> list[float]:
    """Half the width and the height of a box round this circle, with some room for rounding."""
    radius = 1.001 * radius + 1e-6
    if not in_degrees:
        return [radius, radius]
    north = math.degrees(radius / EARTH_RADIUS)
    east = north / math.cos(math.radians(min(abs(point[1]) + north, 90)))
    return [east if abs(point[0]) + east < 180 else math.inf, north]


def nearest_node(graph: Graph, x: float, y: float, limit: float = math.inf) -> tuple[int, float]:
    """Among the nodes with an edge, and how far off it is: infinitely, if none is within ``limit``.

    With degrees, x is the longitude.
    """

    def build() -> tuple[_Tiles, Mask]:
        assert graph.coordinates is not None
        linked = np.zeros(graph.node_count, dtype=bool)
        linked[graph.tails] = linked[graph.heads] = True
        axes = list(graph.coordinates.T)
        return _Tiles(axes, axes), linked

    tiles, linked = graph.derived("tiles of nodes", build)
    point = np.array([x, y], dtype=float)

    def measure(nodes: Indices) -> Floats:
        assert graph.coordinates is not None
        return distances(graph.coordinates.take(nodes, axis=0), point, graph.in_degrees)

    return tiles.nearest(point, graph.in_degrees, measure, linked, limit) or (0, math.inf)


def edges_at(graph: Graph, node: int) -> list[int]:
    """Those that start or end there."""
    ends = graph.tails, graph.heads
    indexes = graph.derived("tiles of ends", lambda: [_Tiles([end], [end]) for end in ends])
    nearby = (tiles.around([node], _FEW_ENDS)[0].items for tiles in indexes)
    return [
        edge
        for end, edges in zip(ends, nearby, strict=True)
        for edge in edges[end[edges] == node].tolist()
    ]


def nearest_point_on_edges(
    graph: Graph, point: Floats, usable: Mask | None = None
) -> OnEdge | None:
    """On the true lines of all edges, or of the ``usable``. None if none of them has a position.

    Of edges that are equally near, as the two arcs of a street may be, either may be given.
    """
    tiles = graph.derived("tiles of edges", lambda: _Tiles(*_boxes(graph)))
    found = tiles.nearest(point, graph.in_degrees, lambda at: _away(graph, point, at), usable)
    if found is None:
        return None
    line = polylines(graph, np.array([found[0]])).points
    shares, feet = _feet(graph, point, line)
    away = distances(feet, point, graph.in_degrees)
    best, lengths = int(away.argmin()), distances(line[:-1], line[1:], graph.in_degrees)
    along = np.concatenate([[0], np.cumsum(lengths)])
    share = (along[best] + shares[best] * lengths[best]) / (along[-1] or 1)
    return OnEdge(found[0], float(share), feet[best], float(away[best]))


def _boxes(graph: Graph) -> tuple[list[Floats], list[Floats]]:
    assert graph.coordinates is not None
    lows, highs = np.empty((2, 2, graph.edge_count))
    for start in range(0, graph.edge_count, _AT_ONCE):
        some = slice(start, start + _AT_ONCE)
        ends = [graph.coordinates.take(end[some], axis=0).T for end in (graph.tails, graph.heads)]
        lows[:, some], highs[:, some] = np.minimum(*ends), np.maximum(*ends)
        if graph.bends is not None:
            first = graph.bends.first[start : some.stop + 1]
            bent = np.flatnonzero(np.diff(first))
            starts, bends = first[bent] - first[0], graph.bends.points[first[0] : first[-1]]
            for bounds, extreme in ((lows, np.minimum), (highs, np.maximum)):
                for own, values in zip(bounds[:, some], bends.T, strict=True):
                    own[bent] = extreme(own.take(bent), extreme.reduceat(values, starts))
    if graph.in_degrees:
        over_the_date_line = np.flatnonzero(highs[0] - lows[0] > 180)
        lows[0, over_the_date_line], highs[0, over_the_date_line] = -180, 180
    return list(lows), list(highs)


def _away(graph: Graph, point: Floats, edges: Indices) -> Floats:
    """From the point to each edge."""
    found = []
    for start in range(0, len(edges), _AT_ONCE):
        first, line = polylines(graph, edges[start : start + _AT_ONCE])
        away = distances(_feet(graph, point, line)[1], point, graph.in_degrees)
        away[first[1:-1] - 1] = np.inf  # The step from one edge to the next is on neither.
        found.append(np.minimum.reduceat(away, first[:-1]))
    return np.concatenate(found)


def _feet(graph: Graph, point: Floats, line: Floats) -> tuple[Floats, Floats]:
    """For each step of the line, how far along it is nearest to the point, and where that is."""
    towards, steps, scale = point - line[:-1], np.diff(line, axis=0), np.ones(2)
    if graph.in_degrees:
        for longitudes in (towards[:, 0], steps[:, 0]):
            longitudes -= 360 * np.round(longitudes / 360)
        scale[0] = math.cos(math.radians(point[1])) ** 2
    squares = steps**2 @ scale
    shares = (towards * steps @ scale / np.where(squares > 0, squares, 1)).clip(0, 1)
    feet = line[:-1] + shares[:, None] * steps
    if graph.in_degrees:
        feet[:, 0] -= 360 * np.round(feet[:, 0] / 360)
    return shares, feet
