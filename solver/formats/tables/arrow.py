"""Big columns of text, and the fastest way to split a table: for one that is quite regular."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise, starmap
from typing import Any, Self, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from solver.core.geometry import Indices
from solver.formats.cells import LONG_ROWS, MOST_PLAIN_DIGITS, Cells, Plain, Stored, TextCells
from solver.formats.source.progress import interruptibly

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
        codes = np.concatenate([_as_numpy(chunk.indices) for chunk in chunks])
        texts = chunks[-1].dictionary.to_pylist()
        if self.are_stored:
            texts = [Stored(text) if "." in text else text for text in texts]
        return texts, codes

    def take(self, rows: Indices) -> Self:
        texts = self._texts.take(_as_indices(rows)) if len(rows) else self._texts[:0]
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
            lambda part, chunk: part.start + _read_plain(chunk, digits[part], places[part])
        )
        return Plain(digits, places, np.concatenate(others))

    def integers(self) -> Indices | None:
        widths = self._map(lambda _, chunk: _integer_width(trimmed(chunk)))
        if not widths or not all(widths):
            return None
        is_narrow = max(widths) <= _MOST_INT32_DIGITS
        values: NDArray[Any] = np.empty(len(self), np.int32 if is_narrow else np.int64)

        def fill(part: slice, chunk: Any) -> None:
            values[part] = _as_numpy(trimmed(chunk).cast(pa.uint32() if is_narrow else pa.uint64()))

        self._map(fill)
        return values

    def _only_letter(self) -> str | None:
        """The one letter that every cell holds, as in the first column of DIMACS."""
        if all(map(_is_one_letter, self._filled())):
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
    if not all(_is_filled(chunk) for name in filled for chunk in table[name].chunks):
        return None
    if any(_may_start_with(chunk, comment) for chunk in table[0].chunks):
        return None
    return [ArrowCells(table[names[index]]) for index in wanted]


def texts_at(data: bytes, starts: Indices, ends: Indices) -> Any:
    """These spans, which are in order. They and the gaps between them make one array of texts."""
    bounds = np.zeros(2 * len(starts) + 1, np.int32)
    bounds[1::2], bounds[2::2] = starts, ends
    buffers = [None, pa.py_buffer(bounds), pa.py_buffer(data)]
    pieces = pa.Array.from_buffers(pa.string(), len(bounds) - 1, buffers)
    return pieces.take(_as_indices(np.arange(1, len(pieces), 2)))


def release_memory() -> None:
    pa.default_memory_pool().release_unused()


def _as_numpy(numbers: Any) -> NDArray[Any]:
    """A view of integers. Arrow's own conversions import pandas, which takes longer than a load."""
    kind = np.dtype(f"int{numbers.type.bit_width}")
    return np.frombuffer(numbers.buffers()[1], kind, len(numbers), numbers.offset * kind.itemsize)


def _as_indices(rows: Indices) -> Any:
    buffer = pa.py_buffer(np.ascontiguousarray(rows, dtype=np.int64))
    return pa.Array.from_buffers(pa.int64(), len(rows), [None, buffer])


def _bounds(texts: Any) -> Indices:
    """Where each text starts among the bytes of all, and where the last one ends."""
    return np.frombuffer(texts.buffers()[1], np.int32, len(texts) + 1, 4 * texts.offset)


def _lengths(texts: Any) -> Indices:
    bounds = _bounds(texts)
    return bounds[1:] - bounds[:-1]


def _characters(texts: Any) -> NDArray[np.uint8]:
    bounds = _bounds(texts)
    return np.frombuffer(texts.buffers()[2] or b"", np.uint8)[bounds[0] : bounds[-1]]


def _is_filled(texts: Any) -> bool:
    # As signed bytes, those of any other space than ASCII's are below it too.
    may_have_spaces = _characters(texts).view(np.int8).min(initial=127) <= ord(" ")
    return bool(_lengths(pc.utf8_trim_whitespace(texts) if may_have_spaces else texts).all())


def _may_start_with(texts: Any, mark: str) -> bool:
    if ord(mark) not in _characters(texts):
        return False
    return bool(pc.starts_with(pc.utf8_ltrim_whitespace(texts), mark).true_count)


def trimmed(texts: Any) -> Any:
    has_spaces = _characters(texts).min(initial=255) <= ord(" ")
    return pc.ascii_trim(texts, " \t") if has_spaces else texts


def _digit_width(texts: Any) -> int:
    """The length of the longest text if all are digits that int64 can hold, or else 0."""
    characters = _characters(texts)
    if characters.min(initial=255) < ord("0") or characters.max(initial=0) > ord("9"):
        return 0
    lengths = _lengths(texts)
    return width if lengths.all() and (width := int(lengths.max())) <= MOST_PLAIN_DIGITS else 0


def _integer_width(texts: Any) -> int:
    """As ``_digit_width``, but 0 too if a text has a leading zero."""
    if not (width := _digit_width(texts)):
        return 0
    bounds = _bounds(texts)
    zeros = np.flatnonzero(_characters(texts).take(bounds[:-1] - bounds[0]) == ord("0"))
    return 0 if (bounds[zeros + 1] - bounds[zeros] > 1).any() else width


def _is_one_letter(texts: Any) -> bool:
    """Whether every text is the same single letter."""
    characters = _characters(texts)
    is_same = len(characters) == len(texts) and characters.min() == characters.max()
    return bool(is_same and _lengths(texts).all())


def _without_point(texts: Any) -> tuple[Any, Indices]:
    """Each text without its first point, and how many characters came after that."""
    lengths, characters = _lengths(texts), _characters(texts)
    bare = characters.tobytes().translate(None, b".")
    point = _as_numpy(pc.find_substring(texts, "."))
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
    bare = trimmed(texts)
    if ord(".") in _characters(bare):
        bare, decimals = _without_point(bare)
        places[:] = decimals
    if _digit_width(bare):
        digits[:] = _as_numpy(bare.cast(pa.uint64()))
        return np.zeros(0, np.int64)
    is_digits = _as_numpy(pc.ascii_is_decimal(bare).cast(pa.int8())) > 0
    is_plain = is_digits & (_lengths(bare) <= MOST_PLAIN_DIGITS)
    places[~is_plain] = 0
    if len(rows := np.flatnonzero(is_plain)):
        digits[rows] = _as_numpy(bare.take(_as_indices(rows)).cast(pa.int64()))
    return np.flatnonzero(~is_plain)
