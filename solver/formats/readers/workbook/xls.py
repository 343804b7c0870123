"""Excel's old binary workbooks. Only xlrd tells their errors from blanks, and gives whole times."""

from __future__ import annotations

import datetime
import io
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import Any

import xlrd

from solver.formats.readers.workbook.sheet import Sheet, Span, shows_time

_DAY_MILLISECONDS = 86_400_000


def sheets(raw: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=raw, formatting_info=True, logfile=io.StringIO())

    @cache
    def is_time(style: int) -> bool:
        return shows_time(book.format_map[book.xf_list[style].format_key].format_str or "")

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE) and is_time(cell.xf_index):
            return datetime.timedelta(milliseconds=round(cell.value * _DAY_MILLISECONDS))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode).date()
        return cell.value

    def read(sheet: Any) -> tuple[Iterable[Sequence[object]], Iterable[Span]]:
        spans = [
            ((top, left), (low - 1, right - 1)) for top, low, left, right in sheet.merged_cells
        ]
        return (list(map(value, row)) for row in sheet.get_rows()), spans

    return [
        Sheet(sheet.name, not sheet.visibility, partial(read, sheet)) for sheet in book.sheets()
    ]
