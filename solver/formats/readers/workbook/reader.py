"""The sheet of a workbook that holds the network."""

from __future__ import annotations

import datetime
import io
from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import Any

from solver.core.errors import InputError, StoppedError, listing
from solver.formats.network import Network
from solver.formats.readers.text_table import head_of, read_rows
from solver.formats.readers.workbook.sheet import SheetRows, Span, Worksheet, shows_time
from solver.formats.source.content import Source, quoted
from solver.formats.source.signs import ZIP_MARK
from solver.formats.tables.header_row import named_header

_DAY_MILLISECONDS = 86_400_000


def read(source: Source) -> Network:
    if source.options.input_format not in (None, "edges", "matrix"):
        fault = "a workbook holds edges or a matrix. Leave out `input_format`."
        raise source.error(fault, option="input_format")
    return read_rows(open_sheet(source))


def open_sheet(source: Source) -> SheetRows:
    """The sheet that was asked for, or else the only one that seems to hold a table."""
    try:
        sheets = [SheetRows(source, sheet) for sheet in _wanted(source, _sheets(source))]
    except (InputError, StoppedError, KeyboardInterrupt, ImportError):
        raise
    except BaseException as fault:  # A panic in the reader's Rust is no Exception.
        raise source.error(
            f"this cannot be read as a workbook ({quoted(str(fault))}). If it is one, save it "
            "again without a password. If it is an archive, unpack it."
        ) from None
    return _choose(source, sheets)


def _sheets(source: Source) -> list[Worksheet]:
    if source.raw.startswith(ZIP_MARK):
        from solver.formats.readers.workbook import zipped

        return zipped.sheets(source)
    return _xls_sheets(source.raw)


def _wanted(source: Source, sheets: Sequence[Worksheet]) -> list[Worksheet]:
    if (wanted := source.options.sheet) is None:
        return [sheet for sheet in sheets if sheet.is_visible]
    spellings = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    spellings |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
    if (found := spellings.get(wanted.strip().casefold())) is None:
        names = listing((sheet.name for sheet in sheets), 30)
        fault = f"there is no sheet {quoted(wanted)}. `sheet` takes {names}."
        raise source.error(fault, option="sheet")
    return [found]


def _choose(source: Source, sheets: Sequence[SheetRows]) -> SheetRows:
    heads = {sheet: head for sheet in sheets if (head := head_of(sheet))}
    if not heads:
        raise source.error("the sheet is empty. Check the file and `sheet`.", option="sheet")
    if len(heads) == 1:
        return next(iter(heads))
    names = listing((sheet.name for sheet in heads), 30)
    tables = [sheet for sheet, head in heads.items() if sum(map(bool, head[-1].cells)) > 2]
    headed = [sheet for sheet in heads if named_header(heads[sheet], source.options.columns)]
    if len(likely := headed or tables) != 1:
        example = (likely or list(heads))[0].name
        fault = f"the sheets are {names}. Choose one, as with `sheet={example!r}`."
        raise source.error(fault, option="sheet")
    chosen = likely[0]
    source.warn(f"of the sheets {names}, {quoted(chosen.name)} was read. `sheet` takes another.")
    return chosen


def _xls_sheets(raw: bytes) -> list[Worksheet]:
    """Excel's old binary form. Only xlrd tells its errors from blanks, and gives whole times."""
    import xlrd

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
        Worksheet(sheet.name, not sheet.visibility, partial(read, sheet)) for sheet in book.sheets()
    ]
