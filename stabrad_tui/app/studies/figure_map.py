"""A study's map: the network coloured by a figure of its edges, with the selected row lit."""

from collections.abc import Callable
from typing import TypeAlias

from solver import Graph
from stabrad_tui.app.map.answer import pin_end, with_selection
from stabrad_tui.app.map.scene import WARNING_STYLES, Pen, Pin, Scene, band_layers
from stabrad_tui.app.map.scene_pane import ScenePane
from stabrad_tui.app.map.viewport import Extent
from stabrad_tui.app.shell.task import Background
from stabrad_tui.app.shell.theme import NOTABLE
from stabrad_tui.app.studies.screen import StudyRun
from stabrad_tui.report.maps.bands import bands
from stabrad_tui.report.maps.plane import plane_of, unplaced_nodes
from stabrad_tui.report.rows import Mark
from stabrad_tui.report.section import EdgeFigures

#: Given the chosen column, and called with the study's lock held.
Figures: TypeAlias = Callable[[str], EdgeFigures | None]


class FigureMap(ScenePane):
    def __init__(
        self, study_run: StudyRun, graph: Graph, figures: Figures | None, link: int | None
    ) -> None:
        super().__init__(id="map")
        self._study_run, self._network, self._figures = study_run, graph, figures
        self._scenes: Background[Scene] = Background(self.start, self.redraw)
        self._link = link
        self._column = ""
        self._mark: Mark | None = None
        self._ends: tuple[int, ...] = ()

    def select(self, mark: Mark | None, ends: tuple[int, ...] = (), column: str = "") -> None:
        if (mark, ends, column) != (self._mark, self._ends, self._column):
            self._mark, self._ends, self._column = mark, ends, column
            self.redraw()

    def scene(self) -> Scene:
        graph, column = self._network, self._column
        made = self._scenes.get(
            graph, (column, self._study_run.summed), lambda: self._coloured(column)
        )
        scene = with_selection(made or Scene(graph), None, self._mark)
        if self._link is not None:
            link = scene.layer([self._link], f"bold {NOTABLE}", "#", "the link", Pen.THICK)
            scene.pins.append(Pin(link.middle, "◆", f"bold {NOTABLE}"))
            ends = plane_of(graph).nodes[list(self._ends)]
            around = Extent.of(ends, *(points for layer in scene.layers for points in layer[:2]))
            scene.subjects = {}
            scene.offer("link", around and around.widened(around.size / 10))
        for node, glyph in zip(self._ends, "ST", strict=False):
            pin_end(scene, node, glyph)
        return scene

    def _coloured(self, column: str) -> Scene:
        scene, study = Scene(self._network), self._study_run.study
        with study.lock:
            figures, whole = self._figures and self._figures(column), study.is_complete
        if figures:
            scene.title = figures.title + ("" if whole else ", so far")
            scene.layers = band_layers(self._network, bands(figures), WARNING_STYLES, Pen.THIN)
        return scene


def map_if_any(
    study_run: StudyRun, graph: Graph, figures: Figures | None = None, link: int | None = None
) -> FigureMap | None:
    """``link`` is the one edge that the study is about, if it is about one."""
    has_map = unplaced_nodes(graph) < graph.node_count
    return FigureMap(study_run, graph, figures, link) if has_map else None
