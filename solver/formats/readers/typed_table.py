"""A table of typed columns, as a network or as rows of text."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from solver.core.errors import InputError
from solver.formats.cells import WHOLE_FLOATS, Cells, TextCells, stored_text, stripped
from solver.formats.coordinates.shapes import MALFORMED, Shape, line_column, parse_wkb
from solver.formats.edges.cost_columns import default_cost
from solver.formats.maps.features import table_features
from solver.formats.maps.lines import line_network
from solver.formats.network import Network, Table
from solver.formats.notation import looks_numeric
from solver.formats.readers.edge_list import edge_network
from solver.formats.readers.matrix.layout import find_grid
from solver.formats.readers.matrix.reader import read_matrix
from solver.formats.readers.text_table import head_of
from solver.formats.source.content import Source, quoted
from solver.formats.source.progress import watched
from solver.formats.tables.arrow import ArrowCells
from solver.formats.tables.headers import known_ends
from solver.formats.tables.rows import HeldRows

_MOST_LABEL_COLUMNS = 4

#: What a column raises that has no form as text.
UNREADABLE = (pa.ArrowException, ArithmeticError, LookupError, TypeError, ValueError)

_SECOND_PLACES = {"s": 0, "ms": 3, "us": 6, "ns": 9}


class TypedTable(NamedTuple):
    """A column is one of Arrow's chunked arrays, or a list where Arrow has no type for it."""

    names: Sequence[str]
    #: The first rows of each column.
    heads: Sequence[Any]
    column: Callable[[int], Any]
    #: GeoParquet's column of lines, and the coordinate system of any table that has lines.
    geometry: int | None = None
    crs: str | None = None


def frame_network(source: Source, frame: TypedTable) -> Network:
    if not frame.heads or not len(frame.heads[0]):
        raise source.error("there are no edges. Check that this is the right table.")
    table = _table(source, frame)
    is_drawn = line_column(table) is not None
    if not is_drawn and frame.geometry is None and (matrix := _as_matrix(source, frame)):
        return matrix
    if frame.geometry is not None and source.options.rules == "full":
        network = _layer(table, frame, frame.geometry)
    else:
        network = edge_network(table, crs=frame.crs)
    timed = (name for name, head in zip(table.header, frame.heads, strict=True) if _is_timed(head))
    return replace(network, units=dict.fromkeys(timed, "s"))


def _table(source: Source, frame: TypedTable) -> Table:
    def cells(index: int) -> Cells:
        try:
            return _cells_of(frame.column(index))
        except InputError:
            raise
        except UNREADABLE as fault:
            raise source.error(
                f"the column {quoted(frame.names[index])} cannot be read ({quoted(str(fault))}). "
                "Store it as text or numbers."
            ) from None

    return Table(
        source,
        [" ".join(name.split()) for name in frame.names],
        list(map(_sample_of, frame.heads)),
        lambda wanted: list(map(cells, wanted)),
        lambda row: f"row {row} (from 0)",
        delimiter=",",
    )


def _layer(table: Table, frame: TypedTable, column: int) -> Network:
    """GeoParquet. With columns for the ends it keeps the cost that it has as an edge list."""
    parts = (part.to_pylist() for part in frame.column(column).chunks)
    shapes = list(map(_shape, watched(chain.from_iterable(parts))))
    network = line_network(table_features("geoparquet", table, column, shapes, frame.crs))
    if "snap" not in network.heeds:
        with suppress(InputError):
            return replace(network, own_cost=network.table.header[default_cost(network)])
    return network


def _shape(value: Any) -> Shape:
    """WKB, or GeoArrow's list of points, or of lines."""
    if not isinstance(value, list):
        return Shape("Point") if isinstance(value, dict) else parse_wkb(value)
    try:
        lines = value if value and isinstance(value[0], list) else [value]
        return Shape.of_lines([(point["x"], point["y"]) for point in line] for line in lines)
    except (LookupError, TypeError):
        return Shape(MALFORMED)


def _as_matrix(source: Source, frame: TypedTable) -> Network | None:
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
    rows = TypedRows(source, frame)
    grid = find_grid(rows, 1, head_of(rows), has_edge_header=False)
    return read_matrix(rows, grid) if grid else None


class TypedRows(HeldRows):
    """A frame as a header and rows of text, for tables that are no list of edges."""

    def __init__(self, source: Source, frame: TypedTable) -> None:
        self.source = source
        # Row labels come first, though Parquet keeps them last.
        order = sorted(range(len(frame.names)), key=lambda index: bool(frame.names[index]))
        columns = [[frame.names[index], *_texts(frame, index)] for index in order]
        self._rows = [list(map(stripped, cells)) for cells in zip(*columns, strict=True)]

    def place(self, line: int) -> str:
        return f"row {line - 2} (from 0)" if line > 1 else "the header"


def _texts(frame: TypedTable, index: int) -> list[str]:
    column = frame.column(index)
    try:
        return _texts_of(column)
    except UNREADABLE:
        return ["(unreadable)"] * len(column)


def _texts_of(column: Any) -> list[str]:
    texts, codes = _cells_of(column).distinct()
    return [texts[code] for code in codes.tolist()]


def _sample_of(head: Any) -> list[str]:
    """A column of a type that has no text counts as empty, so it is no fault unless it is used."""
    try:
        return [text.strip() for text in _texts_of(head)]
    except UNREADABLE:
        return [""] * len(head)


def _is_timed(column: Any) -> bool:
    """Whether its cells are seconds that are not written as clock times."""
    kind = getattr(column, "type", pa.null())
    return bool(pa.types.is_duration(kind) or pa.types.is_time64(kind))


def _cells_of(column: Any) -> Cells:
    if isinstance(column, list):
        return _of_objects(column)
    kind, types = column.type, pa.types
    if types.is_dictionary(kind):
        # Arrow cannot take from the kind of text that Polars has.
        plain = pa.string() if types.is_string_view(kind.value_type) else kind.value_type
        parts = [part.dictionary.cast(plain).take(part.indices) for part in column.chunks]
        return _cells_of(pa.chunked_array(parts, plain))
    if _is_timed(column):
        counts = column.cast(pa.int64()).cast(pa.decimal128(38))
        seconds = pa.decimal128(38, _SECOND_PLACES[kind.unit])
        column = pa.chunked_array([part.view(seconds) for part in counts.chunks], seconds)
    elif types.is_floating(kind):
        column = _without_noise(column)
    elif types.is_nested(kind) or isinstance(kind, pa.BaseExtensionType) or "binary" in str(kind):
        return _of_objects(column.to_pylist())
    is_number = any(is_kind(column.type) for is_kind in (types.is_floating, types.is_decimal))
    texts = column.cast(pa.string())
    texts.validate(full=True)  # Text that is not UTF-8 would only fail much later.
    texts = texts.fill_null("") if texts.null_count else texts
    return ArrowCells(texts, is_number or types.is_integer(column.type))


def _without_noise(floats: Any) -> Any:
    """NaN as a gap, and whole numbers in full: pandas makes floats of ids that have a gap."""
    floats = floats.cast(pa.float32()) if pa.types.is_float16(floats.type) else floats
    floats = pc.if_else(pc.is_nan(floats), None, floats)
    limit = WHOLE_FLOATS if pa.types.is_float64(floats.type) else 2**24
    are_whole = pc.and_(pc.equal(pc.trunc(floats), floats), pc.less(pc.abs(floats), float(limit)))
    return floats.cast(pa.int64()) if pc.all(are_whole).as_py() else floats


def _of_objects(values: Sequence[object]) -> Cells:
    return TextCells.of(map(_text, values))


def _text(value: object) -> str:
    if isinstance(value, bytes):  # A name that lacks the mark for UTF-8, or else WKB or the like.
        text = value.decode(errors="replace")
        return value.hex() if re.search("[\0-\x08\ufffd]", text) else text
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, dict) or (isinstance(value, list) and value and not np.isscalar(value[0])):
        return json.dumps(value, default=_text, skipkeys=True)
    return stored_text(value)
