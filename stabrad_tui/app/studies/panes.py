"""The panes that both studies use: their progress, and a list to choose from."""

from collections.abc import Callable, Sequence
from typing import ClassVar, Generic, TypeVar

from textual.binding import Binding, BindingType

from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import BAD, CURSOR, GOOD, MUTED, NOTABLE, ROUTE
from stabrad_tui.app.studies.study_run import StudyRun
from stabrad_tui.report.rows import Rows
from stabrad_tui.report.text import seconds_text
from stabrad_tui.studies.gauges import progress_text

Item = TypeVar("Item")

_GAP = "  "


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
            full = width * study.done // study.total
            sheet.line(("█" * full, style), ("─" * (width - full), MUTED), " ", (text, "bold"))
            sheet.paragraph((str(study_run.error or ""), BAD))
            sheet.paragraph((study_run.stage, NOTABLE))
            self._describe(sheet)
        for warning in study.warnings:
            sheet.paragraph((f"Warning: {warning}", NOTABLE))


class ListPane(Pane, Generic[Item]):
    """A line for each item under a fixed header. Enter opens the one at the cursor."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", "open", tooltip="Open it in the four panes", id="open"),
    ]

    def __init__(self, on_open: Callable[[Item], object], *, id: str) -> None:
        super().__init__(id=id)
        self._on_open = on_open
        #: As last drawn, so that Enter opens what is on the screen.
        self._items: Sequence[Item] = ()
        self._cursor = self._first_shown = 0

    def items(self) -> Sequence[Item]:
        raise NotImplementedError

    def rows(self, items: Sequence[Item]) -> Rows:
        """Its note stands in for an empty list."""
        raise NotImplementedError

    def rewind(self) -> None:
        self._cursor = 0
        self.redraw()

    def action_move(self, steps: int) -> None:
        self._cursor = max(0, min(self._cursor + steps, len(self._items) - 1))
        self.redraw()

    def action_open(self) -> None:
        if self._items:
            self._on_open(self._items[self._cursor])

    def draw(self, sheet: Sheet, height: int) -> None:
        self._follow(self.items())
        room = max(height - 1, 1)
        self._first_shown = min(max(self._first_shown, self._cursor + 1 - room), self._cursor)
        rows = self.rows(self._items[self._first_shown : self._first_shown + room])
        self.remark = f"{self._cursor + 1:,} of {len(self._items):,}" if self._items else ""
        if not rows.cells:
            sheet.paragraph((rows.note, MUTED))
            return
        for place, line in enumerate(aligned(sheet, rows), self._first_shown - 1):
            if place < self._first_shown:
                sheet.line((line, MUTED))
            else:
                at_cursor = place == self._cursor and self.has_class("-current")
                sheet.line((line, CURSOR if at_cursor else ""))

    def _follow(self, items: Sequence[Item]) -> None:
        """A cursor that was moved stays on its item while others come in."""
        if self._cursor and (chosen := self._items[self._cursor]) in items:
            self._cursor = items.index(chosen)
        self._items, self._cursor = items, max(min(self._cursor, len(items) - 1), 0)


def aligned(sheet: Sheet, rows: Rows) -> list[str]:
    """The header and the rows, one line each. The widest columns are cut if they must be."""
    table = [rows.header, *rows.cells]
    widths = [max(map(sheet.measure, column)) for column in zip(*table, strict=True)]
    room = max(sheet.width - len(_GAP) * (len(widths) - 1), len(widths))
    while sum(widths) > room:
        widths[widths.index(max(widths))] -= 1
    return [sheet.fit(_GAP.join(map(sheet.fit, row, widths)), sheet.width) for row in table]
