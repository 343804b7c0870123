"""The panes of one network's runs: their two layouts, and how they follow the session."""

from collections.abc import Callable, Sequence
from functools import partial

from solver import Event, Graph
from stabrad_tui.app.log import LogPane
from stabrad_tui.app.map.pane import MapPane
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters import editing
from stabrad_tui.app.parameters.pane import ParametersPane
from stabrad_tui.app.plot.pane import PlotPane
from stabrad_tui.app.results.pane import ResultsPane
from stabrad_tui.app.results.tabs import remedies_for
from stabrad_tui.app.run_keys import WAYS_ON
from stabrad_tui.app.saving import Autosave
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import KEY
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime.delivery import Delivery


class RunPanes(PaneScreen):
    def __init__(
        self,
        settings: Settings,
        graph: Graph | None = None,
        *,
        delivery: Delivery | None = None,
        on_event: Callable[[Event], object] | None = None,
        undecided: bool = False,
    ) -> None:
        self.session = session = Session(
            settings,
            graph,
            start=lambda task: self.terminal.start(task),
            on_change=self._show,
            on_event=on_event,
            undecided=undecided,
        )
        self.parameters = ParametersPane(session)
        self.results = ResultsPane(session)
        self.log_pane = LogPane(session)
        self.plot = PlotPane(session)
        self.map = MapPane(session)
        super().__init__(self.parameters, self.results, self.log_pane, self.plot, self.map)
        self.current = self.parameters if session.watches_method else self.results
        self._busy, self._left = True, False
        self._advised = self._wants_verdict = settings.advise
        self._attended: Run | None = None
        self._latest = session.latest
        self._posed = self._footer_state()
        self._autosave = None
        if delivery and delivery.kept_files:
            self._autosave = Autosave(self, delivery, partial(self._show, False))
        self._lay_out()
        self._show_status()

    def arranged(self) -> Sequence[Pane]:
        return self.parameters, self.results, self.map, self.log_pane, self.plot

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
        mapped = run.has_map or (run.graph is None and run.running and self.has_class("-map"))
        is_network, on_small = (
            not self.session.watches_method,
            self.current in (self.log_pane, self.plot),
        )
        is_cramped = is_network and mapped and not self.has_class("-wide")
        self.set_class(is_cramped or run.settings.advise, "-stacked")
        self.set_class(self.has_class("-vast") and not run.settings.advise, "-beside")
        self.set_class(is_cramped and not on_small, "-folded")
        self.set_class(is_cramped and on_small, "-unfolded")
        self.set_class(is_network, "-network")
        self.set_class(mapped, "-map")
        self.set_class(self.current is self.map, "-on-map")
        always = self.parameters, self.results, self.log_pane, self.plot
        self.panes = (*always, self.map) if mapped else always

    def go_to(self, pane: Pane) -> None:
        super().go_to(pane)
        self._lay_out()

    def _fit(self, width: int, height: int) -> None:
        super()._fit(width, height)
        self._lay_out()

    def _show(self, only_live: bool) -> None:
        # Under a dialog, any change has Textual send the whole screen again.
        if self._left or (only_live and self.app.screen is not self):
            return
        session, run = self.session, self.session.shown
        if not only_live:
            self._follow(run)
        if self.plot.needs_levels():
            session.level_search.complete(run.level_steps, run.outcome)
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
        if self._advised != (advised := run.settings.advise):
            self._advised, self.results.chosen, self._wants_verdict = advised, "", advised
        self._wants_verdict |= bool(run.missing_end)
        if self._wants_verdict and run.result:
            # The form has done its part, and the arrows should now step through the alternatives.
            self._wants_verdict = False
            if advised and self.current is self.parameters:
                self.go_to(self.results)
        self.terminal.files_read.update(run.files)
        if self._autosave and run.is_whole and run.outcome:
            self._autosave.offer(run.outcome)
        self._show_status()
        if self._latest is not self.session.latest:
            self._latest, self.results.top = self.session.latest, 0
            if self.session.just_asked() and not run.settings.advise:
                self.results.chosen = ""
        self.results.update_tab()
        if self._posed != (posed := self._footer_state()):
            self._posed = posed
            self.refresh_bindings()
        if run.error and not run.cancelled and run is not self._attended:
            self._attend_to(run)

    def _footer_state(self) -> object:
        session, settings = self.session, self.session.settings
        return session.shown.kind, session.watches_method, settings.is_papers, settings.advise

    def _show_status(self) -> None:
        run = self.session.shown
        parts: list[Part] = [self._autosave.status(run.result), "  "] if self._autosave else []
        if run.settings.is_papers:
            for key, text in WAYS_ON:
                parts += [(key, KEY), f" {text}   "]
        self.show_status(*parts)

    def _attend_to(self, run: Run) -> None:
        """Put the cursor on a remedy, or on the field to mend, so that Enter is all it takes."""
        self._attended, self.results.chosen = run, ""
        for field in filter(None, self.parameters.fields()):
            if editing.faulty(run, field):
                self.parameters.field = field
                if not (run.missing_end and self.current is self.map):
                    self.go_to(self.parameters)
        if not run.missing_end and remedies_for(run):
            self.go_to(self.results)
