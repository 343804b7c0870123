"""The Textual app: parameters, results, a generation log and a plot.

``run_app`` shows it on its own. To open a run from another screen of a ``TerminalApp``::

    from stabrad_tui.app.run_screen import RunScreen

    self.app.push_screen(RunScreen(replace(settings, source="A", target="B"), graph))

``graph`` is what ``job.load_graph(settings)`` gave, so that nothing is read again; leave it out to
have it loaded. The run starts at once. Escape stops it and goes back, and ``q`` quits the app.
"""

from collections.abc import Callable

from solver import Event
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime.job import Outcome


def run_app(
    settings: Settings, *, ascii_only: bool, on_event: Callable[[Event], object] | None = None
) -> Outcome | None:
    """The last answer on screen. If no run had one, the last run's error is raised."""
    from stabrad_tui.app.run_screen import RunScreen
    from stabrad_tui.app.shell.terminal_app import TerminalApp, launch

    screen = RunScreen(settings, on_event=on_event)
    launch(TerminalApp(screen, ascii_only=ascii_only))
    return screen.session.last_word()
