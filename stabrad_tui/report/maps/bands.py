"""A figure's values in a few bands, which a map colours and its legend names."""

import math
from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from solver.core.numbers import Level
from solver.core.text import decimal_text, nearest_float
from stabrad_tui.report.section import EdgeFigures
from stabrad_tui.report.text import number_text

MOST_BANDS = 4
#: The share of the edges up to each band's end. The urgent bands are small, and so stand out.
_SHARES = (0.1, 0.3, 0.6)


class Band(NamedTuple):
    label: str
    edges: list[int]


def bands(figures: EdgeFigures) -> list[Band]:
    """The most urgent first. An edge that cannot matter at all is in none."""
    harmless = math.inf if figures.least_matters else 0
    values = {edge: value for edge, value in figures.values.items() if value != harmless}

    def text(value: Level) -> str:
        return number_text(value if value == math.inf else Fraction(value), percent=figures.percent)

    if len(different := set(values.values())) <= MOST_BANDS:
        found = [
            Band(text(level), [edge for edge, value in values.items() if value == level])
            for level in sorted(different)
        ]
    else:
        tops = _tops(sorted(values.values(), key=_float), figures.least_matters)
        labels = [f"{text(low)} to {text(high)}" for low, high in pairwise(tops)]
        lowest = f"up to {text(tops[0])}" if tops[0] else text(tops[0])
        found = [Band(label, []) for label in (lowest, *labels, f"over {text(tops[-1])}")]
        limits = list(map(_float, tops))
        for edge, value in values.items():
            found[bisect_left(limits, _float(value))].edges.append(edge)
    return [band for band in (found if figures.least_matters else found[::-1]) if band.edges]


def _tops(ordered: list[Level], least_matters: bool) -> list[Fraction]:
    """Round values at which one band ends and the next begins."""
    # The greatest value must stay above the last of them, however many edges share it.
    lower = ordered[: ordered.index(ordered[-1])] or ordered
    shares = _SHARES if least_matters else [1 - share for share in _SHARES]
    cuts = [lower[int(share * len(lower))] for share in shares]
    for digits in (2, 3, 4):
        tops = {Fraction(f"{float(decimal_text(cut)):.{digits - 1}e}") for cut in cuts}
        if len(tops) == len(set(cuts)):
            break
    return sorted(tops)


def _float(value: Level) -> float:
    return math.inf if (near := nearest_float(value)) is None else near
