"""An experiment as it runs: its hit rates, and Figure 7 with a line for each instance."""

from dataclasses import replace

from solver.studies.experiment.design import Given
from solver.studies.experiment.measure import Measurement
from solver.studies.experiment.scores import scores
from solver.uncertainty.models import error_model
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import MUTED
from stabrad_tui.app.studies.panes import ProgressPane, StudyTable
from stabrad_tui.app.studies.screen import RunOpener, StudyRun, StudyScreen
from stabrad_tui.report.numbers import bound_text, number_text, seconds_text
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.studies.experiment import Experiment, report
from stabrad_tui.studies.study import Drive

_NOTHING_YET = "No run has finished so far."


class RatesPane(Pane):
    heading = "Hit rates"

    def __init__(self, experiment: Experiment) -> None:
        super().__init__(id="rates")
        self._experiment = experiment

    def draw(self, sheet: TextSheet, height: int) -> None:
        design = self._experiment.design
        with self._experiment.lock:
            scored = scores(design, self._experiment.measurements)
        if not scored:
            sheet.paragraph((_NOTHING_YET, MUTED))
            return
        rates = report.score_rows(design, scored)
        sheet.table(ReportTable("", rates.header, rates.cells))
        has_caps = any(score.cap_decides for score in scored)
        sheet.paragraph((rates.note if has_caps else report.paper_sentence(), MUTED))
        sheet.gap()
        sheet.table(report.time_rows(design, scored))


class RunsPane(StudyTable):
    heading = "Runs"

    def __init__(self, study_run: StudyRun, experiment: Experiment) -> None:
        super().__init__(study_run, id="runs")
        self._experiment = experiment
        self._settings = report.setting_names(experiment.design)
        setting = "Gens" if all(map(str.isdigit, self._settings)) else "Setting"
        header = ("No.", "Instance", setting, "Least", "NSGA-II", "Exact", "Error", "Hit", "Time")
        self._cells: list[tuple[str, ...]] = []
        self._order: list[tuple[object, ...]] = []
        self._empty = ReportTable("", header, [], _NOTHING_YET)
        self.table.show(self._empty)
        self.table.sort(None, reverse=True)

    def latest_rows(self) -> ReportTable:
        for run in self._experiment.measurements[len(self._cells) :]:
            self._add(run)
        return replace(self._empty, cells=self._cells[:], order=self._order[:])

    def _add(self, run: Measurement) -> None:
        design, number = self._experiment.design, run.trial.instance + 1
        names = report.instance_name(design, run.trial.instance), self._settings[run.trial.setting]
        figures = run.least_cost, run.estimate, run.radius, run.error
        percent = error_model(design.errors).in_percent
        estimate, *levels = (number_text(level, percent=percent) for level in figures[1:])
        hit = "cap" if run.cap_decides else "✓ hit" if run.hit else "✗ miss"
        texts = number_text(run.least_cost), bound_text(estimate), *levels
        self._cells.append((str(number), *names, *texts, hit, seconds_text(run.nsga2_seconds)))
        self._order.append((number, *names, *figures, hit, run.nsga2_seconds))

    async def opened(self, index: int) -> None:
        run = self._experiment.measurements[index]
        case = self._experiment.design.instances[run.trial.instance]
        graph = case.graph if isinstance(case, Given) else None
        await self.study_screen.open_run(self._experiment.single_run(run), graph)


class ExperimentScreen(StudyScreen):
    DEFAULT_CSS = """
    ExperimentScreen #panes {
        layout: grid;
        grid-size: 1 3;
        grid-rows: 5 2fr 3fr;
    }
    """

    def __init__(self, experiment: Experiment, drive: Drive, opener: RunOpener) -> None:
        study_run = StudyRun(experiment, drive, self.show)
        about, runs = report.introduction(experiment.design), RunsPane(study_run, experiment)
        progress = ProgressPane(study_run, lambda: ([], about))
        panes = progress, RatesPane(experiment), runs
        super().__init__(
            study_run,
            next(iter(experiment.plan.own_files()), experiment.plan.settings),
            opener,
            *panes,
            current=runs,
        )
