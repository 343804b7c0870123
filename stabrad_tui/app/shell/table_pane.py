"""A pane that shows a table to move in, sort, filter and open."""

from typing import ClassVar

from textual.binding import Binding, BindingType

from stabrad_tui.app.shell.dialogs.reader import Reader
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table import TableView
from stabrad_tui.app.shell.theme import CURSOR, KEY, MUTED
from stabrad_tui.report.rows import ReportTable

_TABLE_ACTIONS = ("open_row", "filter", "sort", "reverse")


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
        self.remark += f" ({total:,} in all)" * (0 < passed < total)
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
