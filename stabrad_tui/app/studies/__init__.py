"""The live screens of the studies."""

from stabrad_tui.app.shell.terminal_app import TerminalApp, launch
from stabrad_tui.app.studies.experiment import ExperimentScreen
from stabrad_tui.app.studies.screen import StudyScreen
from stabrad_tui.app.studies.survey import SurveyScreen
from stabrad_tui.studies.experiment import Experiment
from stabrad_tui.studies.study import Drive, Study
from stabrad_tui.studies.survey import Survey


def watch(study: Study, drive: Drive, *, ascii_only: bool) -> None:
    """Run the study on its screen until the user quits. An error that ended it is raised again."""
    screen: StudyScreen
    if isinstance(study, Survey):
        screen = SurveyScreen(study, drive)
    else:
        assert isinstance(study, Experiment)
        screen = ExperimentScreen(study, drive)
    try:
        launch(TerminalApp(screen, ascii_only=ascii_only))
    finally:
        screen.study_run.finish()
    if screen.study_run.error:
        raise screen.study_run.error
