"""An experiment as it runs: its hit rates, and Figure 7 with a line for each instance."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver.studies.design import Given
from solver.studies.experiment import Measurement
from solver.studies.scores import scores
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import MUTED
from stabrad_tui.app.studies.panes import ListPane, ProgressPane
from stabrad_tui.app.studies.screen import StudyScreen
from stabrad_tui.app.studies.study_run import StudyRun
from stabrad_tui.report.rows import Rows
from stabrad_tui.report.text import fraction_text, seconds_text
from stabrad_tui.studies import experiment_report as report
from stabrad_tui.studies.experiment import Experiment
from stabrad_tui.studies.study import Drive

_NOTHING_YET = "No run has finished so far."


class RatesPane(Pane):
    heading = "Hit rates"

    def __init__(self, experiment: Experiment) -> None:
        super().__init__(id="rates")
        self._experiment = experiment

    def draw(self, sheet: Sheet, height: int) -> None:
        design = self._experiment.design
        with self._experiment.lock:
            scored = scores(design, self._experiment.measurements)
        if not scored:
            sheet.paragraph((_NOTHING_YET, MUTED))
            return
        rates = report.score_rows(design, scored)
        sheet.table(Rows("", rates.header, rates.cells))
        sheet.paragraph((report.paper_sentence(), MUTED))
        sheet.gap()
        sheet.table(report.time_rows(design, scored))


class RunsPane(ListPane[Measurement]):
    heading = "Runs"

    def __init__(self, experiment: Experiment, on_open: Callable[[Measurement], object]) -> None:
        super().__init__(on_open, id="runs")
        self._experiment = experiment
        self._settings = report.setting_names(experiment.design)

    def items(self) -> Sequence[Measurement]:
        """The latest first."""
        with self._experiment.lock:
            return self._experiment.measurements[::-1]

    def rows(self, items: Sequence[Measurement]) -> Rows:
        setting = "Gens" if all(map(str.isdigit, self._settings)) else "Setting"
        header = ("No.", "Instance", setting, "Least", "NSGA-II", "Exact", "Error", "", "Time")
        return Rows("", header, list(map(self._cells, items)), _NOTHING_YET)

    def _cells(self, run: Measurement) -> tuple[str, ...]:
        return (
            str(run.trial.instance + 1),
            report.instance_name(self._experiment.design, run.trial.instance),
            self._settings[run.trial.setting],
            fraction_text(run.least_cost),
            f"≤ {fraction_text(run.estimate)}",
            *map(fraction_text, (run.radius, run.error)),
            "cap" if run.cap_decides else "✓ hit" if run.hit else "✗ miss",
            seconds_text(run.nsga2_seconds),
        )


class ExperimentScreen(StudyScreen):
    DEFAULT_CSS = """
    ExperimentScreen #panes {
        layout: grid;
        grid-size: 1 3;
        grid-rows: 5 2fr 3fr;
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("1", "jump(1)", "pane", key_display="1-3", id="jump"),
    ]

    def __init__(self, experiment: Experiment, drive: Drive) -> None:
        self._experiment = experiment
        study_run, runs = StudyRun(experiment, drive, self.show), RunsPane(experiment, self._open)
        about = report.introduction(experiment.design)
        progress = ProgressPane(study_run, lambda sheet: sheet.paragraph((about, MUTED)))
        super().__init__(study_run, progress, RatesPane(experiment), runs, current=runs)

    def _open(self, run: Measurement) -> None:
        case = self._experiment.design.instances[run.trial.instance]
        graph = case.graph if isinstance(case, Given) else None
        self.open_run(self._experiment.single_run(run), graph)
