"""The lines of edges, fitted to the positions of their nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.core.geometry import Floats, Indices, distances, fit_degrees, take_bends
from solver.core.graph import Bends
from solver.formats.cells import Mask
from solver.formats.coordinates.positions import Positions, looks_like_degrees
from solver.formats.coordinates.systems import is_in_degrees
from solver.formats.coordinates.wkt import read_lines


class Geometry(NamedTuple):
    coordinates: Floats | None = None
    in_degrees: bool = False
    bends: Bends | None = None
    #: Whether only the values speak for ``in_degrees``.
    guessed: bool = False
    #: The length of each edge's own line, or NaN. A line may stop short of its nodes.
    lengths: Floats | None = None

    @classmethod
    def of(cls, positions: Positions | None) -> Geometry:
        if positions is None:
            return cls()
        return cls(positions.points, positions.in_degrees, guessed=positions.guessed)


def with_lines(
    positions: Positions | None,
    tails: Indices,
    heads: Indices,
    node_count: int,
    texts: Sequence[str],
    codes: Indices | None = None,
    turned: Mask | None = None,
    warn: Callable[[str, int], object] = lambda _text, _edge: None,
) -> Geometry:
    """Edge ``i`` has the line ``texts[codes[i]]``, in WKT. See ``fit_lines``."""
    lines = read_lines(texts)
    codes = np.arange(len(tails)) if codes is None else codes
    if len(broken := np.flatnonzero(np.isin(codes, lines.broken))):
        warn(f"this is no well-formed line, and was left out ({len(broken):,} in all).", broken[0])
    points = lines.points.points
    if not len(drawn := np.flatnonzero(np.diff(lines.points.first)[codes])):
        return Geometry.of(positions)
    if positions is not None:
        in_degrees, guessed = positions.in_degrees, positions.guessed
    else:
        guessed = (stated := is_in_degrees(lines.system)) is None
        in_degrees = looks_like_degrees(points) if guessed else bool(stated) and fit_degrees(points)
    fitted = fit_lines(positions, tails, heads, node_count, lines.points, in_degrees, codes, turned)
    if fitted.bends is None:
        warn("the lines lie far from their nodes, and were left out.", drawn[0])
        return fitted
    return fitted._replace(guessed=guessed, lengths=lines.lengths(in_degrees)[codes])


def fit_lines(
    positions: Positions | None,
    tails: Indices,
    heads: Indices,
    node_count: int,
    lines: Bends,
    in_degrees: bool,
    codes: Indices | None = None,
    turned: Mask | None = None,
) -> Geometry:
    """Edge ``i`` has the whole line ``codes[i]``, which is taken for reversed where ``turned``.

    Nodes with no position get it from the lines. Where the nodes tell, they decide which way each
    line runs. There are no bends if the lines are in another system than the positions.
    """
    codes = np.arange(len(tails)) if codes is None else codes
    drawn = np.flatnonzero(np.diff(lines.first)[codes])
    nodes = np.stack([tails[drawn], heads[drawn]])
    ends = lines.points[np.stack([lines.first[codes[drawn]], lines.first[codes[drawn] + 1] - 1])]
    backward = np.zeros(len(tails), dtype=bool) if turned is None else turned.copy()
    ends = np.where(backward[drawn, None], ends[::-1], ends)
    known = None if positions is None else positions.points
    swapped = (
        _shared_the_other_way(nodes, ends)
        if known is None
        else _nearer_the_other_way(known[nodes], ends)
    )
    if swapped is None:
        return Geometry.of(positions)
    backward[drawn] ^= swapped
    coordinates = np.full((node_count, 2), np.nan)
    coordinates[nodes] = np.where(swapped[:, None], ends[::-1], ends)
    if known is not None:
        coordinates = np.where(np.isnan(known), coordinates, known)
    return Geometry(coordinates, in_degrees, _without_ends(take_bends(lines, codes, backward)))


def _nearer_the_other_way(places: Floats, ends: Floats) -> Mask | None:
    """Which lines fit their nodes better in reverse, or None if most fit neither way."""
    gaps, reverse = (np.nansum(distances(places, way, False), axis=0) for way in (ends, ends[::-1]))
    known = places[~np.isnan(places[..., 0])]
    if len(known) and np.median(np.minimum(gaps, reverse)) > np.ptp(known, axis=0).max():
        return None
    return np.asarray(reverse < gaps)


def _shared_the_other_way(nodes: Indices, ends: Floats) -> Mask:
    """Which lines share more ends with their neighbours in reverse."""
    _, points = np.unique(ends[..., 0] + 1j * ends[..., 1], return_inverse=True)
    points = points.reshape(nodes.shape)
    pairs = nodes.astype(np.int64) * points.size + np.stack([points, points[::-1]])
    _, which, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    as_written, reverse = counts[which].reshape(pairs.shape).sum(axis=1)
    return np.asarray(reverse > as_written)


def _without_ends(lines: Bends) -> Bends:
    counts = np.diff(lines.first)
    inner = np.ones(len(lines.points), dtype=bool)
    inner[lines.first[:-1][counts > 0]] = inner[lines.first[1:][counts > 0] - 1] = False
    return Bends(np.concatenate([[0], (counts - 2).clip(min=0).cumsum()]), lines.points[inner])
