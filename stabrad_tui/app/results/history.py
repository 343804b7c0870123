"""The runs so far, each with what was changed for it."""

from stabrad_tui.app.model.run import Run
from stabrad_tui.app.parameters.editing import implied
from stabrad_tui.app.parameters.fields import FIELDS, NETWORK
from stabrad_tui.app.results.tables import without
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.report.rows import Rows
from stabrad_tui.report.text import UNKNOWN, seconds_text


def write_runs(sheet: Sheet, runs: list[Run], shown: Run, most: int) -> None:
    """The newest first, as many as fit round the one that is shown."""
    end = min(len(runs), max(runs.index(shown) + most // 2 + 1, most))
    listed = runs[max(end - most, 0) : end][::-1]
    cells = [
        (f"{'▸' if run is shown else ' '}{run.number}", change(runs, run), *_figures(run))
        for run in listed
    ]
    header = (" #", "Changed", "Margin", "NSGA-II", "Time")
    title = "Runs" if len(runs) == 1 else "Runs: [ and ] select"
    rows = Rows(title, header, cells)
    if sheet.natural_width(rows) > sheet.width:
        rows = without(rows, -1)
    sheet.table(rows, row_styles={listed.index(shown): "bold"})


def change(runs: list[Run], run: Run) -> str:
    """What differs from the run before."""
    index = runs.index(run)
    if index == 0 or NETWORK.text(runs[index - 1].settings) != NETWORK.text(run.settings):
        return run.graph.name if run.graph else NETWORK.text(run.settings)
    before = runs[index - 1].settings
    changes = [
        f"{field.label.lower()} {field.text(run.settings) or implied(run, field) or 'none'}"
        for field in FIELDS.values()
        if field.text(before) != field.text(run.settings)
    ]
    return ", ".join(changes) or "nothing"


def _figures(run: Run) -> tuple[str, ...]:
    result, evolved = run.result, run.method("nsga2")
    if result is None:
        return "…" if run.running else "stopped" if run.cancelled else "failed", "", ""
    exact = run.figure(result.margin) if result.exact else UNKNOWN
    estimate = "…" if run.running else UNKNOWN
    if evolved:
        estimate = run.figure(evolved.margin, exact=False)
    seconds = seconds_text(sum(method.seconds for method in result.methods))
    return exact, estimate, "" if run.running else "stopped" if result.stopped else seconds
