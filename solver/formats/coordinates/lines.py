"""The lines of edges, fitted to the positions of their nodes."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from solver.core.components import Mask
from solver.core.geometry import Floats, Indices, distances, fit_degrees, take_bends
from solver.core.graph import Bends
from solver.formats.coordinates.positions import FARTHEST, Positions, looks_like_degrees
from solver.formats.coordinates.shapes import MALFORMED, NO_SHAPE, Drawing, Shape, parse_text
from solver.formats.coordinates.systems import is_in_degrees
from solver.formats.network import Geometry
from solver.formats.source.progress import watched

_EMPTY_KINDS = (NO_SHAPE.kind, "empty line")


def geometry_of(positions: Positions | None) -> Geometry:
    if positions is None:
        return Geometry()
    return Geometry(positions.points, positions.in_degrees, guessed=positions.guessed)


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
    shapes = list(map(parse_text, watched(texts)))
    drawing = Drawing.of(shapes)
    is_far = ~(np.abs(drawing.points) < FARTHEST).all(axis=1)
    for index in np.repeat(drawing.owners, drawing.sizes)[is_far].tolist():
        shapes[index] = Shape(MALFORMED)
    owners, sizes, points, _, systems = Drawing.of(shapes) if is_far.any() else drawing
    codes = np.arange(len(tails)) if codes is None else codes
    is_broken = np.array([not (it.lines or it.kind in _EMPTY_KINDS) for it in shapes], dtype=bool)
    if len(broken := np.flatnonzero(is_broken[codes])):
        warn(f"this is no well-formed line, and was left out ({len(broken):,} in all).", broken[0])
    if not len(drawn := np.flatnonzero(np.isin(codes, owners))):
        return geometry_of(positions)
    if positions is not None:
        in_degrees, guessed = positions.in_degrees, positions.guessed
    else:
        guessed = (stated := is_in_degrees(min(systems, default=None))) is None
        in_degrees = looks_like_degrees(points) if guessed else bool(stated) and fit_degrees(points)
    lines, lengths, _ = join_parts(owners, sizes, points, len(shapes), in_degrees)
    fitted = fit_lines(positions, tails, heads, node_count, lines, in_degrees, codes, turned)
    if fitted.bends is None:
        warn("the lines lie far from their nodes, and were left out.", drawn[0])
        return fitted
    return fitted._replace(guessed=guessed, lengths=lengths[codes])


def join_parts(
    owners: Indices, sizes: Indices, points: Floats, count: int, in_degrees: bool
) -> tuple[Bends, Floats, Mask]:
    """One line for each of ``count`` shapes, its length, and whether its parts came disjoint.

    Part ``i`` of them all belongs to shape ``owners[i]``. A jump between two parts has no length,
    and a shape with no part has the length NaN.
    """
    bounds = np.append(0, np.cumsum(sizes))
    starts, stops = bounds[:-1], bounds[1:]
    first = bounds[owners.searchsorted(np.arange(count + 1))]
    steps = distances(np.roll(points, 1, axis=0), points, in_degrees)
    steps[starts] = 0
    lengths, drawn = np.full(count, np.nan), np.flatnonzero(np.diff(first))
    lengths[drawn] = np.add.reduceat(steps, first[drawn])
    jumps = (owners[1:] == owners[:-1]) & (points[starts[1:]] != points[stops[:-1] - 1]).any(axis=1)
    is_disjoint = np.bincount(owners[1:][jumps], minlength=count) > 0
    points = points.copy() if jumps.any() else points
    for shape in watched(np.flatnonzero(is_disjoint).tolist(), 2**8):
        own = slice(*owners.searchsorted([shape, shape + 1]))
        parts = [points[start:stop] for start, stop in zip(starts[own], stops[own], strict=True)]
        points[first[shape] : first[shape + 1]] = _chained(parts, in_degrees)
    return Bends(first, points), lengths, is_disjoint


def _chained(parts: list[Floats], in_degrees: bool) -> Floats:
    """Parts come in no set order or direction. Each goes at the end that it is nearest to."""
    chain, ends = deque(parts[:1]), np.array([[part[0], part[-1]] for part in parts])
    ends[0] = np.nan
    for _ in watched(parts[1:], 2**8):
        gaps = np.array([distances(ends, tip, in_degrees) for tip in (chain[-1][-1], chain[0][0])])
        at_start, index, by_its_end = np.unravel_index(np.nanargmin(gaps), gaps.shape)
        part = parts[index] if at_start == by_its_end else parts[index][::-1]
        (chain.appendleft if at_start else chain.append)(part)
        ends[index] = np.nan
    return np.concatenate(chain)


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
        return geometry_of(positions)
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
    """Which lines share more ends with their neighbours in reverse.

    Each line votes for both ways of pairing its two nodes with its two end points. Only the true
    pairs of node and point also get the votes of the other lines that meet there.
    """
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
