"""Rows of cells, from lines of text or from a sheet."""

from __future__ import annotations

import csv
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from solver.core.graph import MAX_EDGES
from solver.formats.source.compression import MAX_LINE_BYTES, count_lines, line_too_long
from solver.formats.source.content import Source
from solver.formats.tables import bulk
from solver.formats.tables.scan import Layout

#: Any run of spaces and tabs.
SPACES = " "
#: A tab or at least two spaces, as between aligned names that hold single ones.
ALIGNED = "  "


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
        self, line: int, header: Sequence[str], wanted: Sequence[int], comment: str
    ) -> bulk.Split | None:
        """Those rows' wanted columns, if there is a fast way to them."""
        return None

    def starts_with_quote(self, line: int) -> bool:
        return False

    def place(self, line: int) -> str:
        return f"line {line}"

    def stripped(self, line: int = 1) -> Iterator[Row]:
        for number, cells in self.starting(line):
            yield Row(number, [cell.strip() for cell in cells])


class HeldRows(Rows):
    """Rows in memory. They are stripped already: doing it again would make stored numbers text."""

    delimiter = ","
    _rows: list[list[str]]

    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        return enumerate(self._rows[line - 1 :], line)

    def stripped(self, line: int = 1) -> Iterator[Row]:
        return (Row(number, cells.copy()) for number, cells in self.starting(line))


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
                if text[0] == "#" and not held:
                    text = without_stray_quote(text)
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
        self, line: int, header: Sequence[str], wanted: Sequence[int], comment: str
    ) -> bulk.Split | None:
        layout = Layout(self.delimiter, self.quoting, header, comment)
        return bulk.split(self.source.data, line, layout, wanted)


def without_stray_quote(line: str) -> str:
    """In a comment, a quote need not close."""
    return line.replace('"', "") if line[0] == "#" and line.count('"') % 2 else line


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
            raise line_too_long(source.name, count_lines(data[:start]) + 1)
        start = end + 1
    if len(data) > 4 * MAX_EDGES:
        source.limit_edges(max(data.count(b"\n"), data.count(b"\r")) - 1)
