"""One of Arrow's arrays of text, looked at through its buffers."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from solver.formats.cells import MOST_PLAIN_DIGITS, Indices


def as_numpy(numbers: Any) -> NDArray[Any]:
    """A view of integers. Arrow's own conversions import pandas, which takes longer than a load."""
    kind = np.dtype(f"int{numbers.type.bit_width}")
    return np.frombuffer(numbers.buffers()[1], kind, len(numbers), numbers.offset * kind.itemsize)


def as_indices(rows: Indices) -> Any:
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


def is_filled(texts: Any) -> bool:
    # As signed bytes, those of any other space than ASCII's are below it too.
    may_have_spaces = _characters(texts).view(np.int8).min(initial=127) <= ord(" ")
    return bool(_lengths(pc.utf8_trim_whitespace(texts) if may_have_spaces else texts).all())


def may_start_with(texts: Any, mark: str) -> bool:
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


def integer_width(texts: Any) -> int:
    """As ``_digit_width``, but 0 too if a text has a leading zero."""
    if not (width := _digit_width(texts)):
        return 0
    bounds = _bounds(texts)
    zeros = np.flatnonzero(_characters(texts).take(bounds[:-1] - bounds[0]) == ord("0"))
    return 0 if (bounds[zeros + 1] - bounds[zeros] > 1).any() else width


def is_one_letter(texts: Any) -> bool:
    """Whether every text is the same single letter."""
    characters = _characters(texts)
    is_same = len(characters) == len(texts) and characters.min() == characters.max()
    return bool(is_same and _lengths(texts).all())


def _without_point(texts: Any) -> tuple[Any, Indices]:
    """Each text without its first point, and how many characters came after that."""
    lengths, characters = _lengths(texts), _characters(texts)
    bare = characters.tobytes().translate(None, b".")
    point = as_numpy(pc.find_substring(texts, "."))
    has_point = point >= 0
    places = (lengths - point - 1) * has_point
    if len(characters) - len(bare) > np.count_nonzero(has_point):
        return pc.replace_substring(texts, ".", "", max_replacements=1), places
    bounds = np.zeros(len(texts) + 1, np.int32)
    np.cumsum(lengths - has_point, out=bounds[1:])
    buffers = [None, pa.py_buffer(bounds), pa.py_buffer(bare)]
    return pa.Array.from_buffers(pa.string(), len(texts), buffers), places


def read_plain(texts: Any, digits: NDArray[np.int64], places: NDArray[np.int8]) -> Indices:
    """Fill in ``digits`` and ``places``, and return the rows that are not plain."""
    bare = trimmed(texts)
    if ord(".") in _characters(bare):
        bare, decimals = _without_point(bare)
        places[:] = decimals
    if _digit_width(bare):
        digits[:] = as_numpy(bare.cast(pa.uint64()))
        return np.zeros(0, np.int64)
    is_digits = as_numpy(pc.ascii_is_decimal(bare).cast(pa.int8())) > 0
    is_plain = is_digits & (_lengths(bare) <= MOST_PLAIN_DIGITS)
    places[~is_plain] = 0
    if len(rows := np.flatnonzero(is_plain)):
        digits[rows] = as_numpy(bare.take(as_indices(rows)).cast(pa.int64()))
    return np.flatnonzero(~is_plain)
