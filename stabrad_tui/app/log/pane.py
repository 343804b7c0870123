"""The gauges, and below them the end of the log."""

from itertools import islice

from stabrad_tui.app.log.gauges import write_convergence, write_progress
from stabrad_tui.app.log.lines import LogFormat
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.session_pane import SessionPane
from stabrad_tui.app.shell.sheet import TextSheet

_HEIGHT_FOR_HEADER, _HEIGHT_FOR_CHART = 5, 14


class LogPane(SessionPane):
    heading = "Generation log"

    #: While scrolled back: the run, and the number of its first entry in view.
    _paused: tuple[Run, int] | None = None
    _rows = 1

    def action_move(self, steps: int) -> None:
        first = max(self._first_entry() + steps, self.session.shown.journal.dropped)
        self._paused = (self.session.shown, first) if first < self._first_of_end() else None
        self.redraw()

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self._rows)

    def draw(self, sheet: TextSheet, height: int) -> None:
        run = self.session.shown
        if self._paused and self._paused[0] is not run:
            self._paused = None
        lines = LogFormat(sheet.width, run)
        write_progress(sheet, run)
        if run.generation:
            previous = self.session.previous if height >= _HEIGHT_FOR_HEADER else None
            write_convergence(sheet, run, previous, 3 if height >= _HEIGHT_FOR_CHART else 1)
            if height >= _HEIGHT_FOR_HEADER:
                sheet.line(*lines.header())
        self._rows = max(height - len(sheet.lines), 1)
        first = self._first_entry() - run.journal.dropped
        self.remark = "paused, End follows" if self._paused else "▲ more" if first else ""
        for entry in islice(run.journal.entries, first, first + self._rows):
            sheet.line(*lines.of(entry))
        del sheet.lines[height:]

    def _first_entry(self) -> int:
        if self._paused:
            return max(self._paused[1], self.session.shown.journal.dropped)
        return self._first_of_end()

    def _first_of_end(self) -> int:
        journal = self.session.shown.journal
        return journal.dropped + max(len(journal.entries) - self._rows, 0)
