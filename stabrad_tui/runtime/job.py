"""From settings to a graph, and on to a result. Both faces run their work through here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import solver
from solver import AnswerUpdated, Event, Graph, MethodFinished, Result
from solver.core.numbers import parse_level
from solver.instances.samples import DEFAULT_SAMPLE, find_sample, load_sample
from solver.problems.kinds import Kind, problem_kind
from stabrad_tui.options.settings import (
    ADVICE_ONLY,
    ADVISING,
    LOADING,
    POSING,
    QUESTION,
    Settings,
    split_cost_range,
)
from stabrad_tui.report.numbers import number_text
from stabrad_tui.report.sentences import Requirement


@dataclass(frozen=True)
class Outcome:
    """A finished or stopped run."""

    settings: Settings
    graph: Graph
    result: Result
    required: Requirement | None = None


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
    names = ADVISING if settings.advise else set(QUESTION) - {"require", *ADVICE_ONLY}
    asked = settings.changed(names)
    if settings.route is not None:
        from solver.formats.routes import read_route

        asked["route"] = read_route(settings.route)
    if settings.advise:
        result = solver.advise(graph, **sample_ends(settings) | asked, stop=stop, on_event=on_event)
        level = settings.require
        return Outcome(settings, graph, result, None if level is None else Requirement(level))
    doubts = _share_warnings(settings, graph)

    def completed(result: Result) -> Result:
        return replace(result, warnings=(*doubts, *result.warnings))

    def pass_on(event: Event) -> None:
        if isinstance(event, MethodFinished | AnswerUpdated):
            event = replace(event, result=completed(event.result))
        if on_event is not None:
            on_event(event)

    relative, limit = None, settings.time_limit
    proving = [name for name in settings.method if name != "nsga2"]
    if proving and "require" in settings.doubtful_shares():
        # First, so that a stop during NSGA-II leaves it whole. It may take half of the time.
        limit = limit and limit / 2
        posed = {name: asked[name] for name in (*POSING, "why_not") if name in asked}
        relative = solver.stability_radius(
            graph, **posed, errors="relative", method=proving, time_limit=limit, stop=stop
        )
    result = solver.stability_radius(
        graph,
        **asked,
        method=settings.method,
        nsga2=settings.nsga2_params(),
        time_limit=limit,
        stop=stop,
        on_event=on_event and pass_on,
    )
    required = None if settings.require is None else Requirement(settings.require, relative)
    return Outcome(settings, graph, completed(result), required)


def sample_ends(settings: Settings) -> dict[str, Any]:
    """A sample's ends may be places, which its graph knows only by their nearest nodes."""
    if settings.sample is None or settings.route is not None:
        return {}
    sample = find_sample(settings.sample)
    return {"source": sample.source, "target": sample.target}


def _share_warnings(settings: Settings, graph: Graph) -> list[str]:
    """Scripts rely on 20% being 0.2, so the figures stay, though people seldom mean that."""
    warnings = []
    for name, text in settings.doubtful_shares().items():
        amount = f"{number_text(parse_level(text, name))} {graph.costs[0].unit}".strip()
        warnings.append(
            f"`{name}={text!r}` means {amount} on every edge, since errors are absolute by "
            f"default. For {text} of each cost, give `errors='relative'`. If {amount} is what you "
            "mean, give `errors='absolute'`."
        )
    return warnings
