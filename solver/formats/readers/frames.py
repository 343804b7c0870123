"""Tables whose columns have types: data frames, and Parquet files."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from solver.core.errors import InputError
from solver.formats.cells import Cells, TextCells
from solver.formats.network import SAMPLE_ROWS, Network, Table
from solver.formats.readers.edge_list import edge_network
from solver.formats.source.content import Source, quoted
from solver.formats.tables.arrow import ArrowCells
from solver.formats.tables.rows import Rows
from solver.formats.values.stored import WHOLE_FLOATS, stored_text

_SECOND_PLACES = {"s": 0, "ms": 3, "us": 6, "ns": 9}
_BATCH_ROWS = 2**18


class Frame(NamedTuple):
    """A column is one of Arrow's chunked arrays, or a list where Arrow has no type for it."""

    names: Sequence[str]
    #: The first rows of each column.
    heads: Sequence[Any]
    column: Callable[[int], Any]


def read(source: Source) -> Network:
    if source.options.input_format not in (None, "edges", "parquet"):
        fault = "a Parquet file holds a list of edges. Leave out `input_format`."
        raise source.error(fault, option="input_format")
    return frame_network(source, parquet_frame(source))


def frame_network(source: Source, frame: Frame) -> Network:
    if not frame.heads or not len(frame.heads[0]):
        raise source.error("there are no edges. Check that this is the right table.")

    def read(wanted: Sequence[int]) -> list[Cells]:
        return [_cells(frame.column(index)) for index in wanted]

    def place(row: int) -> str:
        return f"row {row} (from 0)"

    header = [" ".join(name.split()) for name in frame.names]
    samples = [[text.strip() for text in _texts(head)] for head in frame.heads]
    return edge_network(Table(source, header, samples, read, place, delimiter=","))


class FrameRows(Rows):
    """A frame as a header and rows of text, for tables that are no network."""

    delimiter = ","

    def __init__(self, source: Source, frame: Frame) -> None:
        self.source = source
        columns = [_texts(frame.column(index)) for index in range(len(frame.names))]
        self._rows = [list(frame.names), *map(list, zip(*columns, strict=True))]

    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        return enumerate(self._rows[line - 1 :], line)

    def place(self, line: int) -> str:
        return f"row {line - 2} (from 0)" if line > 1 else "the header"


def parquet_frame(source: Source) -> Frame:
    """Only the columns that are used get read in full."""
    from pyarrow import parquet

    def batches(size: int, names: list[str] | None = None) -> Iterator[Any]:
        try:
            file = parquet.ParquetFile(pa.BufferReader(source.raw))
            source.limit_edges(file.metadata.num_rows)
            yield from file.iter_batches(size, columns=names)
        except (pa.ArrowException, OSError) as fault:
            raise source.error(
                f"this cannot be read as Parquet ({quoted(str(fault))}). If it is that, it is "
                "damaged or cut short: fetch it again."
            ) from None

    if (head := next(batches(SAMPLE_ROWS), None)) is None:
        return Frame([], [], lambda _: [])
    names = head.schema.names

    def column(index: int) -> Any:
        among = names[:index].count(names[index])
        return pa.chunked_array([part[among] for part in batches(_BATCH_ROWS, [names[index]])])

    # pandas stores row labels that have no name under this one.
    shown = ["" if name.startswith("__index_level_") else name for name in names]
    return Frame(shown, [pa.chunked_array([part]) for part in head.columns], column)


def frame_of(given: Any) -> Frame:
    """A copy where the table could change, since other columns are read when they are needed."""
    if hasattr(given, "iloc") and hasattr(given, "columns"):
        # OSMnx keeps an edge's ends in the index.
        named = [name for name in given.index.names if name is not None and name not in given]
        copy = given.reset_index(named) if named else given.copy()
        series = [copy.iloc[:, index] for index in range(copy.shape[1])]
        heads = [_typed(each.iloc[:SAMPLE_ROWS]) for each in series]
        return Frame(list(map(str, copy.columns)), heads, lambda index: _typed(series[index]))
    try:
        if isinstance(given, Mapping):
            names, columns = list(map(str, given)), [_typed(list(each)) for each in given.values()]
        elif hasattr(given, "__arrow_c_stream__"):
            table = pa.table(given)
            names, columns = table.column_names, table.columns
        else:
            raise TypeError
    except (TypeError, ValueError, pa.ArrowException):
        raise InputError(
            f"This {type(given).__name__} is no table. Pass a pandas or Polars DataFrame, an Arrow "
            "table or a dict of columns. For a file, use solver.load.",
            "frame",
        ) from None
    if len(set(map(len, columns))) > 1:
        raise InputError("The table's columns differ in length. Give each edge a row.", "frame")
    return Frame(names, [column[:SAMPLE_ROWS] for column in columns], columns.__getitem__)


def _typed(values: Any) -> Any:
    """Python's objects stay as they are, as Arrow would round whole numbers among floats."""
    if isinstance(values, list):
        return values
    try:
        if values.dtype != object and values.dtype.name != "geometry":
            array = pa.array(values, from_pandas=True)
            return array if isinstance(array, pa.ChunkedArray) else pa.chunked_array([array])
    except (TypeError, ValueError, pa.ArrowException):
        pass
    return [None if gap else value for value, gap in zip(values, values.isna(), strict=True)]


def _texts(column: Any) -> list[str]:
    texts, codes = _cells(column).distinct()
    return [texts[code] for code in codes.tolist()]


def _cells(column: Any) -> Cells:
    if isinstance(column, list):
        return _of_objects(column)
    kind, types = column.type, pa.types
    if types.is_dictionary(kind):
        # Arrow cannot take from the kind of text that Polars has.
        plain = pa.string() if types.is_string_view(kind.value_type) else kind.value_type
        parts = [part.dictionary.cast(plain).take(part.indices) for part in column.chunks]
        return _cells(pa.chunked_array(parts, plain))
    if types.is_duration(kind) or types.is_time64(kind):
        counts = column.cast(pa.int64()).cast(pa.decimal128(38))
        seconds = pa.decimal128(38, _SECOND_PLACES[kind.unit])
        column = pa.chunked_array([part.view(seconds) for part in counts.chunks], seconds)
    elif types.is_floating(kind):
        column = _without_noise(column)
    elif types.is_nested(kind) or isinstance(kind, pa.BaseExtensionType) or "binary" in str(kind):
        return _of_objects(column.to_pylist())
    is_number = any(is_kind(column.type) for is_kind in (types.is_floating, types.is_decimal))
    texts = column.cast(pa.string())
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
    return TextCells.of(map(stored_text, values))
