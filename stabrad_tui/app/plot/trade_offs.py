"""The Pareto-optimal routes by their first two criteria."""

from solver.core.route import TradeOff
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.cells import Axis, Curve, Figure, Marker
from stabrad_tui.app.plot.view import Picture, View
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import CURSOR, MUTED, NOTABLE, ROUTE
from stabrad_tui.report.rows import Mark
from stabrad_tui.report.sentences import costs_with_names

_MOST_LABELLED = 20


class TradeOffView(View):
    heading = "Trade-offs"

    def picture(self, session: Session) -> Picture | str:
        run = session.shown
        result, selected = run.result, _selected(run)
        if not (result and result.pareto):
            return ""
        options = _in_order(run)
        marks = []
        for option in options:
            stable = option.route == result.route
            glyph, style = ("★", f"bold {NOTABLE}") if stable else ("●", ROUTE)
            chosen = option is selected
            label = _margin(run, option) if stable or len(options) <= _MOST_LABELLED else ""
            first, second = option.route.costs[:2]
            mark = Marker((first, second), glyph, f"{style} {CURSOR}" if chosen else style, label)
            marks.append((chosen, stable, mark))
        spots = [mark.spot for *_, mark in marks]
        x, y = (Axis.around(result.question.costs[i], "", [s[i] for s in spots]) for i in (0, 1))
        strokes = [Curve(spots, MUTED, ".", dotted=True)] if len(result.question.costs) == 2 else []
        on_top = [mark for *_, mark in sorted(marks, key=lambda each: each[:2])]
        legend = [("★", f"bold {NOTABLE}", "most stable"), ("●", ROUTE, "route, with margin")]
        caption: list[Part] = []
        if selected:
            costs = costs_with_names(result, selected.route)
            caption = [f"{costs}: margin ", (_margin(run, selected), "bold")]
        return Picture(Figure(x, y, strokes, on_top), legend, caption)

    def move(self, session: Session, steps: int) -> None:
        """The cursor starts from the most stable route."""
        run = session.shown
        if run.result and (options := _in_order(run)):
            here = (_selected(run) or run.result).route
            index = next((i for i, option in enumerate(options) if option.route == here), 0)
            chosen = options[min(max(index + steps, 0), len(options) - 1)]
            session.select_mark(Mark(chosen.route))


def _selected(run: Run) -> TradeOff | None:
    return next(
        (each for each in _in_order(run) if run.mark and each.route == run.mark.route), None
    )


def _in_order(run: Run) -> list[TradeOff]:
    return sorted(run.result.pareto if run.result else (), key=lambda option: option.route.costs)


def _margin(run: Run, option: TradeOff) -> str:
    return run.figure(option.margin, exact=option.exact)
