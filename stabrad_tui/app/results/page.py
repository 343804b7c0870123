"""What stands round the table in Results. The less room there is, the less of it shows."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from solver import Result
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.results import along, answer, routes, tabs
from stabrad_tui.app.results.runs import run_rows
from stabrad_tui.app.results.scale import write_scale
from stabrad_tui.app.results.tabs import Tab
from stabrad_tui.app.shell.sheet import Part, Sheet
from stabrad_tui.app.shell.theme import KEY, MUTED
from stabrad_tui.report import sentences
from stabrad_tui.report.rows import Mark, method_rows
from stabrad_tui.report.section import EdgeFigures

#: The lines that a table keeps at least, if it has so many, and those that it is glad of.
_LEAST_TABLE, _FAIR_TABLE, _GOOD_TABLE = 3, 5, 7
_ROOMY_HEIGHT = 18


@dataclass
class Page:
    run: Run
    #: As it is for the selected route.
    result: Result
    height: int

    def __post_init__(self) -> None:
        self._said = answer.said(self.result)

    def fits(self, sheet: Sheet, tab: Tab, *, all_words: bool) -> bool:
        """Whether the tab has room for its table under its words and every warning."""
        if all_words:
            return self._room(self._words(sheet, self._said), tab, _FAIR_TABLE) >= 0
        return self._room(self._words(sheet, [tab.topic]), tab, _LEAST_TABLE) >= 0

    def write_words(self, sheet: Sheet, tab: Tab) -> None:
        """The headline, and all paragraphs, or the tab's own, or none."""
        for topics in (list(self._said), [tab.topic]):
            words = self._words(sheet, topics)
            if self._room(words, tab, _LEAST_TABLE if len(topics) == 1 else _FAIR_TABLE) >= 0:
                sheet.lines += words.lines
                return
        answer.write_headline(sheet, self.run, self.result)
        answer.write_warning_count(sheet, self.result)

    def write_along(self, sheet: Sheet, tab: Tab, figures: Sequence[EdgeFigures]) -> None:
        """The tab's figures along the route, or else the remarks, where there is room to spare."""
        block, route, mark = sheet.fresh(), self.result.route, self.run.mark
        for each in figures[:1]:
            along.write_bars(block, route, each)
        if block.lines or tab.name == tabs.RIVAL:
            along.write_line(block, route, mark or Mark(self.result.rival))
        remarks = sheet.fresh()
        answer.write_remarks(remarks, self.result)
        if self._room(sheet, tab, _GOOD_TABLE) >= len(block.lines) + len(remarks.lines) + 1:
            sheet.lines += remarks.lines
        if block.lines and self._room(sheet, tab, _FAIR_TABLE) >= len(block.lines):
            if self._room(sheet, tab, _GOOD_TABLE) > len(block.lines):
                sheet.gap()
            sheet.lines += block.lines
        elif self._room(sheet, tab, _GOOD_TABLE) > 0:
            sheet.gap()

    def write_whole(self, sheet: Sheet) -> None:
        """Every word. What the user asked comes first where little is in view."""
        general, *asked = self._said.values()
        cramped = self.height < _ROOMY_HEIGHT
        if cramped:
            answer.write_cautions(sheet, self.run, self.result)
        for parts in [*asked, general] if cramped else [general, *asked]:
            sheet.paragraph(*parts)
            if not cramped:
                sheet.gap()
        if not cramped:
            answer.write_cautions(sheet, self.run, self.result)
        answer.write_remarks(sheet, self.result)
        write_scale(sheet, self.result)
        sheet.gap()
        self._write_methods(sheet)
        sheet.gap()
        sheet.paragraph((sentences.reading_line(self.result), MUTED))
        sheet.paragraph((self.result.instance.credit, MUTED))

    def write_extras(self, sheet: Sheet, tab: Tab, runs: list[Run], room: int) -> None:
        """What other tabs hold, in the lines that are left. Each shows whole or not at all."""
        result, mark = self.result, self.run.mark
        worst = result.worst_case and result.worst_case.rival
        rival = mark.route if mark and mark.route != result.route else None
        writers: list[Callable[[Sheet], None]] = []
        if (shown := rival or worst or result.rival) and (tab.name != tabs.RIVAL or worst):
            writers.append(lambda block: routes.write_differences(block, result, shown))
        if tab.name != tabs.METHODS:
            writers.append(self._write_methods)
        if len(runs) > 1 and tab.name != tabs.RUNS:
            latest = run_rows(runs)
            writers.append(lambda block: block.table(replace(latest, cells=latest.cells[:5])))
        writers.append(lambda block: write_scale(block, result))
        end = len(sheet.lines) + room
        for write in writers:
            write(block := sheet.fresh())
            if block.lines and len(sheet.lines) + len(block.lines) + bool(sheet.lines) <= end:
                sheet.gap()
                sheet.lines += block.lines

    def _write_methods(self, sheet: Sheet) -> None:
        rows = method_rows(self.result)
        sheet.table(rows, ["bold"])
        for line in rows.note.splitlines():
            sheet.paragraph((line, MUTED), indent=2)

    def _words(self, sheet: Sheet, topics: Iterable[str]) -> Sheet:
        words = sheet.fresh()
        answer.write_headline(words, self.run, self.result)
        for topic in topics:
            if self.height >= _ROOMY_HEIGHT:
                words.gap()
            words.paragraph(*self._said[topic])
        answer.write_cautions(words, self.run, self.result)
        return words

    def _room(self, above: Sheet, tab: Tab, table_lines: int) -> int:
        """The lines left beside those above, the row of tabs and so much of the table."""
        return self.height - len(above.lines) - 1 - min(len(tab.rows.cells) + 1, table_lines)


def write_tab_row(sheet: Sheet, names: Sequence[str], current: str) -> None:
    """The first tabs make way where the current one would not be in view."""
    first = 0
    while (
        sheet.measure("b ", *(f" {x} " for x in names[first : names.index(current) + 1]))
        > sheet.width
    ):
        if names[first] == current:
            break
        first += 1
    parts: list[Part] = [
        (f" {name} ", f"reverse {KEY}" if name == current else MUTED) for name in names[first:]
    ]
    sheet.line(("b", KEY), " ", *parts)
