"""A table of typed columns, as a network or as rows of text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from solver.formats.cells import Cells, stripped
from solver.formats.network import Network, Table
from solver.formats.notation import looks_numeric
from solver.formats.readers.edge_list import edge_network
from solver.formats.readers.frames.columns import cells_of, texts_of
from solver.formats.readers.matrix.layout import find_grid
from solver.formats.readers.matrix.reader import read_matrix
from solver.formats.readers.text_table import head_of
from solver.formats.source.content import Source
from solver.formats.tables.headers import known_ends
from solver.formats.tables.rows import HeldRows

_MOST_LABEL_COLUMNS = 4


class Frame(NamedTuple):
    """A column is one of Arrow's chunked arrays, or a list where Arrow has no type for it."""

    names: Sequence[str]
    #: The first rows of each column.
    heads: Sequence[Any]
    column: Callable[[int], Any]


def frame_network(source: Source, frame: Frame) -> Network:
    if not frame.heads or not len(frame.heads[0]):
        raise source.error("there are no edges. Check that this is the right table.")
    if matrix := _as_matrix(source, frame):
        return matrix

    def read(wanted: Sequence[int]) -> list[Cells]:
        return [cells_of(frame.column(index)) for index in wanted]

    def place(row: int) -> str:
        return f"row {row} (from 0)"

    header = [" ".join(name.split()) for name in frame.names]
    samples = [[text.strip() for text in texts_of(head)] for head in frame.heads]
    return edge_network(Table(source, header, samples, read, place, delimiter=","))


def _as_matrix(source: Source, frame: Frame) -> Network | None:
    """A table that is about square may be a cost matrix, by the same rules as in a file."""
    options = source.options
    if options.input_format not in (None, "edges", "matrix", "parquet"):
        fault = "a table holds edges or a matrix. Leave out `input_format`."
        raise source.error(fault, option="input_format")
    if options.input_format != "matrix":
        if options.input_format == "edges" or options.columns or known_ends(frame.names):
            return None
        # A header of numbers with a row too few must not pass for a row of costs.
        most = 0 if all(map(looks_numeric, frame.names)) else _MOST_LABEL_COLUMNS
        if not 0 <= len(frame.names) - len(frame.column(0)) <= most:
            return None
    rows = FrameRows(source, frame)
    grid = find_grid(rows, 1, head_of(rows), has_edge_header=False)
    return read_matrix(rows, grid) if grid else None


class FrameRows(HeldRows):
    """A frame as a header and rows of text, for tables that are no list of edges."""

    def __init__(self, source: Source, frame: Frame) -> None:
        self.source = source
        # Row labels come first, though Parquet keeps them last.
        order = sorted(range(len(frame.names)), key=lambda index: bool(frame.names[index]))
        columns = [[frame.names[index], *texts_of(frame.column(index))] for index in order]
        self._rows = [list(map(stripped, cells)) for cells in zip(*columns, strict=True)]

    def place(self, line: int) -> str:
        return f"row {line - 2} (from 0)" if line > 1 else "the header"
