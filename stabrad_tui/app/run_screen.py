"""What the keys and the palette do to a network's runs."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import ClassVar

from textual.binding import BindingType

from solver import InputError
from solver.problems.kinds import PATH
from stabrad_tui.app import saving
from stabrad_tui.app.model.session import reseeded
from stabrad_tui.app.parameters import editing
from stabrad_tui.app.parameters.fields import FIELDS, refusal
from stabrad_tui.app.plot.pane import LOSS
from stabrad_tui.app.results.tabs import RUNS, remedies_for
from stabrad_tui.app.run_keys import ADVICE_GLOSSARY, GLOSSARY, PAPERS_KEYS, RUN_KEYS
from stabrad_tui.app.run_panes import RunPanes
from stabrad_tui.app.shell.dialogs.palette import Command
from stabrad_tui.app.shell.dialogs.prompt import Prompt
from stabrad_tui.app.shell.dialogs.reader import Reader
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import MUTED, NOTABLE
from stabrad_tui.options.settings import METHOD, ROUTE_OPTIONS, Settings

_FIRST_RIVALS = 5
_EVOLVING_SAMPLE = "random-1-100"
_METHOD_KEYS = ("pop", "gens", "run", "seed", "view", "table", "zoom", "layout")
_ANSWER_KEYS = ("odds", "rivals", "table", "tolerances", "errors", "zoom", "survey")
_ADVICE_KEYS = ("odds", "table", "zoom")


class RunScreen(RunPanes):
    BINDINGS: ClassVar[list[BindingType]] = RUN_KEYS

    def first_keys(self) -> Sequence[str]:
        """A narrow footer holds about three. The map's own keys outrank the usual ones."""
        usual: Sequence[str] = _METHOD_KEYS if self.session.watches_method else _ANSWER_KEYS
        if self.session.settings.advise:
            usual = _ADVICE_KEYS
        links = () if self.session.settings.is_papers else ("links",)
        first, own = ["cancel", "advice", "margin", "via", *links], self.pane_keys()
        if self.session.shown.missing_end:
            first[:0] = ["edit", "pick"]
        if self.current is self.map:
            return "source", "target", "via-here", *first, *own, *usual
        return *first, *own[:1], *usual[:3], *own, *usual

    def skipped_keys(self) -> Sequence[str]:
        run = self.session.shown
        if run.settings.advise:
            return PAPERS_KEYS
        refused = [name for name in _ANSWER_KEYS if refusal(name, run)]
        return [*refused, "margin", "via", "via-here", *["advice"] * (run.kind not in (PATH, None))]

    def _leave_advice(self) -> None:
        """Before a key that only the paper's question has a use for."""
        if self.session.settings.advise:
            self.session.switch_question()

    def _allows(self, name: str) -> bool:
        if name not in ROUTE_OPTIONS:
            self._leave_advice()
        if reason := refusal(name, self.session.shown):
            self.say(reason, NOTABLE)
        return not reason

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "cancel":
            return self.session.busy
        if action == "ask":
            return parameters != (self.session.settings.advise,)
        if action == "via":
            return self.session.settings.advise
        return super().check_action(action, parameters)

    def commands(self) -> Iterator[Command]:
        for remedy in remedies_for(self.session.shown):
            yield Command(remedy.title, partial(self.session.run, remedy.settings), "", "Remedy")
        yield from super().commands()
        for tab in self.results.tabs():
            yield Command(f"Show {tab.name}", partial(self._show_tab, tab.name), "", "Results")
        for field in FIELDS.values():
            about = field.about(self.session.settings)
            edit = partial(self.action_edit, field.name)
            yield Command(f"{field.label}…", edit, "", f"Setting. {about}")

    def _show_tab(self, name: str) -> None:
        self.go_to(self.results)
        self.results.show_tab(name)

    def action_step_tab(self, steps: int) -> None:
        if self.has_class("-zoomed") or self.has_class("-tiny") or self.current is not self.map:
            self.go_to(self.results)
        self.results.step_tab(steps)

    def action_ask(self, advise: bool) -> None:
        run = self.session.shown
        if advise and run.graph and run.kind is not PATH and not run.settings.tour:
            wanted = "one Cost" if len(run.graph.costs) > 1 else "a Source and a Target"
            self.say(f"Advice is for one route with one cost. Choose {wanted} first.", NOTABLE)
        elif advise != run.settings.advise:
            self.session.switch_question()

    async def action_via(self) -> None:
        await self.action_edit("via")

    def action_visit_town(self) -> None:
        self.session.run(Settings(sample="town", advise=True))

    def action_layout(self) -> None:
        self._leave_advice()
        self.session.switch_layout()

    async def action_help(self) -> None:
        self.glossary = ADVICE_GLOSSARY if self.session.settings.advise else GLOSSARY
        await super().action_help()

    def action_run(self) -> None:
        self.session.run(self.session.settings)

    def action_watch_evolution(self) -> None:
        """The settings of NSGA-II stay, and the question is the paper's."""
        tuning = self.session.settings.changed(name for name in METHOD if name != "method")
        self.plot.chosen = None
        self.session.run(Settings(sample=_EVOLVING_SAMPLE, **tuning), watched=True)
        if not self.session.watches_method:
            self.session.switch_layout()

    def action_cancel(self) -> None:
        self.session.stop()

    def action_new_seed(self) -> None:
        settings = self.session.settings
        if "nsga2" in settings.method or settings.odds or settings.advise:
            self.session.run(reseeded(settings))
        else:
            self.say("Only nsga2 and the odds take a seed.", NOTABLE)

    def action_rivals(self) -> None:
        self._leave_advice()
        if self._allows("rivals"):
            self.session.change(rivals=None if self.session.settings.rivals else _FIRST_RIVALS)

    def action_step(self, name: str, direction: int) -> None:
        field = FIELDS[name]
        self._leave_advice()
        try:
            if self._allows(name) and editing.step(self.session, field, direction) is None:
                self.say(f"{field.label} goes no further that way.", NOTABLE)
        except InputError as error:
            self.refuse(error)

    def action_step_level(self, steps: int) -> None:
        if self.session.settings.advise:
            self._leave_advice()
            self.plot.chosen = LOSS
            return
        if self.session.shown.level_steps is None:
            self.say("A loss needs an answer, for one criterion.", NOTABLE)
            return
        if not self.plot.needs_levels():
            self.plot.chosen = LOSS
        self.session.step_level(steps)

    def action_next_view(self) -> None:
        self.plot.chosen = self.plot.following_view()
        if self.plot.size.height <= 1:
            self.go_to(self.plot)
        self.session.touch()

    def action_select(self, steps: int) -> None:
        if self.session.watches_method:
            self.results.chosen = RUNS
        self.session.select(steps)

    async def action_edit(self, name: str) -> None:
        if name == "via":
            self.action_ask(True)
        if self._allows(name) and (name != "via" or self.session.settings.advise):
            await self.app.push_screen(Prompt(editing.query(self.session, FIELDS[name])))

    async def action_save(self, what: str) -> None:
        run = self.session.shown
        if (outcome := run.outcome) is None:
            self.say("There is no answer to save yet.", NOTABLE)
            return
        try:
            if what == "result":
                query = saving.result_query(
                    self, outcome, has_map=run.has_map, on_map=self.current is self.map
                )
            else:
                query = saving.certificate_query(self, outcome)
        except InputError as error:
            self.refuse(error)
        else:
            await self.app.push_screen(Prompt(query))

    async def action_study(self, kind: str) -> None:
        from stabrad_tui.app.studies.starting import start_study

        run = self.session.shown
        if run.graph is None:
            self.say("A study needs a network that has been read.", NOTABLE)
        else:
            await start_study(self, kind, run.settings, run.graph, RunScreen)

    async def action_command(self) -> None:
        command = self.session.settings.command()
        self.app.copy_to_clipboard(command)

        def write(sheet: TextSheet) -> None:
            sheet.paragraph((command, "bold"))
            sheet.gap()
            sheet.paragraph(("Copied, if your terminal allows it (OSC 52).", MUTED))

        await self.app.push_screen(Reader("This run as a command", write))
