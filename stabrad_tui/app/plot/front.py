"""The rivals by f2 across and f1 up."""

from bisect import bisect_left
from fractions import Fraction

from solver import Route
from solver.core.route import Point
from solver.curve import rival_point
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.cells import Axis, Curve, Figure, Marker
from stabrad_tui.app.plot.view import FAINT, Picture, View, line_sample
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import CURSOR, GOOD, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.report.numbers import number_text
from stabrad_tui.report.rows import Mark
from stabrad_tui.report.sentences import rival_text
from stabrad_tui.report.text import kind_of

_ZERO = Fraction(0)
#: The frame opens at so many times the f1 and f2 of the rivals that matter, and changes by as much.
_REACH = Fraction(4)
_MOST_STEPS = 24

#: A glyph, its style and name, and the points that it marks.
_Kind = tuple[str, str, str, list[Point]]


class FrontView(View):
    heading = "Pareto front"

    def picture(self, session: Session) -> Picture | str:
        run = session.shown
        kinds, best, cursor = _kinds(run), _best(run), _cursor(run)
        points = {point for *_, own in kinds for point in own}
        if not points:
            return "" if run.running or not run.result else "No rival was found to plot."
        kept = _framed(run, points, run.magnified)
        if cursor:
            kept |= {p for p in points if p.f1 <= cursor.f1 and p.f2 <= cursor.f2} | {cursor}
        marks = [
            Marker(p[::-1], glyph, style) for glyph, style, _, ps in kinds for p in ps if p in kept
        ]
        x = Axis.around(
            "f2", run.settings.error_model().spread, [_ZERO, *(point.f2 for point in kept)]
        )
        y = Axis.around("f1", "extra cost", [_ZERO, *(point.f1 for point in kept)])
        legend = [(glyph, style, name) for glyph, style, name, own in kinds if kept & set(own)][
            ::-1
        ]
        # These follow the best and the exact rival, which lie on top.
        after = sum(style.startswith("bold") for _, style, _ in legend)
        if hidden := len(points - kept):
            legend.insert(after, ("▲", MUTED, f"{hidden} more: press -"))
        strokes = []
        if best and best.f2:
            slope = _ratio(best)
            end = min(x.high, y.high / slope) if slope > 0 else x.high
            strokes.append(Curve([(_ZERO, _ZERO), (end, end * slope)], NOTABLE, ".", dotted=True))
            legend.append((line_sample(".", dotted=True), NOTABLE, f"f1/f2 = {run.figure(slope)}"))
        before = session.previous
        if before and before.method("nsga2") is run.method("nsga2") is not None:
            before = None
        if before and (old := sorted(p[::-1] for p in _front(before))):
            strokes.insert(0, Curve(old, FAINT, ":"))
            marks[:0] = [
                Marker(at, "·", FAINT) for at in old if at[0] <= x.high and at[1] <= y.high
            ]
            legend.insert(after, (line_sample(":"), FAINT, f"run {before.number}"))
        if cursor is None:
            return Picture(Figure(x, y, strokes, marks), legend)
        under = [Marker(cursor[::-1], "●", RIVAL), *(m for m in marks if m.spot == cursor[::-1])][
            -1
        ]
        marks.append(under._replace(style=f"{under.style} {CURSOR}"))
        return Picture(Figure(x, y, strokes, marks), legend, _caption(run, cursor))

    def move(self, session: Session, steps: int) -> None:
        """The first move lands on the best rival."""
        run = session.shown
        rivals, here = run.rivals(), _cursor(run)
        if not (stops := list(rivals)):
            return
        if here is None:
            run.point = min((p for p in stops if p.f2), key=_ratio, default=stops[0])
        else:
            index = bisect_left(stops, here[::-1], key=lambda point: point[::-1])
            index += steps - (steps > 0 and here not in rivals)
            run.point = stops[min(max(index, 0), len(stops) - 1)]
        route = rivals[run.point]
        session.select_mark(Mark(route) if route else None)

    def magnify(self, run: Run, direction: int) -> None:
        """By as many steps as it takes to show other points."""
        points = {point for *_, own in _kinds(run) for point in own}
        now = points and _framed(run, points, run.magnified)
        steps = (run.magnified + direction * step for step in range(1, _MOST_STEPS) if points)
        run.magnified = next((n for n in steps if _framed(run, points, n) != now), run.magnified)


def _kinds(run: Run) -> list[_Kind]:
    live, front, true_front = run.generation, _front(run), _true_front(run)
    best, exact = _best(run), run.exact_point()
    both = best if best == exact else None
    return [
        ("•", MUTED, "population", list(live.population) if live else []),
        ("○", GOOD, "true front", true_front),
        ("●", ROUTE, "front", front),
        ("◉", GOOD, "both", list(set(front).intersection(true_front))),
        ("◆", f"bold {NOTABLE}", "best", [best] if best and not both else []),
        ("☆", f"bold {RIVAL}", "exact", [exact] if exact and not both else []),
        ("★", f"bold {RIVAL}", "best = exact", [both] if both else []),
    ]


def _front(run: Run) -> list[Point]:
    if evolved := run.method("nsga2"):
        return [Point(each.f1, each.f2) for each in evolved.front]
    return list(run.generation.front) if run.generation else []


def _true_front(run: Run) -> list[Point]:
    listed = run.method("exhaustive")
    return [Point(each.f1, each.f2) for each in listed.front] if listed else []


def _best(run: Run) -> Point | None:
    """A search that was cut short has no front, but may have a rival."""
    if run.generation and run.running:
        return run.generation.best
    best = min((p for p in _front(run) or _true_front(run) if p.f2), key=_ratio, default=None)
    result = run.result
    return best or (_point_of(run, result.rival) if result and not result.exact else None)


def _point_of(run: Run, rival: Route | None) -> Point | None:
    graph, result = run.graph, run.result
    if not (graph and result and rival) or rival == result.route:
        return None
    if not kind_of(result).has_one_cost:
        return next((point for point, route in run.rivals().items() if route == rival), None)
    return rival_point(graph, result, rival)


def _cursor(run: Run) -> Point | None:
    """The selected rival, wherever it was selected."""
    return _point_of(run, run.mark.route) if run.mark else run.point


def _framed(run: Run, points: set[Point], magnified: int) -> set[Point]:
    """Those round the best and the exact rival, which a few dear ones would flatten."""
    near = [point for point in (_best(run), run.exact_point()) if point] or [min(points)]
    height = max(p.f1 for p in near) or min((p.f1 for p in points if p.f1 > 0), default=_ZERO)
    top = max(abs(height) * _REACH ** (1 - magnified), min(points).f1)
    right = max(p.f2 for p in near) * _REACH ** max(1 - magnified, 1)
    return {p for p in points if p.f1 <= top and (p.f2 <= right or not right)} or {min(points)}


def _ratio(point: Point) -> Fraction:
    return point.f1 / point.f2


def _caption(run: Run, point: Point) -> list[Part]:
    f1, f2 = point
    ratio = run.figure(f1 / f2) if f2 else "∞"
    parts: list[Part] = [
        "f1/f2 = ",
        (ratio, "bold"),
        f" (f1 {number_text(f1)}, f2 {number_text(f2)})",
    ]
    if run.result and (rival := run.mark.route if run.mark else run.rivals().get(point)):
        parts += ["  ", (rival_text(run.result, rival), RIVAL)]
    return parts
