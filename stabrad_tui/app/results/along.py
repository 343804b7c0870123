"""The route from end to end in one line, whatever its length, with what happens along it."""

from fractions import Fraction

from solver import Result, Route
from solver.core.numbers import Level
from stabrad_tui.app.log.gauges import BARS
from stabrad_tui.app.shell.sheet import Part, Sheet
from stabrad_tui.app.shell.theme import BAD, HEADING, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.report.text import number_text, route_text

_MOST_EDGES_SPELT_OUT = 12
_LONGEST_END = 12


def write_detours(sheet: Sheet, route: Route, rival: Route) -> None:
    """The route as a line, and under it a loop wherever the rival goes another way."""
    start, end, spans = _lay_out(sheet, route)
    shared = set(rival.edges)
    apart = [not shared.issuperset(route.edges[span]) for span in spans]
    sides = list(zip([False, *apart], apart, [*apart[1:], False], strict=False))
    loops = {(False, True): "╰", (True, False): "╯", (True, True): "─", (False, False): "▲"}
    under = "".join(loops[before, after] if here else " " for before, here, after in sides)
    over = "".join("┯" if glyph in "╰╯" else "━" for glyph in under)
    sheet.line(start, (over, ROUTE), end)
    sheet.line(" " * sheet.measure(start), (under, RIVAL))


def write_tolerances(sheet: Sheet, result: Result) -> None:
    """How far each edge of the route alone may rise: in figures, or for a long route in bars."""
    assert result.tolerances is not None
    route = result.route
    limits = [result.tolerances[edge].limit for edge in route.edges]
    least = min(limits)
    sheet.paragraph(("How far each cost alone may rise", HEADING))
    if len(limits) <= _MOST_EDGES_SPELT_OUT:
        steps: list[list[Part]] = [
            ["─ ", (f"+{number_text(limit)}", _style(limit, least)), " → ", (str(node), ROUTE)]
            for limit, node in zip(limits, route.nodes[1:], strict=True)
        ]
        sheet.flow([[(str(route.nodes[0]), ROUTE)], *steps], " ")
        return
    start, end, spans = _lay_out(sheet, route)
    ranks = sorted({limit for limit in limits if isinstance(limit, Fraction)})
    bars: dict[Level, str] = {
        limit: BARS[-1 - index * len(BARS) // len(ranks)] for index, limit in enumerate(ranks)
    }
    lows = [min(limits[span]) for span in spans]
    indent = " " * sheet.measure(start)
    sheet.line(indent, *((bars.get(low, " "), _style(low, least)) for low in lows))
    sheet.line(start, ("━" * len(spans), ROUTE), end)
    if ranks:
        place = limits.index(least)
        weakest = f"{route_text(route.nodes[place : place + 2])}, by {number_text(least, 6)}"
        sheet.paragraph(("Taller is more fragile. The weakest: ", MUTED), (weakest, BAD))
    else:
        sheet.paragraph(("No edge of the route can change it alone.", MUTED))


def _style(limit: Level, least: Level) -> str:
    if not isinstance(limit, Fraction):
        return MUTED
    return f"bold {BAD}" if limit == least else NOTABLE


def _lay_out(sheet: Sheet, route: Route) -> tuple[str, str, list[slice]]:
    """The names at the two ends, and the edges that each cell between them stands for."""
    names = [str(route.nodes[0]), str(route.nodes[-1])]
    start, end = (sheet.fit(name, min(sheet.measure(name), _LONGEST_END)) for name in names)
    cells, edges = max(sheet.width - sheet.measure(start, end) - 2, 1), len(route.edges)
    firsts = [cell * edges // cells for cell in range(cells + 1)]
    spans = [slice(firsts[cell], max(firsts[cell + 1], firsts[cell] + 1)) for cell in range(cells)]
    return f"{start} ", f" {end}", spans
