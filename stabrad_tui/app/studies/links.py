"""Every link's figures as a table, and as a map coloured by the column that sorts it."""

from dataclasses import replace
from typing import cast

from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table import TablePane
from stabrad_tui.app.studies.figure_map import FigureMap, map_if_any
from stabrad_tui.app.studies.link import LINK_TERMS, LinkScreen
from stabrad_tui.app.studies.panes import Description, ProgressPane
from stabrad_tui.app.studies.screen import RunOpener, StudyRun, StudyScreen
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.report.section import EdgeFigures
from stabrad_tui.studies.links import LinksStudy, report
from stabrad_tui.studies.links.report import heading, small_print
from stabrad_tui.studies.running import drive_here
from stabrad_tui.studies.study import Drive

#: The column that the table opens on, and the map with it.
_FIRST_COLUMN = "Extra cost"
_AMOUNTS = ("Demand", "Tied", "Cut off", _FIRST_COLUMN)


class LinksPane(TablePane):
    heading = "Links"

    def __init__(self, study_run: StudyRun, links: LinksStudy, shown_on: FigureMap | None) -> None:
        super().__init__(id="links")
        self._study_run = study_run
        self._links, self._map = links, shown_on
        #: The screen puts the latest here.
        self.summed = replace(report.link_rows(links, ()), note="No source is done so far.")
        self.table.show(self.summed)
        self.table.sort(self.summed.header.index(_FIRST_COLUMN), reverse=True)

    def rows(self) -> ReportTable:
        is_whole = self._study_run.summed == self._links.total
        self.detail = "" if is_whole else "· partial sums"
        return self.summed

    def draw(self, sheet: TextSheet, height: int) -> None:
        """The map follows the cursor's row and the order, which new figures change too."""
        super().draw(sheet, height)
        table = self.table
        if self._map:
            column = "" if table.column is None else table.rows.header[table.column]
            mark = None if table.index is None else table.rows.marks[table.index]
            self._map.select(mark, column=column)

    def draw_above(self, sheet: TextSheet, height: int) -> None:
        """A stretch's crossings seldom fit in its column."""
        self.table.show(self.rows())
        if self._links.graph.streets and (index := self.table.index) is not None:
            sheet.line((self.table.rows.cells[index][1], "bold"))

    def action_sort(self) -> None:
        """Amounts begin with the largest."""
        super().action_sort()
        column = self.table.column
        if column is not None and self.table.rows.header[column] in _AMOUNTS:
            self.action_reverse()

    async def opened(self, index: int) -> None:
        link = self._links.of_link(self.table.rows.marks[index].edges[0])
        await self.app.push_screen(
            LinkScreen(link, drive_here(link), cast(StudyScreen, self.screen).opener)
        )


class LinksScreen(StudyScreen):
    DEFAULT_CSS = """
    LinksScreen #panes {
        layout: grid;
        grid-size: 1;
        grid-rows: 6 1fr 1fr;
    }
    LinksScreen.-mapped.-wide #panes {
        grid-size: 2;
        grid-columns: 82 1fr;
        grid-rows: 7 1fr;
    }
    LinksScreen.-mapped.-vast #panes { grid-columns: 1fr 1fr; }
    LinksScreen.-mapped.-wide #progress { column-span: 2; }
    """
    glossary = LINK_TERMS

    def __init__(self, links: LinksStudy, drive: Drive, opener: RunOpener) -> None:
        self._links = links
        self._sentences: list[str] = []
        study_run = StudyRun(links, drive, self.show, self._sum_up)
        shown_on = map_if_any(study_run, links.graph, self._figures)
        self._table = table = LinksPane(study_run, links, shown_on)
        progress = ProgressPane(study_run, self._describe)
        super().__init__(study_run, links.asked, opener, progress, table, shown_on, current=table)

    def _sum_up(self) -> None:
        self._table.summed = report.link_rows(self._links)
        self._sentences = report.sentences(self._links)

    def _figures(self, column: str) -> EdgeFigures:
        figures = report.edge_figures(self._links)
        return figures.get(column) or figures[_FIRST_COLUMN]

    def _describe(self) -> Description:
        links = self._links
        if self.study_run.is_running or not links.is_complete:
            return ["Every figure is only a partial sum until all sources are done."], heading(
                links
            )
        return self._sentences, f"{small_print(links)}\n{self._table.summed.note}"
