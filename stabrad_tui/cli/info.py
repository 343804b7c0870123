"""``stabrad info``, which shows what was read from a file."""

from dataclasses import asdict
from typing import Annotated

from solver.core.control import Control
from solver.core.errors import listing
from solver.formats.source.progress import reading_under
from solver.formats.summary import (
    CoordinateSummary,
    CostSummary,
    Summary,
    summarize,
    summarize_file,
)
from stabrad_tui.cli.options import (
    Ascii,
    OutputFile,
    Quiet,
    format_option,
    takes_settings,
)
from stabrad_tui.options.settings import INSTANCE, READING, Settings
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.formats import choose_format
from stabrad_tui.report.json_values import Json, json_text, number
from stabrad_tui.report.numbers import cost_text
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.report.table import Page
from stabrad_tui.report.text import literal
from stabrad_tui.runtime import files, job
from stabrad_tui.runtime.progress import Progress
from stabrad_tui.runtime.terminal import say

INFO_VERSION = 1

EXAMPLES = """[bold]Examples[/]

stabrad info roads.csv
stabrad info city.graphml -c travel_time --format json"""

_FORMATS = ("table", "json")
_COLUMNS_SHOWN = 40


@takes_settings(*INSTANCE, *READING)
def info(
    settings: Settings,
    form: Annotated[str | None, format_option(_FORMATS)] = None,
    output: OutputFile = None,
    ascii_only: Ascii = False,
    quiet: Quiet = False,
) -> None:
    """Show what was read from a file: its format, columns, counts, costs, and names to try."""
    settings.check()
    form = choose_format(form, output, _FORMATS)
    files.check_outputs({"-o": output}, files.input_files(settings))
    progress = Progress(quiet=quiet, ascii_only=ascii_only)
    progress.status = f"Reading {settings.file or 'the instance'}"
    with progress, reading_under(Control(progress.on_event)):
        if settings.file is None:
            summary = summarize(job.load_graph(settings))
        else:
            summary = summarize_file(settings.file, **settings.changed(READING))
    files.check_outputs({"-o": output}, summary.files)
    for warning in () if quiet else summary.warnings:
        say(f"Warning: {warning}", ascii_only=ascii_only)
    if form == "json":
        files.save(output, json_text(_as_json(summary)))
    else:
        on_screen = files.is_screen(output)
        page = _as_page(summary, ascii_only)
        files.save(output, page.render(for_terminal=on_screen))


def _as_json(summary: Summary) -> Json:
    costs = [
        asdict(cost) | {"least": number(cost.least), "most": number(cost.most)}
        for cost in summary.costs
    ]
    spelt = {name: list(map(as_flags, getattr(summary, name))) for name in ("notes", "warnings")}
    facts = {name: value for name, value in asdict(summary).items() if name != "files"}
    return {"version": INFO_VERSION} | facts | {"costs": costs} | spelt


def _as_page(summary: Summary, ascii_only: bool) -> Page:
    components = f"{summary.components:,}"
    if summary.components > 1:
        components += f" (the largest has {summary.largest_component:,} nodes)"
    facts = [
        ("Format", summary.format),
        ("Encoding", summary.encoding),
        ("Columns", listing(summary.columns, _COLUMNS_SHOWN)),
        ("Numeric columns", listing(summary.numeric_columns, _COLUMNS_SHOWN)),
        ("Direction", summary.direction),
        ("Nodes", f"{summary.nodes:,}"),
        ("Zones", f"{summary.zones:,}" if summary.zones else None),
        ("Edges", f"{summary.edges:,}"),
        *(fact for cost in summary.costs for fact in _cost_facts(cost)),
        ("Parallel edges", f"{summary.parallel_edges:,}"),
        ("Loops", f"{summary.loops:,}"),
        ("Components", components),
        *_coordinate_facts(summary.coordinates, summary.nodes),
        ("Streets", _streets_text(summary)),
        ("Names to try", listing(summary.examples)),
        ("Credit", summary.credit),
    ]
    page = Page(ascii_only=ascii_only)
    cells: list[tuple[str, ...]] = [(label, literal(text)) for label, text in facts if text]
    page.table(ReportTable("", ("Network", literal(summary.name)), cells))
    page.paragraph("\n".join(literal(as_flags(note)) for note in summary.notes))
    return page


def _cost_facts(cost: CostSummary) -> list[tuple[str, str]]:
    extent = f"{cost.name!r}, from {cost_text(cost.least)} to {cost_text(cost.most)}"
    return [("Cost", extent), ("Zero costs", f"{cost.zeros:,}")]


def _coordinate_facts(found: CoordinateSummary | None, nodes: int) -> list[tuple[str, str]]:
    if found is None:
        return []
    text = "longitude and latitude" if found.in_degrees else "x and y in a plane"
    text += ", for every node" if found.nodes == nodes else f", for {found.nodes:,} of the nodes"
    if found.bent_edges:
        text += f", and bends on {found.bent_edges:,} edges"
    # As a place is typed, which is with the latitude first.
    corners = (corner[::-1] if found.in_degrees else corner for corner in (found.least, found.most))
    extent = " to ".join("@{:.8g},{:.8g}".format(*corner) for corner in corners)
    return [("Coordinates", text), ("Extent", extent)]


def _streets_text(summary: Summary) -> str:
    if not summary.streets:
        return ""
    return f"{summary.streets:,}, such as {listing(summary.street_examples)}"
