"""The answer in plain words. Each function gives text that is safe to show."""

import math

from solver import Result, Route
from solver.core.numbers import Level, parse_level
from solver.core.stretches import own_stretches
from stabrad_tui.report.text import (
    cost_text,
    counted,
    in_percent,
    kind_of,
    level_text,
    literal,
    number_text,
    route_text,
)

_WHOLE_RIVAL_NODES = 7


def answer(result: Result) -> str:
    """The route, how far each cost may be off, which rival takes over, and what decides."""
    parts = (route_sentence(result), margin_sentence(result), cap_sentence(result))
    return " ".join(filter(None, parts))


def route_sentence(result: Result) -> str:
    question, route = result.question, result.route
    path, cost = route_text(route.nodes), costs_with_names(result, route)
    if question.kind == "tour" and not result.proved:
        bound = result.cost_bound
        floor = "" if bound is None else f"; no tour costs less than {cost_text([bound])}"
        return f"The tour {path} costs {cost}. It is not proved optimal{floor}."
    if result.pareto:
        among = counted(len(result.pareto), "Pareto-optimal route")
        found = "" if result.pareto_complete else " found"
        return f"The most stable of the {among}{found} is {path}, at {cost}."
    if question.kind == "criteria":
        standing = "is Pareto-optimal" if result.proved else "is not proved Pareto-optimal"
        return f"The route {path} {standing}, at {cost}."
    if question.slack:
        return f"The {kind_of(result).noun} {path} costs {cost}."
    best = "best tour" if question.kind == "tour" else "shortest route"
    return f"The {best} is {path}, at cost {cost}."


def margin_sentence(result: Result) -> str:
    if result.radius is None:
        return "The run was stopped before it had a margin."
    if result.margin is None:
        return f"Every cost may be off by {_amount(result, result.radius)} and no rival wins."
    if result.rival is None:
        if result.exact:
            noun = kind_of(result).noun
            return f"No other {noun} can {_winning(result)}, however wrong the costs are."
        return f"Estimate: no rival that can {_winning(result)} was found, but there may be one."
    rival = rival_text(result, result.rival)
    if result.margin == 0:
        return _tie_sentence(result, result.rival, rival)
    amount = _amount(result, result.margin)
    takeover = f"past that, {rival} can {_winning(result)}"
    if result.exact:
        return f"Every cost may be off by up to {amount}; {takeover}."
    return f"Estimate: costs may be off by at most {amount}, perhaps by less; {takeover}."


def cap_sentence(result: Result) -> str:
    """Says so where the cap, not a rival, sets the radius."""
    if result.radius != result.cap or result.margin == result.cap or result.cap == math.inf:
        return ""
    cap = level_text(result.cap, percent=in_percent(result))
    reason = "where the first cost could reach 0" if result.cap else "as an edge costs nothing"
    if not result.exact and result.cap:
        return f"The cap, {reason}, holds the radius to at most {cap}."
    onward = "run -m exact for the margin" if result.margin is None else "the margin says more"
    return f"The cap decides the radius, {cap}, {reason}; {onward}."


def gate_failure(result: Result, required: str | None) -> str:
    """Why the result fails ``--require``; empty where it passes."""
    if required is None or result.meets(required):
        return ""
    percent, wanted = in_percent(result), parse_level(required, "require")
    level = level_text(wanted, percent=percent)
    if result.margin is not None and result.margin < wanted:
        margin = ("" if result.exact else "at most ") + level_text(result.margin, percent=percent)
        return f"The margin, {margin}, is below the required {level}."
    advice = "Let -m exact finish" if result.stopped else "Use -m exact"
    return f"Nothing proves that the margin reaches the required {level}. {advice}."


def reading_line(result: Result) -> str:
    """What was read, and how."""
    instance, question = result.instance, result.question
    facts = [
        f"{literal(instance.name)} ({instance.format})",
        f"{counted(instance.nodes, 'node')}, {counted(instance.edges, 'edge')}",
        instance.direction,
        f"cost: {', '.join(map(literal, question.costs))}",
        f"errors: {literal(question.errors)}",
    ]
    return " · ".join(facts)


def costs_with_names(result: Result, route: Route) -> str:
    if len(route.costs) == 1:
        return cost_text(route.costs)
    named = zip(result.question.costs, route.costs, strict=True)
    return " and ".join(f"{literal(name)} {cost_text([cost])}" for name, cost in named)


def rival_text(result: Result, rival: Route) -> str:
    """A short rival whole, and a long one by where it leaves the route."""
    route = result.route
    stretches = own_stretches(rival, route)
    if rival.nodes == route.nodes:
        return f"the same way over the parallel edge {stretches[0].edges[0]}"
    if len(rival.nodes) <= _WHOLE_RIVAL_NODES:
        return route_text(rival.nodes)
    if rival.nodes == route.nodes[::-1]:
        return "its reverse"
    if not kind_of(result).has_ends:
        swapped = sum(len(stretch.edges) for stretch in stretches)
        return f"a tour that swaps {counted(swapped, 'edge')}"
    others = f" and {counted(len(stretches) - 1, 'other change')}" if stretches[1:] else ""
    return f"the rival with {route_text(stretches[0].nodes, _WHOLE_RIVAL_NODES)}{others}"


def _tie_sentence(result: Result, rival: Route, name: str) -> str:
    if result.question.slack:
        return f"It is at the edge of the slack: with any error, {name} can {_winning(result)}."
    if rival.costs != result.route.costs:
        return f"The margin is 0: with any error at all, {name} can {_winning(result)}."
    if not result.proved:
        return f"It ties with {name}, so its own margin is 0."
    return f"It is a tie: {name} costs exactly the same, so any error at all can change the winner."


def _winning(result: Result) -> str:
    if result.question.slack:
        return (
            f"make it over {number_text(result.question.slack, percent=True)} dearer than the best"
        )
    return "dominate it" if result.question.kind == "criteria" else "take over"


def _amount(result: Result, level: Level) -> str:
    text = level_text(level, percent=in_percent(result))
    errors = result.question.errors
    return text if errors in ("absolute", "relative") else f"{text} times its {literal(errors)}"
