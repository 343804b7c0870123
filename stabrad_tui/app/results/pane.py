"""The answer on top, and the tables below it in one column or two."""

from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver import Result
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.results import tables
from stabrad_tui.app.results.along import write_tolerances
from stabrad_tui.app.results.answer import write_answer, write_no_answer
from stabrad_tui.app.results.history import change, write_runs
from stabrad_tui.app.session_pane import SessionPane
from stabrad_tui.app.shell.look import MUTED
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.report.sentences import reading_line

_TWO_COLUMNS = 84
_GUTTER = 4
_ROOMY_HEIGHT = 18


class ResultsPane(SessionPane):
    heading = "Results"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "left,h", "screen.select(-1)", show=False, key_display="← →", tooltip="Select a run"
        ),
        Binding("right,l", "screen.select(1)", show=False),
    ]

    def draw(self, sheet: Sheet, height: int) -> None:
        runs, run = self.session.runs, self.session.shown
        self.detail = f"· run {run.number}: {change(runs, run)}" if len(runs) > 1 else ""
        result, roomy = run.result, height >= _ROOMY_HEIGHT
        most = max(height // 3, 4)
        if result is None or run.error:
            write_no_answer(sheet, run)
            if len(runs) > 1:
                sheet.gap()
                write_runs(sheet, runs, run, most)
            return
        chosen = _as_chosen(run, result)
        write_answer(sheet, run, chosen, roomy=roomy)
        left = right = sheet
        if sheet.width >= _TWO_COLUMNS:
            left, right = (sheet.fresh((sheet.width - _GUTTER) // 2) for _ in "lr")
        if result.pareto:
            left.gap()
            tables.write_trade_offs(left, result, chosen.route, most + 2)
        if result.tolerances is not None:
            left.gap()
            write_tolerances(left, result)
        right.gap()
        tables.write_methods(right, result, with_notes=roomy)
        _write_rival(left, run, chosen)
        right.gap()
        write_runs(right, runs, run, most)
        if result.tolerances is not None:
            shorter = min(left, right, key=lambda column: len(column.lines))
            shorter.gap()
            tables.write_fragile_edges(shorter, result)
        if left is not sheet:
            sheet.gap()
            sheet.beside([left, right] if left.lines else [right], _GUTTER)
        sheet.gap()
        sheet.paragraph((reading_line(result), MUTED))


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
        sheet.gap()
        tables.write_parting(sheet, result.route, rival, title)
