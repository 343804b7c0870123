"""A table of typed columns, as a network or as rows of text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from solver.formats.cells import Cells
from solver.formats.network import Network, Table
from solver.formats.readers.edge_list import edge_network
from solver.formats.readers.frames.columns import cells_of, texts_of
from solver.formats.source.content import Source
from solver.formats.tables.rows import Rows


class Frame(NamedTuple):
    """A column is one of Arrow's chunked arrays, or a list where Arrow has no type for it."""

    names: Sequence[str]
    #: The first rows of each column.
    heads: Sequence[Any]
    column: Callable[[int], Any]


def frame_network(source: Source, frame: Frame) -> Network:
    if not frame.heads or not len(frame.heads[0]):
        raise source.error("there are no edges. Check that this is the right table.")

    def read(wanted: Sequence[int]) -> list[Cells]:
        return [cells_of(frame.column(index)) for index in wanted]

    def place(row: int) -> str:
        return f"row {row} (from 0)"

    header = [" ".join(name.split()) for name in frame.names]
    samples = [[text.strip() for text in texts_of(head)] for head in frame.heads]
    return edge_network(Table(source, header, samples, read, place, delimiter=","))


class FrameRows(Rows):
    """A frame as a header and rows of text, for tables that are no network."""

    delimiter = ","

    def __init__(self, source: Source, frame: Frame) -> None:
        self.source = source
        columns = [texts_of(frame.column(index)) for index in range(len(frame.names))]
        self._rows = [list(frame.names), *map(list, zip(*columns, strict=True))]

    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        return enumerate(self._rows[line - 1 :], line)

    def place(self, line: int) -> str:
        return f"row {line - 2} (from 0)" if line > 1 else "the header"
