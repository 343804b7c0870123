"""The tables that a run has, each under its tab. They are made when first looked at."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, TypeAlias

from solver import Graph, Result
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters.remedies import Remedy, remedies, remedies_of, remedy_rows
from stabrad_tui.app.results.answer import remarks
from stabrad_tui.app.results.routes import step_rows
from stabrad_tui.app.shell.table import NO_ROWS
from stabrad_tui.app.shell.task import Task
from stabrad_tui.report import sentences
from stabrad_tui.report.maps.bands import Band, bands
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.rows import Mark, ReportTable, difference_rows, method_rows, pareto_rows
from stabrad_tui.report.section import EdgeFigures, Section
from stabrad_tui.report.text import kind_of

ANSWER, PARETO, RIVAL, METHODS, RUNS = "Answer", "Trade-offs", "Rival", "Methods", "Runs"
#: A longer table shows its first rows at once, and is made whole in the background.
_AT_ONCE = 300
_LONGEST_NAME = 12

#: A figure of some edges, with the bands that colour it.
Banded: TypeAlias = tuple[EdgeFigures, list[Band]]


@dataclass(eq=False)
class Tab:
    name: str
    make: Callable[[], ReportTable] = lambda: NO_ROWS
    #: The field of the question that it belongs to, if any.
    topic: str = ""
    remedies: list[Remedy] = field(default_factory=list)

    @cached_property
    def rows(self) -> ReportTable:
        return self.make()


class QuestionTabs:
    """The tabs of one question, and its figures for the route's edges."""

    def __init__(self, section: Section, result: Result) -> None:
        self.answer = getattr(result, section.field)
        self._section, self._result = section, result
        self.figures: list[Banded] = []
        self._begun = False
        self._take(section.tables(result, _AT_ONCE))

    def complete(self, start: Callable[[Task[Any]], object], on_done: Callable[[], object]) -> None:
        if self._begun:
            return
        section, result, self._begun = self._section, self._result, True
        if all(len(tab.rows.cells) < _AT_ONCE for tab in self.tabs):
            self.figures = _banded(section, result)
            return

        def work(task: Task[tuple[list[ReportTable], list[Banded]]]) -> None:
            task.report((section.tables(result, None), _banded(section, result)))

        def take(news: list[tuple[list[ReportTable], list[Banded]]]) -> None:
            ((tables, self.figures),) = news
            self._take(tables)

        start(Task(work, take, lambda _: on_done()))

    def _take(self, tables: list[ReportTable]) -> None:
        topic = self._section.field
        self.tabs = [
            Tab(_name(rows, topic, len(tables)), partial(replace, rows), topic) for rows in tables
        ]


class Tabs:
    """Keeps what it has made while a run goes on, so that a table's cursor stays."""

    def __init__(self) -> None:
        self.questions: dict[str, QuestionTabs] = {}
        self._result: Result | None = None
        self._others: list[Tab] = []

    def of(self, run: Run, graph: Graph, result: Result) -> list[Tab]:
        if result is not self._result:
            self._result, self._others = result, list(_other_tabs(run, graph, result))
            before, self.questions = self.questions, {}
            for section in sections_of(result):
                kept = before.get(section.field)
                if kept is None or kept.answer is not getattr(result, section.field):
                    kept = QuestionTabs(section, result)
                self.questions[section.field] = kept
        asked = [tab for each in self.questions.values() for tab in each.tabs]
        listed = [*asked, *self._others]
        return [*listed, Tab(ANSWER)] if result.advice else [Tab(ANSWER), *listed]


def suited(session: Session, listed: list[Tab]) -> Tab:
    """The table of the question last asked, or else the one that the layout is for."""
    run = session.shown
    if run.result is None or run.error:
        return next((tab for tab in listed if tab.remedies), listed[0])
    if run.settings.advise:
        return listed[0]
    asked = [tab for tab in listed if tab.topic]
    newest = [tab for tab in asked if session.just_asked(tab.topic)]
    usual = [PARETO, RUNS, METHODS] if session.watches_method else [PARETO, RIVAL]
    others = [tab for name in usual for tab in listed if tab.name == name]
    tuned = session.watches_method and session.previous and not newest
    return [*newest, *(others if tuned else asked), *others, *listed][0]


def remedy_tab(offered: list[Remedy]) -> Tab:
    return Tab("Remedies", partial(remedy_rows, offered), remedies=offered)


def remedies_for(run: Run) -> list[Remedy]:
    """What the run's error advises, or else its warnings and remarks."""
    if run.error:
        return remedies_of(run.settings, run.error)
    if (result := run.result) is None:
        return []
    failure = sentences.gate_failure(result, run.required)
    return remedies(run.settings, [*result.warnings, failure, *remarks(result)])


def _banded(section: Section, result: Result) -> list[Banded]:
    return [(figures, bands(figures)) for figures in section.edges(result)]


def _other_tabs(run: Run, graph: Graph, result: Result) -> Iterator[Tab]:
    if result.pareto:
        yield Tab(PARETO, partial(pareto_rows, result))
    elif result.rival and not (result.rivals or result.advice):
        yield Tab(RIVAL, partial(_rival_rows, result))
    yield Tab(kind_of(result).noun.title(), partial(step_rows, graph, result))
    if not result.advice:
        yield Tab(METHODS, partial(method_rows, result))
    if offered := remedies_for(run):
        yield remedy_tab(offered)


def _rival_rows(result: Result) -> ReportTable:
    assert result.rival is not None
    rows = difference_rows(result, result.rival)
    return replace(rows, marks=[Mark(result.rival)] * len(rows.cells))


def _name(rows: ReportTable, topic: str, count: int) -> str:
    """A short title, or else the question's name, or among several the title's first word."""
    if rows.title and len(rows.title) <= _LONGEST_NAME:
        return rows.title
    return (
        rows.title.split()[0].rstrip(":,")
        if count > 1 and rows.title
        else topic.replace("_", " ").capitalize()
    )
