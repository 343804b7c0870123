"""The Textual app: parameters, results, a generation log, a plot and a map."""

import gc
from collections.abc import Callable

from solver import Event
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime.job import Outcome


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
