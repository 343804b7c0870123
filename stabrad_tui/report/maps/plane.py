"""A network laid flat in true proportions, for every kind of picture."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from solver import Graph
from solver.core.arrays import np
from solver.core.geometry import EARTH_RADIUS, Floats, Indices, polylines
from stabrad_tui.report.numbers import rounded_text

_METRES_PER_DEGREE = math.radians(EARTH_RADIUS)
#: Nearer to a pole than this, a map would have no width.
_MOST_LATITUDE = 85.0


@dataclass(frozen=True, eq=False)
class Plane:
    """North is up. Degrees become metres from ``centre``; other coordinates stay as they are."""

    #: Where each node lies, or NaN.
    nodes: Floats
    centre: tuple[float, float] | None = None

    def project(self, points: Floats) -> Floats:
        return points if self.centre is None else _flat(points, self.centre)

    def unproject(self, points: Floats) -> Floats:
        """The network's own coordinates of these points of the plane."""
        if self.centre is None:
            return points
        degrees = points / _scales(self.centre) + self.centre
        degrees[..., 0] = _wrapped(degrees[..., 0])
        return degrees


class Segments(NamedTuple):
    starts: Floats
    ends: Floats
    #: The edge that each is a part of.
    edges: Indices


def unplaced_nodes(graph: Graph) -> int:
    if graph.coordinates is None:
        return graph.node_count
    return int(np.isnan(graph.coordinates).any(axis=1).sum())


def plane_of(graph: Graph) -> Plane:
    """The plane of a graph in which some node has coordinates."""

    def build() -> Plane:
        assert graph.coordinates is not None
        if not graph.in_degrees:
            return Plane(graph.coordinates)
        centre = _centre(graph.coordinates)
        return Plane(_flat(graph.coordinates, centre), centre)

    return graph.derived("plane", build)


def segments(graph: Graph, edges: Indices | None = None) -> Segments:
    """The straight parts of these edges, or of all, in the plane. Unknown ones are left out."""
    edges = np.arange(graph.edge_count) if edges is None else np.asarray(edges, dtype=np.intp)
    first, points = polylines(graph, edges)
    points = plane_of(graph).project(points)
    known = ~np.isnan(points[:, 0] + points[:, 1])
    goes_on = known & np.roll(known, -1)
    goes_on[first[1:] - 1] = False
    starts = np.flatnonzero(goes_on)
    return Segments(points[starts], points[starts + 1], np.repeat(edges, np.diff(first))[starts])


def street_labels(graph: Graph, edges: Iterable[int], most: int) -> list[tuple[str, Floats]]:
    """The streets that the longest parts of these edges lie on, each with its middle segment."""
    edges_on: dict[str, list[int]] = {}
    for edge in edges:
        if graph.streets and (street := graph.streets[edge]):
            edges_on.setdefault(street, []).append(edge)
    found = []
    for street, own in edges_on.items():
        starts, ends, _ = segments(graph, np.array(own))
        if len(reach := np.hypot(*(ends - starts).T).cumsum()):
            middle = reach.searchsorted(reach[-1] / 2)
            found.append((reach[-1], street, np.array([starts[middle], ends[middle]])))
    found.sort(key=lambda each: each[0], reverse=True)
    return [(street, segment) for _, street, segment in found[:most]]


def scale_bar(graph: Graph, longest: float) -> tuple[float, str]:
    """A round length in the plane of at most ``longest``, and its text."""
    power = 10.0 ** math.floor(math.log10(longest))
    length = power * next((step for step in (5, 2) if step * power <= longest), 1)
    if not graph.in_degrees:
        return length, f"{length:,.10g} {'unit' if length == 1 else 'units'}"
    return length, rounded_text(length, unit="m")


def _centre(degrees: Floats) -> tuple[float, float]:
    longitudes, latitudes = degrees[~np.isnan(degrees).any(axis=1)].T
    # A network across the date line is narrower when its longitudes run from 0 to 360.
    longitudes = min(longitudes, longitudes % 360, key=lambda each: round(float(np.ptp(each)), 6))
    return (longitudes.min() + longitudes.max()) / 2, (latitudes.min() + latitudes.max()) / 2


def _flat(degrees: Floats, centre: tuple[float, float]) -> Floats:
    offsets = degrees - centre
    if (np.abs(offsets[..., 0]) > 180).any():
        offsets[..., 0] = _wrapped(offsets[..., 0])
    offsets *= _scales(centre)
    return offsets


def _scales(centre: tuple[float, float]) -> tuple[float, float]:
    narrowing = math.cos(math.radians(min(abs(centre[1]), _MOST_LATITUDE)))
    return _METRES_PER_DEGREE * narrowing, _METRES_PER_DEGREE


def _wrapped(longitudes: Floats) -> Floats:
    return (longitudes + 180) % 360 - 180
