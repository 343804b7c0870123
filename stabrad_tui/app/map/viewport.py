"""The part of the plane that a pane shows, and how it moves.

A cell is 2 by 4 dots, which makes a dot square.
"""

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
NETWORK, SELECTION = "network", "selection"
_ZOOM = 2 ** (2 / 3)
#: As shares of the network's size: the least that a fit shows, and the least that a dot may be.
_LEAST_FITTED, _LEAST_DOT = 1 / 2_000, 2**-24
_PAN_SHARE = 6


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


class Camera:
    """Where a map looks. It keeps to its subject until the user pans or zooms."""

    def __init__(self, network: Extent) -> None:
        self._network = network if network.size else network.widened(1)
        self._subjects = {NETWORK: self._network}
        #: What the view is fitted to. "" is the scene's first subject, and None the user's own.
        self._subject: str | None = ""
        self.view = Viewport(network.centre, 1, 1, 1)
        self.cursor: Position | None = None

    @property
    def subject(self) -> str | None:
        if self._subject is None or self._subject in self._subjects:
            return self._subject
        return next(name for name in self._subjects if name != SELECTION)

    def update(self, subjects: dict[str, Extent] | None, width: int, height: int) -> Viewport:
        """Follow the scene and the pane's size. With None the subjects are as they were."""
        before = self._subjects
        if subjects is not None:
            self._subjects = subjects | {NETWORK: self._network}
        if self.subject is None:
            self.view = replace(self.view, width=width, height=height)
        else:
            self.view = self._fitted(self.subject, width, height)
        selection = self._subjects.get(SELECTION)
        if selection and selection != before.get(SELECTION):
            self._reveal(selection)
        return self.view

    def follow(self) -> None:
        """Go back to the scene's first subject."""
        self._subject, self.cursor = "", None

    def fit_next(self) -> None:
        """From the user's own view, back to the first subject. It skips one that looks the same."""
        names, size = list(self._subjects), (self.view.width, self.view.height)
        if self.subject is None:
            self.follow()
        else:
            place = names.index(self.subject) + 1
            others = (
                n for n in names[place:] + names[:place] if self._fitted(n, *size) != self.view
            )
            self._subject = next(others, self._subject)
        self.update(None, *size)
        self.cursor = self.cursor and self._middle()

    def pan(self, across: int, down: int) -> None:
        view = self.view
        columns, rows = (max(size // _PAN_SHARE, 1) for size in (view.width, view.height))
        self._move_to(view.panned(across * columns, down * rows))

    def zoom(self, steps: int) -> None:
        """About the cursor, or else the selection if it is in view."""
        view, selection = self.view, self._subjects.get(SELECTION)
        widest = 2 * self._fitted(NETWORK, view.width, view.height).dot
        dot = min(max(view.dot / _ZOOM**steps, self._network.size * _LEAST_DOT), widest)
        lit = selection.centre if selection and view.cell_of(selection.centre) else None
        self._move_to(view.zoomed(dot, self.cursor or lit or view.centre))

    def show_cursor(self) -> None:
        self._subject, self.cursor = None, self._middle()

    def move_cursor(self, columns: int, rows: int) -> None:
        """At the pane's edge the map moves instead."""
        view = self.view
        column, row = (self.cursor and view.cell_of(self.cursor)) or (0, 0)
        wanted = view.middle_of(column + columns, row + rows)
        if view.cell_of(wanted) is None:
            self.pan((columns > 0) - (columns < 0), (rows > 0) - (rows < 0))
        if self.view.cell_of(wanted):
            self.cursor = wanted

    def _middle(self) -> Position:
        return self.view.middle_of(self.view.width // 2, self.view.height // 2)

    def _move_to(self, view: Viewport) -> None:
        """The middle stays over the network, so that the user cannot get lost."""
        self._subject = None
        self.view = replace(view, centre=self._network.nearest(view.centre))
        if self.cursor and self.view.cell_of(self.cursor) is None:
            self.cursor = self._middle()

    def _reveal(self, selection: Extent) -> None:
        if self.cursor is None and self.view.cell_of(selection.centre) is None:
            self._move_to(replace(self.view, centre=selection.centre))

    def _fitted(self, subject: str, width: int, height: int) -> Viewport:
        bounds = self._subjects[subject]
        if subject == SELECTION:
            bounds = bounds.widened(max(bounds.size / 2, self._network.size / 100))
        least = self._network.size * _LEAST_FITTED
        return Viewport.fitting(
            bounds if bounds.size > least else bounds.widened(least), width, height
        )
