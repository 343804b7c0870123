"""A table of text or a sheet: is it a list of edges or a matrix?"""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from solver.formats.coordinates.shapes import is_shape
from solver.formats.network import SAMPLE_ROWS, Network
from solver.formats.readers.attribute_list import quote_tuples, read_attribute_list
from solver.formats.readers.edge_list import read_edge_list
from solver.formats.readers.matrix.layout import find_grid
from solver.formats.readers.matrix.reader import read_matrix
from solver.formats.source.content import Source
from solver.formats.tables.delimiter import find_delimiter
from solver.formats.tables.header_row import named_header
from solver.formats.tables.printout import without_drawing
from solver.formats.tables.rows import Row, Rows, TextRows, limit_lines


def read(source: Source) -> Network:
    _prepare(source)
    if source.options.input_format != "matrix" and (network := read_attribute_list(source)):
        return network
    if delimiter := quote_tuples(source):
        return read_rows(TextRows(source, delimiter))
    return read_rows(*_delimited(source))


def text_rows(source: Source, is_node: Callable[[str], bool] | None = None) -> tuple[Rows, int]:
    """The rows, and the line on which the table may start."""
    _prepare(source)
    return _delimited(source, is_node)


def _prepare(source: Source) -> None:
    limit_lines(source)
    source.data = without_drawing(source.data)


def _delimited(source: Source, is_node: Callable[[str], bool] | None = None) -> tuple[Rows, int]:
    delimiter, line = find_delimiter(source, is_node)
    return TextRows(source, delimiter), line


def read_rows(rows: Rows, line: int = 1) -> Network:
    options = rows.source.options
    head = head_of(rows, line)
    if not head:
        raise rows.source.error("there are no edges. Check that this is the right file.")
    header = named_header(head, options.columns)
    is_edges = options.input_format == "edges" or (options.columns and not options.input_format)
    is_edges = is_edges or any(is_shape(cell) for cell in head[-1].cells)
    if not is_edges and (grid := find_grid(rows, line, head, has_edge_header=header is not None)):
        return read_matrix(rows, grid)
    return read_edge_list(rows, head, header)


def head_of(rows: Rows, line: int = 1) -> list[Row]:
    """The first rows that are not blank."""
    return list(islice((row for row in rows.stripped(line) if any(row.cells)), SAMPLE_ROWS))
