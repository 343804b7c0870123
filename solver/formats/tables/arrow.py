"""Big columns of text, and the fastest way to split a table: for one that is quite regular."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise, starmap
from typing import Any, Self, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from solver.formats.cells import (
    LONG_ROWS,
    Cells,
    Indices,
    Plain,
    Stored,
    TextCells,
)
from solver.formats.source.progress import interruptibly
from solver.formats.tables.arrow_chunks import (
    as_indices,
    as_numpy,
    integer_width,
    is_filled,
    is_one_letter,
    may_start_with,
    read_plain,
    trimmed,
)

T = TypeVar("T")

_MOST_THREADS = 4
_MOST_INT32_DIGITS = 9
_BLOCK_BYTES = 2**22


class ArrowCells(Cells):
    def __init__(self, texts: Any, are_stored: bool = False) -> None:
        self._texts = texts
        self.are_stored = are_stored

    @classmethod
    def of_chunks(cls, chunks: Sequence[Any]) -> Self:
        return cls(pa.chunked_array(list(chunks), pa.string()))

    def __len__(self) -> int:
        return len(self._texts)

    def distinct(self) -> tuple[list[str], Indices]:
        if not len(self):
            return [], np.zeros(0, dtype=np.int32)
        if letter := self._only_letter():
            return [letter], np.zeros(len(self), dtype=np.int32)
        encode = self._texts.dictionary_encode
        chunks = (interruptibly(encode) if len(self) > LONG_ROWS else encode()).chunks
        codes = np.concatenate([as_numpy(chunk.indices) for chunk in chunks])
        texts = chunks[-1].dictionary.to_pylist()
        if self.are_stored:
            texts = [Stored(text) if "." in text else text for text in texts]
        return texts, codes

    def take(self, rows: Indices) -> Self:
        texts = self._texts.take(as_indices(rows)) if len(rows) else self._texts[:0]
        return type(self)(texts, self.are_stored)

    def followed_by(self, other: Cells) -> Cells:
        if not (isinstance(other, ArrowCells) and other.are_stored == self.are_stored):
            return TextCells(*self.distinct()).followed_by(other)
        chunks = self._texts.chunks + other._texts.chunks
        return ArrowCells(pa.chunked_array(chunks, pa.string()), self.are_stored)

    def plain(self) -> Plain | None:
        if not len(self):
            return None
        digits, places = np.zeros(len(self), np.int64), np.zeros(len(self), np.int8)
        others = self._map(
            lambda part, chunk: part.start + read_plain(chunk, digits[part], places[part])
        )
        return Plain(digits, places, np.concatenate(others))

    def integers(self) -> Indices | None:
        widths = self._map(lambda _, chunk: integer_width(trimmed(chunk)))
        if not widths or not all(widths):
            return None
        is_narrow = max(widths) <= _MOST_INT32_DIGITS
        values: NDArray[Any] = np.empty(len(self), np.int32 if is_narrow else np.int64)

        def fill(part: slice, chunk: Any) -> None:
            values[part] = as_numpy(trimmed(chunk).cast(pa.uint32() if is_narrow else pa.uint64()))

        self._map(fill)
        return values

    def _only_letter(self) -> str | None:
        """The one letter that every cell holds, as in the first column of DIMACS."""
        if all(map(is_one_letter, self._filled())):
            letters = {chunk[0].as_py() for chunk in self._filled()}
            return str(letters.pop()) if len(letters) == 1 else None
        return None

    def _filled(self) -> list[Any]:
        return list(filter(len, self._texts.chunks))

    def _map(self, work: Callable[[slice, Any], T]) -> list[T]:
        """Chunk by chunk, which keeps the scratch arrays in the cache, and on several cores."""
        chunks = self._filled()
        parts = starmap(slice, pairwise(accumulate(map(len, chunks), initial=0)))
        with ThreadPoolExecutor(min(pa.cpu_count(), _MOST_THREADS)) as pool:
            return list(pool.map(work, parts, chunks))


def split(
    body: memoryview,
    delimiter: str,
    quoting: bool,
    width: int,
    wanted: Sequence[int],
    comment: str,
) -> list[Cells] | None:
    """The wanted columns, if every row has ``width`` cells and none is blank or a comment."""
    names = [str(index) for index in range(width)]
    # A run of spaces is one delimiter, but Arrow would find an empty cell in it.
    filled = names if delimiter == " " else [names[wanted[0]]]
    read = list(dict.fromkeys([names[0], *filled, *(names[index] for index in wanted)]))
    try:
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(body)),
            csv.ReadOptions(column_names=names, block_size=_BLOCK_BYTES),
            csv.ParseOptions(delimiter=delimiter, quote_char='"' if quoting else False),
            csv.ConvertOptions(
                column_types=dict.fromkeys(read, pa.string()),
                include_columns=read,
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return None
    if not all(is_filled(chunk) for name in filled for chunk in table[name].chunks):
        return None
    if any(may_start_with(chunk, comment) for chunk in table[0].chunks):
        return None
    return [ArrowCells(table[names[index]]) for index in wanted]


def texts_at(data: bytes, starts: Indices, ends: Indices) -> Any:
    """These spans, which are in order. They and the gaps between them make one array of texts."""
    bounds = np.zeros(2 * len(starts) + 1, np.int32)
    bounds[1::2], bounds[2::2] = starts, ends
    buffers = [None, pa.py_buffer(bounds), pa.py_buffer(data)]
    pieces = pa.Array.from_buffers(pa.string(), len(bounds) - 1, buffers)
    return pieces.take(as_indices(np.arange(1, len(pieces), 2)))


def release_memory() -> None:
    pa.default_memory_pool().release_unused()
