"""The four panes, and the keys that work in all of them."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver import Event, Graph, InputError
from stabrad_tui.app import saving
from stabrad_tui.app.log.pane import LogPane
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters import editing
from stabrad_tui.app.parameters.fields import FIELDS, NETWORK
from stabrad_tui.app.parameters.pane import ParametersPane
from stabrad_tui.app.plot.pane import LOSS, PlotPane
from stabrad_tui.app.results.pane import ResultsPane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.prompt import Prompt
from stabrad_tui.app.shell.reader import Reader
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import BAD, MUTED, NOTABLE
from stabrad_tui.options.settings import Settings

_MAIN_KEYS = ("edit", "cursor", "cancel", "run", "seed", "pop", "gens", "view", "zoom", "open")


def _pair(
    up: str, down: str, action: str, description: str, tooltip: str
) -> tuple[Binding, Binding]:
    """Two keys that give the action's last argument as 1 and as -1."""
    shown = f"{up}/{down}"
    return (
        Binding(up, f"{action}1)", description, key_display=shown, tooltip=tooltip, id=description),
        Binding(down, f"{action}-1)", show=False),
    )


class RunScreen(PaneScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("r", "run", "run", tooltip="Run again", id="run"),
        Binding("x", "cancel", "cancel", tooltip="Cancel, keeping what was found", id="cancel"),
        Binding("o", "open", "open", tooltip="Open a file, a sample or a random graph", id="open"),
        Binding("v", "next_view", "view", tooltip="Next plot: front, v(ρ), loss", id="view"),
        Binding("n", "new_seed", "seed", tooltip="Run with a new seed", id="seed"),
        *_pair("p", "P", "step('population',", "pop", "Population up or down"),
        *_pair("g", "G", "step('generations',", "gens", "Generations up or down"),
        Binding("s", "save('result')", "save", tooltip="Save the result", id="save"),
        Binding("c", "command", "command", tooltip="Show and copy the command", id="command"),
        *_pair("a", "A", "step_level(", "level", "The loss at a higher or lower level"),
        Binding("e", "step('errors',1)", "errors", tooltip="Next kind of errors", id="errors"),
        Binding(
            "t", "step('tolerances',1)", "tolerances", tooltip="Tolerances on or off", id="edges"
        ),
        Binding("w", "save('certificate')", show=False, tooltip="Write a certificate", id="proof"),
        Binding("[", "select(-1)", show=False, key_display="[ ]", tooltip="Earlier or later run"),
        Binding("]", "select(1)", show=False),
    ]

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
        super().__init__(self.parameters, self.results, self.log_pane, self.plot)
        self._footer.first_ids = _MAIN_KEYS
        self._busy = True
        self._attended: Run | None = None
        self._left = False

    def on_mount(self) -> None:
        self._clock = self.set_interval(1, self.log_pane.redraw)
        if self.has_class("-tiny"):
            self.go_to(self.results)
        # Work that began sooner would hold up the first frame.
        self.call_after_refresh(self.session.begin)

    def on_unmount(self) -> None:
        self._left = True
        self.session.stop()

    def _show(self, only_live: bool) -> None:
        if self._left:
            return
        run = self.session.shown
        if run.error and not run.cancelled and run is not self._attended:
            self._attend_to(run)
        if self.plot.needs_levels():
            self.session.climb()
        for pane in (self.log_pane, self.plot) if only_live else self.panes:
            pane.redraw()
        if self._busy != self.session.busy:
            self._busy = not self._busy
            (self._clock.resume if self._busy else self._clock.pause)()
            self.refresh_bindings()

    def _attend_to(self, run: Run) -> None:
        """Put the cursor on the field to mend, so that Enter is all it takes."""
        self._attended = run
        for field in self.parameters.fields():
            if editing.faulty(run, field):
                self.parameters.field = field
                self.go_to(self.parameters)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "cancel":
            return self.session.busy
        return super().check_action(action, parameters)

    def action_run(self) -> None:
        self.session.run(self.session.settings)

    def action_cancel(self) -> None:
        self.session.stop()

    def action_new_seed(self) -> None:
        if "nsga2" not in self.session.settings.method:
            self.say("Only nsga2 takes a seed. Add it to the methods.", NOTABLE)
            return
        self.session.run(replace(self.session.settings, seed=None))

    def action_step(self, name: str, direction: int) -> None:
        field = FIELDS[name]
        try:
            if editing.step(self.session, field, direction) is None:
                self.say(f"{field.label} goes no further that way.", NOTABLE)
        except InputError as refusal:
            self.say(str(refusal), BAD)

    def action_step_level(self, steps: int) -> None:
        if self.session.shown.level_steps is None:
            self.say("A loss needs an answer, for one criterion.", NOTABLE)
            return
        if not self.plot.needs_levels():
            self.plot.chosen = LOSS
        self.session.step_level(steps)

    def action_next_view(self) -> None:
        self.plot.chosen = self.plot.following_view()
        if self.has_class("-zoomed") or self.has_class("-tiny"):
            self.go_to(self.plot)
        self.session.touch()

    def action_select(self, steps: int) -> None:
        self.session.select(steps)

    async def action_open(self) -> None:
        await self.app.push_screen(Prompt(editing.question(self.session, NETWORK)))

    async def action_save(self, what: str) -> None:
        outcome = self.session.shown.outcome
        if outcome is None:
            self.say("There is no answer to save yet.", NOTABLE)
            return
        ask = saving.result_question if what == "result" else saving.certificate_question
        try:
            await self.app.push_screen(Prompt(ask(self, outcome)))
        except InputError as refusal:
            await self.app.push_screen(Reader("No certificate", _paragraph(str(refusal))))

    async def action_command(self) -> None:
        command = self.session.settings.command()
        self.app.copy_to_clipboard(command)

        def write(sheet: Sheet) -> None:
            sheet.paragraph((command, "bold"))
            sheet.gap()
            sheet.paragraph(("Copied, if your terminal allows it (OSC 52).", MUTED))

        await self.app.push_screen(Reader("This run as a command", write))


def _paragraph(text: str) -> Callable[[Sheet], None]:
    return lambda sheet: sheet.paragraph(text)
