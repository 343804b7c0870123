"""Numbers for people. Files for programs get theirs from ``json_values`` and ``csv_values``."""

import math
import re
from decimal import ROUND_DOWN, Context
from fractions import Fraction

from solver.core.numbers import Level
from solver.core.text import decimal_text

UNKNOWN = "–"

_SECONDS: dict[str, Fraction | int] = {"ms": Fraction(1, 1000), "s": 1, "min": 60, "h": 3600}
#: A short unit of length, with the long one that takes over and how many of it make that one.
_LONGER = {"m": ("km", 1000), "ft": ("mi", 5280)}
#: With so few digits, a time of hours needs no seconds, and one of 100 hours no minutes.
_FEW_DIGITS = 3
_LONGEST_FRACTION = 15


def is_time(unit: str) -> bool:
    return unit in _SECONDS


def rounded_text(value: Level, digits: int = 2, *, percent: bool = False, unit: str = "") -> str:
    """The value to so many digits, though a whole part stays whole. Rounding is not marked.

    >>> [rounded_text(seconds, unit="s") for seconds in (6.04, 766.3, 3725)]
    ['6 s', '12 min 46 s', '1 h 2 min']
    >>> rounded_text(1234, unit="m"), rounded_text(0.0712, percent=True)
    ('1.2 km', '7.1%')
    """
    return _rounded(value, digits, percent, unit)[0]


def rounded_down(value: Level, digits: int) -> Level:
    """
    >>> rounded_down(Fraction(2, 3), 2)
    Fraction(33, 50)
    """
    if not isinstance(value, Fraction):
        return value
    return Fraction(Context(digits, ROUND_DOWN).divide(value.numerator, value.denominator))


def number_text(
    value: Level | None, digits: int = 4, *, percent: bool = False, unit: str = ""
) -> str:
    """An exact figure, which starts with ≈ where it had to be rounded.

    >>> number_text(Fraction(14, 5)), number_text(Fraction(1, 3), percent=True)
    ('2.8', '≈33.33%')
    """
    if value is None:
        return UNKNOWN
    text, is_exact = _rounded(value, digits, percent, unit)
    return text if is_exact else f"≈{text}"


def cost_text(cost: Level, unit: str = "") -> str:
    """With enough digits to tell a route from a close rival.

    >>> cost_text(Fraction("164.85"), "s")
    '2 min 44.85 s'
    """
    return number_text(cost, 7, unit=unit)


def total_text(value: Level | None, unit: str = "") -> str:
    """A sum over many pairs, with its thousands marked."""
    text = number_text(value, _FEW_DIGITS if unit else 6, unit=unit)
    return re.sub(r"\d+", lambda whole: f"{int(whole[0]):,}", text, count=1)


def fraction_text(value: Level | None) -> str:
    return str(value) if isinstance(value, Fraction) else number_text(value)


def with_fraction(text: str, value: Level) -> str:
    """The text of a value, and its fraction too where that is short and says more."""
    fraction = fraction_text(value)
    return (
        f"{text} ({fraction})" if "/" in fraction and len(fraction) <= _LONGEST_FRACTION else text
    )


def bound_text(text: str) -> str:
    """The text of a figure that is only an upper bound. Nothing lies below 0."""
    return text if text.split()[0] in ("0", "0%", UNKNOWN) else f"≤ {text.removeprefix('≈')}"


def share_text(share: float) -> str:
    """A share or a chance as a percentage, which is never rounded to none or to all.

    >>> [share_text(share) for share in (0, 0.0004, 0.724, 0.9999, 1)]
    ['0%', '0.04%', '72%', '99.99%', '100%']
    """
    if share <= 0.99:
        return rounded_text(share, percent=True)
    rest = Fraction(rounded_text(100 * (1 - share), 1))
    return f"{decimal_text(100 - rest)}%"


def seconds_text(seconds: float) -> str:
    """How long some work took, or will take."""
    return rounded_text(1000 * seconds, unit="ms")


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def round_step(span: Fraction, most: int) -> Fraction:
    """The least of 1, 2 or 5 times a power of ten that covers the span in ``most`` steps.

    >>> round_step(Fraction(84, 10), 20)
    Fraction(1, 2)
    """
    least = span / max(most, 1)
    power = Fraction(10) ** math.floor(math.log10(least.numerator) - math.log10(least.denominator))
    return next(power * digit for digit in (1, 2, 5, 10, 20) if power * digit >= least)


def _rounded(value: Level, digits: int, percent: bool, unit: str) -> tuple[str, bool]:
    """The text, and whether it is the exact value."""
    if value == math.inf:
        return "∞", True
    shown = Fraction(value) * (100 if percent else 1)
    if unit in _SECONDS and (unit != "ms" or shown >= 1000):
        return _clock_time(shown * _SECONDS[unit], digits)
    if unit in _LONGER and shown >= _LONGER[unit][1]:
        unit, shown = _LONGER[unit][0], shown / _LONGER[unit][1]
    text = decimal_text(shown, digits)
    suffix = "%" if percent else f" {unit}" if unit else ""
    return text + suffix, Fraction(text) == shown


def _clock_time(seconds: Fraction, digits: int) -> tuple[str, bool]:
    """In hours, minutes and seconds, leaving out those that are 0."""
    shown = Fraction(decimal_text(abs(seconds), digits))
    if shown >= 3600 and digits <= _FEW_DIGITS:
        step = 60 if shown < 100 * 3600 else 3600
        shown = step * Fraction(round(shown / step))
    minutes, rest = divmod(shown, 60)
    counts = {"h": Fraction(minutes // 60), "min": Fraction(minutes % 60), "s": rest}
    parts = [f"{decimal_text(count, digits + 2)} {unit}" for unit, count in counts.items() if count]
    return ("-" if seconds < 0 else "") + (" ".join(parts) or "0 s"), shown == abs(seconds)
