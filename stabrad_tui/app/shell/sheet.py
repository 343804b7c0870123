"""Lines of styled text in a given width. Nothing on a sheet is read as markup."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TypeAlias

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from stabrad_tui.app.shell.columns import GAP, Span, fit_columns
from stabrad_tui.app.shell.theme import HEADING, MUTED, printable
from stabrad_tui.report.rows import ReportTable

#: Text, or text and its style.
Part: TypeAlias = str | tuple[str, str]
Line: TypeAlias = list[Segment]

_NUMBER = re.compile(r"[≈~]?\d+(,\d{3}(?!\d))*([./]\d+)?(e-?\d+)?%?")
_LOOK_AHEAD = 6
_CONSOLE = Console(color_system=None, width=80, height=25)


class TextSheet:
    def __init__(self, width: int, *, ascii_only: bool) -> None:
        self.width = max(width, 1)
        self.ascii_only = ascii_only
        self.lines: list[Line] = []

    def fresh(self, width: int | None = None) -> "TextSheet":
        """An empty sheet of the same kind."""
        return TextSheet(self.width if width is None else width, ascii_only=self.ascii_only)

    def shown(self, text: str) -> str:
        return printable(text, self.ascii_only)

    def measure(self, *parts: Part) -> int:
        return sum(cell_len(text) for text, _ in self._styled(parts))

    def fit(self, text: str, width: int) -> str:
        """The text padded or cut to exactly this many cells."""
        return _fit(self.shown(text), width, self.ascii_only)

    def line(self, *parts: Part) -> None:
        """One line, cut short where it is too long."""
        line, room = [], self.width
        for text, style in self._styled(parts):
            if cell_len(text) > room:
                text = _fit(text, room, self.ascii_only)
            room -= cell_len(text)
            line.append(Segment(text, Style.parse(style)))
        self.lines.append(line)

    def paragraph(self, *parts: Part, indent: int = 0, most: int | None = None) -> None:
        """Wrapped text, of which all lines but the first are indented. Empty text adds nothing."""
        text = Text.assemble(*self._styled(parts, keep_lines=True))
        if text:
            first, *rest = _wrapped(text, max(self.width - indent, 1), most)
            self.lines += [first, *([Segment(" " * indent), *line] for line in rest)]

    def flow(self, items: Iterable[Sequence[Part]], separator: str = "  ") -> None:
        """Items side by side, on as many lines as they need. Only one too long for a line wraps."""
        line: list[Part] = []
        for item in items:
            if line and self.measure(*line, separator, *item) > self.width:
                self.paragraph(*line)
                line = []
            line += [(separator, MUTED), *item] if line else item
        self.paragraph(*line)

    def terms(self, entries: Iterable[tuple[str, str]], style: str = MUTED) -> None:
        """Each term, with its meaning wrapped beside it."""
        entries = list(entries)
        width = min(max((self.measure(term) for term, _ in entries), default=0), self.width // 3)
        for term, meaning in entries:
            left, right = self.fresh(width), self.fresh(self.width - width - GAP)
            left.paragraph((term, style))
            right.paragraph(meaning)
            self.beside([left, right], GAP)

    def gap(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append([])

    def table(self, rows: ReportTable, column_styles: Sequence[str] = ()) -> None:
        """The title, header and cells, but not the note. Text wraps if it must."""
        columns = list(zip(rows.header, *rows.cells, strict=True))
        spans = fit_columns(columns, self._column_widths(rows), self.width, self.measure)
        self.paragraph((rows.title, HEADING))
        self._row(rows.header, spans, [MUTED] * len(columns))
        styles = [*column_styles, *[""] * len(columns)]
        for cells in rows.cells:
            self._row(cells, spans, styles)

    def beside(self, sheets: Sequence["TextSheet"], gap: int) -> None:
        """Add the sheets as columns."""
        self._join([sheet.lines for sheet in sheets], [sheet.width for sheet in sheets], gap)

    def _row(self, cells: Sequence[str], spans: Sequence[Span], styles: Sequence[str]) -> None:
        columns = []
        for column, width, holds_figures in spans:
            cell, style = self.shown(cells[column]), Style.parse(styles[column])
            spare = width - cell_len(cell)
            whole = [[Segment(" " * spare * holds_figures + cell)]]
            lines = whole if spare >= 0 else _wrapped(Text(cell), width)
            columns.append([list(Segment.apply_style(line, style)) for line in lines])
        self._join(columns, [span.width for span in spans], GAP)

    def _join(self, columns: Sequence[list[Line]], widths: Sequence[int], gap: int) -> None:
        for pieces in zip_longest(*columns):
            line: Line = []
            for piece, width in zip(pieces, widths, strict=True):
                line += Segment.adjust_line_length(piece or [], width + gap)
            self.lines.append(line)

    def _column_widths(self, rows: ReportTable) -> list[int]:
        columns = zip(rows.header, *rows.cells, strict=True)
        return [max(1, *map(self.measure, column)) for column in columns]

    def _styled(self, parts: Iterable[Part], *, keep_lines: bool = False) -> list[tuple[str, str]]:
        pairs = ((part, "") if isinstance(part, str) else part for part in parts)
        return [
            ("\n".join(map(self.shown, text.split("\n") if keep_lines else [text])), style)
            for text, style in pairs
            if text
        ]


def _fit(text: str, width: int, ascii_only: bool) -> str:
    if cell_len(text) <= width or width < 1:
        return set_cell_size(text, max(width, 0))
    kept = set_cell_size(text, width - 1).rstrip()
    for number in _NUMBER.finditer(text, 0, len(kept) + _LOOK_AHEAD):
        if number.start() < len(kept) < number.end():
            # The start of a number would read as another number.
            kept = kept[: number.start()]
    return set_cell_size(kept.rstrip("…") + ("~" if ascii_only else "…"), width)


def _wrapped(text: Text, width: int, most: int | None = None) -> list[Line]:
    lines = list(text.wrap(_CONSOLE, width, overflow="fold"))
    if most is not None and len(lines) > most:
        del lines[most:]
        lines[-1].truncate(width - 1)
        lines[-1].rstrip()
        lines[-1].append("…", text.spans[-1].style if text.spans else "")
    return [list(line.render(_CONSOLE)) for line in lines]
