"""The cells of stored rows: written by the million, and read back to resume."""

import math
from collections.abc import Callable
from fractions import Fraction

from solver.core.numbers import Level
from solver.core.text import decimal_text

_DIGITS = 17


def quoted(text: str) -> str:
    """A cell for text that has no line break."""
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def decimal_cell(value: Level) -> str:
    return decimal_text(value, _DIGITS)


def units_cell(scale: int) -> Callable[[int], str]:
    """Writes ``units / scale`` with every digit, or where it has no end, with all that matter."""
    if scale == 1:
        return str
    places = next((n for n in range(scale.bit_length() + 1) if 10**n % scale == 0), None)
    if places is None:
        return lambda units: decimal_text(Fraction(units, scale), _DIGITS + len(str(units)))
    factor = 10**places // scale

    def cell(units: int) -> str:
        digits = str(units * factor).zfill(places + 1)
        return f"{digits[:-places]}.{digits[-places:].rstrip('0')}".rstrip(".")

    return cell


def units_of(cell: str, scale: int) -> int:
    """Undoes ``units_cell``."""
    if "e" in cell:
        return round(Fraction(cell) * scale)
    whole, _, decimals = cell.partition(".")
    below: int = 10 ** len(decimals)
    return (2 * int(whole + decimals) * scale + below) // (2 * below)


def level_of(cell: str) -> Level:
    """The value of an exact cell, such as ``14/5`` or ``inf``."""
    if cell == "inf":
        return math.inf
    above, _, below = cell.partition("/")
    if "-" in cell:
        raise ValueError(cell)
    return Fraction(int(above), int(below or 1))
