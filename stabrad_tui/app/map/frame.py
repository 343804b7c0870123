"""A scene as cells."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from solver.core.arrays import np
from stabrad_tui.app.map import raster
from stabrad_tui.app.map.raster import Dots
from stabrad_tui.app.map.scene import LIT, Layer, Pen, Pin, Scene, position_of
from stabrad_tui.app.map.viewport import ACROSS, DOWN, Viewport
from stabrad_tui.app.plot.canvas import BRAILLE, Canvas, cells_of
from stabrad_tui.app.plot.view import FAINT
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import CURSOR, MUTED, printable
from stabrad_tui.report.maps.plane import plane_of, scale_bar

#: Nodes are drawn, and labels written, where each has this many cells to itself.
_CELLS_PER_NODE, _CELLS_PER_NAME, _CELLS_PER_LABEL = 10, 40, 40
_LONGEST_LABEL, _LONGEST_SCALE, _WIDTH_FOR_SCALE = 24, 10, 32
_SAMPLES = {Pen.THIN: "⠒⠒", Pen.THICK: "⠶⠶", Pen.DASHED: "⠂⠂"}


@dataclass(frozen=True)
class Painter:
    ascii_only: bool = False
    no_colour: bool = False

    def paint(self, scene: Scene, view: Viewport, backdrop: Dots | None) -> Canvas:
        canvas = Canvas(view.width, view.height)
        if backdrop is not None:
            self._fill(canvas, backdrop, FAINT, "")
        inked = raster.blank(view)
        for layer in scene.layers:
            glyph = self._glyph(layer)
            dashed = layer.pen is Pen.DASHED and not glyph
            dots = raster.lines(view, layer.starts, layer.ends, dashed=dashed)
            if layer.pen is Pen.THICK and not glyph:
                dots = raster.thickened(dots)
            inked |= dots
            # A cell has one colour, but keeps the dots of the lines below, which would else break.
            # Not so in a band, which would seem to hold the lesser bands' edges.
            is_band = layer.needs_colour and layer.style != LIT
            cells = self._fill(canvas, dots, layer.style, glyph, None if is_band else inked)
            if scene.has_backdrop and (layer.pen is Pen.THICK or not layer.needs_colour):
                canvas.keep_clear(cells)
        # In ASCII a ring would be a rival's "o".
        node = "*" if self.ascii_only and scene.has_backdrop else "○"
        pins = [*_nodes(scene, view, node), *scene.pins]
        if scene.graph.in_degrees and view.width >= _WIDTH_FOR_SCALE:
            self._write_scale(canvas, scene, view, pins)
        self._pin(canvas, view, pins)
        return canvas

    def legend(self, scene: Scene) -> list[list[Part]]:
        samples: dict[tuple[str, str], list[str]] = {}
        for layer in scene.layers:
            if layer.name and len(layer.starts):
                samples.setdefault((layer.name, layer.style), []).append(self._glyph(layer))
        pens = {layer.name: layer.pen for layer in scene.layers}
        coloured = {
            layer.name for layer in scene.layers if layer.needs_colour and layer.style != LIT
        }
        keys = [key for key in reversed(samples) if key[0] in coloured]
        keys += [key for key in samples if key[0] not in coloured]
        return [
            [
                ("".join(sorted(set(samples[name, style]))) or _SAMPLES[pens[name]], style),
                (f" {name}", MUTED),
            ]
            for name, style in keys
        ]

    def _write_scale(self, canvas: Canvas, scene: Scene, view: Viewport, pins: list[Pin]) -> None:
        """In a lower corner that has no pin, which would make its number another."""
        cell = ACROSS * view.dot
        length, text = scale_bar(scene.graph, _LONGEST_SCALE * cell)
        ends, line = ("++", "-") if self.ascii_only else ("├┤", "─")
        cells = cells_of(f"{(line * (round(length / cell) - 1)).join(ends)} {text} ", MUTED)
        pinned = {view.cell_of(pin.position) for pin in pins if pin.position and pin.glyph}
        row = view.height - 1
        for left in (0, view.width - len(cells)):
            if pinned.isdisjoint((left + column, row) for column in range(len(cells))):
                canvas.write((left, row), cells)
                return

    def _glyph(self, layer: Layer) -> str:
        return layer.glyph * (self.ascii_only or (self.no_colour and layer.needs_colour))

    def _fill(
        self, canvas: Canvas, dots: Dots, style: str, glyph: str, inked: Dots | None = None
    ) -> list[tuple[int, int]]:
        """Draw in each cell that has a dot, and say which those are."""
        rows, columns = np.nonzero(raster.patterns(dots))
        patterns = raster.patterns(dots if inked is None else inked)[rows, columns].tolist()
        cells = list(zip(columns.tolist(), rows.tolist(), strict=True))
        characters = _characters(self.ascii_only)
        for (column, row), pattern in zip(cells, patterns, strict=True):
            canvas.rows[row][column] = (glyph or characters[pattern], style)
        return cells

    def _pin(self, canvas: Canvas, view: Viewport, pins: list[Pin]) -> None:
        placed = [(at, pin) for pin in pins if pin.position and (at := view.cell_of(pin.position))]
        for cell, pin in placed:
            if pin.glyph:
                canvas.mark(cell, printable(pin.glyph, self.ascii_only), pin.style)
        labelled = {pin.label: (cell, pin) for cell, pin in placed if pin.label}
        order = sorted(labelled.values(), key=placed.index, reverse=True)
        for cell, pin in order[: 2 + view.width * view.height // _CELLS_PER_LABEL]:
            text = (
                pin.label if len(pin.label) <= _LONGEST_LABEL else pin.label[:_LONGEST_LABEL] + "…"
            )
            canvas.label(
                cell, printable(text, self.ascii_only), pin.style.removesuffix(f" {CURSOR}")
            )


@cache
def _characters(ascii_only: bool) -> list[str]:
    return [raster.ascii_stroke(n) if ascii_only else chr(BRAILLE + n) for n in range(256)]


def _nodes(scene: Scene, view: Viewport, glyph: str) -> Iterator[Pin]:
    """Those in view, if they are few. A street's junctions have no names worth reading."""
    graph, (left, bottom, right, top) = scene.graph, view.bounds
    if graph.streets:
        return
    xs, ys = plane_of(graph).nodes.T
    seen = np.flatnonzero((xs >= left) & (xs <= right) & (ys >= bottom) & (ys <= top))
    if not len(seen):
        return
    # A tall network fills little of a wide pane, though its names may use the rest.
    columns, rows = (np.ptp(z[seen]) / view.dot / n + 3 for z, n in ((xs, ACROSS), (ys, DOWN)))
    if columns * rows >= _CELLS_PER_NODE * len(seen):
        for node in seen.tolist():
            label = graph.nodes.label(node)
            room = columns * rows if label.isdecimal() else view.width * view.height
            named = room >= _CELLS_PER_NAME * len(seen)
            yield Pin(position_of(graph, node), glyph, MUTED, label if named else "")
