"""The odds in words: how often the route wins, what it loses and to what, and which to take."""

import math
from fractions import Fraction

from solver import Result
from solver.questions.odds import Better, Odds
from stabrad_tui.report.numbers import counted, number_text, rounded_text, share_text
from stabrad_tui.report.sentences import rival_text
from stabrad_tui.report.text import amount_text, literal, unit_of

_FIGURES = {"mean_loss": "mean loss", "p95_loss": "95th-percentile loss"}


def odds_of(result: Result) -> Odds:
    assert result.odds is not None
    return result.odds


def sentence(result: Result) -> str:
    parts = (_chance_sentence(result), _loss_sentence(result), _advice(result))
    return " ".join(filter(None, parts))


def loss_text(result: Result, loss: float, digits: int = 3) -> str:
    return rounded_text(loss, digits, unit=unit_of(result))


def winning_text(result: Result) -> str:
    slack = result.question.slack
    return f"within {number_text(slack, percent=True)} of the best" if slack else "best"


def _chance_sentence(result: Result) -> str:
    odds, winning = odds_of(result), winning_text(result)
    if odds.interval is None:
        tried = counted(odds.draws, "scenario")
        tried = f"the first {odds.draws:,} of {odds.planned:,} scenarios" if _cut(odds) else tried
        return f"Over {tried}, the route is {winning} in {odds.wins:,} ({share_text(odds.chance)})."
    errors = _errors_text(result)
    if _cannot_lose(result):
        return f"With {errors}, the route is always {winning}, since that is within its margin."
    low, high = map(share_text, odds.interval)
    start = f"Estimate from {counted(odds.draws, 'draw')}: with {errors}, the route"
    if odds.wins == odds.draws:
        return f"{start} was {winning} every time, so its chance is at least {low}."
    return f"{start} is {winning} {share_text(odds.chance)} of the time ({low} to {high})."


def _cut(odds: Odds) -> bool:
    return odds.draws < odds.planned


def _cannot_lose(result: Result) -> bool:
    odds = odds_of(result)
    return odds.distribution == "uniform" and odds.level is not None and result.meets(odds.level)


def _errors_text(result: Result) -> str:
    odds, groups = odds_of(result), result.question.groups
    assert odds.level is not None
    amount = amount_text(result, odds.level)
    shared = f", one for each {literal(groups)}" if groups else ""
    if odds.distribution == "uniform":
        return f"random errors of up to {amount}{shared}"
    return f"{odds.distribution} errors of standard deviation {amount}{shared}"


def _loss_sentence(result: Result) -> str:
    odds = odds_of(result)
    if not odds.max_loss:
        return ""
    share = ""
    if result.route.cost and odds.mean_loss < math.inf:
        part = Fraction(odds.mean_loss) / result.route.cost
        share = f" ({rounded_text(part, percent=True)} of its cost)"
    sets = "draws" if odds.estimate else "scenarios"
    usual = f"at most {loss_text(result, odds.p95_loss)}" if odds.p95_loss else "nothing"
    mean = loss_text(result, odds.mean_loss)
    text = f"It loses {mean} on average{share}, and {usual} in 95% of {sets}."
    for other in odds.routes:
        if other.route != result.route and other.wins:
            return (
                f"{text} The likeliest other winner is {rival_text(result, other.route)} "
                f"({share_text(other.chance)})."
            )
    return text


def _advice(result: Result) -> str:
    odds = odds_of(result)
    clear = [each for each in odds.better if each.clear]
    if len(clear) == 2 and clear[0].place == clear[1].place:
        gains = " and ".join(_gain(result, each) for each in clear)
        return f"Take {_name(result, clear[0])} instead: it has the smaller {gains}."
    sentences = [
        f"For the smaller {_gain(result, each)}, take {_name(result, each)} instead."
        if each.clear
        else f"Route {each.place + 1} had the smaller {_gain(result, each)}, "
        "but that is within the noise of the draws."
        for each in odds.better
    ]
    if odds.max_loss and not sentences:
        return "Keep this route: no winner or rival has a smaller mean or 95th-percentile loss."
    return " ".join(sentences)


def _name(result: Result, better: Better) -> str:
    """The likeliest other winner has been described already."""
    routes = [each.route for each in odds_of(result).routes]
    is_first = all(route == result.route for route in routes[: better.place])
    if is_first and odds_of(result).routes[better.place].wins:
        return f"that one (route {better.place + 1})"
    return f"{rival_text(result, routes[better.place])} (route {better.place + 1})"


def _gain(result: Result, better: Better) -> str:
    odds = odds_of(result)
    theirs, ours = (getattr(each, better.figure) for each in (odds.routes[better.place], odds))
    digits = next((n for n in range(3, 17) if rounded_text(theirs, n) != rounded_text(ours, n)), 17)
    figures = f"{loss_text(result, theirs, digits)} against {loss_text(result, ours, digits)}"
    return f"{_FIGURES[better.figure]} ({figures})"
