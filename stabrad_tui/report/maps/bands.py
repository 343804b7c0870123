"""A figure's values in a few bands, which a map colours and its legend names."""

import math
from itertools import pairwise
from typing import NamedTuple

from solver.core.numbers import Level
from solver.core.text import nearest_float
from stabrad_tui.report.numbers import rounded_down, rounded_text
from stabrad_tui.report.section import EdgeFigures

#: The share of the different values up to each band's end. Urgent bands are small, to stand out.
_SHARES = (0.1, 0.3, 0.6)
_DIGITS = 3


class Band(NamedTuple):
    label: str
    edges: list[int]


def bands(figures: EdgeFigures) -> list[Band]:
    """The most urgent first. An edge that cannot matter at all is in none."""
    harmless = math.inf if figures.least_matters else 0
    edges_of: dict[Level, list[int]] = {}
    for edge, value in figures.values.items():
        edges_of.setdefault(value, []).append(edge)
    edges_of.pop(harmless, None)
    # Floats sort many times faster, and the exact values part those that share one.
    values = sorted(edges_of, key=lambda value: (_float(value), value))
    if not figures.least_matters:
        values.reverse()
    cuts = [0]
    for share in _SHARES:
        # The infinite value has a band of its own, as it is no matter of degree.
        is_infinite = values[cuts[-1] : cuts[-1] + 1] == [math.inf]
        cuts.append(max(cuts[-1] + 1, 0 if is_infinite else round(share * len(values))))
    parts = filter(None, (values[start:stop] for start, stop in pairwise([*cuts, None])))
    return [
        Band(_label(part, figures), [edge for value in part for edge in edges_of[value]])
        for part in parts
    ]


def _label(values: list[Level], figures: EdgeFigures) -> str:
    ends = sorted([values[0], values[-1]])
    if figures.least_matters:
        # Rounded down, as the tables of advice are, so that "holds up to" stays true.
        ends = [rounded_down(end, _DIGITS) for end in ends]
    texts = [rounded_text(end, _DIGITS, percent=figures.percent, unit=figures.unit) for end in ends]
    return " to ".join(dict.fromkeys(texts))


def _float(value: Level) -> float:
    return math.inf if (near := nearest_float(value)) is None else near
