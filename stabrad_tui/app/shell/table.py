"""A table with a cursor, an order and a filter. It draws only the rows in view.

Textual's ``DataTable`` measures every cell first, which takes seconds for a city's edges.
"""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from solver.core.text import folded
from stabrad_tui.app.shell.columns import GAP, Span, fit_columns
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import CURSOR, HEADING, MUTED
from stabrad_tui.report.rows import ReportTable

NO_ROWS = ReportTable("", (), [])
_GAP = " " * GAP
_ROWS_MEASURED = 100
_DIGITS = re.compile(r"\d+(?:\.\d+)?")


class TableView:
    """A row is known by its index in ``rows``, whatever the order and the filter."""

    def __init__(self) -> None:
        self.rows = NO_ROWS
        self.filter = ""
        #: The column that orders the rows, or None for their own order.
        self.column: int | None = None
        self.reversed = False
        #: The rows that pass the filter, in order, and the cursor's place among them.
        self.view: Sequence[int] = ()
        self.place = 0
        self._top = 0
        self._sorted: Sequence[int] = ()
        self._texts: list[str] | None = None
        self._widths: list[int] = []

    @property
    def index(self) -> int | None:
        """The row under the cursor."""
        return self.view[self.place] if self.view else None

    def show(self, rows: ReportTable) -> None:
        """Rows under the same header keep the order, the filter, and a cursor that has moved."""
        if rows is self.rows:
            return
        kept = self.index if self.place else None
        if rows.header != self.rows.header:
            self.filter, self.column, self.reversed, kept, self._widths = "", None, False, None, []
        self.rows, self._texts = rows, None
        self.sort(self.column, reverse=self.reversed)
        if kept is not None:
            self.select(kept)

    def sort(self, column: int | None, *, reverse: bool = False) -> None:
        self.column, self.reversed = column, reverse
        rows, indices = self.rows, range(len(self.rows.cells))
        if column is None:
            self._sorted = indices[::-1] if reverse else indices
        else:
            keys = [_key(values[column]) for values in rows.order or rows.cells]
            self._sorted = sorted(indices, key=keys.__getitem__, reverse=reverse)
        self.narrow(self.filter)

    def narrow(self, text: str) -> None:
        """Keep the rows that hold every word of the text, in any case and with any accents."""
        self.filter, self.view, self.place = text, self._sorted, 0
        if words := folded(text).split():
            texts = self._texts = self._texts or [folded(" ".join(x)) for x in self.rows.cells]
            for word in words:
                self.view = [index for index in self.view if word in texts[index]]

    def move(self, steps: int) -> None:
        self.place = max(0, min(self.place + steps, len(self.view) - 1))

    def select(self, index: int) -> None:
        if index in self.view:
            self.place = self.view.index(index)

    def draw(self, sheet: TextSheet, height: int, *, focused: bool) -> None:
        """The header, and as many rows as make ``height`` lines."""
        room, cells = max(height - 1, 1), self.rows.cells
        self._top = min(max(self._top, self.place + 1 - room), self.place)
        self._top = max(min(self._top, len(self.view) - room), 0)
        shown = [cells[index] for index in self.view[self._top : self._top + room]]
        arrow = "▼" if self.reversed else "▲"
        header = [name + arrow * (i == self.column) for i, name in enumerate(self.rows.header)]
        first = [cells[index] for index in range(min(len(cells), _ROWS_MEASURED))]
        columns = self._lay_out(sheet, [header, *first, *shown])

        def texts(row: Sequence[str]) -> list[str]:
            return [
                " " * (width - sheet.measure(row[i])) + row[i]
                if right
                else sheet.fit(row[i], width)
                for i, width, right in columns
            ]

        names: list[Part] = []
        for text, (i, _, _) in zip(texts(header), columns, strict=True):
            names += [_GAP if names else " ", (text, HEADING if i == self.column else MUTED)]
        if len(columns) < len(header) and sheet.measure(*names, " …") <= sheet.width:
            names.append((" …", MUTED))
        sheet.line(*names)
        for place, row in enumerate(shown, self._top):
            line = sheet.fit(
                ("▸" if place == self.place else " ") + _GAP.join(texts(row)), sheet.width
            )
            sheet.line((line, (CURSOR if focused else "bold") if place == self.place else ""))

    def _lay_out(self, sheet: TextSheet, table: Sequence[Sequence[str]]) -> list[Span]:
        columns = list(zip(*table, strict=True))
        needed = [max(map(sheet.measure, column)) for column in columns]
        # Columns only ever widen, so that they stand still while the rows scroll.
        self._widths = list(map(max, needed, self._widths or needed))
        return fit_columns(columns, self._widths, sheet.width - 1, sheet.measure, self.column)


def _key(value: Any) -> tuple[Any, ...]:
    """Numbers come before text, and what is unknown last. Digits in text sort as numbers."""
    if value is None:
        return (3,)
    if isinstance(value, str):
        padded = _DIGITS.sub(lambda found: f"{float(found[0]):032.12f}", folded(value))
        return 1, padded
    if isinstance(value, int | float | Fraction):
        # Floats compare many times faster than fractions, which then only part what rounds alike.
        try:
            return 0, float(value), value
        except OverflowError:
            return 0, math.inf if value > 0 else -math.inf, value
    return 2, value
