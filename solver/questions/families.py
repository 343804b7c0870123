"""Routes sorted into those that a person would call the same.

On a map, many rivals and winners differ from another route only by a slip road or the other
pavement. A route joins the first family from whose founder it never strays far, and else founds
one. The route under study founds the first, and the others follow by how often they won.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solver.core.arrays import distinct
from solver.core.components import Mask
from solver.core.geometry import EARTH_RADIUS, Floats, Indices, polylines
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.search.arcs import ranges

#: A variation stays within so many metres. Lines are compared at points that are half that apart,
#: and on a long trip both grow until there are only so many points.
NEAR_METRES, _MOST_POINTS = 50, 6_000


class Families:
    """``shares`` says how often each route won. Those ``apart`` found a family in any case."""

    def __init__(
        self,
        graph: Graph,
        route: Solution,
        shares: Mapping[Solution, float],
        apart: Sequence[Solution],
        most: int,
    ) -> None:
        founders = [route, *apart]
        others = [other for other in shares if other not in founders]
        # The sort is stable, so those that never won stay in their order.
        others.sort(key=lambda x: (-shares[x], shares[x] and sum(graph.costs[0].units_of(x))))
        self._routes = routes = [*founders, *others]
        self._shares = np.array([shares.get(each, 0.0) for each in routes])
        self._starts = np.cumsum([0, *map(len, routes)])[:-1]
        #: The edges that any route uses, and the routes' edges in turn as places among those.
        edges, self._steps = np.unique(np.concatenate(routes), return_inverse=True)
        lines = _Lines(graph, edges) if graph.in_degrees and graph.bends else None
        #: For each route, the place of its family's founder, or -1 if there were too many.
        self._founder = np.full(len(routes), -1)
        self._founder[: len(founders)] = range(len(founders))
        founder = 0
        for _ in range(most + 1):
            self._founder[founder] = founder
            if lines:
                is_near = lines.near(np.searchsorted(edges, routes[founder]))
                stays_near = np.logical_and.reduceat(is_near[self._steps], self._starts)
                self._founder[stays_near & (self._founder < 0)] = founder
            waiting = [*range(founder + 1, len(founders)), *np.flatnonzero(self._founder < 0)[:1]]
            if not waiting:
                break
            founder = int(waiting[0])

    def others(self) -> Iterator[tuple[Solution, float]]:
        """The founder of each family but the route's own, and how often that family won."""
        for founder in distinct(self._founder[self._founder > 0]).tolist():
            yield self._routes[founder], float(self._shares[self._founder == founder].sum())

    def variations(self) -> tuple[int, float]:
        """How many others the route's own family has, and how often they won."""
        shares = self._shares[self._founder == 0][1:]
        return len(shares), float(shares.sum())

    def avoided(self) -> list[float]:
        """For each edge of the route, how often a route of another family won without it."""
        shares = np.where(self._founder == 0, 0, self._shares)
        owner = np.repeat(np.arange(len(shares)), np.diff(self._starts, append=len(self._steps)))
        uses = distinct(owner << 32 | self._steps)
        taking = np.bincount(uses & (2**32 - 1), shares[uses >> 32])
        own = self._steps[: len(self._routes[0])]
        return list((shares.sum() - taking[own]).round(9).clip(0, 1).tolist())


class _Lines:
    """Points along some edges, in metres on a plane."""

    def __init__(self, graph: Graph, edges: Indices) -> None:
        first, line = polylines(graph, edges)
        first = first[:-1]
        degrees = (line - line[0] + 180) % 360 - 180
        line = np.radians(degrees) * EARTH_RADIUS * (np.cos(np.radians(line[0, 1])), 1)
        line = np.nan_to_num(line)
        steps = np.diff(line, axis=0, append=line[-1:])
        steps[first[1:] - 1] = 0
        lengths = np.hypot(*steps.T)
        self._near = max(NEAR_METRES, 2 * lengths.sum() / _MOST_POINTS)
        # Each edge's start, and then a point every so many metres along all the lines in turn.
        along = np.arange(0, lengths.sum(), self._near / 2)
        before = lengths.cumsum() - lengths
        step = np.searchsorted(before, along, "right") - 1
        between = line[step] + steps[step] * ((along - before[step]) / lengths[step])[:, None]
        self._points: Floats = np.concatenate([line[first], between]).astype(np.float32)
        self._edge = np.concatenate([np.arange(len(first)), first.searchsorted(step, "right") - 1])
        self._count = len(edges)

    def near(self, edges: Indices) -> Mask:
        """For each edge, whether all of it is near to these."""
        is_own = np.isin(self._edge, edges)
        own, rest = self._points[is_own], np.flatnonzero(~is_own)
        # Only points with nearly the same x can be near, so each is compared with a short run.
        own = own[np.argsort(own[:, 0])]
        x = self._points[rest, 0]
        runs = (np.searchsorted(own[:, 0], x + side * self._near) for side in (-1, 1))
        point, other = ranges(*runs)
        is_close = np.hypot(*(self._points[rest[point]] - own[other]).T) <= self._near
        is_near = np.ones(self._count, dtype=bool)
        is_near[self._edge[np.delete(rest, point[is_close])]] = False
        return is_near
