"""A figure with its axes, curves and markers, and how it becomes cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple, TypeAlias

from stabrad_tui.app.plot.canvas import BLANK, Canvas, Cell, Place, cells_of
from stabrad_tui.app.shell.theme import CURSOR, MUTED, in_ascii, printable
from stabrad_tui.report.numbers import round_step, rounded_text

Spot: TypeAlias = tuple[Fraction, Fraction]

#: From this height on, the axes' names and the ticks' labels have lines of their own.
_ROOMY_HEIGHT = 12
_COLUMNS_PER_TICK = 7
_CELLS_PER_LABEL = 28
_DOTTED_EVERY = 3
_LONGEST_LABEL = 8
_ROUNDING_STEPS = 8
#: A value further off than so many lengths of its axis might overflow a float.
_FARTHEST = Fraction(10**9)


@dataclass(frozen=True)
class Axis:
    """It has round ends and ticks, as fractions, since a cost may be too big for a float."""

    #: A word or symbol, and what follows it where there is room.
    name: str
    meaning: str
    low: Fraction
    high: Fraction
    percent: bool = False

    @classmethod
    def around(cls, name: str, meaning: str, values: Iterable[Fraction]) -> "Axis":
        """Round ends change seldom, which keeps a live plot calm."""
        values = list(values)
        low, high = min(values), max(values)
        step = round_step(high - low or abs(high) or Fraction(1), _ROUNDING_STEPS)
        low, high = floor(low / step) * step, ceil(high / step) * step
        return cls(name, meaning, low, max(high, low + step))

    def share(self, value: Fraction) -> float:
        """0 at the low end and 1 at the high end."""
        share = (value - self.low) / (self.high - self.low)
        return float(min(max(share, -_FARTHEST), _FARTHEST))

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """The share and the label of each of at most ``most + 1`` ticks."""
        step = round_step(self.high - self.low, most)
        counts = range(ceil(self.low / step), floor(self.high / step) + 1)
        values = [step * count for count in counts] if len(counts) > 1 else [self.low, self.high]
        return [(self.share(value), self._label(value)) for value in values]

    def _label(self, value: Fraction) -> str:
        text = rounded_text(100 * value if self.percent else value, 12)
        if len(text) > _LONGEST_LABEL:
            text = min(text, f"{Decimal(text).normalize():e}".replace("e+", "e"), key=len)
        return text + "%" * self.percent


class Marker(NamedTuple):
    spot: Spot
    glyph: str
    style: str
    label: str = ""


class Curve(NamedTuple):
    spots: Sequence[Spot]
    style: str
    #: What it is drawn with in ASCII.
    glyph: str
    dotted: bool = False


@dataclass(frozen=True)
class Figure:
    """Marks cover strokes, and later ones cover earlier ones and are labelled first."""

    x: Axis
    y: Axis
    strokes: Sequence[Curve] = ()
    marks: Sequence[Marker] = ()


def plot(figure: Figure, width: int, height: int, *, ascii_only: bool) -> list[list[Cell]]:
    """``height`` rows of ``width`` cells. Where the axes do not fit, they are left out."""
    roomy = height >= _ROOMY_HEIGHT
    rows = height - (3 if roomy else 1)
    ticks = figure.y.ticks(max(rows // 2, 2))
    name = _cells(figure.y.name, ascii_only)[:6]
    gutter = max(0 if roomy else len(name), *(len(label) for _, label in ticks))
    if rows < 2 or width - gutter < 10:
        return _drawn(figure, width, height, ascii_only).rows if min(width, height) > 0 else []
    canvas = _drawn(figure, width - gutter - 1, rows, ascii_only)
    labels = {canvas.cell_at((0, share))[1]: cells_of(label, MUTED) for share, label in ticks}
    margins = [
        _padded(labels.get(row, []), gutter, right=True) + _line("┤" if row in labels else "│")
        for row in range(rows)
    ]
    if not roomy:
        row = next((row for row in range(rows) if row not in labels), 0)
        margins[row][:gutter] = _padded(name, gutter, right=True)
    lines = [margin + row for margin, row in zip(margins, canvas.rows, strict=True)]
    if roomy:
        lines.insert(0, _cells(f"↑ {_title(figure.y)}", ascii_only))
    lines += _x_axis(figure.x, canvas, gutter, roomy, ascii_only)
    lines = [_padded(line, width) for line in lines]
    return [[(in_ascii(t), style) for t, style in line] for line in lines] if ascii_only else lines


def _drawn(figure: Figure, width: int, height: int, ascii_only: bool) -> Canvas:
    def place(spot: Spot) -> Place:
        return figure.x.share(spot[0]), figure.y.share(spot[1])

    canvas = Canvas(width, height)
    for stroke in figure.strokes:
        every = _DOTTED_EVERY if stroke.dotted else 1
        places = list(map(place, stroke.spots))
        canvas.curve(places, stroke.style, every=every, glyph=stroke.glyph * ascii_only)
    for mark in figure.marks:
        canvas.mark(canvas.cell_at(place(mark.spot)), printable(mark.glyph, ascii_only), mark.style)
    labelled = [mark for mark in reversed(figure.marks) if mark.label]
    for mark in labelled[: width * height // _CELLS_PER_LABEL]:
        style = mark.style.removesuffix(f" {CURSOR}")
        canvas.label(canvas.cell_at(place(mark.spot)), printable(mark.label, ascii_only), style)
    return canvas


def _x_axis(
    axis: Axis, canvas: Canvas, gutter: int, roomy: bool, ascii_only: bool
) -> list[list[Cell]]:
    """A low plot has its labels on the line itself, and a roomy one below it."""
    width = gutter + 1 + canvas.width
    line = [BLANK] * gutter + _line("└" + "─" * canvas.width)
    labels = [BLANK] * width if roomy else line
    name = _cells(f" {_title(axis)} →", ascii_only)
    if not roomy or len(name) > 2 * width // 3:
        name = _cells(f" {axis.name}", ascii_only)[: width // 2]
    longest = max(len(label) for _, label in axis.ticks(5))
    start, end = (0, width) if roomy else (gutter + 1, width - len(name))

    def placed(most: int) -> list[tuple[int, int, str]]:
        found, free = [], 0
        for share, label in axis.ticks(most):
            column = gutter + 1 + canvas.cell_at((share, 0))[0]
            left = max(min(column - len(label) // 2, width - len(label)), start)
            if free <= left <= end - len(label):
                found.append((column, left, label))
                free = left + len(label) + 1
        return found

    # One label gives no scale, so finer ticks are tried where the only other one does not fit.
    ticks = placed(canvas.width // max(_COLUMNS_PER_TICK, longest + 3))
    for column, left, label in ticks if len(ticks) > 1 else placed(5):
        if roomy:
            line[column] = ("┬", MUTED)
        labels[left : left + len(label)] = cells_of(label, MUTED)
    line[width - len(name) :] = name
    return [line, labels] if roomy else [line]


def _title(axis: Axis) -> str:
    return f"{axis.name}, {axis.meaning}" if axis.meaning else axis.name


def _cells(name: str, ascii_only: bool) -> list[Cell]:
    return cells_of(printable(name, ascii_only), "")


def _line(text: str) -> list[Cell]:
    return cells_of(text, MUTED)


def _padded(cells: list[Cell], width: int, *, right: bool = False) -> list[Cell]:
    padding = [BLANK] * (width - len(cells))
    return (padding + cells if right else cells + padding)[:width]
