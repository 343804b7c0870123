"""A study that the command line began, on its live screen."""

from stabrad_tui.app.run_screen import RunScreen
from stabrad_tui.app.shell.terminal_app import TerminalApp, launch
from stabrad_tui.app.studies.starting import study_screen
from stabrad_tui.studies.study import Drive, Study


def watch(study: Study, drive: Drive, *, ascii_only: bool) -> None:
    """Run the study on its screen until the user quits. An error that ended it is raised again."""
    screen = study_screen(study, drive, RunScreen)
    try:
        launch(TerminalApp(screen, ascii_only=ascii_only))
    finally:
        screen.study_run.finish()
    if screen.study_run.error:
        raise screen.study_run.error
