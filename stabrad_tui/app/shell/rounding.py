"""Round steps, for axes and for the levels that keys step along."""

from fractions import Fraction
from math import floor, log10


def round_step(span: Fraction, most: int) -> Fraction:
    """The least of 1, 2 or 5 times a power of ten that covers the span in ``most`` steps.

    >>> round_step(Fraction(84, 10), 20)
    Fraction(1, 2)
    """
    least = span / max(most, 1)
    power = Fraction(10) ** floor(log10(least.numerator) - log10(least.denominator))
    return next(power * digit for digit in (1, 2, 5, 10, 20) if power * digit >= least)
