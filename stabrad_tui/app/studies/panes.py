"""The panes that the studies share: their progress, and a table that fills as they run."""

import time
from collections.abc import Callable
from dataclasses import replace
from operator import itemgetter
from typing import TypeAlias, cast

from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table import NO_ROWS, TablePane
from stabrad_tui.app.shell.theme import BAD, MUTED, NOTABLE, ROUTE
from stabrad_tui.app.studies.screen import RENEWING_SHARE, StudyRun, StudyScreen
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.numbers import seconds_text
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.report.text import progress_bar

#: What has been found, and the small print below it.
Description: TypeAlias = tuple[list[str], str]


class ProgressPane(Pane):
    heading = "Progress"

    def __init__(self, study_run: StudyRun, describe: Callable[[], Description]) -> None:
        super().__init__(id="progress")
        self._study_run = study_run
        self._describe = describe
        self._described: tuple[tuple[int, bool], Description] | None = None

    def draw(self, sheet: TextSheet, height: int) -> None:
        study_run, study = self._study_run, self._study_run.study
        text = study.progress_text(timed=study_run.is_running)
        if study.is_complete and not study_run.is_running:
            self.heading = "Summary"
            self.remark = f"{text} · done in {seconds_text(study.pace.seconds)}"
        else:
            self._write_bar(sheet, text)
        sheet.paragraph((as_flags(str(study_run.error or "")), BAD))
        sheet.paragraph((study_run.stage, NOTABLE))
        if study_run.is_running:
            sheet.paragraph((as_flags(study.forecast), NOTABLE))
        state = study.done, study_run.is_running
        if self._described is None or self._described[0] != state:
            with study.lock:
                self._described = state, self._describe()
        sentences, small_print = self._described[1]
        sheet.paragraph(" ".join(sentences))
        for line in small_print.splitlines():
            sheet.paragraph((line, MUTED))
        for warning in study.warnings:
            sheet.paragraph((f"Warning: {as_flags(warning)}", NOTABLE))

    def _write_bar(self, sheet: TextSheet, text: str) -> None:
        study_run, study, style = self._study_run, self._study_run.study, ROUTE
        if not study_run.is_running:
            text, style = f"{text} · stopped", BAD if study_run.error else NOTABLE
        width = max(min(sheet.width // 3, sheet.width - sheet.measure(text) - 1), 0)
        done, left = progress_bar(study.done, study.total, width)
        sheet.line((done, style), (left, MUTED), " ", (text, "bold"))


class StudyTable(TablePane):
    """Override ``latest_rows``, which is called with the study's lock held."""

    def __init__(self, study_run: StudyRun, *, id: str) -> None:
        super().__init__(id=id)
        self.study_run = study_run
        self._rows = NO_ROWS
        self._state: tuple[int, bool] | None = None
        self._due = 0.0

    @property
    def study_screen(self) -> StudyScreen:
        return cast(StudyScreen, self.screen)

    def latest_rows(self) -> ReportTable:
        raise NotImplementedError

    def renew(self) -> None:
        self._state, self._due = None, 0.0
        self.redraw()

    def rows(self) -> ReportTable:
        study, running, start = self.study_run.study, self.study_run.is_running, time.monotonic()
        if (study.done, running) != self._state and (start >= self._due or not running):
            with study.lock:
                self._state, self._rows = (study.done, running), self.latest_rows()
            self.table.show(self._rows)
            self._due = start + (time.monotonic() - start) / RENEWING_SHARE
        return self._rows


def with_columns(rows: ReportTable, *names: str) -> ReportTable:
    """Only these, in this order. A narrow table drops its last columns first."""
    pick = itemgetter(*map(rows.header.index, names))
    cells, order = list(map(pick, rows.cells)), list(map(pick, rows.order))
    return replace(rows, header=names, cells=cells, order=order)
