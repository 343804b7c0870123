"""The report's tables, fitted to a pane."""

from dataclasses import replace

from solver import Result, Route
from solver.methods.result import MethodResult
from stabrad_tui.app.results.along import write_detours
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import HEADING, MUTED, RIVAL, ROUTE
from stabrad_tui.report.questions.tolerances import tolerance_rows
from stabrad_tui.report.rows import Rows, bound_text, difference_rows, method_rows, pareto_rows
from stabrad_tui.report.text import in_percent, number_text, seconds_text

_FRAGILE_EDGES = 15
_CELLS_PER_NODE = 7


def write_methods(sheet: Sheet, result: Result, *, with_notes: bool) -> None:
    """Where the radius does not fit, the margin and its own error are what stays."""
    rows = method_rows(result)
    note = rows.note
    if sheet.natural_width(rows) > sheet.width:
        rows = margin_rows(result)
    sheet.table(rows, ["bold"])
    for line in note.splitlines() if with_notes else ():
        sheet.paragraph((line, MUTED), indent=2)


def margin_rows(result: Result) -> Rows:
    cells = [_margin_cells(method, in_percent(result)) for method in result.methods]
    rows = Rows("", ("Method", "Margin", "Error", "Time"), cells)
    return rows if any(error for _, _, error, _ in cells) else without(rows, 2)


def without(rows: Rows, *columns: int) -> Rows:
    """The table less some columns. As in a list, -1 is the last."""
    count = len(rows.header)
    kept = sorted(set(range(count)) - {column % count for column in columns})
    header, *cells = (tuple(row[i] for i in kept) for row in (rows.header, *rows.cells))
    return replace(rows, header=header, cells=cells)


def write_differences(sheet: Sheet, result: Result, rival: Route, title: str) -> None:
    route = result.route
    rows = difference_rows(result, rival, max(sheet.width // _CELLS_PER_NODE, 7))
    sheet.paragraph((title, HEADING))
    write_detours(sheet, route, rival)
    sheet.table(replace(rows, title=""), [ROUTE, RIVAL])
    sheet.paragraph((rows.note, MUTED))


def write_fragile_edges(sheet: Sheet, result: Result) -> None:
    rows = tolerance_rows(result, _FRAGILE_EDGES)
    if sheet.natural_width(rows) > sheet.width:
        rows = without(rows, 0, -1)
    sheet.table(rows)
    sheet.paragraph((rows.note, MUTED))


def write_trade_offs(sheet: Sheet, result: Result, chosen: Route, most: int) -> None:
    """As many as fit round the chosen one."""
    place = next((i for i, each in enumerate(result.pareto) if each.route == chosen), 0)
    first = max(min(place - most // 2, len(result.pareto) - most), 0)
    rows = pareto_rows(replace(result, pareto=result.pareto[first : first + most]))
    if sheet.natural_width(rows) > sheet.width:
        rows = without(rows, -1)
    sheet.table(rows, row_styles={place - first: f"bold {ROUTE}"})
    others = len(result.pareto) - len(rows.cells)
    more = f" {others:,} more are in the plot." if others else ""
    sheet.paragraph((f"{rows.note}{more} Select in pane 4.", MUTED))


def _margin_cells(method: MethodResult, percent: bool) -> tuple[str, ...]:
    figure = bound_text(method.margin, exact=method.exact, percent=percent)
    if method.margin is None:
        figure = f"radius {bound_text(method.radius, exact=method.exact, percent=percent)}"
    error = "" if method.margin_error is None else number_text(method.margin_error, percent=percent)
    return method.name, figure, error, seconds_text(method.seconds)
