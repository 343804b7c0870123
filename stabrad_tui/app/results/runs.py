"""The runs so far, each with what was changed for it."""

from solver.core.numbers import Level
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.parameters.editing import implied
from stabrad_tui.app.parameters.fields import FIELDS, NETWORK
from stabrad_tui.report.numbers import UNKNOWN, seconds_text
from stabrad_tui.report.rows import ReportTable

_HEADER = ("#", "Changed", "Margin", "NSGA-II", "Time")
#: A cell, and the value by which it sorts.
_Cell = tuple[str, Level | float | str | None]


def run_rows(runs: list[Run]) -> ReportTable:
    """The newest first."""
    rows = [
        [(str(run.number), run.number), (text := change(runs, run), text), *_figures(run)]
        for run in reversed(runs)
    ]
    cells = [tuple(text for text, _ in row) for row in rows]
    return ReportTable(
        "Runs", _HEADER, cells, order=[tuple(value for _, value in row) for row in rows]
    )


def change(runs: list[Run], run: Run) -> str:
    """What differs from the run before."""
    index = runs.index(run)
    if index == 0 or NETWORK.text(runs[index - 1].settings) != NETWORK.text(run.settings):
        return run.graph.name if run.graph else NETWORK.text(run.settings)
    before = runs[index - 1].settings
    if before.advise != run.settings.advise:
        return "advice" if run.settings.advise else "the margin"
    changes = [
        f"{field.label.lower()} {field.text(run.settings) or implied(run, field) or 'none'}"
        for field in FIELDS.values()
        if field.text(before) != field.text(run.settings)
    ]
    return ", ".join(changes) or "run again"


def _figures(run: Run) -> list[_Cell]:
    result, evolved = run.result, run.method("nsga2")
    if result is None:
        state = "…" if run.running else "waiting" if run.missing_end else run.ending
        return [(state, None), ("", None), ("", None)]
    exact: _Cell = (UNKNOWN, None)
    if result.exact or not evolved:
        exact = run.figure(result.margin, exact=result.exact), result.margin
    estimate: _Cell = ("…" if run.running else UNKNOWN, None)
    if evolved:
        estimate = run.figure(evolved.margin, exact=False), evolved.margin
    seconds = sum(method.seconds for method in result.methods if method.name in run.methods)
    time = "" if run.running else seconds_text(seconds) if run.is_whole else "stopped"
    return [exact, estimate, (time, seconds)]
