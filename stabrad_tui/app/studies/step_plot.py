"""One link's demand against its cost, with today's cost and the range in which nothing moves."""

from collections.abc import Callable
from fractions import Fraction
from math import floor

from solver.studies.links.figures import LinkSteps, Step
from stabrad_tui.app.plot.axis import Axis
from stabrad_tui.app.plot.cells import Curve, Figure, Marker, Spot
from stabrad_tui.app.plot.view import Picture, line_sample, write_picture
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import CURSOR, GOOD, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.report.numbers import cost_text

_ZERO = Fraction(0)
#: Steps closer together than this share of the axis are drawn as one.
_FINEST = Fraction(1, 400)


class StepPlot(Pane):
    heading = "Demand by cost"

    def __init__(self, chosen: Callable[[], tuple[LinkSteps, Step | None] | None]) -> None:
        super().__init__(id="plot")
        self._chosen = chosen

    def draw(self, sheet: TextSheet, height: int) -> None:
        if chosen := self._chosen():
            write_picture(sheet, step_picture(*chosen), height)
        else:
            sheet.paragraph(("Nothing to plot until every source is done.", MUTED))


def step_picture(link: LinkSteps, selected: Step | None) -> Picture:
    finite = [(step.cost, step.demand) for step in link.steps if isinstance(step.cost, Fraction)]
    last = max([link.cost, *(cost for cost, _ in finite[-1:])]) or Fraction(1)
    free, today = link.demand_at(_ZERO), link.demand_at(link.cost)
    x = Axis.around("cost", "", [_ZERO, last * Fraction(11, 10)])
    y = Axis.around("demand", "", [_ZERO, free])
    strokes = [
        Curve([(link.cost, _ZERO), (link.cost, y.high)], NOTABLE, ":", dotted=True),
        Curve(_stairs(finite, free, x.high), ROUTE, "*"),
    ]
    marks = [Marker((link.cost, today), "◆", f"bold {NOTABLE}")]
    legend = [("◆", f"bold {NOTABLE}", f"today {cost_text(link.cost)}")]
    if safe := link.safe_range:
        end = safe[1] if isinstance(safe[1], Fraction) else x.high
        strokes.append(Curve([(safe[0], today), (end, today)], f"bold {GOOD}", "="))
        legend.append((line_sample("="), f"bold {GOOD}", "nothing moves"))
    if selected:
        cost = selected.cost if isinstance(selected.cost, Fraction) else x.high
        above = link.demand_at(selected.cost) + selected.demand
        marks.insert(0, Marker((cost, above), "●", f"{RIVAL} {CURSOR}"))
    return Picture(Figure(x, y, strokes, marks), legend)


def _stairs(steps: list[Spot], demand: Fraction, end: Fraction) -> list[Spot]:
    after: dict[int, Spot] = {}
    corners, finest = [(_ZERO, demand)], end * _FINEST
    for cost, leaving in steps:
        demand -= leaving
        after[floor(cost / finest)] = cost, demand
    for cost, left in after.values():
        corners += [(cost, corners[-1][1]), (cost, left)]
    return [*corners, (end, demand)]
