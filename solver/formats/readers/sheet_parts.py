"""What the workbook reader does not tell of an ``.xlsx`` file, taken from its XML."""

from __future__ import annotations

import html
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import TypeAlias
from xml.etree import ElementTree

from solver.formats.source.compression import limit_size
from solver.formats.source.content import Source

#: The text of some cells, by their row and column from 0.
Texts: TypeAlias = dict[tuple[int, int], str]

_CHUNK_BYTES = 2**22
#: The reader allocates every cell of the rectangle round the filled ones.
_FREE_CELLS = 2**22
_MOST_CELLS_PER_FILLED = 50

_START = rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,10})["']([^<>]*+)(?<!/)>"""
_FILLED = re.compile(_START)
_COMPUTED = re.compile(_START + rb"(<f\b[^<>]*+>(?:([^<]*+)</f>)?)?(?:<v>([^<]*+)</v>)?")


def unknown_cells(source: Source) -> dict[str, Texts]:
    """For each sheet, the errors and the formulas with no result, which would pass for blanks.

    A workbook that is past a limit is refused here, before the reader sees it.
    """
    with zipfile.ZipFile(io.BytesIO(source.raw)) as archive:
        limit_size(sum(member.file_size for member in archive.infolist()), source.name)
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                _check_limits(source, _chunks(archive, name))
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        # Libraries that cannot compute a formula ask for this, and save 0 as its result.
        is_stale = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        return {
            sheet: dict(_unknown(_chunks(archive, name), is_stale))
            for sheet, name in _sheet_files(archive)
        }


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Pieces that end with a row, or else overlap enough to hold any tag whole."""
    rest = b""
    with archive.open(name) as part:
        while more := part.read(_CHUNK_BYTES):
            chunk = rest + more
            whole, found, rest = chunk.rpartition(b"</row>")
            rest = rest if found else chunk[-200:]
            yield whole if found else chunk
    yield rest


def _check_limits(source: Source, chunks: Iterator[bytes]) -> None:
    rows = columns = filled = 0
    for chunk in chunks:
        if b"<!ENTITY" in chunk:
            raise source.error("XML entity declarations are refused. Save the workbook again.")
        if cells := _FILLED.findall(chunk):
            filled += len(cells)
            rows = max(rows, *map(int, {cell[1] for cell in cells}))
            columns = max(columns, *map(_column_number, {cell[0] for cell in cells}))
    if rows * columns > max(_FREE_CELLS, _MOST_CELLS_PER_FILLED * filled):
        raise source.error(
            f"a sheet spans {rows:,} rows and {columns:,} columns, past the limit for its "
            f"{filled:,} filled cells. Delete the stray cells far from the table."
        )


def _sheet_files(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for name, value in sheet.items():
            if name.endswith("}id") and targets.get(value):
                yield sheet.get("name", ""), str(PurePosixPath("/xl") / targets[value])[1:]


def _unknown(chunks: Iterator[bytes], is_stale: bool) -> Iterator[tuple[tuple[int, int], str]]:
    for chunk in chunks:
        if b"<f" not in chunk and b't="e"' not in chunk:
            continue
        for letters, row, more, has_formula, formula, value in _COMPUTED.findall(chunk):
            is_error = b't="e"' in more
            lacks_result = (not value and b't="str"' not in more) or (is_stale and value == b"0")
            if is_error or (has_formula and lacks_result):
                text = (value if is_error else b"=" + formula).decode(errors="replace")
                yield (int(row) - 1, _column_number(letters) - 1), html.unescape(text)


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(reversed(letters.upper())))
