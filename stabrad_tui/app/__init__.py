"""The Textual app: parameters, results, a generation log, a plot and a map."""

from __future__ import annotations

import gc
from collections.abc import Callable
from typing import TYPE_CHECKING

from solver import Event, InputError
from stabrad_tui.options.settings import ASKING, METHOD, Settings
from stabrad_tui.runtime.delivery import Delivery
from stabrad_tui.runtime.job import Outcome

if TYPE_CHECKING:
    from stabrad_tui.studies.study import Drive, Study


def run_app(
    settings: Settings, delivery: Delivery, on_event: Callable[[Event], object] | None = None
) -> Outcome | None:
    """The last answer on screen. If no run had one, the last run's error is raised."""
    # Starting makes many objects and no garbage, and looking for some would delay the first frame.
    gc.disable()
    from stabrad_tui.app.run_screen import RunScreen
    from stabrad_tui.app.shell.terminal_app import TerminalApp, launch

    has_asked = settings.changed(ASKING + METHOD) or delivery.certificate or delivery.events
    screen = RunScreen(settings, delivery=delivery, on_event=on_event, undecided=not has_asked)
    launch(TerminalApp(screen, ascii_only=delivery.ascii_only, files_read=delivery.inputs))
    return screen.session.last_word()


def watch(study: Study, drive: Drive, *, ascii_only: bool) -> None:
    """Run the study on its screen until the user quits. An error that ended it is raised again."""
    from stabrad_tui.app.run_screen import RunScreen
    from stabrad_tui.app.shell.terminal_app import TerminalApp, launch
    from stabrad_tui.app.studies.starting import study_screen

    screen = study_screen(study, drive, RunScreen)
    try:
        launch(TerminalApp(screen, ascii_only=ascii_only))
    finally:
        screen.study_run.finish()
    if screen.study_run.error:
        raise screen.study_run.error


def mend(settings: Settings, refusal: InputError, *, ascii_only: bool) -> Settings | None:
    """The settings with the remedy that the user chooses. None if there is none, or they quit."""
    from stabrad_tui.app.parameters.remedies import RemedyPane, remedies_of
    from stabrad_tui.app.shell.pane_screen import PaneScreen
    from stabrad_tui.app.shell.terminal_app import TerminalApp, launch

    if not (offered := remedies_of(settings, refusal)):
        return None
    pane = RemedyPane(refusal, offered)
    launch(TerminalApp(PaneScreen(pane), ascii_only=ascii_only))
    return pane.chosen
