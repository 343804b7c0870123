"""The sheet of a workbook that holds the network."""

from __future__ import annotations

from collections.abc import Sequence

from solver.core.errors import InputError, StoppedError, listing
from solver.formats.network import Network
from solver.formats.readers.text_table import head_of, read_rows
from solver.formats.readers.workbook.sheet import Sheet, SheetRows
from solver.formats.source.content import Source, quoted
from solver.formats.source.signs import ZIP_MARK
from solver.formats.tables.header_row import named_header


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


def _sheets(source: Source) -> list[Sheet]:
    if source.raw.startswith(ZIP_MARK):
        from solver.formats.readers.workbook import zipped

        return zipped.sheets(source)
    from solver.formats.readers.workbook import xls

    return xls.sheets(source.raw)


def _wanted(source: Source, sheets: Sequence[Sheet]) -> list[Sheet]:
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
