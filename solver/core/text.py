"""Exact numbers as people read them, and names as people type them."""

import math
import unicodedata
from decimal import Context, Decimal

from solver.core.numbers import Level

_PLAIN_MAGNITUDES = range(-7, 21)
#: Letters whose accent Unicode does not take apart.
_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})  # noqa: RUF001


def decimal_text(value: Level, digits: int = 20) -> str:
    """The value to at most ``digits`` significant digits, though a whole part is kept whole.

    >>> from fractions import Fraction
    >>> decimal_text(Fraction(14, 5)), decimal_text(Fraction(1, 7), 3), decimal_text(math.inf)
    ('2.8', '0.143', 'inf')
    """
    if isinstance(value, float):
        return str(value)
    magnitude = Decimal(value.numerator // value.denominator).adjusted()
    context = Context(prec=max(digits, magnitude + 1) if magnitude in _PLAIN_MAGNITUDES else digits)
    number = context.divide(value.numerator, value.denominator).normalize(context)
    return f"{number:f}" if number.adjusted() in _PLAIN_MAGNITUDES else f"{number:e}"


def nearest_float(value: Level) -> float | None:
    """None where no finite float is near."""
    try:
        return None if value == math.inf else float(value)
    except OverflowError:
        return None


def folded(text: str) -> str:
    """In lower case and without accents.

    >>> folded("Pantitlán, Łódź")
    'pantitlan, lodz'
    """
    if text.isascii():
        return text.lower()
    parts = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN))
    return "".join(part for part in parts if not unicodedata.combining(part))
