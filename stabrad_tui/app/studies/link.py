"""One link's steps: a table, a plot, and the pairs that move at the chosen step."""

import math
from dataclasses import replace
from typing import Any

from solver.studies.links.figures import LinkSteps, Step
from stabrad_tui.app.map.background import Background
from stabrad_tui.app.shell.dialogs.help import Glossary
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table_pane import TablePane
from stabrad_tui.app.shell.task import Task
from stabrad_tui.app.studies.figure_map import FigureMap, map_if_any
from stabrad_tui.app.studies.panes import Description, ProgressPane, StudyTable, with_columns
from stabrad_tui.app.studies.screen import RunOpener, StudyScreen
from stabrad_tui.app.studies.step_plot import StepPlot
from stabrad_tui.app.studies.study_run import StudyRun
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.studies.links import LinksStudy, steps_report
from stabrad_tui.studies.links.words import heading, small_print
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

    def _describe(self) -> Description:
        study = self._study
        if self.study_run.is_running or not study.is_complete:
            return [edge_text(study.graph, self._edge)], heading(study)
        return steps_report.sentences(study), small_print(study)
