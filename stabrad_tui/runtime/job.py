"""From settings to a graph, and on to a result. Both faces run their work through here."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import solver
from solver import AnswerUpdated, Event, Graph, MethodFinished, Result
from solver.instances.samples import DEFAULT_SAMPLE, load_sample
from solver.problems.kinds import Kind, problem_kind
from stabrad_tui.options.settings import LOADING, QUESTION, Settings, split_cost_range
from stabrad_tui.report.text import with_units


@dataclass(frozen=True)
class Outcome:
    """A finished or stopped run."""

    settings: Settings
    graph: Graph
    result: Result


def load_graph(settings: Settings) -> Graph:
    if settings.random is not None:
        from solver.instances.generate import random_digraph

        costs = split_cost_range(settings.cost_range)
        return random_digraph(settings.random, settings.density, costs, settings.instance_seed)
    if settings.file is not None:
        return solver.load(settings.file, **settings.changed(LOADING))
    return load_sample(settings.sample or DEFAULT_SAMPLE, **settings.changed(LOADING))


def kind_of(settings: Settings, graph: Graph) -> Kind:
    has_end = settings.source is not None or settings.target is not None
    return problem_kind(graph, tour=settings.tour, has_end=has_end)


def solve(
    settings: Settings,
    graph: Graph,
    on_event: Callable[[Event], object] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Outcome:
    asked = settings.changed(name for name in QUESTION if name != "require")
    if settings.route is not None:
        from solver.formats.routes import read_route

        asked["route"] = read_route(settings.route)

    def pass_on(event: Event) -> None:
        if isinstance(event, MethodFinished | AnswerUpdated):
            event = replace(event, result=with_units(event.result, graph))
        if on_event is not None:
            on_event(event)

    result = solver.stability_radius(
        graph,
        **asked,
        method=settings.method,
        nsga2=settings.nsga2_params(),
        time_limit=settings.time_limit,
        stop=stop,
        on_event=on_event and pass_on,
    )
    return Outcome(settings, graph, with_units(result, graph))
