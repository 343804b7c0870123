"""The ways in which people write a number: 1,234.5, 1.234,5, 1 234,5, 9.68E-05 and 00:03:10."""

from __future__ import annotations

import re

from solver.core.numbers import MAX_DIGITS, MAX_EXPONENT

INFINITIES = frozenset({"inf", "+inf", "infinity", "+infinity", "∞", "+∞"})

_GAPS = " \xa0\u2009\u202f'\u2019"
_DURATION = re.compile(
    r"-?(?:(\d{1,9}) days?,? )?(\d{1,9}):([0-5]\d):([0-5]\d)(?:[.,](\d{1,99}))?", re.ASCII
)
_NUMBER_LIKE = re.compile(
    rf"[-+−]?[.,]?\d[\d.,{_GAPS}]*(?:[eE][-+]?\d+)?|-?(?:\d+ days?,? )?\d+:\d\d[\d:.,]*", re.ASCII
)
#: A whole number as pandas and NumPy write it once it is among floats.
_WHOLE_FLOAT = re.compile(r"(0|[1-9]\d{0,17})\.0+|\d\.\d{15,18}e\+(0\d|1[0-4])", re.ASCII)


def _pattern(mark: str, separators: str) -> re.Pattern[str]:
    # Groups of two before the last are the Indian way: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{separators}])(?:\d{{2,3}}(?P=gap))*\d{{3}}"
    return re.compile(
        rf"(?P<sign>[-+−]?)(?=[{mark}]?\d)(?P<whole>\d*|{grouped})(?:[{mark}](?P<decimals>\d*))?"
        r"(?:[eE](?P<exponent>[-+]?\d+))?",
        re.ASCII,
    )


_PATTERNS = {".": _pattern(".", "," + _GAPS), ",": _pattern(",", "." + _GAPS)}


def parse(text: str, mark: str) -> tuple[int, int]:
    """The ``digits`` and ``places`` of the number ``digits / 10**places``. A duration is seconds.

    Raises ``ValueError`` with the rest of a sentence that starts with the text.

    >>> parse("1.234,50", ","), parse("9.68E-05", "."), parse("00:03:10", ".")
    ((12345, 1), (968, 7), (190, 0))
    """
    if text.isdigit() and text.isascii() and len(text) <= MAX_DIGITS:
        return int(text), 0
    if ":" in text:
        return _duration(text)
    if not (match := _PATTERNS[mark].fullmatch(text)):
        raise ValueError("is not a number")
    sign, whole, gap, decimals, exponent = match.groups("")
    whole = whole.replace(gap, "")
    if len(whole) + len(decimals) > MAX_DIGITS:
        raise ValueError(f"has more than {MAX_DIGITS} digits")
    if len(exponent) > MAX_DIGITS or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise ValueError(f"has an exponent past ±{MAX_EXPONENT}")
    decimals = decimals.rstrip("0")
    digits = int(whole + decimals or 0) * (1 if sign in "+" else -1)
    places = len(decimals) - int(exponent or 0)
    return (digits, places) if places >= 0 else (digits * 10**-places, 0)


def _duration(text: str) -> tuple[int, int]:
    if not (match := _DURATION.fullmatch(text)):
        raise ValueError("is not a number, nor a duration written as hh:mm:ss")
    days, hours, minutes, seconds = (int(part or 0) for part in match.groups()[:4])
    decimals = match[5] or ""
    whole = ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    return int(f"{whole}{decimals}") * (-1 if text[0] == "-" else 1), len(decimals)


def fits(text: str, mark: str) -> bool:
    """Whether this is a number if ``mark`` is the decimal mark."""
    return _PATTERNS[mark].fullmatch(text) is not None


def looks_numeric(text: str) -> bool:
    """Whether this was meant as a number, well written or not."""
    return _NUMBER_LIKE.fullmatch(text) is not None or text.lower() in INFINITIES


def is_whole(text: str) -> bool:
    """Whether this is a whole number that int64 can hold."""
    return text.isascii() and text.isdigit() and len(text) <= 18


def whole_float(text: str) -> str | None:
    """The digits of a whole number that is written as a float.

    >>> whole_float("7.0"), whole_float("1.200000000000000000e+01"), whole_float("7")
    ('7', '12', None)
    """
    if not _WHOLE_FLOAT.fullmatch(text):
        return None
    digits, places = parse(text, ".")
    return None if places else str(digits)
