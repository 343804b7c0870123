"""A table with a cursor, an order and a filter, and its pane. It draws only the rows in view.

Textual's ``DataTable`` measures every cell first, which takes seconds for a city's edges.
"""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, ClassVar

from textual.binding import Binding, BindingType

from solver.core.text import folded
from stabrad_tui.app.shell.columns import GAP, Span, fit_columns
from stabrad_tui.app.shell.dialogs.reader import Reader
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import CURSOR, HEADING, KEY, MUTED
from stabrad_tui.report.rows import ReportTable

NO_ROWS = ReportTable("", (), [])
_GAP = " " * GAP
_ROWS_MEASURED = 100
_TABLE_ACTIONS = ("open_row", "filter", "sort", "reverse")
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


class TablePane(Pane):
    """Override ``rows``, and as needed ``draw_above``, ``selected`` and ``opened``."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open_row", "details", tooltip="Open the row of the table", id="row"),
        Binding("slash", "filter", "filter", key_display="/", tooltip="Filter the table"),
        Binding("S", "sort", "sort", tooltip="Sort the table by its next column"),
        Binding("R", "reverse", show=False, tooltip="Reverse the table's order"),
        Binding("escape", "clear_filter", "all rows", key_display="esc"),
    ]

    def __init__(self, *, id: str) -> None:
        super().__init__(id=id)
        self.table = TableView()
        self._typing = False
        self._page = 1

    def rows(self) -> ReportTable:
        """Asked at each redraw: give the same object until the rows change.

        The cursor keeps to a row's index, so add new rows at the end. The cells may be lazy. The
        note stands in for an empty table.
        """
        raise NotImplementedError

    def draw_above(self, sheet: TextSheet, height: int) -> None:
        """What stands over the table."""

    def selected(self, index: int) -> None:
        """The user has moved the cursor to this row of ``table.rows``."""

    async def opened(self, index: int) -> None:
        """Enter was pressed on this row. By default it is shown in full."""
        rows = self.table.rows
        pairs = list(zip(rows.header, rows.cells[index], strict=True))
        await self.app.push_screen(Reader(rows.title or self.heading, lambda x: x.terms(pairs)))

    def draw(self, sheet: TextSheet, height: int) -> None:
        self.draw_above(sheet, height)
        self.draw_table(sheet, height - len(sheet.lines))

    def draw_table(self, sheet: TextSheet, height: int) -> None:
        table = self.table
        table.show(self.rows())
        if self._typing or table.filter:
            sheet.line(("/", KEY), (table.filter, "bold"), (" " * self._typing, CURSOR))
            height -= 1
        self._page = max(height - 1, 1)
        total, passed = len(table.rows.cells), len(table.view)
        self.remark = f"{table.place + 1:,} of {passed:,}" if passed else ""
        if 0 < passed < total:
            self.remark += f" ({total:,} in all)"
        if passed:
            table.draw(sheet, height, focused=self.has_class("-current"))
        else:
            sheet.paragraph(("No row matches. Esc shows all." if total else table.rows.note, MUTED))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "clear_filter":
            return bool(self.table.filter)
        return action not in _TABLE_ACTIONS or bool(self.rows().cells)

    def take_key(self, key: str, text: str) -> bool:
        if not self._typing:
            return False
        if text or key == "backspace":
            self.table.narrow(self.table.filter + text if text else self.table.filter[:-1])
        else:
            self._typing = False
            if key == "escape":
                self.action_clear_filter()
        self._moved()
        self.refresh_bindings()
        return bool(text) or key in ("backspace", "enter", "escape")

    def action_filter(self) -> None:
        self._typing = True
        self.redraw()

    def action_clear_filter(self) -> None:
        index = self.table.index
        self.table.narrow("")
        self.table.select(index or 0)
        self._moved()
        self.refresh_bindings()

    def action_sort(self) -> None:
        """After the last column comes the table's own order."""
        column = 0 if self.table.column is None else self.table.column + 1
        self.table.sort(column if column < len(self.table.rows.header) else None)
        self._moved()

    def action_reverse(self) -> None:
        self.table.sort(self.table.column, reverse=not self.table.reversed)
        self._moved()

    def action_move(self, steps: int) -> None:
        self.table.show(self.rows())
        self.table.move(steps)
        self._moved()

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self._page)

    async def action_open_row(self) -> None:
        if (index := self.table.index) is not None:
            await self.opened(index)

    def _moved(self) -> None:
        if (index := self.table.index) is not None:
            self.selected(index)
        self.redraw()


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
