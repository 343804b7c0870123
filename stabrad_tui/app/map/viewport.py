"""The part of the plane that a pane shows. A cell is 2 by 4 dots, which makes a dot square."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from solver.core.arrays import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

#: An (x, y) row for each point.
Points: TypeAlias = "NDArray[np.float64]"
Position: TypeAlias = tuple[float, float]

ACROSS, DOWN = 2, 4
#: The share of the pane that a fitted subject fills.
_FILLED = 0.9


class Extent(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def of(cls, *points: Points) -> Extent | None:
        """None where no point is known."""
        xs, ys = (np.concatenate([[], *(each[:, axis] for each in points)]) for axis in (0, 1))
        known = np.isfinite(xs) & np.isfinite(ys)
        xs, ys = xs[known], ys[known]
        return cls(*map(float, (xs.min(), ys.min(), xs.max(), ys.max()))) if len(xs) else None

    @property
    def centre(self) -> Position:
        return self.left / 2 + self.right / 2, self.bottom / 2 + self.top / 2

    @property
    def size(self) -> float:
        return max(self.right - self.left, self.top - self.bottom)

    def widened(self, room: float) -> Extent:
        return Extent(self.left - room, self.bottom - room, self.right + room, self.top + room)

    def nearest(self, position: Position) -> Position:
        x, y = position
        return min(max(x, self.left), self.right), min(max(y, self.bottom), self.top)


@dataclass(frozen=True)
class Viewport:
    centre: Position
    #: The side of a dot, in the plane's units.
    dot: float
    #: In cells.
    width: int
    height: int

    @classmethod
    def fitting(cls, bounds: Extent, width: int, height: int) -> Viewport:
        across = (bounds.right - bounds.left) / (ACROSS * width)
        down = (bounds.top - bounds.bottom) / (DOWN * height)
        return cls(bounds.centre, max(across, down) / _FILLED, width, height)

    @property
    def bounds(self) -> Extent:
        x, y = self.centre
        across, down = self.dot * ACROSS * self.width / 2, self.dot * DOWN * self.height / 2
        return Extent(x - across, y - down, x + across, y + down)

    def in_dots(self, points: Points) -> Points:
        """From the top left corner."""
        left, _, _, top = self.bounds
        return np.asarray((points - (left, top)) / (self.dot, -self.dot), np.float64)

    def cell_of(self, position: Position) -> tuple[int, int] | None:
        """The column and the row, if it is in view."""
        left, _, _, top = self.bounds
        column = (position[0] - left) / (ACROSS * self.dot)
        row = (top - position[1]) / (DOWN * self.dot)
        inside = 0 <= column < self.width and 0 <= row < self.height
        return (int(column), int(row)) if inside else None

    def middle_of(self, column: int, row: int) -> Position:
        left, _, _, top = self.bounds
        return left + (column + 0.5) * ACROSS * self.dot, top - (row + 0.5) * DOWN * self.dot

    def panned(self, columns: int, rows: int) -> Viewport:
        """By whole cells, so that each line keeps its dots."""
        x, y = self.centre
        return replace(self, centre=(x + columns * ACROSS * self.dot, y - rows * DOWN * self.dot))

    def zoomed(self, dot: float, about: Position) -> Viewport:
        """``about`` stays where it is in the pane."""
        x, y = (a + (c - a) * dot / self.dot for a, c in zip(about, self.centre, strict=True))
        return replace(self, centre=(x, y), dot=dot)
