"""Parquet files, and GeoParquet."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
from pyarrow import parquet

from solver.formats.network import SAMPLE_ROWS, Network
from solver.formats.readers.typed_table import TypedTable, frame_network
from solver.formats.source.content import Source, quoted

_BATCH_ROWS = 2**18


def read(source: Source) -> Network:
    return frame_network(source, parquet_frame(source))


def parquet_frame(source: Source) -> TypedTable:
    """Only the columns that are used get read in full."""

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
        return TypedTable([], [], lambda _: [])
    names = head.schema.names

    def column(index: int) -> Any:
        among = names[:index].count(names[index])
        return pa.chunked_array([part[among] for part in batches(_BATCH_ROWS, [names[index]])])

    # pandas stores row labels that have no name under this one.
    shown = ["" if name.startswith("__index_level_") else name for name in names]
    heads = [pa.chunked_array([part]) for part in head.columns]
    return TypedTable(shown, heads, column, *_geometry(head.schema))


def _geometry(schema: Any) -> tuple[int | None, str | None]:
    """The column of lines that GeoParquet's metadata names, and its coordinate system."""
    try:
        about = json.loads(schema.metadata[b"geo"])
        name = about["primary_column"]
        column, index = about["columns"][name], schema.names.index(name)
        kinds = " ".join(column.get("geometry_types") or ["Line"])
        crs = column.get("crs", "CRS84")
        if isinstance(crs, dict):
            crs = (
                "{authority}:{code}".format(**crs["id"])
                if "id" in crs
                else json.dumps(crs, ensure_ascii=False)
            )
    except (AttributeError, LookupError, TypeError, ValueError):
        return None, None
    return index if re.search("Line|Collection", kinds) else None, crs and str(crs)
