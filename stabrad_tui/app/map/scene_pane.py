"""A pane that shows a scene, with the keys to move about in it."""

import time
from typing import Any, ClassVar, cast
from weakref import WeakKeyDictionary

from textual.binding import Binding, BindingType

from solver import Graph
from stabrad_tui.app.map.backdrop import Backdrop
from stabrad_tui.app.map.frame import Painter
from stabrad_tui.app.map.scene import Scene
from stabrad_tui.app.map.viewport import Camera, Extent
from stabrad_tui.app.plot.canvas import runs_of
from stabrad_tui.app.plot.view import write_caption
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import Line, TextSheet
from stabrad_tui.app.shell.task import BYTES_PER_SECOND, Background, Task
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.shell.theme import MUTED
from stabrad_tui.report.maps.plane import plane_of

#: What a change of style costs in 24-bit colour, and a line's frame and address.
_BYTES_PER_RUN, _BYTES_PER_LINE = 42, 110
#: After a rest, so many seconds' worth of frames go out at once.
_BURST_SECONDS = 1.0
_ROOMY_HEIGHT = 16
_BACKDROPS: WeakKeyDictionary[Graph, Backdrop] = WeakKeyDictionary()


class ScenePane(Pane):
    heading = "Map"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left,h", "pan(-1,0)", "pan", key_display="←↑↓→", tooltip="Pan the map", id="pan"),
        Binding("right,l", "pan(1,0)", show=False),
        Binding("up,k", "pan(0,-1)", show=False),
        Binding("down,j", "pan(0,1)", show=False),
        Binding(
            "plus,equals_sign",
            "magnify(1)",
            "scale",
            key_display="+/-",
            tooltip="Zoom the map in or out",
            id="scale",
        ),
        Binding("minus", "magnify(-1)", show=False),
        Binding("f", "fit", "fit", tooltip="Fit the route, the selection or the network", id="fit"),
    ]

    def __init__(self, *, id: str) -> None:
        super().__init__(id=id)
        #: None until a scene has been drawn.
        self.camera: Camera | None = None
        self._graph: Graph | None = None
        self._backdrops: Background[Backdrop] = Background(self.start, self.redraw)
        self._paid_at, self._waits = 0.0, False

    def scene(self) -> Scene | str:
        """What to show now, or why there is nothing."""
        raise NotImplementedError

    def annotate(self, scene: Scene, camera: Camera) -> None:
        """Add what depends on where the camera looks."""

    def start(self, task: Task[Any]) -> None:
        cast(TerminalApp, self.app).start(task)

    def redraw(self) -> None:
        """A held key moves the camera at once, but each frame waits until the last is paid for."""
        wait = self._paid_at - time.monotonic()
        if wait <= 0 or not self.is_attached:
            before = self._lines
            super().redraw()
            sent = _bytes_between(before, self._lines)
            rate = BYTES_PER_SECOND * max(self.screen.size.area, 1) if sent else 1
            self._paid_at = max(self._paid_at, time.monotonic() - _BURST_SECONDS) + sent / rate
        elif not self._waits:
            self._waits = True
            self.set_timer(wait, self._catch_up)

    def _catch_up(self) -> None:
        self._waits = False
        self.redraw()

    def draw(self, sheet: TextSheet, height: int) -> None:
        scene = self.scene()
        if isinstance(scene, str) or (camera := self._camera_for(scene.graph)) is None:
            sheet.lines += [[]] * (height // 2 - 1)
            sheet.paragraph((scene if isinstance(scene, str) else "No node has a place.", MUTED))
            return
        painter = Painter(sheet.ascii_only, self.app.no_color)
        subjects = scene.subjects if scene.settled else None
        # Always as many, so that the map does not jump when a caption comes.
        lines = 2 if height >= _ROOMY_HEIGHT else int(height > 2)
        view = camera.update(subjects, sheet.width, height - lines)
        self.annotate(scene, camera)
        backdrop = self._backdrop(scene.graph) if scene.has_backdrop else None
        canvas = painter.paint(scene, view, backdrop.dots(view) if backdrop else None)
        self.detail, self.remark = scene.title and f"· {scene.title}", scene.graph.credit
        for row in canvas.rows:
            sheet.line(*runs_of(row))
        sheet.flow(painter.legend(scene))
        if scene.caption and lines:
            del sheet.lines[height - 1 :]
            write_caption(sheet, scene.caption)
        del sheet.lines[height:]

    def _camera_for(self, graph: Graph) -> Camera | None:
        if graph is not self._graph:
            bounds = Extent.of(plane_of(graph).nodes)
            self._graph, self.camera = graph, bounds and Camera(bounds)
        return self.camera

    def _backdrop(self, graph: Graph) -> Backdrop | None:
        made = _BACKDROPS.get(graph) or self._backdrops.get(graph, (), lambda: Backdrop(graph))
        return made and _BACKDROPS.setdefault(graph, made)

    def action_pan(self, across: int, down: int) -> None:
        if self.camera:
            self.camera.pan(across, down)
            self.redraw()

    def action_magnify(self, steps: int) -> None:
        if self.camera:
            self.camera.zoom(steps)
            self.redraw()

    def action_fit(self) -> None:
        if self.camera:
            self.camera.fit_next()
            self.redraw()


def _bytes_between(before: list[Line], after: list[Line]) -> int:
    changed = (line for y, line in enumerate(after) if before[y : y + 1] != [line])
    return sum(
        _BYTES_PER_LINE + sum(_BYTES_PER_RUN + len(run.text.encode()) for run in line)
        for line in changed
    )
