"""What stands round a map: its legend, its caption and its scale."""

from solver import Graph
from stabrad_tui.app.map.frame import Painter
from stabrad_tui.app.map.scene import Scene
from stabrad_tui.app.map.viewport import ACROSS, Viewport
from stabrad_tui.app.plot.canvas import Canvas, cells_of
from stabrad_tui.app.plot.view import write_caption
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import MUTED
from stabrad_tui.report.maps.plane import scale_bar

_ROOMY_HEIGHT = 16
_LONGEST_SCALE, _LEAST_WIDTH = 10, 32


def note_lines(height: int) -> int:
    """Always as many, so that the map does not jump when a caption comes."""
    return 2 if height >= _ROOMY_HEIGHT else 1 if height > 2 else 0


def write_notes(sheet: Sheet, scene: Scene, painter: Painter, lines: int) -> None:
    """The caption takes the legend's last line."""
    notes = sheet.fresh()
    notes.flow(painter.legend(scene))
    if scene.caption and lines:
        del notes.lines[lines - 1 :]
        write_caption(notes, scene.caption)
    sheet.lines += notes.lines[:lines]


def write_scale(canvas: Canvas, graph: Graph, view: Viewport, painter: Painter) -> None:
    """In the bottom left corner. Only metres are sure to mean something."""
    if graph.in_degrees and view.width >= _LEAST_WIDTH:
        cell = ACROSS * view.dot
        length, text = scale_bar(graph, _LONGEST_SCALE * cell)
        bar = ("+{}+" if painter.ascii_only else "├{}┤").format("─" * (round(length / cell) - 1))
        canvas.write((0, view.height - 1), cells_of(painter.shown(f"{bar} {text} "), MUTED))
