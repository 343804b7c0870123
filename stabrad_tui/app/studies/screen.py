"""What the screens of both studies do: run, stop, continue, and open one run in the four panes."""

from typing import ClassVar

from textual.binding import Binding, BindingType

from solver import Graph
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.studies.study_run import StudyRun
from stabrad_tui.options.settings import Settings


class StudyScreen(PaneScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("x", "stop", "stop", tooltip="Stop, keeping the finished rows", id="stop"),
        Binding("r", "resume", "resume", tooltip="Go on after a stop", id="resume"),
    ]

    def __init__(self, study_run: StudyRun, *panes: Pane, current: Pane) -> None:
        super().__init__(*panes)
        self.study_run = study_run
        self.current = current
        self._was_running = False

    def on_mount(self) -> None:
        self.action_resume()

    def on_screen_resume(self) -> None:
        self.show()

    def action_resume(self) -> None:
        self.terminal.start(self.study_run.begin())
        self.show()

    def action_stop(self) -> None:
        self.study_run.stop()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "resume":
            return not (self.study_run.is_running or self.study_run.study.is_complete)
        if action == "stop":
            return self.study_run.is_running
        return super().check_action(action, parameters)

    def show(self) -> None:
        """Draw what the study has found by now."""
        if not self.is_current:
            return
        for pane in self.panes:
            pane.redraw()
        if self._was_running != self.study_run.is_running:
            self._was_running = self.study_run.is_running
            self.refresh_bindings()

    def open_run(self, settings: Settings, graph: Graph | None) -> None:
        from stabrad_tui.app.run_screen import RunScreen

        self.app.push_screen(RunScreen(settings, graph))
