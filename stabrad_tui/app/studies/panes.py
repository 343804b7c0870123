"""The panes that the studies share: their progress, and a table that fills as they run."""

import time
from collections.abc import Callable

from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.table import NO_ROWS
from stabrad_tui.app.shell.table_pane import TablePane
from stabrad_tui.app.shell.theme import BAD, GOOD, MUTED, NOTABLE, ROUTE
from stabrad_tui.app.studies.study_run import StudyRun
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.rows import Rows
from stabrad_tui.report.text import seconds_text
from stabrad_tui.studies.gauges import progress_text

#: Renewing a table holds up both the study and the keys, so it may take this share of the time.
_RENEWING_SHARE = 0.1


class ProgressPane(Pane):
    heading = "Progress"

    def __init__(self, study_run: StudyRun, describe: Callable[[Sheet], None]) -> None:
        super().__init__(id="progress")
        self._study_run = study_run
        self._describe = describe

    def draw(self, sheet: Sheet, height: int) -> None:
        study_run, study = self._study_run, self._study_run.study
        with study.lock:
            text, style = progress_text(study, timed=study_run.is_running), ROUTE
            if study.is_complete:
                text, style = f"{text} · done in {seconds_text(study.pace.seconds)}", GOOD
            elif not study_run.is_running:
                text, style = f"{text} · stopped", BAD if study_run.error else NOTABLE
            width = max(min(sheet.width // 3, sheet.width - sheet.measure(text) - 1), 0)
            full = width * study.done // max(study.total, 1)
            sheet.line(("█" * full, style), ("─" * (width - full), MUTED), " ", (text, "bold"))
            sheet.paragraph((as_flags(str(study_run.error or "")), BAD))
            sheet.paragraph((study_run.stage, NOTABLE))
            self._describe(sheet)
        for warning in study.warnings:
            sheet.paragraph((f"Warning: {as_flags(warning)}", NOTABLE))


class StudyTable(TablePane):
    """Override ``latest_rows``, which is called with the study's lock held."""

    def __init__(self, study_run: StudyRun, *, id: str) -> None:
        super().__init__(id=id)
        self.study_run = study_run
        self._rows = NO_ROWS
        self._state: tuple[int, bool] | None = None
        self._due = 0.0

    def latest_rows(self) -> Rows:
        raise NotImplementedError

    def renew(self) -> None:
        self._state, self._due = None, 0.0
        self.redraw()

    def rows(self) -> Rows:
        study, running, start = self.study_run.study, self.study_run.is_running, time.monotonic()
        if (study.done, running) != self._state and (start >= self._due or not running):
            with study.lock:
                self._state, self._rows = (study.done, running), self.latest_rows()
            self.table.show(self._rows)
            self._due = start + (time.monotonic() - start) / _RENEWING_SHARE
        return self._rows
