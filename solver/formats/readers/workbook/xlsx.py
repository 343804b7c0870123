"""The XML of an ``.xlsx`` file, with errors and unsaved formulas as text, and times as durations.

Any tag may have a prefix, and rows and cells need not say where they are.
"""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterator
from functools import partial
from zipfile import ZipFile

from solver.formats.readers.workbook.sheet import shows_time
from solver.formats.source.content import Source

#: The reader allocates every cell of the rectangle round the filled ones.
_FREE_CELLS = 2**22
_MOST_CELLS_PER_FILLED = 50

_FILLED = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*+(?<!/)>"""
)
_UNPLACED = re.compile(rb"<(?:\w+:)?c(?:\s(?![^<>]*\br=)[^<>]*+)?(?<!/)>")
_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?\br=["'](\d{1,10})["'][^<>]*+(?<!/)>""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)["']""")
_IS_ERROR = rb"""\st\s*=\s*["']e["']"""
_COMPUTED_SIGNS = (b"<f", b":f", b'"e"', b"'e'")
_COMPUTED = re.compile(
    rb"<(?P<prefix>\w+:|)c(?=[^<>]*?%b|[^<>]*+>\s*<(?P=prefix)f\b)(?P<more>\s[^<>]*+|)(?<!/)>"
    rb"(?P<f>\s*<(?P=prefix)f\b[^<>]*+(?:(?<=/)>|>(?P<formula>[^<]*+)</(?P=prefix)f>))?"
    rb"(?P<v>\s*<(?P=prefix)v\b[^<>]*+(?:(?<=/)>|>(?P<value>[^<]*+)</(?P=prefix)v>))?" % _IS_ERROR
)
#: The built-in formats that show a time of day. Number 46 shows a duration.
_TIME_STYLE = re.compile(
    rb"""(<(?:\w+:)?xf\s[^<>]*?\bnumFmtId=["'])(?:1[89]|2[012]|3[23]|4[57])(?=["'])"""
)
_FORMAT = re.compile(rb"""(\bformatCode=)("[^"]*"|'[^']*')""")


def mender(source: Source, archive: ZipFile) -> Callable[[Iterator[bytes]], Iterator[bytes]]:
    books = [name for name in archive.namelist() if name.lower().endswith("workbook.xml")]
    # Libraries that cannot compute a formula ask for this, and save 0 as its result.
    asks = (re.search(rb"""fullCalcOnLoad=["'](1|true)""", archive.read(name)) for name in books)
    return partial(_mended, source, any(asks))


def _mended(source: Source, is_stale: bool, chunks: Iterator[bytes]) -> Iterator[bytes]:
    for chunk in _within_limits(source, chunks):
        if b"numFmtId" in chunk:
            chunk = _FORMAT.sub(_as_duration, _TIME_STYLE.sub(rb"\g<1>46", chunk))
        if any(sign in chunk for sign in _COMPUTED_SIGNS):
            chunk = _COMPUTED.sub(partial(_as_text, is_stale), chunk)
        yield chunk


def _as_duration(found: re.Match[bytes]) -> bytes:
    is_time = shows_time(html.unescape(found[2][1:-1].decode(errors="replace")))
    return found[1] + b'"[h]:mm:ss"' if is_time else found[0]


def _as_text(is_stale: bool, cell: re.Match[bytes]) -> bytes:
    kind = stated[1] if (stated := _TYPE.search(cell["more"])) else b"n"
    value = (cell["value"] or b"").strip()
    # An empty text is a result.
    has_result = value or kind == b"inlineStr" or (kind == b"str" and cell["v"])
    if kind == b"e":
        text = value or b"#ERROR"
    elif not has_result or (is_stale and value == b"0"):
        text = b"=" + (cell["formula"] or b"")
    else:
        return cell[0]
    prefix, more = cell["prefix"], _TYPE.sub(b"", cell["more"])
    return b'<%bc%b t="str"><%bv>%b</%bv>' % (prefix, more, prefix, text, prefix)


def _within_limits(source: Source, chunks: Iterator[bytes]) -> Iterator[bytes]:
    rows = columns = filled = 0
    for chunk in chunks:
        if cells := _FILLED.findall(chunk):
            filled += len(cells)
            rows = max(rows, *map(int, {cell[1] for cell in cells}))
            columns = max(columns, *map(_column_number, {cell[0] for cell in cells}))
        if chunk.count(b"c>") > len(cells) and (unplaced := _UNPLACED.findall(chunk)):
            filled += len(unplaced)
            rows = max([rows, *map(int, _ROW.findall(chunk))])
        yield chunk
    if rows * columns > max(_FREE_CELLS, _MOST_CELLS_PER_FILLED * filled):
        raise source.error(
            f"a sheet spans {rows:,} rows and {columns:,} columns, past the limit for its "
            f"{filled:,} filled cells. Delete the stray cells far from the table."
        )


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(reversed(letters.upper())))
