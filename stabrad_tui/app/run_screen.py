"""The panes of one network's runs, and what the keys do to them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.binding import BindingType

from solver import Event, Graph, InputError
from stabrad_tui.app import saving
from stabrad_tui.app.glossary import GLOSSARY
from stabrad_tui.app.log.pane import LogPane
from stabrad_tui.app.map.pane import MapPane, has_map
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters import editing
from stabrad_tui.app.parameters.fields import FIELDS
from stabrad_tui.app.parameters.pane import ParametersPane
from stabrad_tui.app.plot.pane import LOSS, PlotPane
from stabrad_tui.app.results.pane import ResultsPane
from stabrad_tui.app.results.tabs import RUNS, advice_of
from stabrad_tui.app.run_keys import RUN_KEYS
from stabrad_tui.app.shell.palette import Command
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.prompt import Prompt
from stabrad_tui.app.shell.reader import Reader
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import BAD, MUTED, NOTABLE
from stabrad_tui.options.settings import Settings
from stabrad_tui.options.spelling import as_fields

_FIRST_RIVALS = 5
_METHOD_KEYS = ("pop", "gens", "run", "seed", "view", "table", "zoom", "layout")
_ANSWER_KEYS = ("odds", "rivals", "table", "tolerances", "errors", "zoom", "links", "survey")


class RunScreen(PaneScreen):
    BINDINGS: ClassVar[list[BindingType]] = RUN_KEYS
    glossary = GLOSSARY

    def __init__(
        self,
        settings: Settings,
        graph: Graph | None = None,
        *,
        on_event: Callable[[Event], object] | None = None,
    ) -> None:
        self.session = session = Session(
            settings,
            graph,
            start=lambda task: self.terminal.start(task),
            on_change=self._show,
            on_event=on_event,
        )
        self.parameters = ParametersPane(session, id="parameters")
        self.results = ResultsPane(session, id="results")
        self.log_pane = LogPane(session, id="log")
        self.plot = PlotPane(session, id="plot")
        self.map = MapPane(session, id="map")
        super().__init__(self.parameters, self.results, self.log_pane, self.plot, self.map)
        self.current = self.parameters if session.watches_method else self.results
        self._busy, self._left = True, False
        self._attended: Run | None = None
        self._latest = session.latest
        self._lay_out()

    def arranged(self) -> Sequence[Pane]:
        return self.parameters, self.results, self.map, self.log_pane, self.plot

    def first_keys(self) -> Sequence[str]:
        usual = _METHOD_KEYS if self.session.watches_method else _ANSWER_KEYS
        own = self.pane_keys()
        leading = (
            own if self.current is self.map else own[: 1 if self.session.watches_method else 2]
        )
        return "cancel", *leading, *usual[:3], *own, *usual

    def on_mount(self) -> None:
        self._clock = self.set_interval(1, partial(self._show, True))
        if self.has_class("-tiny"):
            self.go_to(self.results)
        # Work that began sooner would hold up the first frame.
        self.call_after_refresh(self.session.begin)

    def on_screen_resume(self) -> None:
        self._show(True)

    def on_unmount(self) -> None:
        self._left = True
        self.session.stop()

    def _lay_out(self) -> None:
        """While a network is read again, its map keeps its place."""
        run = self.session.shown
        mapped = has_map(run) or (run.graph is None and run.running and self.has_class("-map"))
        self.set_class(not self.session.watches_method, "-network")
        self.set_class(mapped, "-map")
        self.set_class(self.current is self.map, "-on-map")
        self.panes = (self.parameters, self.results, self.log_pane, self.plot, *[self.map] * mapped)

    def go_to(self, pane: Pane) -> None:
        self.set_class(pane is self.map, "-on-map")
        super().go_to(pane)

    def _show(self, only_live: bool) -> None:
        # Under a dialog, any change has Textual send the whole screen again.
        if self._left or (only_live and self.app.screen is not self):
            return
        session, run = self.session, self.session.shown
        if not only_live:
            self._follow(run)
        if self.plot.needs_levels():
            session.climb()
        for pane in (self.log_pane, self.plot) if only_live else self.panes:
            pane.redraw()
        if self._busy != session.busy:
            self._busy = not self._busy
            (self._clock.resume if self._busy else self._clock.pause)()
            self.refresh_bindings()

    def _follow(self, run: Run) -> None:
        self._lay_out()
        if self.current not in self.panes:
            self.go_to(self.results)
        if self._latest is not self.session.latest:
            self._latest, self.results.top = self.session.latest, 0
            if self.session.just_asked():
                self.results.chosen = ""
        self.results.update_tab()
        if run.error and not run.cancelled and run is not self._attended:
            self._attend_to(run)

    def _attend_to(self, run: Run) -> None:
        """Put the cursor on a remedy, or on the field to mend, so that Enter is all it takes."""
        self._attended, self.results.chosen = run, ""
        for field in filter(None, self.parameters.fields()):
            if editing.faulty(run, field):
                self.parameters.field = field
                if not (run.missing_end and self.current is self.map):
                    self.go_to(self.parameters)
        if not run.missing_end and advice_of(run):
            self.go_to(self.results)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "cancel":
            return self.session.busy
        return super().check_action(action, parameters)

    def commands(self) -> Iterator[Command]:
        for remedy in advice_of(self.session.shown):
            yield Command(remedy.title, partial(self.session.run, remedy.settings), "", "Advised")
        yield from super().commands()
        for tab in self.results.tabs():
            yield Command(f"Show {tab.name}", partial(self._show_tab, tab.name), "", "Results")
        for field in FIELDS.values():
            edit = partial(self.action_edit, field.name)
            yield Command(f"{field.label}…", edit, "", f"Setting. {field.about}")

    def _show_tab(self, name: str) -> None:
        self.go_to(self.results)
        self.results.show_tab(name)

    def action_step_tab(self, steps: int) -> None:
        if self.has_class("-zoomed") or self.has_class("-tiny") or self.current is not self.map:
            self.go_to(self.results)
        self.results.step_tab(steps)

    def action_layout(self) -> None:
        self.session.switch_layout()
        self.refresh_bindings()

    def action_run(self) -> None:
        self.session.run(self.session.settings)

    def action_cancel(self) -> None:
        self.session.stop()

    def action_new_seed(self) -> None:
        settings = self.session.settings
        if "nsga2" in settings.method or settings.odds:
            self.session.run(replace(settings, seed=None))
        else:
            self.say("Only nsga2 and the odds take a seed.", NOTABLE)

    def action_rivals(self) -> None:
        self.session.change(rivals=None if self.session.settings.rivals else _FIRST_RIVALS)

    def action_step(self, name: str, direction: int) -> None:
        field = FIELDS[name]
        try:
            if editing.step(self.session, field, direction) is None:
                self.say(f"{field.label} goes no further that way.", NOTABLE)
        except InputError as refusal:
            self.say(as_fields(str(refusal)), BAD)

    def action_step_level(self, steps: int) -> None:
        if self.session.shown.level_steps is None:
            self.say("A loss needs an answer, for one criterion.", NOTABLE)
            return
        if not self.plot.needs_levels():
            self.plot.chosen = LOSS
        self.session.step_level(steps)

    def action_next_view(self) -> None:
        self.plot.chosen = self.plot.following_view()
        if not self.plot.size.area:
            self.go_to(self.plot)
        self.session.touch()

    def action_select(self, steps: int) -> None:
        if self.session.watches_method:
            self.results.chosen = RUNS
        self.session.select(steps)

    async def action_edit(self, name: str) -> None:
        await self.app.push_screen(Prompt(editing.query(self.session, FIELDS[name])))

    async def action_save(self, what: str) -> None:
        run = self.session.shown
        if (outcome := run.outcome) is None:
            self.say("There is no answer to save yet.", NOTABLE)
            return
        try:
            if what == "result":
                query = saving.result_query(self, outcome, has_map=has_map(run))
            else:
                query = saving.certificate_query(self, outcome)
        except InputError as refusal:
            self.say(as_fields(str(refusal)), BAD)
        else:
            await self.app.push_screen(Prompt(query))

    async def action_command(self) -> None:
        command = self.session.settings.command()
        self.app.copy_to_clipboard(command)

        def write(sheet: Sheet) -> None:
            sheet.paragraph((command, "bold"))
            sheet.gap()
            sheet.paragraph(("Copied, if your terminal allows it (OSC 52).", MUTED))

        await self.app.push_screen(Reader("This run as a command", write))
