"""The advice of ``stabrad route``: what is at stake, the alternatives, and the weak spots."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

from solver import Advice, Alternative, Result, WeakSpot
from solver.core.numbers import Level
from solver.core.stretches import stretch_of
from solver.result import model_of
from stabrad_tui.report.csv_values import Row, figure, route_cell
from stabrad_tui.report.json_values import Json, number, route_json
from stabrad_tui.report.numbers import (
    counted,
    is_time,
    round_step,
    rounded_down,
    rounded_text,
    share_text,
)
from stabrad_tui.report.questions.odds_sentences import odds_of
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.section import Drawn, Section
from stabrad_tui.report.sentences import alternative_text, plain_cost
from stabrad_tui.report.text import in_percent, is_on_map, literal, unit_of, way_text

WEAK_SPOTS = "Weak spots"
_NAMES_SHOWN = 5
_NAMELESS = "unnamed ways", "an unnamed way"
#: A time to allow is rounded up: until so many seconds, to a multiple of so many.
_ROUND_SECONDS = (60, 1), (240, 5), (600, 30), (math.inf, 60)


def advice_of(result: Result) -> Advice:
    assert result.advice is not None
    return result.advice


def _sentence(result: Result) -> str:
    lines = _stake(result), _deciding(result), f"{_allowance(result)} {_margin(result)}"
    return "\n".join(filter(None, lines))


def _words(result: Result) -> tuple[str, str]:
    """What the cost is called, and a route that has less of it."""
    unit = unit_of(result)
    if is_time(unit):
        return "time", "faster"
    return ("length", "shorter") if unit in ("m", "km", "ft", "mi") else ("cost", "cheaper")


def _rounded_level(result: Result, level: Level, digits: int) -> str:
    unit = unit_of(result) if result.question.errors == "absolute" else ""
    return rounded_text(level, digits, percent=in_percent(result), unit=unit)


def plain_level(result: Result, level: Level) -> str:
    """Rounded down, so that "no error below" stays true."""
    return _rounded_level(result, rounded_down(level, 2), 2)


def plain_amount(result: Result, level: Level) -> str:
    return plain_level(result, level) + literal(model_of(result).unit)


def extra_text(result: Result, alternative: Alternative) -> str:
    """The advised route is a shortest one, so no alternative costs less."""
    return f"+{plain_cost(result, alternative.extra_cost)}"


def _errors(result: Result) -> str:
    """The errors that were drawn, as the words after "if"."""
    odds, cost = odds_of(result), _words(result)[0]
    assert odds.level is not None
    amount = _rounded_level(result, odds.level, 6) + literal(model_of(result).unit)
    subject = f"each road's {cost} is"
    if groups := result.question.groups:
        subject = f"the {cost}s of each {literal(groups)} are together"
    if odds.distribution == "uniform":
        return f"{subject} off by up to {amount}"
    return f"{subject} off by a {odds.distribution} error with a standard deviation of {amount}"


def _stake(result: Result) -> str:
    odds, is_safe = odds_of(result), advice_of(result).verdict == "safe"
    mean, usual = (plain_cost(result, loss) for loss in (odds.mean_loss, odds.p95_loss))
    if not odds.estimate:
        periods = counted(odds.draws, "observed period")
        if not odds.max_loss:
            return f"It was the best route in {'all ' * (odds.draws > 1)}{periods}."
        subject = "It"
        if advice_of(result).verdict == "switch":
            subject = f"The route that is {_words(result)[1]} on paper"
        return (
            f"{subject} was best in {odds.wins:,} of {periods}. It lost {mean} on average to the "
            f"best route of the period, and {f'at most {usual}' if odds.p95_loss else 'nothing'} "
            "in 95% of them."
        )
    if not odds.max_loss:
        if is_safe and odds.distribution == "uniform":
            return f"It stays the best route if {_errors(result)}, however the errors fall."
        return f"If {_errors(result)}, it was the best route in all {odds.draws:,} draws."
    rarely = f"rarely more than {usual}" if odds.p95_loss else "in 95% of the draws nothing"
    return (
        f"If {_errors(result)}, it loses an estimated {mean} on average to the best route, and "
        f"{rarely}."
    )


def _deciding(result: Result) -> str:
    advice, odds = advice_of(result), odds_of(result)
    if advice.verdict == "switch":
        mean = odds.routes[odds.better[0].place].mean_loss
        lost = plain_cost(result, mean) if mean else "nothing"
        return f"The one to take instead lost {lost} on average."
    if advice.verdict != "check":
        return ""
    own = [spot for spot in advice.weak_spots if spot.avoided] or advice.weak_spots
    if not own:
        return ""
    texts = dict.fromkeys(_spot_text(result, spot) for spot in own[:3])
    # Else "the unnamed way after A and B" would read as one.
    *first, last = sorted(texts, key=lambda text: "unnamed way" in text)
    against = ""
    if advice.variations_chance > sum(each.chance for each in advice.alternatives):
        against = ", mostly against small variations of the route"
    elif advice.alternatives and advice.alternatives[0].chance:
        against = f", against the route by {alternative_text(result, advice.alternatives[0])}"
    names = " and ".join(filter(None, [", ".join(first), last]))
    return f"What decides is the {_words(result)[0]} of {names}{against}."


def _allowance(result: Result) -> str:
    odds, unit = odds_of(result), unit_of(result)
    if odds.p95_cost == math.inf:
        return ""
    cost = Fraction(repr(odds.p95_cost))
    step = round_step(cost, 200) if cost else Fraction(1)
    if unit == "s" and cost > 10:
        step = Fraction(next(step for most, step in _ROUND_SECONDS if cost <= most))
    amount = rounded_text(math.ceil(cost / step) * step, 4, unit=unit)
    if odds.estimate:
        return f"Allow {amount}, which was enough in 95% of the draws but covers only these errors."
    which = " for the route on paper" if advice_of(result).verdict == "switch" else ""
    return f"Allow {amount}{which}, which was enough in 95% of the observed periods."


def _margin(result: Result) -> str:
    better, margin = _words(result)[1], result.margin
    if margin is None or not result.exact:
        return ""
    if margin == math.inf:
        return f"No error can make another route {better}."
    if not margin:
        return f"Another route ties with it, so any error can make that one {better}."
    return f"No errors below {plain_amount(result, margin)} can make another route {better}."


def assumption(result: Result) -> str:
    """What was assumed, and how to change it. It names options in backticks."""
    odds = odds_of(result)
    if not odds.estimate:
        return "The figures are exact counts over the columns of `scenarios`, each one period."
    subject = literal(result.question.groups) if result.question.groups else "road"
    return (
        f"Assumed: each {subject} errs independently. Losses and shares are estimates from "
        f"{odds.draws:,} draws (seed {odds.seed}). Set the size of the errors with `odds`, or give "
        "your own data with `errors` or `scenarios`."
    )


def _spot_text(result: Result, spot: WeakSpot) -> str:
    route, places = result.route, spot.places
    if route.streets and not route.streets[places.start]:
        after = next(filter(None, route.streets[: places.start][::-1]), "")
        before = next(filter(None, route.streets[places.stop :]), "")
        if after or before:
            return f"the unnamed way {'after' if after else 'before'} {literal(after or before)}"
        if is_on_map(route):
            return "an unnamed way"
    return way_text(stretch_of(route, places.start, places.stop), _NAMES_SHOWN)


def _told_apart(texts: list[str], places: Iterable[str]) -> list[str]:
    """A text that says nothing or stands twice gets its place on the trip."""
    return [
        f"{text} ({place})" if texts.count(text) > 1 or text in _NAMELESS else text
        for text, place in zip(texts, places, strict=True)
    ]


def _alternative_rows(result: Result) -> ReportTable:
    advice = advice_of(result)
    ways = _told_apart(
        [
            alternative_text(result, each)
            + f", avoiding {' and '.join(map(literal, each.instead_of))}" * bool(each.instead_of)
            for each in advice.alternatives
        ],
        (
            f"leaves at {', '.join(plain_cost(result, at) for at in each.leaves_at[:3])}"
            for each in advice.alternatives
        ),
    )
    cells: list[tuple[str, ...]] = [
        (
            extra_text(result, each),
            share_text(each.chance),
            "never" if each.level == math.inf else plain_level(result, each.level),
            way,
        )
        for each, way in zip(advice.alternatives, ways, strict=True)
    ]
    notes = [] if cells else ["No clearly different route was found that can win."]
    if advice.variations:
        won = f"won {share_text(advice.variations_chance)} of the time"
        notes.append(
            f"{counted(advice.variations, 'small variation')} of the route, such as a slip road or "
            f"the other pavement, {won if advice.variations_chance else 'never won'}."
        )
    return ReportTable(
        "Alternatives",
        (f"Extra {_words(result)[0]}", "Wins", "Can win past", "Way"),
        cells,
        " ".join(notes),
        [Mark(each.route) for each in advice.alternatives],
        [
            (each.extra_cost, each.chance, each.level, texts[3])
            for each, texts in zip(advice.alternatives, cells, strict=True)
        ],
    )


def _spot_rows(result: Result) -> ReportTable:
    spots, bounded = advice_of(result).weak_spots, set(result.bounded_holds)

    def holds(spot: WeakSpot) -> str:
        if spot.holds is None or spot.holds == math.inf:
            return "" if spot.holds is None else "any error"
        return "at least " * (not bounded.isdisjoint(spot.places)) + plain_level(result, spot.holds)

    names = _told_apart(
        [_spot_text(result, spot) for spot in spots],
        (f"at {plain_cost(result, spot.starts_at)}" for spot in spots),
    )
    cells: list[tuple[str, ...]] = [
        (plain_cost(result, spot.cost), share_text(spot.avoided), holds(spot), name)
        for spot, name in zip(spots, names, strict=True)
    ]
    return ReportTable(
        WEAK_SPOTS,
        (_words(result)[0].title(), "Avoided", "Holds up to", "Stretch"),
        cells,
        "Avoided: how often an alternative won without the stretch, as a mean along it. Below the "
        "error that it holds up to, no way round any part of it can win.",
        [Mark(edges=result.route.edges[x.places.start : x.places.stop]) for x in spots],
        [(x.cost, x.avoided, x.holds or 0, x.places.start) for x in spots],
    )


def _tables(result: Result, most: int | None) -> list[ReportTable]:
    spots = _spot_rows(result)
    return [_alternative_rows(result), spots] if spots.cells else []


def _json(result: Result) -> Json:
    advice = advice_of(result)
    return {
        "advice": {
            "verdict": advice.verdict,
            "level": number(advice.level),
            "unit": advice.unit,
            "streets": list(advice.streets),
            "alternatives": [
                {
                    "extra_cost": number(each.extra_cost),
                    "chance": each.chance,
                    "level": number(each.level),
                    "difference": number(each.difference),
                    "streets": list(each.streets),
                    "instead_of": list(each.instead_of),
                    "leaves_at": list(map(number, each.leaves_at)),
                    "route": route_json(each.route),
                }
                for each in advice.alternatives
            ],
            "variations": advice.variations,
            "variations_chance": advice.variations_chance,
            "weak_spots": [
                {
                    "places": [spot.places.start, spot.places.stop],
                    "starts_at": number(spot.starts_at),
                    "cost": number(spot.cost),
                    "holds": number(spot.holds),
                    "avoided": spot.avoided,
                }
                for spot in advice.weak_spots
            ],
        }
    }


def _columns(result: Result) -> Row:
    advice, cost = advice_of(result), odds_of(result).p95_cost
    return {"verdict": advice.verdict, "unit": advice.unit or "", "odds_p95_cost": cost}


def _alternative_csv(result: Result) -> Iterator[Row]:
    for rank, each in enumerate(advice_of(result).alternatives, 1):
        yield {
            "rank": rank,
            **figure("extra_cost", each.extra_cost),
            "chance": each.chance,
            **figure("detour_level", each.level),
            "detour_route": route_cell(each.route),
        }


def _routes(result: Result) -> list[Drawn]:
    about = "about " * odds_of(result).estimate
    return [
        Drawn(
            "rival",
            each.route,
            f"alternative {rank}: {extra_text(result, each)}, "
            + (f"wins {about}{share_text(each.chance)}" if each.chance else "never won"),
            {
                "rank": rank,
                "level": each.level,
                "extra_cost": each.extra_cost,
                "chance": each.chance,
            },
        )
        for rank, each in enumerate(advice_of(result).alternatives, 1)
    ]


SECTION = Section(
    "advice",
    _sentence,
    _json,
    _tables,
    _columns,
    rows=lambda result: {"alternative": _alternative_csv(result)},
    routes=_routes,
)
