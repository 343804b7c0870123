"""What stands round the table in Results. The less room there is, the less of it shows."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from solver import Result
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.results import answer, routes, rulers, tabs
from stabrad_tui.app.results.runs import run_rows
from stabrad_tui.app.results.tabs import Banded, Tab
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import KEY, MUTED
from stabrad_tui.options.spelling import as_fields
from stabrad_tui.report import sentences
from stabrad_tui.report.questions.advice import assumption
from stabrad_tui.report.rows import Mark, method_rows

#: The lines that a table keeps at least, if it has so many, and those that it is glad of.
_LEAST_TABLE, _FAIR_TABLE, _GOOD_TABLE = 3, 5, 7
_LOW_HEIGHT, _ROOMY_HEIGHT = 6, 20


@dataclass
class ResultsLayout:
    run: Run
    #: As it is for the selected route.
    result: Result
    height: int

    def __post_init__(self) -> None:
        self._said = answer.said(self.result)
        self._has_line = False

    def fits(self, sheet: TextSheet, tab: Tab) -> bool:
        """Whether the tab has room under the words that tell what was asked."""
        topics = [tab.topic] if tab.topic else self._said
        return self._room(self._words(sheet, topics, brief=True), tab, _LEAST_TABLE) >= 0

    def write_above(self, sheet: TextSheet, tab: Tab, figures: Sequence[Banded]) -> None:
        """The fullest choice of paragraphs and figures along the route that leaves a table room."""
        strip, route = sheet.fresh(), self.result.route
        for each in figures[:1]:
            rulers.write_bars(strip, route, *each)
        has_bars = bool(strip.lines)
        if has_bars or tab.name == tabs.RIVAL:
            rulers.write_line(strip, route, self.run.mark or Mark(self.result.rival))
        every, own = list(self._said), [tab.topic]
        # From the fullest to the barest: the paragraphs, whether warnings are cut to a line, the
        # drawing, and the lines of the table that must then be left.
        choices = [
            (every, False, strip.lines, _FAIR_TABLE),
            (every, True, strip.lines, _FAIR_TABLE),
            (own if has_bars else every, True, strip.lines, _FAIR_TABLE),
            (every, False, [], _LEAST_TABLE),
            (every, True, [], _LEAST_TABLE),
            (own, False, [], _LEAST_TABLE),
            (own, True, [], _LEAST_TABLE),
            ([], True, strip.lines, _FAIR_TABLE),
            ([], True, [], 0),
        ]
        for topics, brief, drawn, table_lines in choices:
            words = self._words(sheet, topics, brief=brief)
            if self._room(words, tab, table_lines) >= len(drawn):
                break
        remarks = sheet.fresh()
        answer.write_remarks(remarks, self.result)
        if self._room(words, tab, _GOOD_TABLE) > len(drawn) + len(remarks.lines):
            words.lines += remarks.lines
        if self._room(words, tab, _GOOD_TABLE) > len(drawn):
            words.gap()
        sheet.lines += words.lines + drawn
        self._has_line = bool(drawn)

    def write_whole(self, sheet: TextSheet) -> None:
        """Every word. What the user asked comes first where little is in view."""
        topics, words = list(self._said), sheet.fresh()
        if cramped := self.height < _ROOMY_HEIGHT:
            topics.sort(key=lambda topic: (not topic, topic != self.run.topic))
        for topic in topics:
            words.paragraph(*self._said[topic])
            if not cramped:
                words.gap()
        if len(sheet.lines) + len(words.lines) >= self.height:
            answer.write_cautions(sheet, self.run, self.result, brief=True)
        sheet.lines += words.lines
        answer.write_cautions(sheet, self.run, self.result)
        answer.write_remarks(sheet, self.result)
        if not self.result.advice:
            rulers.write_scale(sheet, self.result)
            sheet.gap()
            self._write_methods(sheet)
        sheet.gap()
        sheet.paragraph((sentences.reading_line(self.result), MUTED))
        sheet.paragraph((self.result.instance.credit, MUTED))

    def write_extras(self, sheet: TextSheet, tab: Tab, runs: list[Run], room: int) -> None:
        """What other tabs hold, in the lines that are left. Each shows whole or not at all."""
        result, mark = self.result, self.run.mark
        worst = result.worst_case and result.worst_case.rival
        rival = mark.route if mark and mark.route != result.route else None
        writers: list[Callable[[TextSheet], None]] = []
        if (shown := rival or worst or result.rival) and (tab.name != tabs.RIVAL or worst):
            writers.append(
                lambda block: routes.write_differences(
                    block, result, shown, drawn=not self._has_line
                )
            )
        if tab.name != tabs.METHODS:
            writers.append(self._write_methods)
        if len(runs) > 1 and tab.name != tabs.RUNS:
            latest = run_rows(runs)
            writers.append(lambda block: block.table(replace(latest, cells=latest.cells[:5])))
        writers.append(lambda block: rulers.write_scale(block, result))
        end = len(sheet.lines) + room
        for write in writers:
            write(block := sheet.fresh())
            if block.lines and len(sheet.lines) + len(block.lines) + bool(sheet.lines) <= end:
                sheet.gap()
                sheet.lines += block.lines

    def _write_methods(self, sheet: TextSheet) -> None:
        rows = method_rows(self.result)
        sheet.table(rows, ["bold"])
        for line in rows.note.splitlines():
            sheet.paragraph((line, MUTED), indent=2)

    def _words(self, sheet: TextSheet, topics: Iterable[str], *, brief: bool) -> TextSheet:
        words = sheet.fresh()
        answer.write_headline(words, self.run, self.result)
        for topic in topics:
            if self.height >= _ROOMY_HEIGHT:
                words.gap()
            words.paragraph(*self._said[topic])
        answer.write_cautions(words, self.run, self.result, brief=brief)
        return words

    def _room(self, above: TextSheet, tab: Tab, table_lines: int) -> int:
        """The lines left beside those above, the row of tabs and so much of the table."""
        return self.height - len(above.lines) - 1 - min(len(tab.rows.cells) + 1, table_lines)


class VerdictLayout(ResultsLayout):
    """Advice keeps its table in view, under as much of the verdict as that leaves room for."""

    def write_above(self, sheet: TextSheet, tab: Tab, figures: Sequence[Banded]) -> None:
        run, result = self.run, self.result
        answer.write_headline(sheet, run, result)

        def room(table_lines: int) -> int:
            """A pane that has made way for the map has only words."""
            if self.height < _LOW_HEIGHT:
                return self.height - len(sheet.lines)
            return self._room(sheet, tab, table_lines)

        # Those about the network were shown while the places were chosen, and are always the same.
        usual = run.graph.warnings if run.graph else ()
        own = tuple(each for each in result.warnings if each not in usual)
        answer.write_cautions(sheet, run, replace(result, warnings=own), brief=True)
        if room(_LEAST_TABLE) > 0:
            sheet.paragraph(*self._said.get("why_not", ()), most=room(_LEAST_TABLE))
        stake, *rest = "".join(text for text, _ in self._said["advice"]).split("\n")
        reasons, allowance = rest[:-1], rest[-1:]
        notes = "\n".join(result.notes), assumption(result)
        # By urgency, each with its style and the lines of the table that it must leave.
        paragraphs = [
            *((text, "", _LEAST_TABLE) for text in (stake, *allowance)),
            *((text, "", _FAIR_TABLE) for text in reasons),
            *((as_fields(text), MUTED, _GOOD_TABLE) for text in notes),
        ]
        for text, style, table_lines in paragraphs:
            (block := sheet.fresh()).paragraph((text, style))
            if len(block.lines) > room(table_lines):
                break
            sheet.lines += block.lines
        if room(_GOOD_TABLE) > 0:
            sheet.gap()

    def write_extras(self, sheet: TextSheet, tab: Tab, runs: list[Run], room: int) -> None:
        """It has none."""


def write_tab_row(sheet: TextSheet, names: Sequence[str], current: str) -> None:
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
