"""A survey as it runs: its histogram, its pairs and its separating edges."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver.core.numbers import Level
from solver.core.text import nearest_float
from solver.studies.survey.tally import Fragile
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.task import Task
from stabrad_tui.app.shell.theme import MUTED, NOTABLE, ROUTE
from stabrad_tui.app.studies.figure_map import FigureMap, map_if_any
from stabrad_tui.app.studies.panes import Description, ProgressPane, StudyTable, with_columns
from stabrad_tui.app.studies.screen import RunOpener, StudyRun, StudyScreen
from stabrad_tui.report.numbers import share_text
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.report.text import bar
from stabrad_tui.studies.study import Drive
from stabrad_tui.studies.survey import Survey, report

_EDGES_WHILE_RUNNING = 100
#: Sorting or filtering more rows would hold up the keys for seconds. A saved CSV has them all.
_MOST_LISTED = 250_000


class MarginsPane(Pane):
    heading = "Margins"

    def __init__(self, survey: Survey) -> None:
        super().__init__(id="margins")
        self._survey = survey

    def draw(self, sheet: TextSheet, height: int) -> None:
        with self._survey.lock:
            tally = self._survey.tally
            routes, has_ties = tally.routes, bool(tally.ties)
            bins = report.histogram(self._survey, height - has_ties - bool(tally.unrivalled))
        if not bins:
            sheet.paragraph(("No pair has a route so far.", MUTED))
            return
        width, most = max(sheet.measure(label) for label, _ in bins), max(n for _, n in bins)
        for place, (label, pairs) in enumerate(bins):
            start = f"{sheet.fit(label, width)} {share_text(pairs / routes):>6} "
            style = NOTABLE if has_ties and not place else ROUTE
            sheet.line(start, (bar(pairs, most, sheet.width - sheet.measure(start)), style))


class PairsPane(StudyTable):
    """The narrowest margins while the survey runs, and every pair once it has ended."""

    heading = "Fragile pairs"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("t", "toggle_ties", "ties", tooltip="The ties, or the other pairs", id="ties"),
    ]

    def __init__(self, study_run: StudyRun, survey: Survey, shown_on: FigureMap | None) -> None:
        super().__init__(study_run, id="pairs")
        self._survey, self._map = survey, shown_on
        self._shows_ties = False
        self._pairs: Sequence[Fragile] = ()
        #: After so many pairs: the ties and then the others, each with their rows.
        self._whole: tuple[int, list[tuple[list[Fragile], ReportTable]]] = (0, [])

    def action_toggle_ties(self) -> None:
        self._shows_ties = not self._shows_ties
        self.table.place = 0
        self.renew()

    def latest_rows(self) -> ReportTable:
        survey, tally = self._survey, self._survey.tally
        if survey.listed and self._whole[0] != survey.done and not self.study_run.is_running:
            self._list_all(survey.listed[:])
        # A network of nothing but ties would otherwise open on an empty list.
        ties = self._shows_ties or 0 < tally.ties == tally.routes
        done, whole = self._whole
        if whole and done == survey.done:
            self._pairs, rows = whole[not ties]
        else:
            self._pairs = tally.tied if ties else tally.narrowest
            rows = self._rows_of(self._pairs)
        count = tally.ties if ties else tally.routes - tally.ties
        self.detail = "· ties" if ties else "· ties apart" if tally.ties else ""
        if 0 < len(self._pairs) < count:
            self.detail += f" · the first {len(self._pairs):,}"
        return replace(rows, note="No ties." if ties else "No pair has a rival so far.")

    def _rows_of(self, pairs: Sequence[Fragile]) -> ReportTable:
        rows = report.pair_rows(self._survey, "", pairs)
        return with_columns(rows, "Margin", "Source", "Target", "Cost")

    def _list_all(self, pairs: list[Fragile]) -> None:
        done = self._survey.done
        self._whole = done, []

        def work(task: Task[None]) -> None:
            tied = [pair for pair in pairs if not pair.margin]
            others = sorted((pair for pair in pairs if pair.margin), key=_by_margin)
            kept = tied[:_MOST_LISTED], others[:_MOST_LISTED]
            self._whole = done, [(each, self._rows_of(each)) for each in kept]

        self.study_screen.terminal.start(Task(work, on_end=lambda _: self.renew()))

    def selected(self, index: int) -> None:
        if self._map:
            self._map.select(None, (self._pairs[index].source, self._pairs[index].target))

    async def opened(self, index: int) -> None:
        pair = self._pairs[index]
        await self.study_screen.open_pair(self._survey.graph, pair.source, pair.target)


class EdgesPane(StudyTable):
    heading = "Separating edges"

    def __init__(self, study_run: StudyRun, survey: Survey, shown_on: FigureMap | None) -> None:
        super().__init__(study_run, id="edges")
        self._survey, self._map = survey, shown_on

    def latest_rows(self) -> ReportTable:
        count = _EDGES_WHILE_RUNNING if self.study_run.is_running else None
        return replace(report.edge_rows(self._survey, count), note="No pair has a rival so far.")

    def selected(self, index: int) -> None:
        if self._map:
            self._map.select(self.table.rows.marks[index])


class SurveyScreen(StudyScreen):
    DEFAULT_CSS = """
    SurveyScreen #panes {
        layout: grid;
        grid-size: 2 3;
        grid-rows: 6 3fr 2fr;
    }
    SurveyScreen #progress { column-span: 2; }
    SurveyScreen #pairs { row-span: 2; }
    SurveyScreen.-mapped #panes { grid-rows: 6 1fr 1fr; }
    SurveyScreen.-mapped #pairs { row-span: 1; }
    """

    def __init__(self, survey: Survey, drive: Drive, opener: RunOpener) -> None:
        self._survey = survey
        study_run = StudyRun(survey, drive, self.show)
        shown_on = map_if_any(study_run, survey.graph, lambda _: report.edge_figures(survey))
        pairs = PairsPane(study_run, survey, shown_on)
        panes = [
            ProgressPane(study_run, self._describe),
            MarginsPane(survey),
            pairs,
            EdgesPane(study_run, survey, shown_on),
        ]
        super().__init__(study_run, survey.asked, opener, *panes, shown_on, current=pairs)

    def _describe(self) -> Description:
        return report.sentences(self._survey), report.heading(self._survey)


def _by_margin(pair: Fragile) -> tuple[float, Level]:
    """Floats compare many times faster than fractions, which then only part what rounds alike."""
    near = nearest_float(pair.margin)
    return math.inf if near is None else near, pair.margin
