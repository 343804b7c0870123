"""Axes with round ends and ticks. They hold fractions, since a cost may be too big for a float."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from stabrad_tui.app.shell.rounding import round_step
from stabrad_tui.report.numbers import rounded_text

_LONGEST_LABEL = 8
_ROUNDING_STEPS = 8


@dataclass(frozen=True)
class Axis:
    #: A word or symbol, and what follows it where there is room.
    name: str
    meaning: str
    low: Fraction
    high: Fraction
    percent: bool = False

    @classmethod
    def around(cls, name: str, meaning: str, values: Iterable[Fraction]) -> "Axis":
        """Round ends change seldom, which keeps a live plot calm."""
        values = list(values)
        low, high = min(values), max(values)
        step = round_step(high - low or abs(high) or Fraction(1), _ROUNDING_STEPS)
        low, high = floor(low / step) * step, ceil(high / step) * step
        return cls(name, meaning, low, max(high, low + step))

    def share(self, value: Fraction) -> float:
        """0 at the low end and 1 at the high end."""
        return float((value - self.low) / (self.high - self.low))

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """The share and the label of each of at most ``most + 1`` ticks."""
        step = round_step(self.high - self.low, most)
        counts = range(ceil(self.low / step), floor(self.high / step) + 1)
        values = [step * count for count in counts] if len(counts) > 1 else [self.low, self.high]
        return [(self.share(value), self._label(value)) for value in values]

    def _label(self, value: Fraction) -> str:
        text = rounded_text(100 * value if self.percent else value, 12)
        if len(text) > _LONGEST_LABEL:
            text = min(text, f"{Decimal(text).normalize():e}".replace("e+", "e"), key=len)
        return text + "%" * self.percent
