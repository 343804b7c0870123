"""Rows of cells, from lines of text or from a sheet."""

from __future__ import annotations

import csv
import re
from abc import ABC, abstractmethod
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from solver.core.graph import MAX_EDGES
from solver.formats.cells import Cells
from solver.formats.source.content import Source

MAX_LINE_BYTES = 16 * 2**20

#: Any run of spaces and tabs.
SPACES = " "
#: A tab or at least two spaces, as between aligned names that hold single ones.
ALIGNED = "  "

#: From this size on, Arrow repays the time of its import.
BIG_BYTES = 2**19

_TAIL_BYTES = 2**12
_LINE_END = re.compile(rb"\r\n?|\n")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Rows(ABC):
    source: Source
    delimiter: str
    quoting = False

    @abstractmethod
    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        """The rows from this line on, each with its line. Cells may have spaces round them."""

    def split_fast(
        self, line: int, width: int, wanted: Sequence[int], comment: str
    ) -> list[Cells] | None:
        """Those rows' wanted columns, if there is a fast way to them."""
        return None

    def starts_with_quote(self, line: int) -> bool:
        return False

    def place(self, line: int) -> str:
        return f"line {line}"

    def stripped(self, line: int = 1) -> Iterator[Row]:
        for number, cells in self.starting(line):
            yield Row(number, [cell.strip() for cell in cells])


class TextRows(Rows):
    def __init__(self, source: Source, delimiter: str, quoting: bool = True) -> None:
        self.source = source
        self.delimiter = delimiter
        self.quoting = quoting

    def starts_with_quote(self, line: int) -> bool:
        return next(islice(self.source.lines(), line - 1, None)).startswith('"')

    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        held: list[str] = []

        def feed() -> Iterator[str]:
            for text in islice(self.source.lines(), line - 1, None):
                if text[0] == "#" and not held and text.count('"') % 2:
                    text = text.replace('"', "")
                held.append(text)
                yield text

        number = line
        try:
            for cells in split_lines(feed(), self.delimiter, self.quoting):
                if len(held) > 1:
                    # A stray quote swallows rows. A line break in a cell is properly quoted.
                    list(split_lines(held, self.delimiter, strict=True))
                if cells:
                    yield number, cells
                number += len(held)
                held.clear()
        except csv.Error:
            raise self.source.error(
                'a quote (") opens here and is not properly closed. Close or remove it.', number
            ) from None

    def split_fast(
        self, line: int, width: int, wanted: Sequence[int], comment: str
    ) -> list[Cells] | None:
        data = self.source.data
        if len(data) < BIG_BYTES or self.delimiter == ALIGNED or not self.delimiter.isascii():
            return None
        start = 0
        for line_end in islice(_LINE_END.finditer(data), line - 1):
            start = line_end.end()
        has_quotes = self.quoting and data.find(b'"', start) >= 0
        if self.delimiter == SPACES and (has_quotes or data.find(b"\t", start) >= 0):
            return None
        # Arrow takes a quote after a space for text, and skips a byte-order mark.
        if (has_quotes and data.find(b' "', start) >= 0) or data.startswith(BOM_UTF8, start):
            return None
        from solver.formats.tables import arrow

        end = _end_of_rows(data, self.delimiter)
        body = memoryview(data)[start:end]
        columns = arrow.split(body, self.delimiter, has_quotes, width, wanted, comment)
        if columns and has_quotes and not _is_one_row_a_line(data, start, end, len(columns[0])):
            return None
        return columns


def _end_of_rows(data: bytes, delimiter: str) -> int:
    """Where the last filled row ends. Spreadsheets write many empty ones after it."""
    filling = b" \t\r\n" + delimiter.encode()
    for stop in range(len(data), 0, -_TAIL_BYTES):
        start = max(stop - _TAIL_BYTES, 0)
        if filled := data[start:stop].rstrip(filling):
            line_end = _LINE_END.search(data, start + len(filled))
            return line_end.start() if line_end else len(data)
    return 0


def _is_one_row_a_line(data: bytes, start: int, end: int, rows: int) -> bool:
    feeds = data.count(b"\n", start, end)
    returns = data.count(b"\r", start, end) - data.count(b"\r\n", start, end)
    last = data[max(data.rfind(b"\n", 0, end), data.rfind(b"\r", 0, end)) + 1 : end]
    return rows == feeds + returns + 1 and last.count(b'"') % 2 == 0


def split_lines(
    lines: Iterable[str], delimiter: str, quoting: bool = True, strict: bool = False
) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))
    if delimiter == SPACES:
        lines = (line.replace("\t", " ").strip(" \n") for line in lines)
    elif delimiter == ALIGNED:
        lines = (re.sub(r"[ \t]{2,}", "\t", line.strip(" \t\n")) for line in lines)
        delimiter = "\t"
    return csv.reader(
        lines,
        delimiter=delimiter,
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if quoting else csv.QUOTE_NONE,
        strict=strict,
    )


def limit_lines(source: Source) -> None:
    """Refuse a table with too long a line, or too many, before any is split."""
    data, start = source.data, 0
    while (stop := start + MAX_LINE_BYTES + 1) <= len(data):
        end = data.rfind(b"\n", start, stop)
        end = max(end, data.rfind(b"\r", max(start, end), stop))
        if end < 0:
            raise source.error(
                f"the line is longer than the limit of {MAX_LINE_BYTES // 2**20} MB. A table has "
                "one edge, or one row of a matrix, on each line.",
                1 + len(_LINE_END.findall(data, 0, start)),
            )
        start = end + 1
    if len(data) > 4 * MAX_EDGES:
        source.limit_edges(max(data.count(b"\n"), data.count(b"\r")) - 1)
