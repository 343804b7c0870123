"""A result as Rich tables."""

import io
from collections.abc import Iterable
from dataclasses import replace

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from solver import Result
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report import sentences
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.questions.advice import assumption
from stabrad_tui.report.rows import ReportTable, difference_rows, method_rows, pareto_rows
from stabrad_tui.report.sentences import Requirement
from stabrad_tui.report.text import literal, to_ascii

_ROWS_SHOWN, _PARETO_ROUTES_SHOWN = 15, 50
_FILE_WIDTH = 100
_COLOURS = {"good": "green", "doubtful": "yellow", "bad": "red"}


class Page:
    """Collects paragraphs and tables. No text is ever read as markup."""

    def __init__(self, *, ascii_only: bool) -> None:
        self._ascii_only = ascii_only
        self._parts: list[RenderableType] = []

    def paragraph(self, text: str, style: str = "") -> None:
        if text:
            self._add(self._text(text, style))

    def table(self, rows: ReportTable) -> None:
        table = Table(box=box.ASCII2 if self._ascii_only else box.ROUNDED, border_style="dim")
        for heading in rows.header:
            table.add_column(self._text(heading), overflow="fold")
        for cells in rows.cells:
            table.add_row(*map(self._text, cells))
        self._add(
            *([self._text(rows.title, "bold")] if rows.title else []),
            *([table] if rows.cells else []),
            *([self._text(rows.note, "dim")] if rows.note else []),
        )

    def render(self, *, for_terminal: bool) -> str:
        """For a terminal it has that terminal's width and colours; otherwise it is plain text."""
        console = Console() if for_terminal else Console(file=io.StringIO(), width=_FILE_WIDTH)
        with console.capture() as capture:
            for part in self._parts:
                # Left to the reader's own window, a sentence stays whole for grep.
                console.print(part, soft_wrap=not for_terminal and isinstance(part, Text))
        return capture.get()

    def _add(self, *parts: RenderableType) -> None:
        self._parts += [Text(), *parts] if self._parts else parts

    def _text(self, text: str, style: str = "") -> Text:
        return Text(to_ascii(text) if self._ascii_only else text, style)


def result_page(result: Result, *, ascii_only: bool, required: Requirement | None = None) -> Page:
    page = Page(ascii_only=ascii_only)
    figure, verdict, tone = sentences.headline(result, required)
    page.paragraph(f"{figure}: {verdict}.", f"bold {_COLOURS[tone]}")
    said = (section.sentence(result) for section in sections_of(result))
    page.paragraph(
        "\n".join(filter(None, ["" if result.advice else sentences.answer(result), *said]))
    )
    page.paragraph(as_flags("\n".join(map(literal, result.notes))), "dim")
    page.paragraph(as_flags(sentences.next_question(result)))
    for rows in _tables(result):
        page.table(rows)
    small_print = (
        assumption(result) if result.advice else sentences.cap_sentence(result),
        sentences.reading_line(result),
        literal(result.instance.credit),
    )
    page.paragraph(as_flags("\n".join(filter(None, small_print))), "dim")
    return page


def _tables(result: Result) -> Iterable[ReportTable]:
    if result.pareto:
        yield pareto_rows(result, _PARETO_ROUTES_SHOWN)
    own = [rows for section in sections_of(result) for rows in section.tables(result, _ROWS_SHOWN)]
    yield from own
    if result.rival and not (result.rivals or result.why_not or result.odds):
        yield difference_rows(result, result.rival)
    if result.advice:
        return
    methods = method_rows(result)
    yield methods if len(result.methods) > 1 else replace(methods, cells=[])
