"""The worst case against the error level: as v(ρ), and as the loss."""

from abc import abstractmethod
from fractions import Fraction

from solver.curve import own_cost
from solver.questions.worst_case import WorstCase
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.cells import Axis, Curve, Figure, Marker
from stabrad_tui.app.plot.view import FAINT, Picture, View, line_sample
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import CURSOR, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.report.maps.content import drawn_routes
from stabrad_tui.report.numbers import number_text
from stabrad_tui.report.sentences import rival_text
from stabrad_tui.runtime.job import Outcome


class LevelView(View):
    """Each level that the cursor stops at is exact. Straight lines join them."""

    #: The name of what is plotted, and its meaning.
    quantity: tuple[str, str]

    @abstractmethod
    def height(self, outcome: Outcome, case: WorstCase) -> Fraction:
        """What is plotted for a worst case."""

    def baseline(self, outcome: Outcome, levels: list[Fraction]) -> list[Curve]:
        return []

    def move(self, session: Session, steps: int) -> None:
        session.step_level(steps)

    def picture(self, session: Session) -> Picture | str:
        run = session.shown
        level_steps, outcome = run.level_steps, run.outcome
        if not (level_steps and outcome):
            return ""
        if level_steps.fault:
            return level_steps.fault
        result, levels = outcome.result, level_steps.levels
        heights = self._heights(run)
        if not heights:
            return "Searching the worst case at each level…"
        strokes = self.baseline(outcome, levels)
        legend = [(line_sample(".", dotted=True), ROUTE, "route") for _ in strokes]
        strokes.append(Curve(list(heights.items()), RIVAL, "*"))
        legend.append((line_sample("*"), RIVAL, self.quantity[0]))
        y = Axis.around(*self.quantity, (spot[1] for each in strokes for spot in each.spots))
        if (before := session.previous) and (old := self._heights(before)) not in ({}, heights):
            strokes.insert(0, Curve(list(old.items()), FAINT, ":"))
            legend.append((line_sample(":"), FAINT, f"run {before.number}"))
        marks = [Marker((at, y.low), "▲", f"{RIVAL} {CURSOR}", "selected") for at in _selected(run)]
        marks = [mark for mark in marks if mark.spot[0] <= levels[-1]]
        if isinstance(result.cap, Fraction) and 0 < result.cap < levels[-1]:
            marks.append(Marker((result.cap, y.high), "▼", MUTED, "cap"))
        if isinstance(result.margin, Fraction) and result.margin in heights:
            margin = run.figure(result.margin, exact=result.exact)
            marks.append(Marker((result.margin, heights[result.margin]), "◆", f"bold {NOTABLE}"))
            legend.insert(0, ("◆", f"bold {NOTABLE}", f"margin {margin}"))
        caption: list[Part] = []
        if level_steps.level is not None and level_steps.level in heights:
            marks.append(
                Marker((level_steps.level, heights[level_steps.level]), "●", f"{RIVAL} {CURSOR}")
            )
            caption = self._caption(outcome, level_steps.known[level_steps.level], run.percent)
        if missing := len(levels) - len(heights):
            legend.insert(0, ("…", NOTABLE, f"{missing} to go"))
        x = Axis("ρ", "error level", levels[0], levels[-1], run.percent)
        return Picture(Figure(x, y, strokes, marks), legend, caption)

    def _heights(self, run: Run) -> dict[Fraction, Fraction]:
        steps, outcome = run.level_steps, run.outcome
        if not (steps and outcome):
            return {}
        return {
            at: self.height(outcome, steps.known[at]) for at in steps.levels if at in steps.known
        }

    def _caption(self, outcome: Outcome, case: WorstCase, percent: bool) -> list[Part]:
        level, value = number_text(case.level, percent=percent), self.height(outcome, case)
        parts: list[Part] = [f"At {level}: {self.quantity[0]} ", (number_text(value, 6), "bold")]
        if case.rival:
            parts += [", ", (rival_text(outcome.result, case.rival), RIVAL)]
        return parts


class ValueView(LevelView):
    heading = "v(ρ)"
    quantity = ("v(ρ)", "least worst-case cost")

    def height(self, outcome: Outcome, case: WorstCase) -> Fraction:
        return own_cost(outcome.graph, outcome.result, case.level) - case.loss

    def baseline(self, outcome: Outcome, levels: list[Fraction]) -> list[Curve]:
        ends = [(at, own_cost(outcome.graph, outcome.result, at)) for at in (levels[0], levels[-1])]
        return [Curve(ends, ROUTE, ".", dotted=True)]


class LossView(LevelView):
    heading = "Loss"
    quantity = ("loss", "in the worst case")

    def height(self, outcome: Outcome, case: WorstCase) -> Fraction:
        return case.loss


def _selected(run: Run) -> list[Fraction]:
    """The level past which the selected rival can win, if it has one."""
    drawn = drawn_routes(run.result) if run.result and run.mark else []
    levels = (
        each.figures.get("level") for each in drawn if run.mark and each.route == run.mark.route
    )
    return [level for level in levels if isinstance(level, Fraction)][:1]
