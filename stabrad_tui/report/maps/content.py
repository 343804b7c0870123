"""What a map shows, whichever way it is drawn."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver import Result
from solver.core.numbers import Level
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.section import Drawn, EdgeFigures
from stabrad_tui.report.sentences import answer, costs_with_names, plain_cost
from stabrad_tui.report.text import amount_text, kind_of


@dataclass(frozen=True)
class MapContent:
    caption: str
    #: The most important first.
    routes: Sequence[Drawn] = ()
    #: GeoJSON carries them all, and a picture is coloured by the first.
    edges: Sequence[EdgeFigures] = ()
    #: The names of single nodes by their role, such as ``source``.
    nodes: Mapping[str, Hashable] = field(default_factory=dict)
    #: JSON values that describe the whole map.
    facts: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()


def result_content(result: Result) -> MapContent:
    sections, route = sections_of(result), result.route
    levels: dict[str, Level | int | None] = {
        "radius": result.radius,
        "cap": result.cap,
        "margin": result.margin,
    }
    for drawn in _asked(result):
        if drawn.role == "route":
            levels |= drawn.figures
    own = Drawn(
        "route",
        route,
        f"route, {plain_cost(result, route.cost)}"
        if result.advice
        else f"{kind_of(result).noun}, cost {costs_with_names(result, route)}",
        {name: level for name, level in levels.items() if level is not None},
    )
    ends = {"source": route.nodes[0], "target": route.nodes[-1]}
    return MapContent(
        " ".join(" ".join([answer(result), *(each.sentence(result) for each in sections)]).split()),
        [own, *drawn_routes(result)],
        # The later a question comes, the more it was asked for the map's sake.
        [figures for section in reversed(sections) for figures in section.edges(result)],
        ends if kind_of(result).has_ends else {},
        {
            "errors": result.question.errors,
            "exact": result.exact,
            "proved": result.proved,
            "stopped": result.stopped,
            "notes": list(result.notes),
        },
        result.warnings,
    )


def drawn_routes(result: Result) -> list[Drawn]:
    """Every route to draw beside the result's own, once for each of its roles."""
    asked = [drawn for drawn in _asked(result) if drawn.role != "route"]
    # A picture has only so many colours, and the user's own route must get one.
    asked.sort(key=lambda drawn: drawn.role != "given")
    # A question that lists rivals says more about the first of them.
    listed = result.advice or any(drawn.role == "rival" for drawn in asked)
    routes = [*([] if listed else _rival(result)), *asked, *_trade_offs(result)]
    firsts: dict[object, Drawn] = {}
    for drawn in routes:
        firsts.setdefault((drawn.role, drawn.route), drawn)
    return list(firsts.values())


def _asked(result: Result) -> list[Drawn]:
    """One with the role ``route`` only adds its figures to the result's own route."""
    return [drawn for section in sections_of(result) for drawn in section.routes(result)]


def _rival(result: Result) -> list[Drawn]:
    if result.rival is None or result.margin is None:
        return []
    when = f"past {amount_text(result, result.margin)}" if result.margin else "at any error"
    caption = f"rival {when}{'' if result.exact else ' (an estimate)'}"
    extra = {} if result.route.costs[1:] else {"extra_cost": result.rival.cost - result.route.cost}
    return [Drawn("rival", result.rival, caption, {"level": result.margin, **extra})]


def _trade_offs(result: Result) -> list[Drawn]:
    return [
        Drawn(
            "pareto",
            option.route,
            f"Pareto-optimal, {costs_with_names(result, option.route)}",
            {} if option.margin is None else {"margin": option.margin},
        )
        for option in result.pareto
        if option.route != result.route
    ]
