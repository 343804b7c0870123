"""The answer on top, and under it one of the run's tables."""

from contextlib import suppress
from typing import ClassVar, cast

from textual.binding import Binding, BindingType

from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.results import answer, routes, tabs
from stabrad_tui.app.results.page import ResultsLayout, VerdictLayout, write_tab_row
from stabrad_tui.app.results.runs import change, run_rows
from stabrad_tui.app.results.tabs import ANSWER, RUNS, Tab, Tabs
from stabrad_tui.app.shell.dialogs.reader import Reader
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table import TablePane
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.shell.theme import MUTED
from stabrad_tui.report.numbers import counted
from stabrad_tui.report.questions.advice import WEAK_SPOTS
from stabrad_tui.report.rows import Mark, ReportTable

_ROWS_UNDER_ERROR = 3
_TWO_COLUMNS, _GUTTER = 130, 4


class ResultsPane(TablePane):
    heading = "Results"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "take_remedy", "do it", id="row"),
        Binding("enter", "open_row", "details", id="row"),
        Binding("left,h", "screen.select(-1)", show=False),
        Binding("right,l", "screen.select(1)", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(id="results")
        self.session = session
        self.tab = Tab(ANSWER)
        #: The name of the tab that the user chose. Until then each run shows the one that suits it.
        self.chosen = ""
        self._tabs, self._runs = Tabs(), Tab(RUNS)
        self._followed: Mark | None = None

    def tabs(self) -> list[Tab]:
        run, runs = self.session.shown, self.session.runs
        if run.searched and not run.error:
            listed = self._tabs.of(run, *run.searched)
        else:
            offered = tabs.remedies_for(run)
            kept = self.tab if self.tab.remedies == offered else tabs.remedy_tab(offered)
            listed = [Tab(ANSWER), kept] if offered else [Tab(ANSWER)]
        if len(runs) == 1 or run.settings.advise:
            return listed
        if (rows := run_rows(runs)) != self._runs.rows:
            self._runs = Tab(RUNS, lambda: rows)
        return [*listed, self._runs]

    def rows(self) -> ReportTable:
        return self.tab.rows

    def show_tab(self, name: str) -> None:
        self.chosen, self.top = name, 0
        self.update_tab()
        self.select_row()

    def step_tab(self, steps: int) -> None:
        names = [tab.name for tab in self.tabs()]
        self.show_tab(names[(names.index(self.tab.name) + steps) % len(names)])

    def select_row(self) -> None:
        """Light up the row under the cursor, if it stands for something."""
        index, marks = self.table.index, self.tab.rows.marks
        self.session.select_mark(marks[index] if marks and index is not None else None)

    def update_tab(self) -> None:
        """Settle which tab shows, and put its cursor on what was selected elsewhere."""
        run, listed, before = self.session.shown, self.tabs(), self.tab
        suited = tabs.suited(self.session, listed)
        if chosen := next((tab for tab in listed if tab.name == self.chosen), None):
            self.tab = chosen
        else:
            self.tab = suited if self._has_room(run, suited) else listed[0]
        if run.mark and run.mark != self._followed:
            of_routes = (tab for tab in listed if tab.topic or tab.name == tabs.PARETO)
            for tab in (self.tab, *of_routes):
                if run.mark in tab.rows.marks:
                    self.tab, self.chosen = tab, tab.name
                    break
        self._place_cursor(run, is_new=self.tab is not before)
        self._followed = run.mark
        run.topic = suited.topic if self.tab.name == ANSWER else self.tab.topic
        if self.tab.name == WEAK_SPOTS:
            # The map then colours each stretch by how long it holds.
            run.topic = "rivals"
        if self.tab.name != before.name:
            self.refresh_bindings()

    def _has_room(self, run: Run, tab: Tab) -> bool:
        if run.result is None or run.error or not self.size.area:
            return True
        page = ResultsLayout(run, run.result, self.size.height)
        return run.settings.advise or page.fits(self._main(self.new_sheet()), tab)

    def _place_cursor(self, run: Run, *, is_new: bool) -> None:
        table, rows = self.table, self.tab.rows
        table.show(rows)
        mark = run.mark or (Mark(run.result.route) if is_new and run.result else None)
        if self.tab.name == RUNS:
            table.select(self.session.runs[::-1].index(run))
        elif mark and rows.marks and (table.index is None or rows.marks[table.index] != mark):
            with suppress(ValueError):
                table.select(rows.marks.index(mark))

    def selected(self, index: int) -> None:
        self.chosen = self.tab.name
        if self.tab.name == RUNS:
            self.session.show(self.session.runs[-1 - index])
        elif self.tab.rows.marks:
            self.select_row()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "take_remedy":
            return bool(self.tab.remedies)
        return super().check_action(action, parameters)

    def action_take_remedy(self) -> None:
        if (index := self.table.index) is not None:
            self.chosen = ""
            self.session.run(self.tab.remedies[index].settings)

    async def opened(self, index: int) -> None:
        run, rows = self.session.shown, self.tab.rows
        if self.tab.name == RUNS:
            self.show_tab(ANSWER)
        elif run.searched:
            _, result = run.searched
            is_step = rows.marks and not self.tab.topic
            route = (rows.marks and rows.marks[index].route) or (is_step and result.route)

            def write(sheet: TextSheet) -> None:
                sheet.terms(filter(all, zip(rows.header, rows.cells[index], strict=True)))
                sheet.paragraph((rows.note, MUTED))
                if route:
                    routes.write_in_full(sheet, result, route)

            await self.app.push_screen(Reader(rows.title or self.tab.name, write))

    def action_move(self, steps: int) -> None:
        (TablePane if self.rows().cells else Pane).action_move(self, steps)

    def action_page(self, pages: int) -> None:
        (TablePane if self.rows().cells else Pane).action_page(self, pages)

    def draw(self, sheet: TextSheet, height: int) -> None:
        self.update_tab()
        run, runs, tab = self.session.shown, self.session.runs, self.tab
        self.detail = f"· run {run.number}: {change(runs, run)}" if len(runs) > 1 else ""
        self.remark, names = "", [each.name for each in self.tabs()]
        if run.result is None or run.error:
            self._draw_no_answer(sheet, height, names)
            return
        layout = VerdictLayout if run.result.advice else ResultsLayout
        page = layout(run, answer.as_selected(run, run.result), height)
        if tab.name == ANSWER:
            answer.write_headline(sheet, run, page.result)
            write_tab_row(sheet, names, ANSWER)
            page.write_whole(sheet)
        else:
            self._draw_tab(sheet, page, names)
        if run.result.advice and run.result.warnings and tab.name != ANSWER:
            count = counted(len(run.result.warnings), "warning")
            self.remark = " · ".join(filter(None, [f"! {count} under {ANSWER}", self.remark]))
        if run.running:
            kept = f"x keeps {run.kept}"
            both = f"{run.stage}; {kept}"
            self.remark = both if sheet.measure(both, "▲▼ more") < sheet.width else kept

    def _draw_tab(self, sheet: TextSheet, page: ResultsLayout, names: list[str]) -> None:
        main, tab, question = self._main(sheet), self.tab, self._tabs.questions.get(self.tab.topic)
        if question:
            question.complete(cast(TerminalApp, self.app).start, self.redraw)
        page.write_above(main, tab, question.figures if question else ())
        write_tab_row(main, names, tab.name)
        self.draw_table(main, page.height - len(main.lines))
        if tab.rows.cells and len(main.lines) < page.height:
            for line in tab.rows.note.splitlines():
                main.paragraph((line, MUTED), indent=2, most=max(page.height - len(main.lines), 1))
        del main.lines[page.height :]
        side = (
            main if main.width == sheet.width else sheet.fresh(sheet.width - main.width - _GUTTER)
        )
        page.write_extras(side, tab, self.session.runs, page.height - len(side.lines))
        sheet.beside([main] if side is main else [main, side], _GUTTER)

    def _main(self, sheet: TextSheet) -> TextSheet:
        """A wide pane has a second column."""
        is_split = sheet.width >= _TWO_COLUMNS and not self.session.settings.advise
        return sheet.fresh(sheet.width * 3 // 5 if is_split else sheet.width)

    def _draw_no_answer(self, sheet: TextSheet, height: int, names: list[str]) -> None:
        run = self.session.shown
        rows = len(self.tab.rows.cells)
        answer.write_no_answer(sheet, run)
        # A long error is whole under its own tab.
        room = max(height - min(rows, _ROWS_UNDER_ERROR) - 2, 1)
        if rows and len(sheet.lines) > room:
            del sheet.lines[room - 1 :]
            sheet.line((f"  … the rest is under {ANSWER}", MUTED))
        if len(sheet.lines) < room:
            sheet.gap()
        if len(names) > 1 and (rows or (run.error and not run.missing_end)):
            write_tab_row(sheet, names, self.tab.name)
        if rows:
            self.draw_table(sheet, height - len(sheet.lines))
        earlier = self.session.runs[: self.session.runs.index(run)]
        last = next((each for each in reversed(earlier) if each.outcome), None)
        if last and run.error and not run.missing_end and self.tab.name != RUNS:
            answer.write_last_answer(sheet, last)
