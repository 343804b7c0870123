"""The text of a value that has a type, as in a workbook or a data frame."""

from __future__ import annotations

import datetime
import math
from decimal import Decimal

import numpy as np

from solver.formats.cells import Stored

#: Floats count no further in ones.
WHOLE_FLOATS = 2**53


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
