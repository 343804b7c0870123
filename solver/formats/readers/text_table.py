"""A table of text or a sheet: a list of edges, a matrix, or NetworkX's ``a b {'weight': 3}``."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import islice

from solver.formats.coordinates.shapes import is_shape
from solver.formats.edges.records import Records
from solver.formats.network import SAMPLE_ROWS, Network
from solver.formats.readers.edge_list import read_edge_list
from solver.formats.readers.matrix.layout import find_grid
from solver.formats.readers.matrix.reader import read_matrix
from solver.formats.source.content import Source, quoted
from solver.formats.tables.delimiter import find_delimiter, without_drawing
from solver.formats.tables.header_row import named_header
from solver.formats.tables.rows import Row, Rows, TextRows, limit_lines

_HEAD_BYTES = 2**12
#: It may hold others, or NumPy's numbers, two deep.
_TUPLE = r"""\((?:[^()"\r\n]|\((?:[^()"\r\n]|\([^()"\r\n]*+\))*+\))*+\)"""
_NODE = rf"({_TUPLE}(?=[\s,;|]|$)|[^\s,;|]++)"
_TWO_TUPLES = re.compile(rf"(?<![^\r\n]){_TUPLE}([ ,]) *{_TUPLE}(?=[\s,]|$)".encode())
_ENDS = re.compile(rf"(?<![^\r\n])(?!#){_NODE}([ ,]++){_NODE}".encode())
_EDGE = re.compile(rf"({_TUPLE}|[^\s,;]++)[\s,;]++({_TUPLE}|[^\s,;]++)[\s,;]++\{{('.*|)\}}\s*")
_TEXT = r"""'[^']*+'|"[^"]*+\""""
_ATTRIBUTE = re.compile(
    rf"""'([^']*+)': ((?:{_TEXT}|\[[^]]*+]|\([^)]*+\)|[^,'"{{}}\[(])++)(?:, |$)"""
)


def read(source: Source) -> Network:
    _prepare(source)
    if source.options.input_format != "matrix" and (network := _read_attribute_list(source)):
        return network
    if delimiter := _quote_tuples(source):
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


def _read_attribute_list(source: Source) -> Network | None:
    """The network, or None if the file has another form."""
    lines = (
        (number, line)
        for number, line in enumerate(source.lines(), 1)
        if line.strip() and not line.startswith("#")
    )
    records = Records(source)
    for number, line in lines:
        edge = _EDGE.fullmatch(line)
        if not edge and not records.ends:
            return None
        if not edge or (attributes := _attributes(edge[3])) is None:
            raise source.error(
                f"{quoted(line.strip())} is not of the form FROM TO {{'weight': COST}}. Correct "
                "it, or save the graph as GraphML.",
                number,
            )
        records.add_edge(edge[1], edge[2], attributes, number)
    return records.network("edges", two_way=None) if records.ends else None


def _quote_tuples(source: Source) -> str | None:
    """Put quotes round nodes that are tuples, if they hold the delimiter, and then return that."""
    if not (found := _TWO_TUPLES.search(source.data, 0, _HEAD_BYTES)):
        return None

    def with_quotes(ends: re.Match[bytes]) -> bytes:
        return b"".join(b'"%b"' % part if part[:1] == b"(" else part for part in ends.groups())

    source.data = _ENDS.sub(with_quotes, source.data)
    return found[1].decode()


def _attributes(text: str) -> dict[str, str] | None:
    attributes, position = {}, 0
    while position < len(text):
        if not (match := _ATTRIBUTE.match(text, position)):
            return None
        value = re.sub(r"^(?:np\.\w+|Decimal)\((.*)\)$", r"\1", match[2])
        attributes[match[1]], position = value.strip("'"), match.end()
    return attributes
