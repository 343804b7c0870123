"""The fast way to split a big table. It gives up on any table that is not quite regular."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from solver.formats.cells import Cells, Indices, Plain

_MOST_DIGITS = 18
_BLOCK_BYTES = 2**22


class ArrowCells(Cells):
    def __init__(self, texts: Any) -> None:
        self._texts = texts

    def __len__(self) -> int:
        return len(self._texts)

    def distinct(self) -> tuple[list[str], Indices]:
        if not len(self):
            return [], np.zeros(0, dtype=np.int32)
        chunks = self._texts.dictionary_encode().chunks
        codes = np.concatenate([_array(chunk.indices) for chunk in chunks])
        return chunks[-1].dictionary.to_pylist(), codes

    def take(self, rows: Indices) -> Self:
        indices = np.ascontiguousarray(rows, dtype=np.int64)
        wanted = pa.Array.from_buffers(pa.int64(), len(rows), [None, pa.py_buffer(indices)])
        return type(self)(self._texts.take(wanted))

    def followed_by(self, other: Self) -> Self:
        return type(self)(pa.chunked_array(self._texts.chunks + other._texts.chunks, pa.string()))

    def plain(self) -> Plain | None:
        if not len(self):
            return None
        parts = [_plain(chunk) for chunk in self._texts.chunks if len(chunk)]
        digits, places, is_plain = map(np.concatenate, zip(*parts, strict=True))
        return Plain(digits, places, np.flatnonzero(~is_plain))

    def integers(self) -> NDArray[np.int64] | None:
        values = np.empty(len(self), dtype=np.int64)
        done = 0
        for chunk in filter(len, self._texts.chunks):
            if not _all_digits(chunk) and not _all_digits(chunk := pc.ascii_trim(chunk, " ")):
                return None
            starts, lengths, characters = _layout(chunk)
            padded = (characters[starts] == ord("0")) & (lengths > 1)
            if padded.any():
                return None
            values[done : done + len(chunk)] = _array(chunk.cast(pa.int64()))
            done += len(chunk)
        return values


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


def _layout(texts: Any) -> tuple[Indices, Indices, NDArray[np.uint8]]:
    """Where each text starts among the bytes, its length, and the bytes."""
    _, offsets, characters = texts.buffers()
    bounds = np.frombuffer(offsets, np.int32, len(texts) + 1, 4 * texts.offset)
    used = np.frombuffer(characters or b"", np.uint8)[bounds[0] : bounds[-1]]
    return bounds[:-1] - bounds[0], np.diff(bounds), used


def _is_filled(texts: Any) -> bool:
    starts, lengths, characters = _layout(texts)
    if not lengths.all():
        return False
    initials = characters[starts]
    visible = ((initials > ord(" ")) & (initials < 128)).all()
    return bool(visible or _layout(pc.utf8_trim_whitespace(texts))[1].all())


def _may_start_with(texts: Any, mark: str) -> bool:
    if ord(mark) not in _layout(texts)[2]:
        return False
    return bool(pc.starts_with(pc.utf8_ltrim_whitespace(texts), mark).true_count)


def _all_digits(texts: Any) -> bool:
    _, lengths, characters = _layout(texts)
    fits = lengths.min() > 0 and lengths.max() <= _MOST_DIGITS
    return bool(fits and characters.min() >= ord("0") and characters.max() <= ord("9"))


def _plain(texts: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    count = len(texts)
    if _all_digits(texts):
        return _array(texts.cast(pa.int64())), np.zeros(count, np.int16), np.ones(count, bool)
    if ord(" ") in _layout(texts)[2]:
        texts = pc.ascii_trim(texts, " ")
    point = _array(pc.find_substring(texts, "."))
    bare = pc.replace_substring(texts, ".", "", max_replacements=1)
    lengths = _layout(bare)[1]
    is_decimal = pc.ascii_is_decimal(bare)
    is_plain = (_array(is_decimal.cast(pa.int8())) > 0) & (lengths <= _MOST_DIGITS)
    bits = pa.py_buffer(np.packbits(is_plain, bitorder="little"))
    chosen = bare.filter(pa.Array.from_buffers(pa.bool_(), count, [None, bits]))
    digits = np.zeros(count, np.int64)
    if len(chosen):
        digits[is_plain] = _array(chosen.cast(pa.int64()))
    return digits, np.where(is_plain & (point >= 0), lengths - point, 0).astype(np.int16), is_plain
