"""A column of text, before anything is made of it, and the text of a value that has a type."""

from __future__ import annotations

import datetime
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from solver.core.components import Mask
from solver.core.geometry import Indices
from solver.formats.source.progress import interruptibly

#: As many as int64 always holds.
MOST_PLAIN_DIGITS = 18
#: From this many on, sorting or hashing them could delay a stop.
LONG_ROWS = 2**21

_PART = 2**16

#: Floats count no further in ones.
WHOLE_FLOATS = 2**53


class Plain(NamedTuple):
    """The cells that are just digits, perhaps with a point: ``digits / 10**places``."""

    digits: NDArray[np.int64]
    places: Indices
    #: The rows that hold anything else. Their digits and places are 0.
    others: Indices


class Stored(str):
    """A number that was stored as one. Its point is decimal, whatever the text beside it shows."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        """Unlike the same text typed by hand, which may have another reading."""
        return isinstance(other, Stored) and str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def stripped(text: str) -> str:
    """A stored number stays one."""
    return text if type(text) is Stored else text.strip()


class Cells(ABC):
    """``distinct`` says all there is to say. ``plain`` and ``integers`` are only short cuts."""

    #: Whether every cell was stored as a number, or is empty.
    are_stored = False

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def distinct(self) -> tuple[list[str], Indices]:
        """The different texts, and each row's index among them."""

    @abstractmethod
    def take(self, rows: Indices) -> Self: ...

    @abstractmethod
    def followed_by(self, other: Any) -> Cells: ...

    def plain(self) -> Plain | None:
        return None

    def integers(self) -> Indices | None:
        """The values, if every cell is a whole number with no leading zero."""
        return None

    def text(self, row: int) -> str:
        return self.take(np.array([row])).distinct()[0][0].strip()


class TextCells(Cells):
    def __init__(self, texts: list[str], codes: Indices) -> None:
        self._texts = texts
        self._codes = codes

    @classmethod
    def of(cls, cells: Iterable[str]) -> Self:
        known: dict[str, int] = {}
        codes = np.array([known.setdefault(cell, len(known)) for cell in cells], dtype=np.int32)
        return cls(list(known), codes)

    def __len__(self) -> int:
        return len(self._codes)

    def distinct(self) -> tuple[list[str], Indices]:
        return self._texts, self._codes

    def take(self, rows: Indices) -> Self:
        used, codes = ranked(self._codes[rows])
        return type(self)([self._texts[code] for code in used.tolist()], codes)

    def followed_by(self, other: Cells) -> Self:
        texts, later = other.distinct()
        merged = self.of(self._texts + texts)
        codes = np.concatenate([self._codes, later + len(self._texts)])
        return type(self)(merged._texts, merged._codes[codes])


def ranked(values: Indices) -> tuple[Indices, NDArray[np.int32]]:
    """The different values, none negative, in order, and the index of each value among them.

    It may overwrite ``values``.
    """
    size = int(values.max(initial=0)) + 1
    if size > 4 * len(values):
        unique = partial(np.unique, values, return_inverse=True)
        different, ranks = interruptibly(unique) if len(values) > LONG_ROWS else unique()
        return different, ranks.astype(np.int32)
    least = int(values.min())
    seen = np.zeros(size, dtype=bool)
    # Of a network's tails and heads, the first half alone mostly holds every node.
    for half in np.array_split(values, 2):
        # In parts, so that the index that NumPy needs stays in the cache.
        for start in range(0, len(half), _PART):
            seen[half[start : start + _PART].astype(np.intp, copy=False)] = True
        if seen[least:].all():
            values -= least
            return np.arange(least, size), values.astype(np.int32, copy=False)
    return np.flatnonzero(seen), (np.cumsum(seen, dtype=np.int32) - 1)[values]


def first(mask: Mask) -> int:
    return int(mask.argmax())


def stored_text(value: object) -> str:
    """A number in its shortest decimal form, and a time or a duration as hh:mm:ss.

    >>> stored_text(1.125), stored_text(7.0), stored_text(datetime.timedelta(hours=-30))
    ('1.125', '7', '-30:00:00')
    """
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        if math.isnan(value):
            return ""
        is_whole = value.is_integer() and abs(float(value)) < WHOLE_FLOATS
        return str(int(value)) if is_whole else Stored(value)
    if isinstance(value, Decimal):
        return Stored(value)
    if isinstance(value, datetime.timedelta):
        seconds, fraction = divmod(abs(value) // datetime.timedelta(microseconds=1), 10**6)
        clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return "-" * (value.days < 0) + clock + f".{fraction:06}".rstrip("0").rstrip(".")
    return "" if value is None else str(value)
