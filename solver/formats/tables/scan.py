"""Splits a block of lines in bulk, with its comments, blank lines and uneven rows.

It must agree with ``Body``, which reads row by row. That is asked about each row that may call for
a warning or an error, and does all the work where quotes or spaces are out of the ordinary.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from solver.core.components import Mask
from solver.core.geometry import Indices
from solver.formats.cells import MOST_PLAIN_DIGITS, Cells, Plain, TextCells

_FEED, _SPACE, _TAB, _QUOTE, _HASH = b'\n \t"#'
#: Of the rows that can only repeat a warning, no more are looked at.
_MOST_DOUBTED = 20
#: The first two bytes of the other characters that Python strips as spaces.
_WIDE_SPACES = (0xC285, 0xC2A0, 0xE19A, 0xE280, 0xE281, 0xE380)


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


@dataclass(frozen=True)
class Layout:
    #: One character. A space stands for any run of spaces and tabs.
    delimiter: str
    quoting: bool
    header: Sequence[str]
    comment: str


class Scanned(NamedTuple):
    columns: list[SpanCells]
    #: The line of each row, from 0.
    lines: Indices
    line_count: int
    #: The lines that need a closer look, each with its text.
    doubts: list[tuple[int, str]]


def scan(data: bytes, layout: Layout, wanted: Sequence[int]) -> Scanned | None:
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    block = _Block(data if data.endswith(b"\n") else data + b"\n", layout)
    if not block.split() or block.has_odd_spaces():
        return None
    width, counts = len(layout.header), block.counts
    is_marked, is_comment = block.comments()
    is_row = ~(is_comment | block.blanks())
    doubted = [
        np.flatnonzero(is_row & (counts < width))[:1],
        np.flatnonzero(is_row & is_marked)[:1],
        np.flatnonzero(is_comment & (counts >= width))[:_MOST_DOUBTED],
        block.with_surplus(np.flatnonzero(is_row & (counts > width))),
    ]
    doubts = [(line, block.text(line)) for line in sorted(np.concatenate(doubted).tolist())]
    lines = np.flatnonzero(is_row)
    columns = [SpanCells(block.data, *block.cells(index, lines)) for index in wanted]
    if len(block.doubled) and any(block.holds_doubled(column) for column in columns):
        return None
    return Scanned(columns, lines, len(counts), doubts)


class _Block:
    """Line ``i`` has ``counts[i]`` cells, from number ``firsts[i]`` of ``starts`` and ``ends``."""

    def __init__(self, data: bytes, layout: Layout) -> None:
        self.data = data
        self.layout = layout
        self.bytes = np.frombuffer(data, np.uint8)
        self.is_spaced = layout.delimiter == " "
        self.has_quotes = layout.quoting and b'"' in data
        #: Where two quotes stand for one.
        self.doubled: Indices = np.zeros(0, np.intp)
        self.spaces = [
            space for space in b" \t" if space != ord(layout.delimiter) and space in data
        ]

    def split(self) -> bool:
        is_mark = (self.bytes == _FEED) | (self.bytes == ord(self.layout.delimiter))
        if self.is_spaced and self.spaces:
            is_mark |= self.bytes == _TAB
        if self.has_quotes and not self._unmark_quoted(is_mark):
            return False
        self.starts, self.ends = self._bounds(is_mark)
        lasts = np.flatnonzero(self.bytes[self.ends] == _FEED)
        self.line_ends = self.ends[lasts]
        self.counts = np.diff(lasts, prepend=-1)
        if self.is_spaced:
            self.counts -= self.starts[lasts] == self.line_ends
        self.firsts = np.concatenate([[0], lasts[:-1] + 1])
        return True

    def _bounds(self, is_mark: Mask) -> tuple[Indices, Indices]:
        is_start = np.roll(is_mark, 1)
        if self.is_spaced and (is_gap := is_start & is_mark & (self.bytes != _FEED)).any():
            # An empty cell stays only at a line's end, so that each line has a first one.
            return np.flatnonzero(is_start & ~is_gap), np.flatnonzero(is_mark & ~is_gap)
        ends = np.flatnonzero(is_mark)
        return np.concatenate([[0], ends[:-1] + 1]), ends

    def _unmark_quoted(self, is_mark: Mask) -> bool:
        """False unless each quote bounds a cell within a line, is doubled, or is in a comment."""
        quotes, feeds = (np.flatnonzero(self.bytes == mark) for mark in (_QUOTE, _FEED))
        starts = np.concatenate([[0], feeds + 1])[feeds.searchsorted(quotes)]
        quotes = quotes[self._pairs(starts) != int.from_bytes(b"# ")]
        if len(quotes) % 2:
            return False
        opening, closing = quotes[::2], quotes[1::2]
        is_doubled = self.bytes[closing + 1] == _QUOTE
        self.doubled = closing[is_doubled]
        if not (is_mark[opening - 1] | np.roll(is_doubled, 1)).all():
            return False
        if not (is_mark[closing + 1] | is_doubled).all():
            return False
        is_quote = np.zeros(len(is_mark), dtype=bool)
        is_quote[quotes] = True
        is_mark &= ~np.logical_xor.accumulate(is_quote)
        return bool(is_mark[feeds].all()) and not (self.is_spaced and self.spaces)

    def cells(self, index: int, lines: Indices) -> tuple[Indices, Indices]:
        """Where this cell of each line starts and ends. A missing one is empty."""
        counts = self.counts[lines]
        at = self.firsts[lines] + index
        starts, ends = self.starts.take(at, mode="clip"), self.ends.take(at, mode="clip")
        if (is_missing := counts <= index).any():
            np.copyto(starts, self.line_ends[lines], where=is_missing)
            np.copyto(ends, starts, where=is_missing)
        if self.has_quotes:
            is_quoted = self.bytes[starts] == _QUOTE
            starts, ends = starts + is_quoted, ends - is_quoted
        if self.spaces or (self.is_spaced and self.has_quotes):
            self._advance(starts, ends, b" \t", 1)
            self._advance(ends, starts, b" \t", -1)
        return starts, ends

    def _advance(self, moving: Indices, limits: Indices, passed: bytes, step: int) -> None:
        """Move each position over these bytes, at most to its limit."""
        is_passed = np.zeros(256, dtype=bool)
        is_passed[list(passed)] = True
        ahead = min(step, 0)
        going = np.flatnonzero(is_passed[self.bytes[moving + ahead]] & (moving != limits))
        while len(going):
            moving[going] += step
            at = moving[going]
            going = going[is_passed[self.bytes[at + ahead]] & (at != limits[going])]

    @cached_property
    def _heads(self) -> tuple[Indices, Indices]:
        return self.cells(0, np.arange(len(self.counts)))

    def _pairs(self, positions: Indices) -> Indices:
        first = self.bytes[positions].astype(np.uint16)
        return first << 8 | self.bytes.take(positions + 1, mode="clip")

    def has_odd_spaces(self) -> bool:
        starts, ends = self._heads
        if ((self.bytes[starts] < _SPACE) & (starts < ends)).any():
            return True
        return not self.data.isascii() and bool(np.isin(self._pairs(starts), _WIDE_SPACES).any())

    def comments(self) -> tuple[Mask, Mask]:
        """The lines that start like a comment, and those that are one."""
        starts, ends = self._heads
        is_marked = (self.bytes[starts] == ord(self.layout.comment)) & (starts < ends)
        if self.layout.comment != "#" or not is_marked.any():
            return is_marked, is_marked
        second = self.bytes.take(starts + 1, mode="clip")
        is_plain = (ends - starts == 1) | (second == _SPACE) | (second == _HASH)
        return is_marked, is_marked & (is_plain | (self.counts != len(self.layout.header)))

    def blanks(self) -> Mask:
        starts, ends = self._heads
        is_blank: Mask = starts == ends
        lines = np.flatnonzero(is_blank)
        is_blank[lines] = self._next_filled(starts[lines], lines) == self.line_ends[lines]
        if self.has_quotes:
            # A delimiter in quotes is something.
            for index in range(1, int(self.counts[is_blank].max(initial=0))):
                lines = np.flatnonzero(is_blank)
                is_blank[lines] = np.equal(*self.cells(index, lines))
        return is_blank

    def with_surplus(self, lines: Indices) -> Indices:
        """Those of these long rows that hold more than a comment past the last named column."""
        header = self.layout.header
        named = max((index + 1 for index, name in enumerate(header) if name), default=0)
        found = self.bytes[self._next_filled(self.starts[self.firsts[lines] + named], lines, False)]
        return lines.compress((found != _FEED) & (found != _HASH))

    def _next_filled(self, positions: Indices, lines: Indices, past_quotes: bool = True) -> Indices:
        quote = b'"' * (self.has_quotes and past_quotes)
        passed = b" \t" + self.layout.delimiter.encode() + quote
        self._advance(positions, self.line_ends[lines], passed, 1)
        return positions

    def holds_doubled(self, column: SpanCells) -> bool:
        before = self.doubled.searchsorted
        return bool((before(column.starts) < before(column.ends)).any())

    def text(self, line: int) -> str:
        start = self.line_ends[line - 1] + 1 if line else 0
        return self.data[start : self.line_ends[line] + 1].decode()
