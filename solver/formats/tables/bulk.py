"""The fast ways to split a table of text: Arrow's for a big and regular one, else a scan."""

from __future__ import annotations

import os
import re
from codecs import BOM_UTF8
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from solver.core.geometry import Indices
from solver.formats.cells import Cells
from solver.formats.source.progress import check_stop
from solver.formats.tables.scan import Layout, Scanned, scan

#: Below this size, reading row by row is as quick.
SMALL_BYTES = 2**14
#: From this size on, Arrow repays the time of its import.
BIG_BYTES = 2**22

LINE_END = re.compile(rb"\r\n?|\n")

_TAIL_BYTES = 2**12
#: Small enough for the scratch arrays to stay in the cache.
_BLOCK_BYTES = 2**19
_MOST_THREADS = 4


class Split(NamedTuple):
    columns: list[Cells]
    #: The line of each row, where that came at no cost.
    lines: Indices | None = None
    #: The lines that may call for a warning or an error, each with its text.
    doubts: Sequence[tuple[int, str]] = ()


def split(data: bytes, line: int, layout: Layout, wanted: Sequence[int]) -> Split | None:
    """The wanted columns of the rows from this line on."""
    if len(data) < SMALL_BYTES or len(layout.delimiter.encode()) > 1:
        return None
    start = 0
    for line_end in islice(LINE_END.finditer(data), line - 1):
        start = line_end.end()
    if len(data) >= BIG_BYTES:
        regular = _regular(data, start, layout, wanted) if wanted else None
        return regular or _in_blocks(data, start, line, layout, wanted)
    if (found := scan(data[start:], layout, wanted)) is None:
        is_worth_arrow = wanted and len(data) >= _BLOCK_BYTES
        return _regular(data, start, layout, wanted) if is_worth_arrow else None
    doubts = [(line + at, text) for at, text in found.doubts]
    return Split(list(found.columns), found.lines + line, doubts)


def _regular(data: bytes, start: int, layout: Layout, wanted: Sequence[int]) -> Split | None:
    has_quotes = layout.quoting and data.find(b'"', start) >= 0
    if layout.delimiter == " " and (has_quotes or data.find(b"\t", start) >= 0):
        return None
    # Arrow takes a quote after a space for text, and skips a byte-order mark.
    if (has_quotes and data.find(b' "', start) >= 0) or data.startswith(BOM_UTF8, start):
        return None
    # Arrow might find a comment only after it has split everything.
    mark = data.find(layout.comment.encode(), start, start + _BLOCK_BYTES)
    if mark > 0 and data[mark - 1] in b"\r\n":
        return None
    from solver.formats.tables import arrow

    end = _end_of_rows(data, layout.delimiter)
    body, width = memoryview(data)[start:end], len(layout.header)
    columns = arrow.split(body, layout.delimiter, has_quotes, width, wanted, layout.comment)
    if not columns or (has_quotes and not _is_one_row_a_line(data, start, end, len(columns[0]))):
        return None
    return Split(columns)


def _in_blocks(
    data: bytes, start: int, line: int, layout: Layout, wanted: Sequence[int]
) -> Split | None:
    from concurrent.futures import ThreadPoolExecutor

    from solver.formats.tables import arrow

    def work(part: slice) -> tuple[Scanned, list[object]] | None:
        if (found := scan(data[part], layout, wanted)) is None:
            return None
        texts = [arrow.texts_at(each.data, each.starts, each.ends) for each in found.columns]
        return found._replace(columns=[], lines=found.lines.astype(np.int32)), texts

    chunks, lines, doubts = [], [], []
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        for done in pool.map(work, _blocks(data, start)):
            if done is None:
                return None
            check_stop()
            found, texts = done
            chunks.append(texts)
            lines.append(found.lines + line)
            doubts += [(line + at, text) for at, text in found.doubts]
            line += found.line_count
    finally:
        pool.shutdown(cancel_futures=True)
    columns: list[Cells] = list(map(arrow.ArrowCells.of_chunks, zip(*chunks, strict=True)))
    return Split(columns, np.concatenate(lines), doubts)


def _blocks(data: bytes, start: int) -> Iterator[slice]:
    while start < len(data):
        line_end = LINE_END.search(data, start + _BLOCK_BYTES)
        end = line_end.end() if line_end else len(data)
        yield slice(start, end)
        start = end


def _end_of_rows(data: bytes, delimiter: str) -> int:
    """Where the last filled row ends. Spreadsheets write many empty ones after it."""
    filling = b" \t\r\n" + delimiter.encode()
    for stop in range(len(data), 0, -_TAIL_BYTES):
        start = max(stop - _TAIL_BYTES, 0)
        if filled := data[start:stop].rstrip(filling):
            line_end = LINE_END.search(data, start + len(filled))
            return line_end.start() if line_end else len(data)
    return 0


def _is_one_row_a_line(data: bytes, start: int, end: int, rows: int) -> bool:
    feeds = data.count(b"\n", start, end)
    returns = data.count(b"\r", start, end) - data.count(b"\r\n", start, end)
    last = data[max(data.rfind(b"\n", 0, end), data.rfind(b"\r", 0, end)) + 1 : end]
    return rows == feeds + returns + 1 and last.count(b'"') % 2 == 0
