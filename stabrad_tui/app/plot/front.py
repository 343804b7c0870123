"""The rivals by f2 across and f1 up."""

from bisect import bisect_left
from fractions import Fraction

from solver.core.route import Point
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.axis import Axis
from stabrad_tui.app.plot.cells import Figure, Mark, Stroke
from stabrad_tui.app.plot.view import Picture, View, line_sample
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import CURSOR, GOOD, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.report.sentences import rival_text
from stabrad_tui.report.text import number_text

_ZERO = Fraction(0)


class FrontView(View):
    heading = "Pareto front"

    def picture(self, run: Run) -> Picture | str:
        live, listed, exact = run.generation, run.method("exhaustive"), run.exact_point()
        true_front = [Point(each.f1, each.f2) for each in listed.front] if listed else []
        front = _front(run)
        best = min((p for p in front or true_front if p.f2), key=_ratio, default=None)
        best = live.best if live and run.running else best
        both = best if best == exact else None
        layers = [
            ("•", MUTED, "population", live.population if live else ()),
            ("○", GOOD, "true front", true_front),
            ("●", ROUTE, "front", front),
            ("◉", GOOD, "both", list(set(front).intersection(true_front))),
            ("◆", f"bold {NOTABLE}", "best", [best] if best and not both else []),
            ("☆", f"bold {RIVAL}", "exact", [exact] if exact and not both else []),
            ("★", f"bold {RIVAL}", "best = exact", [both] if both else []),
        ]
        marks = [Mark((p.f2, p.f1), glyph, style) for glyph, style, _, ps in layers for p in ps]
        if not marks:
            return "" if run.running or not run.result else "No rival was found to plot."
        count, marks = len(marks), _lowest(marks, run.magnified)
        x = Axis.around("f2", _f2_meaning(run), [_ZERO, *(mark.spot[0] for mark in marks)])
        y = Axis.around("f1", "extra cost", [_ZERO, *(mark.spot[1] for mark in marks)])
        legend = [(glyph, style, name) for glyph, style, name, points in layers if points]
        if len(marks) < count:
            legend.insert(0, ("▲", MUTED, f"{count - len(marks)} above"))
        strokes = []
        if best and best.f2:
            slope = _ratio(best)
            end = min(x.high, y.high / slope) if slope > 0 else x.high
            strokes.append(Stroke([(_ZERO, _ZERO), (end, end * slope)], NOTABLE, ".", dotted=True))
            ratio = run.figure(slope)
            legend.append((line_sample(".", dotted=True), NOTABLE, f"f1/f2 = {ratio}"))
        under = [mark for mark in marks if run.point and mark.spot == run.point[::-1]]
        marks += [mark._replace(style=f"{mark.style} {CURSOR}") for mark in under[-1:]]
        return Picture(Figure(x, y, strokes, marks), legend, _caption(run) if under else ())

    def move(self, session: Session, steps: int) -> None:
        """The first move lands on the best rival."""
        run = session.shown
        if not (stops := list(run.rivals())):
            return
        if run.point is None:
            run.point = min((p for p in stops if p.f2), key=_ratio, default=stops[0])
            return
        index = bisect_left(stops, run.point[::-1], key=lambda point: point[::-1]) + steps
        run.point = stops[min(max(index, 0), len(stops) - 1)]


def _front(run: Run) -> list[Point]:
    if evolved := run.method("nsga2"):
        return [Point(each.f1, each.f2) for each in evolved.front]
    return list(run.generation.front) if run.generation else []


def _lowest(marks: list[Mark], magnified: int) -> list[Mark]:
    """A few dear rivals flatten all those that matter. Each step keeps the lowest quarter of f1."""
    heights = [mark.spot[1] for mark in marks] if magnified else []
    top = max(max(heights) / 4**magnified, min(heights)) if heights else None
    return [mark for mark in marks if top is None or mark.spot[1] <= top]


def _ratio(point: Point) -> Fraction:
    return point.f1 / point.f2


def _f2_meaning(run: Run) -> str:
    return "edges that differ" if run.settings.errors == "absolute" else "uncertainty"


def _caption(run: Run) -> list[Part]:
    assert run.point is not None
    f1, f2 = run.point
    ratio = run.figure(f1 / f2) if f2 else "∞"
    parts: list[Part] = [f"f1/f2 = {number_text(f1)}/{number_text(f2)} = ", (ratio, "bold")]
    if run.result and (rival := run.rivals().get(run.point)):
        parts += ["  ", (rival_text(run.result, rival), RIVAL)]
    return parts
