"""The unit of a column, where its name plainly gives one."""

from __future__ import annotations

import re
from collections.abc import Sequence

from solver.formats.tables.headers import words

_TIMES = {
    "s": "s|secs?|seconds",
    "min": "mins?|minutes",
    "h": "h|hrs?|hours",
    "ms": "ms|msecs?|millis|milliseconds",
}
_LENGTHS = {
    "m": "m|meters|metres",
    "km": "kms?|kilometers|kilometres",
    "mi": "mi|miles",
    "ft": "ft|feet",
}
_TIME_WORDS = re.compile(r".*time|duration|delay|latency|rtt|f?f?tt")
_LENGTH_WORDS = re.compile(r".*length|len|leng|dist|distance")
#: These are units even with no word for the quantity. An "m" or a "min" may be anything.
_SURE = re.compile(
    r"seconds|secs|minutes|mins|hours|milliseconds|kms?|(kilo)?met(er|re)s|miles|feet"
)
#: With one of these, the unit is only part of the truth, as in a toll for each km.
_RATES = re.compile(r"\b(per|speed|rate|toll|price|fare|fee|log|sq|squared|var|variance)\b")
#: What OSMnx keeps beside ``osmid``.
_OSMNX = {"length": "m", "travel_time": "s"}


def unit_of(name: str, header: Sequence[str] = ()) -> str:
    """Its symbol, or "" if there is any doubt. ``header`` has the names of the other columns.

    >>> [unit_of(name) for name in ("time_s", "Distance (km)", "minutes", "cost_per_km", "time_m")]
    ['s', 'km', 'min', '', '']
    """
    if name in _OSMNX and "osmid" in header:
        return _OSMNX[name]
    parts = (plain := words(name[:100])).split()
    found = [
        (at, symbol)
        for at, part in enumerate(parts)
        for symbol, spellings in (_TIMES | _LENGTHS).items()
        if re.fullmatch(spellings, part)
    ]
    if len(found) != 1 or "/" in name or _RATES.search(plain):
        return ""
    ((at, symbol),) = found
    word, is_time = parts[at], symbol in _TIMES
    own, other = (_TIME_WORDS, _LENGTH_WORDS) if is_time else (_LENGTH_WORDS, _TIME_WORDS)
    is_multiple = at > 0 and parts[at - 1].isdigit()  # As in "length (100 m)".
    # Beside time_max or length_tf, min is a minimum and ft is from-to.
    twin = plain.replace(word, {"min": "max", "ft": "tf"}.get(word, "?"))
    if is_multiple or any(map(other.fullmatch, parts)) or twin in map(words, header):
        return ""
    if any(map(own.fullmatch, parts[:at])) or (parts[0] == "cost" and word in ("s", "ms")):
        return symbol
    return symbol if _SURE.fullmatch(word) and (is_time or "cost" not in parts) else ""
