"""The Textual app: parameters, results, a generation log, a plot and a map."""

from __future__ import annotations

import gc
from collections.abc import Callable
from typing import TYPE_CHECKING

from solver import Event
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime.job import Outcome

if TYPE_CHECKING:
    from stabrad_tui.studies.study import Drive, Study


def run_app(
    settings: Settings, *, ascii_only: bool, on_event: Callable[[Event], object] | None = None
) -> Outcome | None:
    """The last answer on screen. If no run had one, the last run's error is raised."""
    # Starting makes many objects and no garbage, and looking for some would delay the first frame.
    gc.disable()
    from stabrad_tui.app.run_screen import RunScreen
    from stabrad_tui.app.shell.terminal_app import TerminalApp, launch

    screen = RunScreen(settings, on_event=on_event)
    launch(TerminalApp(screen, ascii_only=ascii_only))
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
