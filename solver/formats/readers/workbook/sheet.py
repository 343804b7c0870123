"""What each kind of workbook is turned into."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from solver.formats.cells import WHOLE_FLOATS, stored_text
from solver.formats.notation import looks_numeric
from solver.formats.source.content import Source, quoted
from solver.formats.source.progress import check_stop
from solver.formats.tables.rows import HeldRows

#: The top left and bottom right cell, each as its row and column from 0.
Span: TypeAlias = tuple[tuple[int, int], tuple[int, int]]

_ROWS_AT_ONCE = 256
_DAY_ZERO = datetime.datetime(1899, 12, 30)
#: A time is stored as a count of days, and so is a date. From here on it is one.
_DATES = range(10_000, 2_900_000)
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s)\]?[.,]0+')


class Worksheet(NamedTuple):
    name: str
    is_visible: bool
    #: Gives the values of each row from the top left corner, and the merged cells.
    read: Callable[[], tuple[Iterable[Sequence[object]], Iterable[Span]]]


def shows_time(number_format: str) -> bool:
    """
    >>> shows_time("h:mm"), shows_time("mm:ss.0"), shows_time('0.0 "hours"'), shows_time("d/m/yy")
    (True, True, False, False)
    """
    codes = _LITERALS.sub("", number_format.lower()).partition(";")[0]
    return bool(re.search(r"[hs]|\[m", codes)) and not re.search("[0#]", codes)


class SheetRows(HeldRows):
    def __init__(self, source: Source, sheet: Worksheet) -> None:
        self.source = source
        self.name = sheet.name
        rows, merged = sheet.read()
        self._rows = []
        remaining = iter(rows)
        while some := [[*map(_text, row)] or [""] for row in islice(remaining, _ROWS_AT_ONCE)]:
            check_stop()
            self._rows += some
        for (top, left), (bottom, right) in merged:
            _spread(self._rows[top : bottom + 1], slice(left, right + 1))

    def place(self, line: int) -> str:
        return f"sheet {quoted(self.name)}, row {line}"


def _text(value: object) -> str:
    if type(value) is float and value.is_integer() and abs(value) < WHOLE_FLOATS:
        return str(int(value))  # The commonest cell of all.
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, datetime.timedelta) and value.days in _DATES:
        return str(_DAY_ZERO + value)
    return stored_text(value)


def _spread(rows: list[list[str]], columns: slice) -> None:
    """A merged name holds for each row, and a merged cost for each cell. A title does not."""
    merged = rows[0][columns] if rows else []
    if len(merged) == 1 or (merged and looks_numeric(merged[0])):
        for cells in rows:
            cells[columns] = merged[:1] * len(cells[columns])
