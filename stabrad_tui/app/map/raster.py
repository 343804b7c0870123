"""From segments to dots, and from dots to characters. No Python loop runs over the segments."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

from solver.core.arrays import np
from stabrad_tui.app.map.viewport import ACROSS, DOWN, Extent, Points, Viewport
from stabrad_tui.app.plot.canvas import DOTS, clip

if TYPE_CHECKING:
    from numpy.typing import NDArray

#: Whether each dot is set, by row and column.
Dots: TypeAlias = "NDArray[np.bool_]"

#: Lines past this many dots add nothing to see, since a pane has far fewer.
_MOST_DOTS = 120_000
_DASH = 3


def blank(view: Viewport) -> Dots:
    return np.zeros((DOWN * view.height, ACROSS * view.width), bool)


def near(bounds: Extent, *ends: NDArray[Any]) -> NDArray[np.intp]:
    """The segments that are not wholly to one side of the bounds."""
    x, y, to_x, to_y = ends
    outside = (x < bounds.left) & (to_x < bounds.left)
    outside |= (x > bounds.right) & (to_x > bounds.right)
    outside |= (y < bounds.bottom) & (to_y < bounds.bottom)
    outside |= (y > bounds.top) & (to_y > bounds.top)
    return np.flatnonzero(~outside)


def lines(view: Viewport, starts: Points, ends: Points, *, dashed: bool = False) -> Dots:
    dots = blank(view)
    height, width = dots.shape
    chosen = near(view.bounds, *starts.T, *ends.T)
    chosen = chosen[:: len(chosen) // _MOST_DOTS * 2 + 1]
    origins = view.in_dots(starts[chosen])
    steps = view.in_dots(ends[chosen]) - origins
    (x, y), (run, rise) = origins.T, steps.T
    enters, leaves = clip(origins, steps, (width, height))
    seen = np.flatnonzero(enters <= leaves)
    counts = ((leaves - enters)[seen] * np.maximum(abs(run), abs(rise))[seen]).astype(np.int64) + 2
    every = int(counts.sum()) // _MOST_DOTS + 1
    seen, counts = seen[::every], counts[::every]
    owner = np.repeat(seen, counts)
    step = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
    share = enters[owner] + (leaves - enters)[owner] * step / np.repeat(counts - 1, counts)
    xs, ys = _on_line(x[owner], y[owner], run[owner], rise[owner], share)
    if dashed:
        drawn = np.where((abs(run) > abs(rise))[owner], xs, ys) // _DASH % 2 == 0
        xs, ys = xs[drawn], ys[drawn]
    set_dots(dots, xs, ys)
    return dots


def _on_line(
    x: Points, y: Points, run: Points, rise: Points, share: Points
) -> tuple[Points, Points]:
    """Each point in the middle of its column, or if steep its row: a line is one dot thick."""
    level = abs(run) > abs(rise)
    start, change = np.where(level, x, y), np.where(level, run, rise)
    middle = np.floor(start + change * share) + 0.5
    share = np.divide(middle - start, change, out=share, where=change != 0).clip(0, 1)
    return x + run * share, y + rise * share


def set_dots(dots: Dots, xs: Points, ys: Points) -> None:
    height, width = dots.shape
    inside = (xs >= 0) & (xs < width) & (ys >= 0) & (ys < height)
    dots[ys[inside].astype(np.intp), xs[inside].astype(np.intp)] = True


def thickened(dots: Dots) -> Dots:
    wide = dots.copy()
    wide[:, 1:] |= dots[:, :-1]
    wide[1:] |= dots[:-1]
    return wide


def patterns(dots: Dots) -> NDArray[np.int64]:
    """The Braille bits of each cell."""
    cells = dots.reshape(-1, DOWN, dots.shape[1] // ACROSS, ACROSS)
    return np.asarray(np.einsum("rdca,da->rc", cells, np.array(DOTS)), np.int64)


def density(dots: Dots, reach: int) -> Points:
    """The share that is set, of the dots within ``reach`` of each."""
    side = 2 * reach + 1
    sums = np.pad(np.pad(dots, reach, "symmetric").cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    boxes = sums[side:, side:] - sums[:-side, side:] - sums[side:, :-side] + sums[:-side, :-side]
    return np.asarray(boxes / side**2, np.float64)


def ascii_stroke(pattern: int) -> str:
    """The character that lies most like the dots."""
    dots = [(x, y) for y in range(DOWN) for x in range(ACROSS) if pattern & DOTS[y][x]]
    left, right = ([y for x, y in dots if x == side] for side in range(ACROSS))
    if len(dots) == 1 or len(dots) > DOWN + 1:
        return "." if len(dots) == 1 else "+"
    if not (left and right):
        return "|" if len(dots) > 2 else "."
    fall = sum(right) / len(right) - sum(left) / len(left)
    return "-" if abs(fall) <= 1 and len(dots) < DOWN else "\\" if fall > 0 else "/"
