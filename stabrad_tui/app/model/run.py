"""One run as the panes see it. It takes only its own events, so no other run's can show in it."""

import time
from dataclasses import replace
from fractions import Fraction

from solver import (
    AnswerUpdated,
    Event,
    Graph,
    InputError,
    MethodFinished,
    Result,
    Route,
    StoppedError,
)
from solver.core import events
from solver.core.numbers import Level, parse_level
from solver.core.route import Point
from solver.curve import as_searched, rival_point
from solver.methods.result import MethodResult
from solver.problems.kinds import KINDS, TOUR, Kind
from stabrad_tui.app.model.journal import Journal
from stabrad_tui.app.model.level_steps import LevelSteps
from stabrad_tui.options.settings import DEFAULTS, POSING, QUESTION, Settings
from stabrad_tui.report.numbers import bound_text, cost_text, number_text
from stabrad_tui.report.rows import Mark
from stabrad_tui.report.sentences import Requirement
from stabrad_tui.runtime.files import input_files
from stabrad_tui.runtime.job import Outcome, kind_of

News = Event | Graph | Settings | Outcome


class Run:
    def __init__(self, number: int, settings: Settings, graph: Graph | None) -> None:
        self.number = number
        self.settings = settings
        self.graph = graph
        #: Those of the settings' methods that this run carries out itself.
        self.methods = settings.method
        #: Those that could serve as a cost or an uncertainty.
        self.columns = graph.reading.columns if graph else ()
        #: Where the relative margin counts too, nothing is said until that is known.
        self.required: Requirement | None = None
        if settings.require and "require" not in settings.doubtful_shares():
            self.required = Requirement(settings.require)
        self.journal = Journal()
        self.running = True
        self.cancelled = False
        #: Whether the margin is proved and every question answered. Only NSGA-II may be left.
        self.has_exact_answer = False
        self.error: Exception | None = None
        self.stage = "Finding the route" if graph else f"Reading {settings.file or 'the network'}"
        self.route: Route | None = None
        self.generation: events.GenerationFinished | None = None
        #: The rival of the front on which the plot's cursor stands.
        self.point: Point | None = None
        #: What is selected, in Results or on the map, and the question whose table is in view.
        self.mark: Mark | None = None
        self.topic = ""
        #: How many times the top of the front's plot has been cut off.
        self.magnified = 0
        self._result: Result | None = None
        self._evolved: MethodResult | None = None
        self._level_steps: LevelSteps | None = None
        self._started = time.monotonic()
        self._ended: float | None = None

    def build_on(self, earlier: "Run") -> None:
        """Where only the question differs, leave out NSGA-II, and keep its front if that fits."""
        before, now = earlier.settings, self.settings
        others = [name for name in DEFAULTS if name not in QUESTION or name == "tour"]
        if before.advise:
            others.remove("seed")
        if now.advise or before.changed(others) != now.changed(others):
            return
        self.methods = tuple(name for name in now.method if name != "nsga2")
        if earlier.graph is self.graph and before.changed(POSING) == now.changed(POSING):
            self._evolved = earlier.method("nsga2")

    def take(self, news: News) -> None:
        match news:
            case Graph():
                self.graph, self.stage = news, "Finding the route"
                self.columns = news.reading.columns
            case Settings():
                self.settings = news
            case Outcome():
                self._result, self.required = self._completed(news.result), news.required
            case events.GenerationFinished():
                self.generation = news
            case events.StageStarted():
                self.stage = news.text
            case events.StageProgressed():
                self.stage = f"{news.text}: {news.done:,} of {news.total:,}"
            case events.MethodStarted(method=method) | events.SearchFinished(method=method):
                self.stage = "Finding other routes" if self.settings.advise else f"Running {method}"
            case events.RouteFound():
                self.route = news.route
                self.generation = self._level_steps = self.point = None
                self.has_exact_answer = False
                if self._result and self._result.route != news.route:
                    self._result = None
            case MethodFinished() | AnswerUpdated():
                self._result, self.route = self._completed(news.result), news.result.route
                if isinstance(news, MethodFinished) and news.result.exact:
                    self.has_exact_answer |= not news.result.stopped
        if isinstance(news, Event):
            self.journal.add(news)

    def _completed(self, result: Result) -> Result:
        if self._evolved is None:
            return result
        return replace(result, methods=(*result.methods, self._evolved))

    def end(self, error: Exception | None) -> None:
        self.running, self.error = False, error
        self._ended = self._ended or time.monotonic()

    @property
    def is_whole(self) -> bool:
        """Whether the answer lacks nothing that matters. NSGA-II adds nothing to an exact one."""
        ended_well = not self.running and self._result is not None and not self._result.stopped
        return self.has_exact_answer or ended_well

    @property
    def lacks_nsga2(self) -> bool:
        """Whether NSGA-II was left out, with no earlier front to show instead."""
        return self.methods != self.settings.method and self._evolved is None

    @property
    def files(self) -> list[str]:
        """Those that it has read."""
        return [*input_files(self.settings), *self.graph.reading.files] if self.graph else []

    @property
    def seconds(self) -> float:
        return (self._ended or time.monotonic()) - self._started

    @property
    def percent(self) -> bool:
        try:
            return self.settings.error_model().in_percent
        except InputError:
            return False

    @property
    def kind(self) -> Kind | None:
        """None until the graph is read, and where the settings pose no problem."""
        try:
            return kind_of(self.settings, self.graph) if self.graph else None
        except InputError:
            return None

    @property
    def has_map(self) -> bool:
        return self.graph is not None and is_map(self.graph)

    @property
    def is_osm(self) -> bool:
        return self.graph is not None and self.graph.reading.format == "osm"

    @property
    def is_tour(self) -> bool:
        return self.route is not None and self.kind is TOUR

    @property
    def other_columns(self) -> list[str]:
        """The edges' columns, of any kind, that are not a cost."""
        if not (self.graph and self.graph.attributes):
            return []
        costs = {column.name for column in self.graph.costs}
        return [name for name in self.graph.attributes.names if name not in costs]

    @property
    def ending(self) -> str:
        """How a run without an answer ended."""
        return "stopped" if isinstance(self.error, StoppedError) else "failed"

    @property
    def kept(self) -> str:
        """What the run would keep if it were cancelled now."""
        if result := self._result:
            if result.exact:
                drawing = self.settings.odds is not None and result.odds is None
                return "the exact answer and the draws" if drawing else "the exact answer"
            return f"this {KINDS[result.question.kind].noun} and its estimate"
        if self.route:
            return "this route and any bound found"
        if self.settings.advise and self.graph:
            return "what it has found"
        return "the network" if self.graph else "nothing"

    @property
    def result(self) -> Result | None:
        """The answer so far, with the worst case at the level that the keys have stepped to."""
        result, level_steps = self._result, self._level_steps
        if result and level_steps and level_steps.level is not None:
            worst = level_steps.known.get(level_steps.level, result.worst_case)
            if worst is not result.worst_case:
                result = self._result = replace(result, worst_case=worst)
        return result

    @property
    def searched(self) -> tuple[Graph, Result] | None:
        """For tables and maps, since advice may start and end part-way along an edge."""
        graph, result = self.graph, self.result
        if graph is None or result is None or (self.settings.advise and not result.advice):
            return None
        return as_searched(graph, result)

    @property
    def outcome(self) -> Outcome | None:
        result = self.result
        if result is None or self.graph is None or result.radius is None:
            return None
        if (self.error and not self.cancelled) or (self.settings.require and not self.required):
            return None
        return Outcome(self.settings, self.graph, result, self.required)

    @property
    def faulty_option(self) -> str | None:
        """The setting that the error blames."""
        if isinstance(self.error, InputError):
            return self.error.option
        return "route" if self.error and self.settings.route and not self.cancelled else None

    @property
    def missing_end(self) -> str | None:
        """``source`` or ``target``, where the run only waits for that to be chosen."""
        option = self.faulty_option
        unset = option in ("source", "target") and getattr(self.settings, option) is None
        return option if unset else None

    @property
    def level_steps(self) -> LevelSteps | None:
        """None until there is an answer, for advice, and for several criteria."""
        result, at = self._result, self.settings.at
        # A tour that is not yet proved may still be replaced.
        if result is None or self.settings.advise or (self.running and not result.proved):
            return None
        if self._level_steps is None and KINDS[result.question.kind].has_one_cost:
            self._level_steps = LevelSteps(result, None if at is None else parse_level(at, "at"))
        return self._level_steps

    def step_level(self, steps: int) -> None:
        if (level_steps := self.level_steps) and not level_steps.fault:
            level_steps.step(steps)
            assert level_steps.level is not None
            self.settings = replace(self.settings, at=_typed(level_steps.level, self.percent))

    def figure(self, level: Level | None, *, exact: bool = True) -> str:
        """A level as a short decimal, marked where it is only a bound. Nothing lies below 0."""
        text = number_text(level, percent=self.percent)
        return text if exact else bound_text(text)

    def costs_text(self, route: Route) -> str:
        """Unlike the reports' own, it needs no result."""
        units = (column.unit for column in self.graph.costs) if self.graph else ()
        return ", ".join(map(cost_text, route.costs, units))

    def method(self, name: str) -> MethodResult | None:
        methods = self._result.methods if self._result else ()
        return next((method for method in methods if method.name == name), None)

    def exact_point(self) -> Point | None:
        result = self._result
        if not (self.graph and result and result.exact and result.rival):
            return None
        if not KINDS[result.question.kind].has_one_cost:
            return None
        return rival_point(self.graph, result, result.rival)

    def rivals(self) -> dict[Point, Route | None]:
        """The cursor's stops from left to right. A live front has points, but no routes yet."""
        found: dict[Point, Route | None] = {}
        if self.generation and not self.method("nsga2"):
            found |= dict.fromkeys(self.generation.front)
        for method in self._result.methods if self._result else ():
            found |= {Point(each.f1, each.f2): each.rival for each in method.front}
        if self._result and (exact := self.exact_point()):
            found[exact] = self._result.rival
        return dict(sorted(found.items(), key=lambda item: item[0][::-1]))


def is_map(graph: Graph) -> bool:
    if graph.coordinates is None:
        return False
    from stabrad_tui.report.maps.plane import unplaced_nodes

    return graph.derived("unplaced", lambda: unplaced_nodes(graph)) < graph.node_count


def _typed(level: Fraction, percent: bool) -> str:
    """The level as one would type it, and exactly."""
    text = number_text(level, 8, percent=percent)
    return str(level) if text.startswith("≈") else text
