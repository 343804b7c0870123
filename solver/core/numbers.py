"""Exact numbers from what people type and what Python programs pass."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TypeAlias

from solver.core.errors import InputError

#: An error level. The only float that ever stands for one is ``math.inf``.
Level: TypeAlias = Fraction | float

#: What callers may pass as a level: a number, or text such as ``0.05``, ``5%`` or ``1/20``.
LevelLike: TypeAlias = Fraction | Decimal | float | str

MAX_DIGITS = 400
MAX_EXPONENT = 400

_DECIMAL = re.compile(r"[+-]?(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([+-]?[0-9]+))?")


def exact(value: object) -> Fraction:
    """The value as a fraction; a float means its shortest decimal form.

    Raises ``ValueError`` with the rest of a sentence that starts with the value.

    >>> exact(0.1) + exact("0.2") == exact("3e-1")
    True
    """
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise ValueError("is not a number")
    if isinstance(value, Integral):
        return Fraction(int(value))
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    match = _DECIMAL.fullmatch(str(value).strip())
    if not match:
        raise ValueError("is not a finite number")
    whole, decimals, exponent = match.groups("0")
    if len(whole) + len(decimals) > MAX_DIGITS:
        raise ValueError(f"has more than {MAX_DIGITS} digits")
    if len(exponent) > MAX_DIGITS or abs(int(exponent)) > MAX_EXPONENT:
        raise ValueError(f"has an exponent past ±{MAX_EXPONENT}")
    return Fraction(match.group())


def parse_level(value: LevelLike, option: str) -> Fraction:
    """A level or a slack, which is never negative.

    >>> parse_level("5%", "at") == parse_level("1/20", "at") == parse_level(0.05, "at")
    True
    """
    advice = "Write it as 0.05, 5% or 1/20."
    try:
        level = _typed_fraction(value) if isinstance(value, str) else exact(value)
    except ValueError as fault:
        raise InputError(f"`{option}={value!r}` {fault}. {advice}", option) from None
    if level < 0:
        raise InputError(f"`{option}={value!r}` is negative. {advice}", option)
    return level


def _typed_fraction(text: str) -> Fraction:
    text = text.strip()
    if text.endswith("%"):
        return _typed_fraction(text[:-1].replace("%", "?")) / 100
    above, slash, below = text.partition("/")
    if slash and not exact(below):
        raise ValueError("divides by zero")
    return exact(above) / exact(below) if slash else exact(above)


def ratio(above: int, below: int) -> Level:
    """``above / below``, infinite where there is nothing to divide by."""
    return Fraction(above, below) if below else math.inf
