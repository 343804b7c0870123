"""Cells as spans of a file's bytes. For a town's network, Arrow's import would outlast the load."""

from __future__ import annotations

from typing import Self

import numpy as np
from numpy.typing import NDArray

from solver.formats.cells import MOST_PLAIN_DIGITS, Cells, Indices, Plain, TextCells


class SpanCells(Cells):
    """Cell ``i`` is ``data[starts[i] : ends[i]]``."""

    def __init__(self, data: bytes, starts: Indices, ends: Indices) -> None:
        self.data = data
        self.starts = starts
        self.ends = ends

    def __len__(self) -> int:
        return len(self.starts)

    def distinct(self) -> tuple[list[str], Indices]:
        if len(self) and (self.ends - self.starts == 1).all():
            letters = self._characters(0)
            if (letters == letters[0]).all():
                return [chr(letters[0])], np.zeros(len(self), dtype=np.int32)
        data, known = self.data, dict[bytes, int]()
        spans = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        codes = [known.setdefault(data[start:end], len(known)) for start, end in spans]
        return list(map(bytes.decode, known)), np.array(codes, dtype=np.int32)

    def take(self, rows: Indices) -> Self:
        return type(self)(self.data, self.starts[rows], self.ends[rows])

    def followed_by(self, other: Cells) -> Cells:
        if not (isinstance(other, SpanCells) and other.data is self.data):
            return TextCells(*self.distinct()).followed_by(other)
        starts = np.concatenate([self.starts, other.starts])
        return SpanCells(self.data, starts, np.concatenate([self.ends, other.ends]))

    def plain(self) -> Plain | None:
        if not len(self):
            return None
        lengths = self.ends - self.starts
        digits = np.zeros(len(self), np.int64)
        figures, points, places = np.zeros((3, len(self)), np.int8)
        for position in range(min(int(lengths.max()), MOST_PLAIN_DIGITS + 1)):
            characters, is_inside = self._characters(position), lengths > position
            values = characters - np.uint8(ord("0"))
            is_digit = is_inside & (values < 10)
            digits *= is_digit * np.uint8(9) + np.uint8(1)
            digits += values * is_digit
            figures += is_digit
            places += is_digit & (points > 0)
            points += is_inside & (characters == ord("."))
        is_number = (figures + points == lengths) & (points < 2) & (figures > 0)
        others = np.flatnonzero(~is_number | (figures > MOST_PLAIN_DIGITS))
        digits[others] = places[others] = 0
        return Plain(digits, places, others)

    def integers(self) -> Indices | None:
        if not len(self) or not self.text(0).isdigit() or (plain := self.plain()) is None:
            return None
        lengths = self.ends - self.starts
        is_padded = (self._characters(0) == ord("0")) & (lengths > 1)
        has_point = plain.places.any() or (self._characters(lengths - 1) == ord(".")).any()
        return None if len(plain.others) or is_padded.any() or has_point else plain.digits

    def _characters(self, position: int | Indices) -> NDArray[np.uint8]:
        return np.frombuffer(self.data, np.uint8).take(self.starts + position, mode="clip")
