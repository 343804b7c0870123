"""A result as Rich tables."""

import io
from collections.abc import Iterable

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from solver import Result
from stabrad_tui.report import sentences
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.rows import Rows, bound_text, difference_rows, method_rows, pareto_rows
from stabrad_tui.report.text import in_percent, level_text, to_ascii

_ROWS_SHOWN = 15
_FILE_WIDTH = 100


class Page:
    """Collects paragraphs and tables. No text is ever read as markup."""

    def __init__(self, *, ascii_only: bool) -> None:
        self._ascii_only = ascii_only
        self._parts: list[RenderableType] = []

    def paragraph(self, text: str, style: str = "") -> None:
        if text:
            self._add(self._text(text, style))

    def table(self, rows: Rows) -> None:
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


def result_page(result: Result, *, ascii_only: bool) -> Page:
    page = Page(ascii_only=ascii_only)
    page.paragraph(sentences.answer(result), "bold")
    for section in sections_of(result):
        page.paragraph(section.sentence(result), "bold")
    page.paragraph(f"{_figures(result)}\n{sentences.reading_line(result)}")
    for rows in _tables(result):
        page.table(rows)
    return page


def _figures(result: Result) -> str:
    percent = in_percent(result)
    radius, margin = (
        bound_text(figure, exact=result.exact, percent=percent)
        for figure in (result.radius, result.margin)
    )
    return f"radius {radius} · margin {margin} · cap {level_text(result.cap, percent=percent)}"


def _tables(result: Result) -> Iterable[Rows]:
    if result.pareto:
        yield pareto_rows(result)
    yield method_rows(result)
    if result.rival:
        yield difference_rows(result, result.rival)
    for section in sections_of(result):
        yield from section.tables(result, _ROWS_SHOWN)
