"""A sheet of a workbook, as rows of text."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from typing import IO

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from solver.errors import InputError, listing
from solver.formats.header_row import named_header
from solver.formats.network import Network
from solver.formats.packing import ZIP_MARK, limit_size
from solver.formats.rows import Rows
from solver.formats.source import Source, quoted
from solver.formats.tables import head_of, read_rows
from solver.graph import MAX_EDGES

_REFERENCE = re.compile(rb"""\sr=["']([A-Za-z]{1,7})(\d{1,10})["']""")
_CHUNK_BYTES = 2**22


class SheetRows(Rows):
    delimiter = ","

    def __init__(self, source: Source, name: str, cells: Sequence[Sequence[object]], top: int):
        self.source = source
        self.name = name
        mark = source.options.decimal or "."
        self._rows = [[_text(cell, mark) for cell in row] for row in cells]
        self._top = top

    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        skipped = max(line - self._top, 0)
        return enumerate(self._rows[skipped:], self._top + skipped)

    def place(self, line: int) -> str:
        return f"sheet {quoted(self.name)}, row {line}"


def read(source: Source) -> Network:
    if source.options.input_format not in (None, "edges", "matrix"):
        raise source.error("a workbook holds edges or a matrix. Name one.", option="input_format")
    try:
        if source.raw.startswith(ZIP_MARK):
            _check_limits(source)
        sheets = _sheets(source)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as fault:  # A panic in the reader's Rust is no Exception.
        raise source.error(
            f"this cannot be read as a workbook ({quoted(str(fault))}). If it is one, save it "
            "again without a password. If it is an archive, unpack it."
        ) from None
    return read_rows(_choose(source, sheets))


def _check_limits(source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(source.raw)) as archive:
        limit_size(sum(member.file_size for member in archive.infolist()), source.name)
        for name in archive.namelist():
            if name.endswith(".xml"):
                with archive.open(name) as part:
                    _check_part(source, part)


def _check_part(source: Source, part: IO[bytes]) -> None:
    """The reader would allocate every cell of the rectangle round those that are filled."""
    rows = columns = 0
    chunk = b""
    while more := part.read(_CHUNK_BYTES):
        chunk = chunk[-40:] + more
        if b"<!ENTITY" in chunk:
            raise source.error("XML entity declarations are refused. Save the workbook again.")
        if references := _REFERENCE.findall(chunk):
            letters, numbers = map(set, zip(*references, strict=True))
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(_column_number, letters))
    if rows * columns > MAX_EDGES:
        raise source.error(
            f"a sheet spans {rows:,} rows and {columns:,} columns, past the limit of "
            f"{MAX_EDGES:,} cells. Delete the stray cells far from the table."
        )


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(reversed(letters.upper())))


def _sheets(source: Source) -> list[SheetRows]:
    """The sheet that was asked for, or else all that show."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.raw))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if source.options.sheet is None:
        names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    else:
        names = [_find(source, [sheet.name for sheet in sheets], source.options.sheet)]
    found = [book.get_sheet_by_name(name) for name in names]
    return [
        SheetRows(source, sheet.name, sheet.to_python(), sheet.start[0] + 1)
        for sheet in found
        if sheet.start
    ]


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
