"""The XML of an ``.ods`` file, with text in the cells that would pass for blanks."""

from __future__ import annotations

import re
from collections.abc import Iterator

from solver.formats.source.content import Source

_ERROR = re.compile(rb'<table:table-cell\b[^<>]*:value-type="error"[^<>]*>')
_VALUE = re.compile(rb'\s\w+:(?:value-type|(?:string-)?value)="[^"]*"')
_UNSAVED = re.compile(
    rb'(<table:table-cell\b(?![^<>]*:value-type=)[^<>]*?\btable:formula="(?:\w+:)?=?([^"]*)")'
    rb"(?=[^<>]*(?:/>|>\s*</table:table-cell>))"
)
_MERGED_NUMBER = re.compile(
    rb'<table:table-cell\b(?=[^<>]*-spanned="(?!1"))[^<>]*office:value-type="(?:float|time)"'
)


def mended(source: Source, chunks: Iterator[bytes]) -> Iterator[bytes]:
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
