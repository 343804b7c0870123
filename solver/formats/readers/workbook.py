"""A sheet of a workbook, as rows of text."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from solver.core.errors import InputError, listing
from solver.formats.network import Network
from solver.formats.notation import looks_numeric
from solver.formats.readers.sheet_parts import Texts, unknown_cells
from solver.formats.readers.text_table import head_of, read_rows
from solver.formats.source.compression import ZIP_MARK
from solver.formats.source.content import Source, quoted
from solver.formats.tables.header_row import named_header
from solver.formats.tables.rows import Rows


class SheetRows(Rows):
    delimiter = ","

    def __init__(self, source: Source, sheet: CalamineSheet, unknown: Texts) -> None:
        self.source = source
        self.name = sheet.name
        mark = source.options.decimal or "."
        cells = sheet.to_python(skip_empty_area=False)
        self._rows = [[_text(cell, mark) for cell in row] for row in cells]
        for (row, column), text in unknown.items():
            self._put(row, column, text)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            self._spread(self._rows[top : bottom + 1], slice(left, right + 1))

    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        return enumerate(self._rows[line - 1 :], line)

    def place(self, line: int) -> str:
        return f"sheet {quoted(self.name)}, row {line}"

    @staticmethod
    def _spread(rows: list[list[str]], columns: slice) -> None:
        """A merged name holds for each row, and a merged cost for each cell. A title does not."""
        merged = rows[0][columns] if rows else []
        if len(merged) == 1 or (merged and looks_numeric(merged[0])):
            for cells in rows:
                cells[columns] = merged[:1] * len(cells[columns])

    def _put(self, row: int, column: int, text: str) -> None:
        self._rows += ([""] for _ in range(row + 1 - len(self._rows)))
        cells = self._rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


def read(source: Source) -> Network:
    if source.options.input_format not in (None, "edges", "matrix"):
        raise source.error("a workbook holds edges or a matrix. Name one.", option="input_format")
    try:
        sheets = _sheets(source)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as fault:  # A panic in the reader's Rust is no Exception.
        raise source.error(
            f"this cannot be read as a workbook ({quoted(str(fault))}). If it is one, save it "
            "again without a password. If it is an archive, unpack it."
        ) from None
    return read_rows(_choose(source, sheets))


def _sheets(source: Source) -> list[SheetRows]:
    """The sheet that was asked for, or else all that show."""
    unknown = unknown_cells(source) if source.raw.startswith(ZIP_MARK) else {}
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.raw))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if source.options.sheet is None:
        names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    else:
        names = [_find(source, [sheet.name for sheet in sheets], source.options.sheet)]
    found = [book.get_sheet_by_name(name) for name in names]
    return [SheetRows(source, sheet, unknown.get(sheet.name, {})) for sheet in found if sheet.start]


def _find(source: Source, names: Sequence[str], wanted: str) -> str:
    spellings = {str(number): name for number, name in enumerate(names, 1)}
    spellings |= {name.strip().casefold(): name for name in names}
    if (name := spellings.get(wanted.strip().casefold())) is None:
        fault = f"there is no sheet {quoted(wanted)}. --sheet takes {listing(names, 30)}."
        raise source.error(fault, option="sheet")
    return name


def _choose(source: Source, sheets: Sequence[SheetRows]) -> SheetRows:
    heads = {sheet: head for sheet in sheets if (head := head_of(sheet))}
    if not heads:
        raise source.error("the sheet is empty. Check the file and --sheet.", option="sheet")
    if len(heads) == 1:
        return next(iter(heads))
    names = listing((sheet.name for sheet in heads), 30)
    tables = [sheet for sheet, head in heads.items() if sum(map(bool, head[-1].cells)) > 2]
    headed = [sheet for sheet in heads if named_header(heads[sheet], source.options.columns)]
    if len(likely := headed or tables) != 1:
        raise source.error(f"the sheets are {names}. Choose with --sheet NAME.", option="sheet")
    source.warn(f"of the sheets {names}, {quoted(likely[0].name)} was read. See --sheet.")
    return likely[0]


def _text(cell: object, mark: str) -> str:
    """A number in its shortest decimal form. Times and durations come out as hh:mm:ss."""
    if isinstance(cell, float):
        text = str(int(cell)) if cell.is_integer() and abs(cell) < 2**53 else repr(cell)
        return text.replace(".", mark)
    return str(cell)
