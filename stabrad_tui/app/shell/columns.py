"""The widths of a table's columns. A figure is never cut or wrapped."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

GAP = 2
_NARROWEST_TEXT = 12
_LEADING = 3
_UNIT = "%|ms|s|min|h|km|m|mi|ft"
_NUMBER = rf"[-+−≤≥<>≈~ ]*([\d,]+ h )?(\d+ min )?(\d[\d.,/e+-]*|∞|inf)\s?({_UNIT}|\(.*\))?"
_FIGURE = re.compile(rf"{_NUMBER}|–|-|…|")
#: Such as "rise by 2.5".
_PHRASE = re.compile(rf"([a-z]+ ){{0,2}}({_FIGURE.pattern})")


class Span(NamedTuple):
    column: int
    width: int
    #: Figures stand to the right.
    holds_figures: bool


def fit_columns(
    columns: Sequence[Sequence[str]],
    widths: Sequence[int],
    room: int,
    measure: Callable[[str], int],
    keep: int | None = None,
) -> list[Span]:
    """Text is narrowed first, and then the last columns go, other than ``keep``.

    Each column starts with its name, and ``widths`` are those that would hold it whole.
    """
    figures = [all(map(_FIGURE.fullmatch, cells)) for _, *cells in columns]
    least = [
        width if figure else min(width, max(_NARROWEST_TEXT, _longest_figure(cells, measure)))
        for width, figure, (_, *cells) in zip(widths, figures, columns, strict=True)
    ]
    kept = [i for i, width in enumerate(widths) if width]

    def excess(sizes: Sequence[int]) -> int:
        return sum(sizes[i] + GAP for i in kept) - GAP - room

    # The first text says what a row is, so only the leading figures outlast it.
    name = next((i for i in kept if not figures[i] and least[i] < widths[i]), None)
    order = sorted(kept, key=lambda i: min(i, _LEADING - 0.5) if i == name else i)
    while excess(least) > 0 and len(kept) > 1:
        kept.remove(next(i for i in reversed(order) if i != keep and i in kept))
    fitted = [min(width, max(room, floor)) for width, floor in zip(widths, least, strict=True)]
    for _ in range(excess(fitted)):
        if spare := [i for i in kept if fitted[i] > least[i]]:
            fitted[max(spare, key=fitted.__getitem__)] -= 1
    return [Span(i, fitted[i], figures[i]) for i in kept]


def _longest_figure(cells: Sequence[str], measure: Callable[[str], int]) -> int:
    return max(map(measure, filter(_PHRASE.fullmatch, cells)), default=0)
