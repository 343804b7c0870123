"""The fast way to split a big table. It gives up on any table that is not quite regular."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from solver.formats.cells import Cells, Indices, Plain

_MOST_DIGITS = 18
_MOST_INT32_DIGITS = 9
_BLOCK_BYTES = 2**20


class ArrowCells(Cells):
    def __init__(self, texts: Any) -> None:
        self._texts = texts

    def __len__(self) -> int:
        return len(self._texts)

    def distinct(self) -> tuple[list[str], Indices]:
        if not len(self):
            return [], np.zeros(0, dtype=np.int32)
        if all(_is_one_letter(chunk) for _, chunk in self._chunks()):
            letters = {chunk[0].as_py() for _, chunk in self._chunks()}
            if len(letters) == 1:  # As in the first column of DIMACS.
                return list(letters), np.zeros(len(self), dtype=np.int32)
        chunks = self._texts.dictionary_encode().chunks
        codes = np.concatenate([_array(chunk.indices) for chunk in chunks])
        return chunks[-1].dictionary.to_pylist(), codes

    def take(self, rows: Indices) -> Self:
        return type(self)(self._texts.take(_indices(rows)) if len(rows) else self._texts[:0])

    def followed_by(self, other: Self) -> Self:
        return type(self)(pa.chunked_array(self._texts.chunks + other._texts.chunks, pa.string()))

    def plain(self) -> Plain | None:
        if not len(self):
            return None
        digits, places = np.zeros(len(self), np.int64), np.zeros(len(self), np.int8)
        others = [
            part.start + _read_plain(chunk, digits[part], places[part])
            for part, chunk in self._chunks()
        ]
        return Plain(digits, places, np.concatenate(others))

    def integers(self) -> Indices | None:
        values: NDArray[Any] = np.empty(len(self), dtype=np.int32)
        for part, chunk in self._chunks():
            starts, lengths, characters = _layout(chunk := _trimmed(chunk))
            if not _all_digits(lengths, characters):
                return None
            if (lengths[characters.take(starts) == ord("0")] > 1).any():
                return None
            if lengths.max() > _MOST_INT32_DIGITS:
                values = values.astype(np.int64, copy=False)
            values[part] = _array(chunk.cast(pa.from_numpy_dtype(values.dtype)))
        return values

    def _chunks(self) -> Iterator[tuple[slice, Any]]:
        """Working chunk by chunk keeps the scratch arrays in the processor's cache."""
        start = 0
        for chunk in filter(len, self._texts.chunks):
            yield slice(start, start + len(chunk)), chunk
            start += len(chunk)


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
    if not all(_is_filled(chunk) for name in filled for chunk in table[name].chunks):
        return None
    if any(_may_start_with(chunk, comment) for chunk in table[0].chunks):
        return None
    return [ArrowCells(table[names[index]]) for index in wanted]


def release_memory() -> None:
    pa.default_memory_pool().release_unused()


def _array(numbers: Any) -> NDArray[Any]:
    """A view of integers. Arrow's own conversions import pandas, which takes longer than a load."""
    kind = np.dtype(f"int{numbers.type.bit_width}")
    return np.frombuffer(numbers.buffers()[1], kind, len(numbers), numbers.offset * kind.itemsize)


def _indices(rows: Indices) -> Any:
    buffer = pa.py_buffer(np.ascontiguousarray(rows, dtype=np.int64))
    return pa.Array.from_buffers(pa.int64(), len(rows), [None, buffer])


def _layout(texts: Any) -> tuple[Indices, Indices, NDArray[np.uint8]]:
    """Where each text starts among the bytes, its length, and the bytes."""
    _, offsets, characters = texts.buffers()
    bounds = np.frombuffer(offsets, np.int32, len(texts) + 1, 4 * texts.offset)
    used = np.frombuffer(characters or b"", np.uint8)[bounds[0] : bounds[-1]]
    return bounds[:-1] - bounds[0], np.diff(bounds), used


def _is_filled(texts: Any) -> bool:
    _, lengths, characters = _layout(texts)
    if not lengths.all():
        return False
    if characters.view(np.int8).min(initial=127) > ord(" "):
        return True
    return bool(_layout(pc.utf8_trim_whitespace(texts))[1].all())


def _may_start_with(texts: Any, mark: str) -> bool:
    if ord(mark) not in _layout(texts)[2]:
        return False
    return bool(pc.starts_with(pc.utf8_ltrim_whitespace(texts), mark).true_count)


def _trimmed(texts: Any) -> Any:
    has_spaces = _layout(texts)[2].min(initial=255) <= ord(" ")
    return pc.ascii_trim(texts, " \t") if has_spaces else texts


def _all_digits(lengths: Indices, characters: NDArray[np.uint8]) -> bool:
    fits = lengths.min() > 0 and lengths.max() <= _MOST_DIGITS
    return bool(fits and characters.min() >= ord("0") and characters.max() <= ord("9"))


def _is_one_letter(texts: Any) -> bool:
    """Whether every text is the same single letter."""
    _, lengths, characters = _layout(texts)
    return bool(lengths.min() == lengths.max() == 1 and characters.min() == characters.max())


def _without_point(texts: Any) -> tuple[Any, Indices]:
    """Each text without its first point, and how many characters came after that."""
    _, lengths, characters = _layout(texts)
    bare = characters.tobytes().translate(None, b".")
    if len(bare) == len(characters):
        return texts, np.zeros_like(lengths)
    point = _array(pc.find_substring(texts, "."))
    has_point = point >= 0
    places = (lengths - point - 1) * has_point
    if len(characters) - len(bare) > np.count_nonzero(has_point):
        return pc.replace_substring(texts, ".", "", max_replacements=1), places
    bounds = np.zeros(len(texts) + 1, np.int32)
    np.cumsum(lengths - has_point, out=bounds[1:])
    buffers = [None, pa.py_buffer(bounds), pa.py_buffer(bare)]
    return pa.Array.from_buffers(pa.string(), len(texts), buffers), places


def _read_plain(texts: Any, digits: NDArray[np.int64], places: NDArray[np.int8]) -> Indices:
    """Fill in ``digits`` and ``places``, and return the rows that are not plain."""
    bare, decimals = _without_point(_trimmed(texts))
    _, lengths, characters = _layout(bare)
    if _all_digits(lengths, characters):
        digits[:], places[:] = _array(bare.cast(pa.int64())), decimals
        return np.zeros(0, np.int64)
    is_plain = (_array(pc.ascii_is_decimal(bare).cast(pa.int8())) > 0) & (lengths <= _MOST_DIGITS)
    if len(rows := np.flatnonzero(is_plain)):
        digits[rows] = _array(bare.take(_indices(rows)).cast(pa.int64()))
        places[rows] = decimals[rows]
    return np.flatnonzero(~is_plain)
