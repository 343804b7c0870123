"""Fitting things into a picture: a part of the plane, and text in the viewer's own font."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from rich.cells import cell_len

from solver import Graph
from solver.core.geometry import Floats
from stabrad_tui.report.maps.plane import plane_of, segments

WIDTH = 960

_HEIGHTS = (420, 720)
_MARGIN = 56
#: A frame shows this many times what the routes span, as far as the network reaches.
_SURROUNDINGS = 1.25
#: With more segments in sight, the network is drawn in whole pixels, which merges most of them.
_MOST_FINE = 40_000


@dataclass(frozen=True, eq=False)
class PictureFrame:
    graph: Graph
    centre: Floats
    #: Pixels to a unit of the plane.
    scale: float
    height: int

    @classmethod
    def around(cls, graph: Graph, edges: Sequence[int]) -> Self:
        """A frame for these edges, or for the whole network if none of them can be drawn."""
        nodes = plane_of(graph).nodes
        whole = np.nanmin(nodes, axis=0), np.nanmax(nodes, axis=0)
        points = np.concatenate(segments(graph, np.array(edges, dtype=np.intp))[:2])
        if not len(points):
            points = np.concatenate([*segments(graph)[:2], whole])
        low, high = points.min(axis=0), points.max(axis=0)
        room = (high - low).max() * (_SURROUNDINGS - 1) / 2
        low = np.minimum(low, np.maximum(low - room, whole[0]))
        high = np.maximum(high, np.minimum(high + room, whole[1]))
        span = high - low if (high > low).any() else np.ones(2)
        scale = 1 / (span / (WIDTH - 2 * _MARGIN, _HEIGHTS[1] - 2 * _MARGIN)).max()
        height = max(round(span[1] * scale) + 2 * _MARGIN, _HEIGHTS[0])
        return cls(graph, (low + high) / 2, float(scale), height)

    def node(self, node: int) -> tuple[float, float] | None:
        x, y = self.pixels(plane_of(self.graph).nodes[node]).round(1).tolist()
        return None if np.isnan(x + y) else (x, y)

    def path(self, edges: Sequence[int] | None = None) -> str:
        """The data of an SVG path along these edges, or along all, as far as they are in sight."""
        chosen = None if edges is None else np.array(edges, dtype=np.intp)
        starts, ends = map(self.pixels, segments(self.graph, chosen)[:2])
        low, high = np.minimum(starts, ends), np.maximum(starts, ends)
        in_sight = ((high >= 0) & (low <= (WIDTH, self.height))).all(axis=1)
        lines = np.hstack([starts, ends])[in_sight]
        if len(lines) > _MOST_FINE:
            lines = np.unique(lines.round(), axis=0)
        return _path_data(lines.round(1).tolist())

    def pixels(self, points: Floats) -> Floats:
        middle = np.array([WIDTH, self.height]) / 2
        return np.asarray((points - self.centre) * (self.scale, -self.scale) + middle)


def _path_data(lines: list[list[float]]) -> str:
    """A segment that starts where the last one ended continues its line, and so its dashes."""
    parts, at = [], None
    for x, y, to_x, to_y in lines:
        if at != (x, y):
            parts.append(f"M{x:g} {y:g}")
        parts.append(f" {to_x:g} {to_y:g}")
        at = to_x, to_y
    return "".join(parts)


def text_width(text: str) -> float:
    """An estimate in ems, made for a broad font such as DejaVu Sans so that others fit too."""
    return sum(map(_letter_width, text))


def wrap(text: str, ems: float) -> list[str]:
    lines: list[str] = []
    text = " ".join(text.split())
    while text:
        line = textwrap.wrap(text, _fitting(text, ems))[0]
        lines.append(line)
        text = text[len(line) :].lstrip()
    return lines


def cut(text: str, ems: float) -> str:
    return text if text_width(text) <= ems else text[: _fitting(text, ems - 1)] + "…"


def _fitting(text: str, ems: float) -> int:
    """How many of the first letters fit."""
    for count, letter in enumerate(text):
        ems -= _letter_width(letter)
        if ems < 0:
            return count
    return len(text)


def _letter_width(letter: str) -> float:
    if letter in " .,:;'()-fijlrt":
        return 0.38
    if letter in "mwMW" or cell_len(letter) == 2:
        return 1.0
    if letter.islower() or letter.isdigit():
        return 0.64
    return 0.78 if letter.isupper() else 1.0
