"""Python's numbers as an exact column. A float means its shortest decimal form."""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.column import INT64_LIMIT, Column
from solver.core.numbers import exact
from solver.formats.cells import Mask
from solver.formats.notation import INFINITIES
from solver.formats.tables.spans import SpanCells
from solver.formats.values.exact import plain_values
from solver.formats.values.stored import WHOLE_FLOATS

#: No two decimals of this many digits are the same float.
_SAFE_DIGITS = 15
_SAMPLE = 100
_DURATIONS = (datetime.timedelta, np.timedelta64)


class BadValueError(ValueError):
    def __init__(self, index: int, reason: str) -> None:
        self.index = index
        #: The rest of a sentence that starts with the value.
        self.reason = reason


def exact_column(name: str, values: Sequence[object], may_be_infinite: bool) -> tuple[Column, Mask]:
    """The values, and which are infinite. Those count as 0."""
    kinds = set(map(type, values))
    if kinds <= {int, np.int64, float, np.float64}:
        are_whole = kinds <= {int, np.int64}
        try:
            array: NDArray[Any] = np.fromiter(values, np.int64 if are_whole else float, len(values))
        except OverflowError:
            return _one_by_one(name, values, may_be_infinite)
        infinite = (array == math.inf) & may_be_infinite
        array[infinite] = 0
        if ((array >= 0) & (array < (INT64_LIMIT - 1 if are_whole else WHOLE_FLOATS))).all():
            return (Column(name, array) if are_whole else _of_floats(name, array)), infinite
    return _one_by_one(name, values, may_be_infinite)


def _of_floats(name: str, floats: NDArray[np.float64]) -> Column:
    def fits(part: NDArray[np.float64], scale: int) -> bool:
        return bool((np.rint(part * scale) / scale == part).all())

    for places in range(_SAFE_DIGITS + 1 - len(str(int(floats.max())))):
        if fits(floats[:_SAMPLE], 10**places) and fits(floats, 10**places):
            return Column(name, np.rint(floats * 10**places).astype(np.int64), 10**places)
    text = "\n".join(map(repr, floats.tolist())).encode() + b"\n"
    ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
    return plain_values(SpanCells(text, np.concatenate([[0], ends[:-1] + 1]), ends)).column(name)


def _one_by_one(name: str, values: Sequence[object], may_be_infinite: bool) -> tuple[Column, Mask]:
    infinite = np.zeros(len(values), dtype=bool)
    has_durations = any(isinstance(value, _DURATIONS) for value in values)
    fractions = []
    for index, value in enumerate(values):
        try:
            infinite[index] = may_be_infinite and _is_infinite(value)
            fractions.append(Fraction(0) if infinite[index] else _fraction(value, has_durations))
        except ValueError as fault:
            raise BadValueError(index, str(fault)) from None
    return replace(Column.of_fractions(name, fractions), unit="s" * has_durations), infinite


def _is_infinite(value: object) -> bool:
    return isinstance(value, float | np.floating | Decimal | str) and (
        str(value).strip().lower() in INFINITIES
    )


def _fraction(value: object, among_durations: bool) -> Fraction:
    if isinstance(value, np.timedelta64):
        if np.isnat(value) or np.datetime_data(value.dtype)[0] in ("Y", "M", "generic"):
            raise ValueError("is no fixed length of time")
        seconds, rest = divmod(value, np.timedelta64(1, "s"))
        fraction = int(seconds) + Fraction(int(rest // np.timedelta64(1, "ns")), 10**9)
    elif isinstance(value, datetime.timedelta):
        # Those of pandas are finer than Python's.
        nanoseconds = 1000 * value.microseconds + getattr(value, "nanoseconds", 0)
        fraction = 86_400 * value.days + value.seconds + Fraction(nanoseconds, 10**9)
    elif (fraction := exact(value)) and among_durations:
        raise ValueError("has no unit, though others are durations")
    if fraction < 0:
        raise ValueError("is negative")
    return fraction
