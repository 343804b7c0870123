"""A survey as it runs: its histogram, its fragile pairs and its separating edges."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver.studies.tally import Fragile
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import MUTED, NOTABLE, ROUTE
from stabrad_tui.app.studies.panes import ListPane, ProgressPane, aligned
from stabrad_tui.app.studies.screen import StudyScreen
from stabrad_tui.app.studies.study_run import StudyRun
from stabrad_tui.report.rows import Rows
from stabrad_tui.studies import survey_report
from stabrad_tui.studies.gauges import bar, share_text
from stabrad_tui.studies.study import Drive
from stabrad_tui.studies.survey import Survey

_EDGES_SHOWN = 40
_ROOM_FOR_FRACTIONS = 50


class MarginsPane(Pane):
    heading = "Margins"

    def __init__(self, survey: Survey) -> None:
        super().__init__(id="margins")
        self._survey = survey

    def draw(self, sheet: Sheet, height: int) -> None:
        with self._survey.lock:
            tally = self._survey.tally
            routes, has_ties = tally.routes, bool(tally.ties)
            bins = survey_report.histogram(self._survey, height - has_ties - bool(tally.unrivalled))
        if not bins:
            sheet.paragraph(("No pair has a route so far.", MUTED))
            return
        width, most = max(sheet.measure(label) for label, _ in bins), max(n for _, n in bins)
        for place, (label, pairs) in enumerate(bins):
            start = f"{sheet.fit(label, width)} {share_text(pairs, routes):>6} "
            style = NOTABLE if has_ties and not place else ROUTE
            sheet.line(start, (bar(pairs, most, sheet.width - sheet.measure(start)), style))


class PairsPane(ListPane[Fragile]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("t", "toggle_ties", "ties", tooltip="The ties, or the other pairs", id="ties"),
    ]

    heading = "Fragile pairs"

    def __init__(self, survey: Survey, on_open: Callable[[Fragile], object]) -> None:
        super().__init__(on_open, id="pairs")
        self._survey = survey
        self._shows_ties = False

    def action_toggle_ties(self) -> None:
        self._shows_ties = not self._shows_ties
        self.rewind()

    def items(self) -> Sequence[Fragile]:
        with self._survey.lock:
            tally = self._survey.tally
            # A network of nothing but ties would otherwise open on an empty list.
            ties = self._shows_ties or (tally.tied and not tally.narrowest)
            self.detail = "· ties" if ties else "· ties apart" * bool(tally.ties)
            return tally.tied if ties else tally.narrowest

    def rows(self, items: Sequence[Fragile]) -> Rows:
        brief = self.size.width < _ROOM_FOR_FRACTIONS
        rows = survey_report.pair_rows(self._survey, "", items, brief=brief)
        return replace(rows, note="No ties." if self._shows_ties else "No pair has a rival so far.")


class EdgesPane(Pane):
    heading = "Separating edges"

    def __init__(self, survey: Survey) -> None:
        super().__init__(id="edges")
        self._survey = survey

    def draw(self, sheet: Sheet, height: int) -> None:
        with self._survey.lock:
            rows = survey_report.edge_rows(self._survey, _EDGES_SHOWN)
        if not rows.cells:
            sheet.paragraph(("No pair has a rival so far.", MUTED))
            return
        if sheet.natural_width(rows) > sheet.width:
            rows = Rows("", rows.header[1:3], [cells[1:3] for cells in rows.cells])
        for place, line in enumerate(aligned(sheet, rows)):
            sheet.line((line, "" if place else MUTED))


class SurveyScreen(StudyScreen):
    DEFAULT_CSS = """
    SurveyScreen #panes {
        layout: grid;
        grid-size: 2 3;
        grid-rows: 6 3fr 2fr;
    }
    SurveyScreen #progress { column-span: 2; }
    SurveyScreen #pairs { row-span: 2; }
    """

    def __init__(self, survey: Survey, drive: Drive) -> None:
        self._survey = survey
        study_run, pairs = StudyRun(survey, drive, self.show), PairsPane(survey, self._open)
        progress = ProgressPane(study_run, self._describe)
        super().__init__(
            study_run, progress, MarginsPane(survey), pairs, EdgesPane(survey), current=pairs
        )

    def _describe(self, sheet: Sheet) -> None:
        sheet.line((survey_report.heading(self._survey), MUTED))
        sheet.paragraph(" ".join(survey_report.builder(self._survey)))

    def _open(self, pair: Fragile) -> None:
        graph = self._survey.graph
        source, target = map(str, graph.nodes.names_of((pair.source, pair.target)))
        self.open_run(replace(self._survey.asked, source=source, target=target), graph)
