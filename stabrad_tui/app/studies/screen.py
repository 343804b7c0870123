"""What every study's screen does: run, stop, go on, save, and open one run in the four panes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import ClassVar, TypeAlias

from textual.binding import Binding, BindingType
from textual.screen import Screen

from solver import Graph
from stabrad_tui.app.saving import save_query, suggested_name
from stabrad_tui.app.shell.dialogs.prompt import Prompt
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.theme import NOTABLE
from stabrad_tui.app.studies.study_run import StudyRun
from stabrad_tui.options.settings import Settings
from stabrad_tui.studies.saving import extensions, save_study
from stabrad_tui.studies.study import RowStudy

#: Makes the screen of one run. It is handed in, since that screen also starts studies.
RunOpener: TypeAlias = Callable[[Settings, Graph | None], Screen[None]]


class StudyScreen(PaneScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("x", "stop", "stop", tooltip="Stop, keeping the finished rows", id="stop"),
        Binding("r", "resume", "resume", tooltip="Go on after a stop", id="resume"),
        Binding("s", "save", "save", tooltip="Save the study", id="save"),
    ]
    #: What a saved file is called after, if not the kind of study.
    saved_as = ""

    def __init__(
        self,
        study_run: StudyRun,
        asked: Settings,
        opener: RunOpener,
        *panes: Pane | None,
        current: Pane,
    ) -> None:
        """A pane that is None is left out, as the map is where there are no coordinates."""
        super().__init__(*filter(None, panes))
        self.set_class(any(pane.id == "map" for pane in self.panes), "-mapped")
        self.study_run, self.asked, self.opener = study_run, asked, opener
        self.current = current
        self._was_running = False

    def on_mount(self) -> None:
        self.action_resume()

    def on_unmount(self) -> None:
        self.study_run.stop()

    def on_screen_resume(self) -> None:
        self.show()

    def action_resume(self) -> None:
        self.terminal.start(self.study_run.begin())
        self.show()

    def action_stop(self) -> None:
        self.study_run.stop()

    async def action_save(self) -> None:
        study = self.study_run.study
        if self.study_run.is_running:
            self.say("It is still running. Wait, or stop it with x, and then save.", NOTABLE)
            return
        if not (study.is_complete or isinstance(study, RowStudy)):
            self.say("The sums are only partial. Let it finish, with r, and then save.", NOTABLE)
            return
        endings = [each.lstrip(".") for each in extensions(study)]
        network = self.asked.file or self.asked.sample or ""
        name = suggested_name(network, self.saved_as or study.kind, endings[0])
        about, write = "The ending chooses the format.", partial(save_study, study)
        query = save_query(self, study.noun, about, name, self.asked, write, endings)
        await self.app.push_screen(Prompt(query))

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

    async def open_run(self, settings: Settings, graph: Graph | None) -> None:
        await self.app.push_screen(self.opener(settings, graph))

    async def open_pair(self, graph: Graph, source: int, target: int) -> None:
        ends = (str(name) for name in graph.nodes.names_of((source, target)))
        await self.open_run(replace(self.asked, source=next(ends), target=next(ends)), graph)
