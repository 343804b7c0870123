"""Lengths between (x, y) points: in metres where they are longitude and latitude."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from solver.core.arrays import np
from solver.core.graph import Bends, Graph

if TYPE_CHECKING:
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[np.float64]"
Indices: TypeAlias = "NDArray[np.integer[Any]]"

#: The Earth's mean radius in metres, as OSMnx has it.
EARTH_RADIUS = 6_371_009


def distances(starts: Floats, ends: Floats, in_degrees: bool) -> Floats:
    """From each start to its end, on a great circle or a straight line. Either may be one point.

    >>> distances(np.array([[25.0, 60.0]]), np.array([25.0, 61.0]), in_degrees=True).round()
    array([111195.])
    """
    across, along = ends[..., 0] - starts[..., 0], ends[..., 1] - starts[..., 1]
    if not in_degrees:
        return np.asarray(np.hypot(across, along))
    narrowing = np.cos(np.radians(starts[..., 1])) * np.cos(np.radians(ends[..., 1]))
    haversine = np.sin(np.radians(along) / 2) ** 2 + narrowing * np.sin(np.radians(across) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def fit_degrees(points: Floats) -> bool:
    """Whether every known point could be a longitude and a latitude."""
    return not (np.abs(points) > (180, 90)).any()


def edge_lengths(starts: Floats, ends: Floats, bends: Bends | None, in_degrees: bool) -> Floats:
    """From each start through its edge's bends to its end. NaN where a point is unknown."""
    if bends is None or not len(bends.points):
        return distances(starts, ends, in_degrees)
    counts = np.diff(bends.first)
    bent = np.flatnonzero(counts)
    before = np.roll(bends.points, 1, axis=0)
    before[bends.first[bent]] = starts[bent]
    last = starts.copy()
    last[bent] = bends.points[bends.first[bent + 1] - 1]
    lengths = distances(last, ends, in_degrees)
    lengths[bent] += np.add.reduceat(distances(before, bends.points, in_degrees), bends.first[bent])
    return lengths


def take_bends(bends: Bends, edges: Indices, backward: NDArray[np.bool_] | None = None) -> Bends:
    """The bends of these edges, in reverse order for each that runs ``backward``."""
    starts, stops = bends.first[edges], bends.first[edges + 1]
    counts = stops - starts
    first = np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)
    steps = np.arange(first[-1]) - np.repeat(first[:-1], counts)
    if backward is not None:
        starts = np.where(backward, stops - 1, starts)
        steps = np.where(np.repeat(backward, counts), -steps, steps)
    return Bends(first, bends.points[np.repeat(starts, counts) + steps])


class Polylines(NamedTuple):
    """Line ``i`` is ``points[first[i] : first[i + 1]]``, from its edge's tail to its head."""

    first: Indices
    points: Floats


def polylines(graph: Graph, edges: Indices) -> Polylines:
    """The edges with their bends, in the network's own coordinates."""
    assert graph.coordinates is not None
    bends = None if graph.bends is None else take_bends(graph.bends, edges)
    first = 2 * np.arange(len(edges) + 1) + (0 if bends is None else bends.first)
    points = np.empty((first[-1], 2))
    points[first[:-1]] = graph.coordinates[graph.tails[edges]]
    points[first[1:] - 1] = graph.coordinates[graph.heads[edges]]
    if bends is not None:
        is_bend = np.ones(len(points), dtype=bool)
        is_bend[first[:-1]] = is_bend[first[1:] - 1] = False
        points[is_bend] = bends.points
    return Polylines(first, points)
