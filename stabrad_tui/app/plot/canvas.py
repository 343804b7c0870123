"""A grid of cells to draw on. Places are shares of its width and height, from the bottom left."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from rich.cells import cell_len

from solver.core.arrays import np
from solver.core.geometry import Floats
from stabrad_tui.app.shell.theme import CURSOR

#: Its text and its style. The cell after a wide character has no text.
Cell: TypeAlias = tuple[str, str]
Place: TypeAlias = tuple[float, float]

BLANK: Cell = (" ", "")
BRAILLE = 0x2800
#: The bit of each dot of a Braille cell, by row and column.
DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.rows = [[BLANK] * width for _ in range(height)]
        self._dots: dict[tuple[int, int], int] = {}
        self._taken: set[tuple[int, int]] = set()

    def cell_at(self, place: Place) -> tuple[int, int]:
        """The column and the row."""
        across, down = self._in_dots(place)
        return round(across) // 2, round(down) // 4

    def curve(self, places: Sequence[Place], style: str, *, every: int, glyph: str = "") -> None:
        """A dot in ``every`` so many, in Braille, or else a ``glyph`` in each cell on the way."""
        points = np.array(places, np.float64).reshape(-1, 2)
        starts, steps = points[:-1], np.diff(points, axis=0)
        enters, leaves = clip(starts, steps, (1, 1))
        for i in np.flatnonzero(enters <= leaves):
            start, end = (tuple(starts[i] + steps[i] * share[i]) for share in (enters, leaves))
            self._set_dots(self._dots_between(start, end)[::every], style, glyph)

    def _set_dots(self, places: list[tuple[int, int]], style: str, glyph: str) -> None:
        for across, down in places:
            column, row = across // 2, down // 4
            dots = self._dots.get((column, row), 0) | DOTS[down % 4][across % 2]
            self._dots[column, row] = dots
            self.rows[row][column] = (glyph or chr(BRAILLE + dots), style)

    def mark(self, cell: tuple[int, int], glyph: str, style: str) -> None:
        column, row = cell
        self.rows[row][column] = (glyph, style)
        self._taken.add((column, row))

    def keep_clear(self, cells: Iterable[tuple[int, int]]) -> None:
        """No label will cover these."""
        self._taken.update(cells)

    def label(self, cell: tuple[int, int], text: str, style: str) -> None:
        """Write beside a cell, where that hides no mark and no other label, or not at all."""
        column, row = cell
        cells = cells_of(text, style)
        size = len(cells)
        sides = [(column + 2, row), (column - size - 1, row)]
        lefts = (column - size // 2, column + 1, column - size)
        sides += [(left, row + step) for left in lefts for step in (-1, 1)]
        free = [
            (left, y)
            for left, y in sides
            if 0 <= left <= self.width - size
            and 0 <= y < self.height
            and self._taken.isdisjoint((x, y) for x in range(left - 1, left + size + 1))
        ]
        if free:
            left, y = max(free, key=lambda at: self.rows[at[1]][at[0] : at[0] + size].count(BLANK))
            self.write((left, y), cells)

    def write(self, start: tuple[int, int], cells: list[Cell]) -> None:
        """The cells must fit in the row."""
        left, row = start
        self.rows[row][left : left + len(cells)] = cells
        self.keep_clear((column, row) for column in range(left, left + len(cells)))

    def _dots_between(self, start: Place, end: Place) -> list[tuple[int, int]]:
        """The ends are not rounded first, so that lines which coincide share their dots."""
        one, other = self._in_dots(start), self._in_dots(end)
        steep = abs(other[1] - one[1]) > abs(other[0] - one[0])
        (first, low), (last, high) = sorted((one[::-1], other[::-1]) if steep else (one, other))
        slope = (high - low) / (last - first) if last > first else 0
        dots = [
            (along, round(min(max(low + slope * (along - first), min(low, high)), max(low, high))))
            for along in range(round(first), round(last) + 1)
        ]
        return [(across, down) for down, across in dots] if steep else dots

    def _in_dots(self, place: Place) -> Place:
        x, y = (min(max(share, 0), 1) for share in place)
        return x * (2 * self.width - 1), (1 - y) * (4 * self.height - 1)


def clip(starts: Floats, steps: Floats, size: tuple[int, int]) -> tuple[Floats, Floats]:
    """The shares of its step at which each segment enters and leaves the box from 0 to ``size``.

    This is Liang and Barsky's method. A segment that misses the box leaves before it enters.
    """
    enters, leaves = np.zeros(len(starts)), np.ones(len(starts))
    # A level or upright segment divides by 0, and its infinities compare rightly.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for start, step, side in zip(starts.T, steps.T, size, strict=True):
            one, other = -start / step, (side - start) / step
            enters = np.fmax(enters, np.minimum(one, other))
            leaves = np.fmin(leaves, np.maximum(one, other))
    return enters, leaves


def cells_of(text: str, style: str) -> list[Cell]:
    cells: list[Cell] = []
    for character in text:
        if width := cell_len(character):
            cells += [(character, style), *[("", style)] * (width - 1)]
    return cells


def runs_of(row: list[Cell]) -> list[tuple[str, str]]:
    """The row in as few changes of style as show the same, since each costs some 40 bytes."""
    runs: list[tuple[str, str]] = []
    for text, style in row:
        if runs and (style == runs[-1][1] or (text == " " and CURSOR not in style + runs[-1][1])):
            runs[-1] = (runs[-1][0] + text, runs[-1][1])
        else:
            runs.append((text, style))
    return runs
