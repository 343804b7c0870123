"""The answer in plain words. Each function gives text that is safe to show."""

import math
from fractions import Fraction
from typing import NamedTuple

from solver import Advice, Alternative, Result, Route
from solver.core.numbers import Level, parse_level
from solver.core.stretches import own_stretches
from solver.instances.samples import samples
from solver.problems.kinds import PATH, TOUR
from solver.result import model_of
from stabrad_tui.report.numbers import cost_text, counted, number_text, rounded_text, with_fraction
from stabrad_tui.report.text import (
    amount_text,
    by_streets,
    costs_text,
    is_on_map,
    kind_of,
    level_text,
    literal,
    route_text,
    unit_of,
    way_text,
)

_WHOLE_RIVAL_NODES = 7
_VERDICTS = {
    "safe": ("Take this route", "good"),
    "keep": ("Keep this route", "good"),
    "check": ("Check before you rely on this route", "doubtful"),
}


class Headline(NamedTuple):
    """The one figure that answers the question, and what it means."""

    figure: str
    verdict: str
    #: ``good``, ``doubtful`` or ``bad``, for a colour. The verdict says as much without it.
    tone: str


class Requirement(NamedTuple):
    """What ``--require`` asks of the margin."""

    level: str
    #: The answer under relative errors. It must reach a level too that may have meant those.
    relative: Result | None = None

    def failed_by(self, result: Result) -> Result | None:
        judged = filter(None, (result, self.relative))
        return next((each for each in judged if not each.meets(self.level)), None)

    def is_above(self, result: Result) -> bool:
        """Whether the margin is known to be less, and not merely unproved."""
        return result.margin is not None and result.margin < parse_level(self.level, "require")

    def text(self, result: Result) -> str:
        return level_text(result, parse_level(self.level, "require"))


def headline(result: Result, required: Requirement | None = None) -> Headline:
    """The only place where the margin's exact fraction is shown."""
    noun = kind_of(result).noun
    if result.advice:
        return _verdict(result, result.advice, required)
    if result.radius is None:
        return Headline("No margin yet", "the run was stopped", "doubtful")
    known = result.radius if result.margin is None else result.margin
    bound = "≥ " if result.margin is None else "" if result.exact or not known else "≤ "
    text = with_fraction(level_text(result, known), known)
    figure = f"Margin {bound}{text.removeprefix('≈') if bound else text}"
    if 0 < known < math.inf:
        figure += literal(model_of(result).unit).replace(" its ", " each cost's ")
    if required and (failed := required.failed_by(result)):
        fails = "below" if required.is_above(failed) else "not proved to reach"
        subject = "" if failed is result else "the relative margin is "
        return Headline(figure, f"{subject}{fails} the required {required.text(failed)}", "bad")
    if result.margin == 0:
        is_tie = result.rival is not None and result.rival.costs == result.route.costs
        return Headline(
            figure, "a tie" if is_tie else f"any error can unseat the {noun}", "doubtful"
        )
    if not result.exact:
        return Headline(figure, "an estimate, so it may be smaller", "doubtful")
    if known == math.inf:
        return Headline(figure, f"no error can unseat the {noun}", "good")
    return Headline(figure, f"the {noun} is safe up to that error", "good")


def _verdict(result: Result, advice: Advice, required: Requirement | None) -> Headline:
    route = result.route
    if by_streets(route):
        way = route_text(advice.streets)
    elif is_on_map(route):
        way = " and ".join(filter(None, ["unnamed ways", route_text(advice.streets)]))
    else:
        way = way_text(route, _WHOLE_RIVAL_NODES)
    summary = f"{plain_cost(result, route.cost)}, by {way}"
    if required and required.failed_by(result):
        return Headline(
            f"This route misses the required margin of {required.text(result)}", summary, "bad"
        )
    if advice.verdict == "switch":
        return Headline(
            "Take another route",
            f"by {alternative_text(result, advice.alternatives[0])}",
            "doubtful",
        )
    figure, tone = _VERDICTS[advice.verdict]
    return Headline(figure, summary, tone)


def plain_cost(result: Result, cost: Level) -> str:
    """Rounded as people would say it."""
    unit = unit_of(result)
    if unit == "s" and 0 < cost < 0.1:
        return "under 0.1 s"
    return rounded_text(
        cost, 2 if unit == "s" and cost < 10 else 1 if unit == "s" else 3, unit=unit
    )


def alternative_text(result: Result, alternative: Alternative) -> str:
    """By the main streets that only it takes, or else by where it leaves the route."""
    if alternative.streets:
        return route_text(alternative.streets)
    if is_on_map(result.route):
        return "unnamed ways"
    return rival_text(result, alternative.route).removeprefix("the detour by ")


def answer(result: Result) -> str:
    """The route, how far each cost may be off, and which rival takes over."""
    if result.advice:
        return "{}: {}.".format(*headline(result))
    return f"{route_sentence(result)} {margin_sentence(result)}"


def route_sentence(result: Result) -> str:
    question, route = result.question, result.route
    path, cost = way_text(route), costs_with_names(result, route)
    if kind_of(result) is TOUR and not result.proved:
        floor = ""
        if (bound := result.cost_bound) is not None:
            least = cost_text(bound, unit_of(result))
            floor = f"; no tour costs less than {least}{_gap(route, bound)}"
        return f"The tour {path} costs {cost}. It is not proved optimal{floor}."
    if result.pareto:
        among = counted(len(result.pareto), "Pareto-optimal route")
        found = "" if result.pareto_complete else " found"
        return f"The most stable of the {among}{found} is {path}, at {cost}."
    if not kind_of(result).has_one_cost:
        standing = "is Pareto-optimal" if result.proved else "is not proved Pareto-optimal"
        return f"The route {path} {standing}, at {cost}."
    if question.slack:
        return f"The {kind_of(result).noun} {path} costs {cost}."
    verb = "goes by" if by_streets(route) else "is"
    return f"The {kind_of(result).best} {verb} {path}, at cost {cost}."


def margin_sentence(result: Result) -> str:
    if result.radius is None:
        return "The run was stopped before it had a margin."
    if result.margin is None:
        return f"Every cost may be off by {amount_text(result, result.radius)} and no rival wins."
    if result.rival is None:
        if result.exact:
            noun = kind_of(result).noun
            return f"No other {noun} can {_winning(result)}, however wrong the costs are."
        return f"Estimate: no rival that can {_winning(result)} was found, but there may be one."
    rival = rival_text(result, result.rival)
    if result.margin == 0:
        return _tie_sentence(result, result.rival, rival)
    amount = amount_text(result, result.margin)
    takeover = f"past that, {rival} can {_winning(result)}"
    if result.exact:
        groups = result.question.groups
        subject = (
            f"Costs with the same {literal(groups)} may together" if groups else "Every cost may"
        )
        return f"{subject} be off by up to {amount}; {takeover}."
    return f"Estimate: costs may be off by at most {amount}, perhaps by less; {takeover}."


def cap_sentence(result: Result) -> str:
    """Explains the radius and the cap, only where the radius is not the margin."""
    if result.radius != result.cap or result.margin == result.cap or result.cap == math.inf:
        return ""
    if result.cap:
        where = "the error at which some edge could cost nothing"
    else:
        where = "which is 0 because an edge already costs nothing"
    radius = ("" if result.exact or not result.cap else "at most ") + amount_text(
        result, result.cap
    )
    onward = "The margin looks past that."
    if result.margin is None:
        onward = "Use `method='exact'` to look past that, for the margin."
    return f"The paper's radius is {radius}: it stops at the cap, {where}. {onward}"


def next_question(result: Result) -> str:
    """On a user's own network, the way from a margin to a decision."""
    is_made_up = result.instance.format == "random" or result.instance.name in samples()
    if is_made_up or result.advice or kind_of(result) is not PATH:
        return ""
    return "For a verdict on this route, with its alternatives, ask stabrad route instead."


def gate_failure(result: Result, required: Requirement | None) -> str:
    """Why the result fails ``--require``; empty where it passes."""
    if required is None or (failed := required.failed_by(result)) is None:
        return ""
    name, level = "margin" if failed is result else "relative margin", required.text(failed)
    if required.is_above(failed):
        margin = ("" if failed.exact else "at most ") + level_text(failed, failed.margin)
        return f"The {name}, {margin}, is below the required {level}."
    advice = "Let `method='exact'` finish" if failed.stopped else "Use `method='exact'`"
    return f"Nothing proves that the {name} reaches the required {level}. {advice}."


def reading_line(result: Result) -> str:
    """What was read, and how."""
    instance, question = result.instance, result.question
    facts = [
        f"{literal(instance.name)} ({instance.format})",
        f"{counted(instance.nodes, 'node')}, {counted(instance.edges, 'edge')}",
        instance.direction,
        f"cost: {', '.join(map(literal, question.costs))}",
        f"errors: {literal(question.errors)}"
        + (f", shared by {literal(question.groups)}" if question.groups else ""),
    ]
    return " · ".join(facts)


def costs_with_names(result: Result, route: Route) -> str:
    if len(route.costs) == 1:
        return costs_text(result, route.costs)
    texts = (cost_text(cost, unit_of(result, n)) for n, cost in enumerate(route.costs))
    named = zip(result.question.costs, texts, strict=True)
    return " and ".join(f"{literal(name)} {text}" for name, text in named)


def rival_text(result: Result, rival: Route) -> str:
    """A short rival whole, and a long one by where it leaves the route."""
    route = result.route
    stretches = own_stretches(rival, route)
    if not stretches and kind_of(result).has_ends:
        # Under turn rules, a rival may differ only in how often it uses an edge.
        return f"another way over the same edges, {way_text(rival, _WHOLE_RIVAL_NODES)}"
    if rival.nodes == route.nodes:
        return f"the same way over the parallel edge {stretches[0].edges[0]}"
    if len(rival.nodes) <= _WHOLE_RIVAL_NODES and not by_streets(route):
        return way_text(rival)
    if rival.nodes == route.nodes[::-1]:
        return "its reverse"
    if not kind_of(result).has_ends:
        swapped = sum(len(stretch.edges) for stretch in stretches)
        return f"a tour that swaps {counted(swapped, 'edge')}"
    others = f" and {counted(len(stretches) - 1, 'other change')}" if stretches[1:] else ""
    return f"the detour by {way_text(stretches[0], _WHOLE_RIVAL_NODES)}{others}"


def _tie_sentence(result: Result, rival: Route, name: str) -> str:
    if result.question.slack:
        return f"It is at the edge of the slack: with any error, {name} can {_winning(result)}."
    if rival.costs != result.route.costs:
        return f"The margin is 0: with any error at all, {name} can {_winning(result)}."
    if not result.proved:
        return f"It ties with {name}, so its own margin is 0."
    return f"It is a tie: {name} costs exactly the same, so any error at all can change the winner."


def _gap(route: Route, bound: Fraction) -> str:
    share = (route.cost - bound) / route.cost if route.cost else 0
    return f", a gap of {number_text(Fraction(share), 2, percent=True)}" if share else ""


def _winning(result: Result) -> str:
    if result.question.slack:
        return (
            f"make it over {number_text(result.question.slack, percent=True)} dearer than the best"
        )
    return kind_of(result).winning
