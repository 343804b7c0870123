"""One-line drawings in Results: the route from end to end, and the error levels."""

import math
from collections.abc import Sequence
from fractions import Fraction

from solver import Result, Route
from stabrad_tui.app.gauges import BARS
from stabrad_tui.app.map.scene import band_styles
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import GOOD, HEADING, MUTED, RIVAL, ROUTE
from stabrad_tui.report.maps.bands import Band
from stabrad_tui.report.numbers import rounded_text
from stabrad_tui.report.rows import Mark
from stabrad_tui.report.section import EdgeFigures
from stabrad_tui.report.text import by_streets, level_text

_LONGEST_END = 12
#: Where the margin stands, as a share of the ruler.
_MARGIN_AT = Fraction(3, 5)
_LONGEST = 100


def write_line(sheet: TextSheet, route: Route, mark: Mark) -> None:
    """The route as a line, and under it a loop wherever the mark leaves it or lies on it."""
    start, end, spans = _lay_out(sheet, route)
    own = set(route.edges).difference(mark.route.edges) if mark.route else set(mark.edges)
    apart = [not own.isdisjoint(route.edges[span]) for span in spans]
    sides = list(zip([False, *apart], apart, [*apart[1:], False], strict=False))
    loops = {(False, True): "╰", (True, False): "╯", (True, True): "─", (False, False): "▲"}
    under = "".join(loops[before, after] if here else " " for before, here, after in sides)
    over = "".join("┯" if glyph in "╰╯" else "━" for glyph in under)
    sheet.line(start, (over, ROUTE), end)
    sheet.line(" " * sheet.measure(start), (under, RIVAL))


def write_bars(sheet: TextSheet, route: Route, figures: EdgeFigures, found: Sequence[Band]) -> None:
    """A bar over each part of the line, for the least figure there, in its colour on the map."""
    absent = math.inf if figures.least_matters else 0
    value_of = {edge: figures.values.get(edge, absent) for edge in route.edges}
    finite = [edge for edge, value in value_of.items() if value != math.inf]
    if not finite:
        return
    lowest, highest = (pick(finite, key=value_of.__getitem__) for pick in (min, max))
    most = value_of[highest]
    coloured = zip(found, band_styles(figures), strict=False)
    style_of = {edge: style for band, style in coloured for edge in band.edges if edge in value_of}

    def bar(edge: int) -> tuple[str, str]:
        if (value := value_of[edge]) == math.inf:
            return BARS[-1], MUTED
        return BARS[int((len(BARS) - 2) * value / most) if most else 0], style_of.get(edge, MUTED)

    keys = {value_of[edge]: edge for edge in (lowest, highest)}
    legend: list[list[Part]] = [
        [bar(edge), (f" {rounded_text(value, 4, percent=figures.percent)}", MUTED)]
        for value, edge in keys.items()
    ]
    if len(finite) < len(value_of):
        legend.append([(f"{BARS[-1]} ∞", MUTED)])
    sheet.flow([[(figures.title[:1].upper() + figures.title[1:], HEADING)], *legend])
    start, _, spans = _lay_out(sheet, route)
    weakest = (min(route.edges[span], key=value_of.__getitem__) for span in spans)
    sheet.line(" " * sheet.measure(start), *map(bar, weakest))


def write_scale(sheet: TextSheet, result: Result) -> None:
    """How the radius, the cap and the margin relate, where the cap makes the radius differ."""
    margin, cap = result.margin, result.cap
    if not (result.exact and isinstance(margin, Fraction) and cap < margin):
        return
    width = min(sheet.width, _LONGEST) - 4
    safe = int(_MARGIN_AT * width)
    ruler = ["━"] * safe + ["◆"] + ["─"] * (width - safe - 1)
    column = min(int(safe * cap / margin), safe - 1)
    ruler[column] = "┯"
    radius = f"radius = cap {level_text(result, cap)}"
    indent = max(min(column, safe - sheet.measure(radius) - 2), 0)
    sheet.gap()
    sheet.line("  ", (sheet.fit("the route holds", safe + 2), GOOD), ("a rival can win", RIVAL))
    sheet.line("0 ", ("".join(ruler[: safe + 1]), GOOD), ("".join(ruler[safe + 1 :]), RIVAL), " ρ")
    figure = f"margin {level_text(result, margin)}"
    sheet.line(((" " * (2 + indent) + radius).ljust(safe + 1), MUTED), " ", (figure, "bold"))


def _lay_out(sheet: TextSheet, route: Route) -> tuple[str, str, list[slice]]:
    """The names at the two ends, and the edges that each cell between them stands for."""
    known = list(filter(None, route.streets)) if by_streets(route) else route.labels or route.nodes
    names = [str(known[0]), str(known[-1])]
    start, end = (sheet.fit(name, min(sheet.measure(name), _LONGEST_END)) for name in names)
    cells, edges = max(sheet.width - sheet.measure(start, end) - 2, 1), len(route.edges)
    firsts = [cell * edges // cells for cell in range(cells + 1)]
    spans = [slice(firsts[cell], max(firsts[cell + 1], firsts[cell] + 1)) for cell in range(cells)]
    return f"{start} ", f" {end}", spans
