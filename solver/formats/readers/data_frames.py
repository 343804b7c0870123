"""The tables of pandas, Polars and Arrow, none of which but Arrow this module imports."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from contextlib import suppress
from numbers import Integral
from pathlib import Path
from typing import Any

import pyarrow as pa

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.nodes import Nodes
from solver.formats.assemble import assemble
from solver.formats.network import SAMPLE_ROWS, Network
from solver.formats.readers.typed_table import TypedTable, frame_network
from solver.formats.source.content import Source
from solver.formats.source.options import Options


def convert(given: object, options: Options) -> Graph:
    frame = _frame_of(given)

    def read() -> Network:
        return frame_network(Source(Path(), "the table", b"", options), frame)

    network = read()
    graph = assemble(read, network)
    if network.format == "matrix":
        ends = [list(getattr(given, "columns", frame.names))[-1:]]
    else:
        ends = [frame.heads[index] for index in network.structure[:2]]
    if all(map(_holds_integers, ends)):
        with suppress(ValueError):
            graph.nodes = _IntegerNodes(graph.nodes)
    return graph


class _IntegerNodes(Nodes):
    """Nodes that keep the type they had in the table. Their text finds them too."""

    def __init__(self, named: Nodes) -> None:
        super().__init__([int(str(name)) for name in named], named.aliases)
        self._named = named

    def index_of(self, name: Hashable) -> int | None:
        return self._named.index_of(str(name))


def _holds_integers(column: Any) -> bool:
    values = column if isinstance(column, list) else column.to_pylist()
    return all(isinstance(value, Integral) for value in values if value is not None)


def _frame_of(given: Any) -> TypedTable:
    """A copy where the table could change, since other columns are read when they are needed."""
    if hasattr(given, "iloc") and hasattr(given, "columns"):
        # OSMnx keeps an edge's ends in the index.
        named = [name for name in given.index.names if name is not None and name not in given]
        copy = given.reset_index(named) if named else given.copy()
        if not named and _is_labelled_square(given):
            copy.insert(0, "", given.index, allow_duplicates=True)
        series = [copy.iloc[:, index] for index in range(copy.shape[1])]
        heads = [_typed(each.iloc[:SAMPLE_ROWS]) for each in series]
        crs = next((each.crs for each in series if each.dtype.name == "geometry"), None)
        names = list(map(str, copy.columns))
        return TypedTable(names, heads, lambda at: _typed(series[at]), crs=crs and crs.to_string())
    try:
        if isinstance(given, Mapping):
            names, columns = list(map(str, given)), [_typed(list(each)) for each in given.values()]
        elif hasattr(given, "__arrow_c_stream__"):
            table = pa.table(given)
            names, columns = table.column_names, table.columns
        else:
            raise TypeError
    except pa.ArrowException as fault:
        advice = "Leave out the columns that Arrow has no type for."
        raise InputError(f"The table cannot be read ({fault}). {advice}", "frame") from None
    except (TypeError, ValueError):
        raise InputError(
            f"This {type(given).__name__} is no table. Pass a pandas or Polars DataFrame, an Arrow "
            "table or a dict of columns. For a file, use solver.load.",
            "frame",
        ) from None
    if len(set(map(len, columns))) > 1:
        raise InputError("The table's columns differ in length. Give each edge a row.", "frame")
    return TypedTable(names, [column[:SAMPLE_ROWS] for column in columns], columns.__getitem__)


def _is_labelled_square(given: Any) -> bool:
    """Whether the rows have the columns' labels, and these are not just the numbers of pandas."""
    is_numbered = all(type(axis).__name__ == "RangeIndex" for axis in given.axes)
    is_square = len(given.index) == len(given.columns) and set(given.index) == set(given.columns)
    return is_square and not (is_numbered and len(given.index) <= 3)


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
