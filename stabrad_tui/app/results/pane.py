"""The answer on top, and the tables below it in one column or two."""

from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver import Result
from solver.core.route import Point
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.results import tables
from stabrad_tui.app.results.along import write_tolerances
from stabrad_tui.app.results.answer import write_answer, write_no_answer
from stabrad_tui.app.results.history import change, write_runs
from stabrad_tui.app.results.scale import write_scale
from stabrad_tui.app.session_pane import SessionPane
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import HEADING, MUTED, ROUTE
from stabrad_tui.report.sentences import reading_line
from stabrad_tui.report.text import route_text

_TWO_COLUMNS = 84
_GUTTER = 4
_LINES_REVEALED = 5
_MOST_NODES = 200
_ROOMY_HEIGHT = 18


class ResultsPane(SessionPane):
    heading = "Results"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "left,h", "screen.select(-1)", show=False, key_display="← →", tooltip="Select a run"
        ),
        Binding("right,l", "screen.select(1)", show=False),
    ]

    #: The latest run when last drawn, and the cursors then.
    _seen: tuple[Run | None, Run | None, Point | None] = (None, None, None)

    def draw(self, sheet: Sheet, height: int) -> None:
        runs, run = self.session.runs, self.session.shown
        self.detail = f"· run {run.number}: {change(runs, run)}" if len(runs) > 1 else ""
        result, roomy = run.result, height >= _ROOMY_HEIGHT
        if result is None or run.error:
            write_no_answer(sheet, run)
            if len(runs) > 1:
                sheet.gap()
                write_runs(sheet, runs, run, _most_rows(height))
            self._follow(0, 0)
            return
        chosen = _as_chosen(run, result)
        write_answer(sheet, run, chosen, roomy=roomy)
        if roomy and result.tolerances is None and not result.pareto:
            write_scale(sheet, result)
        self._write_tables(sheet, result, chosen, height)
        sheet.gap()
        sheet.paragraph((reading_line(result), MUTED))
        if (whole := route_text(chosen.route.nodes, _MOST_NODES)) != route_text(chosen.route.nodes):
            sheet.gap()
            sheet.paragraph(("Node by node  ", HEADING), (whole, ROUTE))

    def _write_tables(self, sheet: Sheet, result: Result, chosen: Result, height: int) -> None:
        run = self.session.shown
        left, right = _columns(sheet, result)
        if result.pareto:
            tables.write_trade_offs(left, result, chosen.route, _most_rows(height) + 2)
        if result.tolerances is not None:
            left.gap()
            write_tolerances(left, result)
        right.gap()
        tables.write_methods(right, result, with_notes=height >= _ROOMY_HEIGHT)
        left.gap()
        rival_line = len(left.lines)
        _write_rival(left, run, chosen)
        right.gap()
        runs_line = len(right.lines)
        write_runs(right, self.session.runs, run, _most_rows(height))
        if result.tolerances is not None:
            shorter = min(left, right, key=lambda column: len(column.lines))
            shorter.gap()
            tables.write_fragile_edges(shorter, result)
        sheet.gap()
        self._follow(len(sheet.lines) + rival_line, len(sheet.lines) + runs_line)
        sheet.beside([left, right] if left is not right and left.lines else [right], _GUTTER)

    def _follow(self, rival_line: int, runs_line: int) -> None:
        """Scroll to what has just changed: the answer, the list of runs, or the cursor's rival."""
        latest, shown, point = self._seen
        run = self.session.shown
        self._seen = self.session.latest, run, run.point
        if latest is not self.session.latest or (point and not run.point and shown is run):
            self.top = 0
        elif shown is not run:
            self.reveal(runs_line, runs_line + _LINES_REVEALED)
        elif point != run.point:
            self.reveal(rival_line, rival_line + _LINES_REVEALED)


def _most_rows(height: int) -> int:
    return max(height // 3, 4)


def _columns(sheet: Sheet, result: Result) -> tuple[Sheet, Sheet]:
    """Two sheets, or the same one twice where there is no room for two."""
    if sheet.width < _TWO_COLUMNS:
        single = sheet.fresh()
        return single, single
    room = sheet.width - _GUTTER
    right = min(max(sheet.natural_width(tables.margin_rows(result)), room // 2), 3 * room // 5)
    return sheet.fresh(room - right), sheet.fresh(right)


def _as_chosen(run: Run, result: Result) -> Result:
    """The result as it would be for the Pareto-optimal route under the cursor."""
    option = run.trade_off
    if option is None or option.route == result.route:
        return result
    radius = None if option.margin is None else min(option.margin, result.cap)
    result = replace(result, route=option.route, rival=option.rival, pareto=())
    return replace(result, radius=radius, margin=option.margin, exact=option.exact)


def _write_rival(sheet: Sheet, run: Run, result: Result) -> None:
    rival, title = result.rival, "Where route and rival part"
    if result.worst_case and result.worst_case.rival:
        rival, title = result.worst_case.rival, f"Where they part at level {run.settings.at}"
    if run.point and not run.trade_off and (picked := run.rivals().get(run.point)):
        rival, title = picked, "Where the rival under the cursor parts"
    if rival:
        tables.write_differences(sheet, result, rival, title)
