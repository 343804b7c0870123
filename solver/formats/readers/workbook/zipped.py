"""Workbooks that are zip archives, which calamine reads.

It gives a blank for an error and for a formula with no result, and wraps times round the clock.
So it gets a copy in which those cells are text, and those times are durations.
"""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from solver.formats.readers.workbook import xlsx
from solver.formats.readers.workbook.sheet import Span, Worksheet
from solver.formats.source.content import Source
from solver.formats.source.progress import check_stop, interruptibly

_CHUNK_BYTES = 2**22
_MOST_HELD_BYTES = 2**26
_DURATION = re.compile(r"(-?)PT(\d{1,9})H(\d\d?)M(\d\d?(?:\.\d+)?)S")

_ERROR = re.compile(rb'<table:table-cell\b[^<>]*:value-type="error"[^<>]*>')
_VALUE = re.compile(rb'\s\w+:(?:value-type|(?:string-)?value)="[^"]*"')
_UNSAVED = re.compile(
    rb'(<table:table-cell\b(?![^<>]*:value-type=)[^<>]*?\btable:formula="(?:\w+:)?=?([^"]*)")'
    rb"(?=[^<>]*(?:/>|>\s*</table:table-cell>))"
)
_MERGED_NUMBER = re.compile(
    rb'<table:table-cell\b(?=[^<>]*-spanned="(?!1"))[^<>]*office:value-type="(?:float|time)"'
)


def sheets(source: Source) -> list[Worksheet]:
    with ZipFile(io.BytesIO(source.raw)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        is_ods = "content.xml" in archive.namelist()
        mend = partial(_mended_ods, source) if is_ods else xlsx.mender(source, archive)
        copy = _copy(source, archive, mend, ZIP_DEFLATED if size > _MOST_HELD_BYTES else ZIP_STORED)
    book = interruptibly(lambda: CalamineWorkbook.from_filelike(copy))

    def read(name: str) -> tuple[Iterable[Sequence[object]], Iterable[Span]]:
        sheet = interruptibly(lambda: book.get_sheet_by_name(name))
        if not sheet.start:
            return (), ()
        rows: Iterable[Sequence[object]] = sheet.iter_rows()
        if (margin := [""] * sheet.start[1]) or is_ods:
            rows = ([*margin, *(map(_timed, row) if is_ods else row)] for row in rows)
        return rows, sheet.merged_cell_ranges or ()

    return [
        Worksheet(sheet.name, sheet.visible == SheetVisibleEnum.Visible, partial(read, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _copy(
    source: Source,
    archive: ZipFile,
    mend: Callable[[Iterator[bytes]], Iterator[bytes]],
    method: int,
) -> io.BytesIO:
    with ZipFile(held := io.BytesIO(), "w", method, compresslevel=1) as copy:
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as part, copy.open(name, "w", force_zip64=True) as written:
                is_xml = name.lower().endswith((".xml", ".rels"))
                chunks = iter(partial(part.read, _CHUNK_BYTES), b"")
                written.writelines(mend(_xml_chunks(source, part)) if is_xml else chunks)
    held.seek(0)
    return held


def _xml_chunks(source: Source, part: IO[bytes]) -> Iterator[bytes]:
    """Pieces that end with a row, or else before a tag."""
    rest = b""
    while more := part.read(_CHUNK_BYTES):
        check_stop()
        chunk = rest + more
        if b"<!ENTITY" in chunk:
            raise source.error("XML entity declarations are refused. Save the workbook again.")
        end = row + len(b"row>") if (row := chunk.rfind(b"row>")) >= 0 else chunk.rfind(b"<")
        yield chunk[:end] if end > 0 else chunk
        rest = chunk[end:] if end > 0 else b""
    yield rest


def _timed(value: object) -> object:
    """OpenDocument's times arrive as text if they are negative or pass 24 hours."""
    if isinstance(value, str) and (time := _DURATION.fullmatch(value)):
        hours, minutes, seconds = map(float, time.groups()[1:])
        length = datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
        return -length if time[1] else length
    return value


def _mended_ods(source: Source, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """OpenDocument's XML, with text in the cells that would pass for blanks."""
    for chunk in chunks:
        if b"-spanned=" in chunk and _MERGED_NUMBER.search(chunk):
            source.warn(
                "a number in merged cells counts only for the first of them. Save the workbook as "
                ".xlsx to have it count for all."
            )
        if b"table:formula" in chunk:
            chunk = _UNSAVED.sub(rb'\1 office:value-type="string" office:string-value="=\2"', chunk)
        yield _ERROR.sub(_as_text, chunk) if b'"error"' in chunk else chunk


def _as_text(tag: re.Match[bytes]) -> bytes:
    """The cell then has the text that it shows."""
    return _VALUE.sub(b"", tag[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)
