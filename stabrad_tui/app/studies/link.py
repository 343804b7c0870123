"""One link's steps: a table, a plot, and the pairs that move at the chosen step."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import floor
from typing import Any

from solver.studies.links.figures import LinkSteps, Step
from stabrad_tui.app.plot.cells import Axis, Curve, Figure, Marker, Spot
from stabrad_tui.app.plot.view import Picture, line_sample, write_picture
from stabrad_tui.app.shell.dialogs.reader import Glossary
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table import TablePane
from stabrad_tui.app.shell.task import Background, Task
from stabrad_tui.app.shell.theme import CURSOR, GOOD, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.app.studies.figure_map import FigureMap, map_if_any
from stabrad_tui.app.studies.panes import Description, ProgressPane, StudyTable, with_columns
from stabrad_tui.app.studies.screen import QUICK_SECONDS, RunOpener, StudyRun, StudyScreen
from stabrad_tui.report.numbers import cost_text
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.studies.links import LinksStudy, steps_report
from stabrad_tui.studies.links.report import heading, small_print
from stabrad_tui.studies.names import edge_text
from stabrad_tui.studies.study import Drive

LINK_TERMS: Glossary = {
    "What if this link gets slower, or closes?": {
        "demand": "The traffic of the pairs that have the link on some shortest route.",
        "tied": "The part of it that has an equally short route without the link.",
        "cut off": "The part of it that has no route without the link.",
        "extra cost": "What a closure adds in all, for the traffic that still has a route.",
        "rise": "How far the link's cost may rise before any of its traffic moves.",
        "step": "A cost of the link at which some traffic leaves it, or comes to it.",
    }
}
_ZERO = Fraction(0)
#: Steps closer together than this share of the axis are drawn as one.
_FINEST = Fraction(1, 400)
_NO_STEPS = ReportTable("", (), [], "The steps come when every source is done.")
_NO_MOVES = ReportTable("", (), [], "No step is chosen.")


class StepsPane(StudyTable):
    heading = "Steps"

    def __init__(self, study_run: StudyRun, study: LinksStudy) -> None:
        super().__init__(study_run, id="steps")
        self._study = study
        self._link: LinkSteps | None = None

    def latest_rows(self) -> ReportTable:
        """It opens on the first step that a rise in cost meets."""
        if self.study_run.is_running or not self._study.is_complete:
            return _NO_STEPS
        self._link = link = self._study.steps()
        rows = steps_report.step_rows(self._study)
        self.table.show(rows)
        # By way of a later row, so that the steps on both sides of it are in view.
        place = sum(step.cost < link.cost for step in link.steps)
        self.table.move(place + (self.size.height - 1) // 2 - self.table.place)
        if rows.cells:
            self.table.draw(self.new_sheet(), self.size.height, focused=False)
        self.table.move(place - self.table.place)
        return rows

    def chosen(self) -> tuple[LinkSteps, Step | None] | None:
        self.rows()
        link, index = self._link, self.table.index
        return None if link is None else (link, None if index is None else link.steps[index])

    def selected(self, index: int) -> None:
        self.study_screen.show()

    async def opened(self, index: int) -> None:
        self.study_screen.go_to(self.screen.query_one(MovesPane))


class MovesPane(TablePane):
    heading = "Pairs that move"

    def __init__(self, study: LinksStudy, steps: StepsPane, shown_on: FigureMap | None) -> None:
        super().__init__(id="moves")
        self._study, self._steps, self._map = study, steps, shown_on
        self._moves: Background[tuple[Step, ReportTable]] = Background(self._start, self.redraw)
        self._step: Step | None = None

    def _start(self, task: Task[Any]) -> None:
        self._steps.study_screen.terminal.start(task)

    def rows(self) -> ReportTable:
        _, step = self._steps.chosen() or (None, None)
        if step is None:
            return _NO_MOVES
        made = self._moves.get(self._study.graph, (step,), lambda: self._moves_at(step))
        self._step, rows = made or (None, _NO_MOVES)
        self.detail = rows.title.removeprefix(self.heading).strip()
        return rows

    def _moves_at(self, step: Step) -> tuple[Step, ReportTable]:
        rows = steps_report.move_rows(self._study, step)
        when = "· none: these are cut off" if step.cost == math.inf else f"at {rows.cells[0][0]}"
        return step, with_columns(replace(rows, title=f"{self.heading} {when}"), *rows.header[1:])

    def draw(self, sheet: TextSheet, height: int) -> None:
        super().draw(sheet, height)
        if self._map:
            index, marks = self.table.index, self.table.rows.marks
            self._map.select(
                marks[index] if marks and index is not None else None, self._ends(index)
            )

    def _ends(self, index: int | None) -> tuple[int, ...]:
        names = self._step.largest[index][:2] if self._step and index is not None else ()
        return tuple(self._study.graph.nodes.index_of(name) or 0 for name in names)

    async def opened(self, index: int) -> None:
        await self._steps.study_screen.open_pair(self._study.graph, *self._ends(index))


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


class LinkScreen(StudyScreen):
    DEFAULT_CSS = """
    LinkScreen #panes {
        layout: grid;
        grid-size: 2;
        grid-rows: 6 1fr 6;
    }
    LinkScreen #progress, LinkScreen #moves { column-span: 2; }
    LinkScreen.-mapped #panes { grid-rows: 6 3fr 2fr; }
    LinkScreen.-mapped.-wide #panes { grid-rows: 6 1fr 1fr; }
    LinkScreen.-mapped #moves { column-span: 1; }
    """
    glossary = LINK_TERMS

    def __init__(self, study: LinksStudy, drive: Drive, opener: RunOpener) -> None:
        assert study.edge is not None
        self._study, self._edge, self.saved_as = study, study.edge, f"link-{study.edge}"
        # The steps come with searches for their detours.
        study_run = StudyRun(study, drive, self.show, lambda: study.is_complete and study.steps())
        steps, shown_on = (
            StepsPane(study_run, study),
            map_if_any(study_run, study.graph, link=study.edge),
        )
        progress, moves = ProgressPane(study_run, self._describe), MovesPane(study, steps, shown_on)
        panes = progress, steps, StepPlot(steps.chosen), moves, shown_on
        super().__init__(study_run, study.asked, opener, *panes, current=steps)

    def has_work_to_lose(self) -> bool:
        """People step in and out of many links, and a quick one is only a view."""
        return super().has_work_to_lose() and self._study.pace.seconds >= QUICK_SECONDS

    def _describe(self) -> Description:
        study = self._study
        if self.study_run.is_running or not study.is_complete:
            return [edge_text(study.graph, self._edge)], heading(study)
        return steps_report.sentences(study), small_print(study)
