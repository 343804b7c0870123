"""Why the user's own route is not the shortest."""

import math
from fractions import Fraction

from solver import Result, WhyNot
from stabrad_tui.report.csv_values import Row, figure, route_cell
from stabrad_tui.report.json_values import Json, number, route_json
from stabrad_tui.report.numbers import cost_text, number_text, rounded_text
from stabrad_tui.report.questions.advice import plain_amount, plain_level
from stabrad_tui.report.questions.rivals import detour_json, detour_row, detour_texts
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.section import Drawn, Section
from stabrad_tui.report.sentences import plain_cost
from stabrad_tui.report.text import amount_text, level_text, literal, unit_of


def _why_not(result: Result) -> WhyNot:
    assert result.why_not is not None
    return result.why_not


def _cost(result: Result, cost: Fraction) -> str:
    return plain_cost(result, cost) if result.advice else cost_text(cost, unit_of(result))


def _sentence(result: Result) -> str:
    why_not, via = _why_not(result), result.question.via
    subject = f"The best route by way of {' and '.join(map(literal, via))}" if via else "Your route"
    if not why_not.shortcuts:
        return f"{subject} is a shortest route as it is."
    best = result.route.cost
    text = rounded_text if result.advice else number_text
    share = f" ({text(why_not.gap / best, 3, percent=True)})" if best else ""
    cost, extra = _cost(result, why_not.route.cost), _cost(result, why_not.gap)
    gap = f"{subject} costs {cost}, which is {extra}{share} more."
    way, bypassed = detour_texts(why_not.route, first := why_not.shortcuts[0])
    stretch = f"its {'loop by ' * (first.leaves == first.rejoins)}{bypassed}"
    if why_not.level == math.inf:
        return f"{gap} No error can make it shortest: {way} is always cheaper than {stretch}."
    amount = (plain_amount if result.advice else amount_text)(result, why_not.level)
    bound = "" if why_not.exact else " That level is a lower bound."
    return (
        f"{gap} It could be shortest only if costs are off by {amount} or more; until then {way} "
        f"is cheaper than {stretch}.{bound}"
    )


def _tables(result: Result, most: int | None) -> list[ReportTable]:
    why_not = _why_not(result)
    shortcuts = why_not.shortcuts[:most]
    cells: list[tuple[str, ...]] = [
        (
            (plain_level if result.advice else level_text)(result, each.level),
            _cost(result, -each.extra_cost),
            *detour_texts(why_not.route, each)[::-1],
        )
        for each in shortcuts
    ]
    left_out = len(why_not.shortcuts) - len(shortcuts)
    rows = ReportTable(
        "Stretches to blame",
        ("Loses until", "Extra cost", "Your stretch", "A cheaper way"),
        cells,
        f"JSON and CSV output list {left_out:,} more." * bool(left_out),
        [Mark(each.route) for each in shortcuts],
        [
            (each.level, -each.extra_cost, each.bypasses.start, texts[3])
            for each, texts in zip(shortcuts, cells, strict=True)
        ],
    )
    return [rows] if cells else []


def _json(result: Result) -> Json:
    why_not = _why_not(result)
    return {
        "why_not": {
            "route": route_json(why_not.route),
            "gap": number(why_not.gap),
            "level": number(why_not.level),
            "exact": why_not.exact,
            "rival": route_json(why_not.rival),
            "shortcuts": list(map(detour_json, why_not.shortcuts)),
        }
    }


def _columns(result: Result) -> Row:
    why_not = _why_not(result)
    return {
        "why_not_route": route_cell(why_not.route),
        **figure("why_not_gap", why_not.gap),
        **figure("why_not_level", why_not.level),
        "why_not_rival": route_cell(why_not.rival),
        **({} if why_not.exact else {"why_not_level_is_bound": True}),
    }


def _rows(result: Result) -> dict[str, list[Row]]:
    rows = list(map(detour_row, _why_not(result).shortcuts))
    return {"shortcut": rows} if rows else {}


def _routes(result: Result) -> list[Drawn]:
    why_not = _why_not(result)
    return [
        Drawn("given", why_not.route, "your route", {"gap": why_not.gap, "level": why_not.level})
    ]


SECTION = Section("why_not", _sentence, _json, _tables, _columns, _rows, _routes)
