"""The front of advice: its alternatives, by how much they differ and how much more they cost."""

from dataclasses import replace
from fractions import Fraction

from solver import Alternative
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.cells import Axis, Figure, Marker
from stabrad_tui.app.plot.view import Picture, View
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import CURSOR, RIVAL, ROUTE
from stabrad_tui.report.numbers import share_text
from stabrad_tui.report.questions.advice import extra_text
from stabrad_tui.report.rows import Mark

_ZERO = Fraction(0)


class AlternativesView(View):
    heading = "Front"

    def picture(self, session: Session) -> Picture | str:
        run = session.shown
        if not (run.result and run.result.advice):
            return ""
        if not (alternatives := _in_order(run)):
            return "No alternative to plot."
        marks = [Marker((_ZERO, _ZERO), "★", f"bold {ROUTE}")]
        caption: list[Part] = []
        for each in sorted(alternatives, key=lambda x: (run.mark == Mark(x.route), x.chance)):
            style = RIVAL
            if run.mark == Mark(each.route):
                style, extra = f"{RIVAL} {CURSOR}", extra_text(run.result, each)
                caption = [f"{extra}, {float(each.difference):.0%} differs"]
            spot = each.difference, each.extra_cost
            marks.append(Marker(spot, "●", style, share_text(each.chance)))
        across, up = zip(*(mark.spot for mark in marks), strict=True)
        x = replace(Axis.around("differs", "", across), percent=True)
        unit = run.result.advice.unit
        y = Axis.around(f"+{unit}", "extra cost", up) if unit else Axis.around("extra", "", up)
        legend = [("★", f"bold {ROUTE}", "route"), ("●", RIVAL, "others' wins")]
        return Picture(Figure(x, y, marks=marks), legend, caption)

    def move(self, session: Session, steps: int) -> None:
        run = session.shown
        if marks := [Mark(each.route) for each in _in_order(run)]:
            place = marks.index(run.mark) + steps if run.mark in marks else 0
            session.select_mark(marks[min(max(place, 0), len(marks) - 1)])


def _in_order(run: Run) -> list[Alternative]:
    advice = run.searched and run.searched[1].advice
    return sorted(advice.alternatives if advice else (), key=lambda each: each.difference)
