"""The real alternatives, and how long each stretch of the route holds."""

import math
from collections.abc import Iterator
from itertools import groupby

from solver import Detour, Result, Route
from solver.core.numbers import Level
from solver.core.stretches import stretch_of
from stabrad_tui.report.csv_values import Row, figure, route_cell
from stabrad_tui.report.json_values import Json, number, route_json
from stabrad_tui.report.numbers import cost_text, counted
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.section import Drawn, EdgeFigures, Section
from stabrad_tui.report.text import (
    amount_text,
    in_percent,
    level_text,
    spreadsheet_safe,
    unit_of,
    way_text,
)

_NAMES_SHOWN = 5
_BAR_WIDTH = 12


def detour_texts(route: Route, detour: Detour) -> tuple[str, str]:
    """The detour's own way, and the stretch of ``route`` that it bypasses."""
    places = detour.bypasses
    length = len(detour.route.edges) - len(route.edges) + len(places)
    own = stretch_of(detour.route, places.start, places.start + length)
    way, bypassed = (
        way_text(each, _NAMES_SHOWN) for each in (own, stretch_of(route, places.start, places.stop))
    )
    if not length:
        way = "going straight on"
    elif way == bypassed:
        way += (
            f" (edge {own.edges[0]})"
            if length == 1
            else f" (another way, from edge {own.edges[0]})"
        )
    return way, bypassed


def detour_json(detour: Detour) -> Json:
    return {
        "level": number(detour.level),
        "extra_cost": number(detour.extra_cost),
        "leaves": str(detour.leaves),
        "rejoins": str(detour.rejoins),
        "route": route_json(detour.route),
        "bypasses": [detour.bypasses.start, detour.bypasses.stop],
    }


def detour_row(detour: Detour) -> Row:
    return {
        "leaves": spreadsheet_safe(detour.leaves),
        "rejoins": spreadsheet_safe(detour.rejoins),
        **figure("detour_level", detour.level),
        **figure("extra_cost", detour.extra_cost),
        "detour_route": route_cell(detour.route),
    }


def _stretches(result: Result) -> Iterator[tuple[range, Level]]:
    """The runs of the route's edges that hold equally long."""
    start = 0
    kinds = set(result.unavoidable), set(result.bounded_holds)
    holds = (
        (level, *(at in kind for kind in kinds)) for at, level in enumerate(result.holds or ())
    )
    for (level, *_), run in groupby(holds):
        places = range(start, start := start + len(list(run)))
        yield places, level


def hold_text(result: Result, places: range, level: Level) -> str:
    is_bound = not set(result.bounded_holds).isdisjoint(places)
    return "at least " * is_bound + level_text(result, level)


def firmness_text(result: Result, places: range) -> str:
    """For a stretch that holds at any level."""
    is_only_way = set(result.unavoidable).issuperset(places)
    return "no way round" if is_only_way else "no way round can win"


def _sentence(result: Result) -> str:
    rivals = result.rivals or ()
    if not rivals:
        return "No detour can win anywhere along the route."
    tied = sum(not rival.level for rival in rivals)
    ties = f"{counted(tied, 'listed detour ties', 'listed detours tie')} with the route."
    if tied == len(rivals):
        if real := [level for level in result.holds or () if 0 < level < math.inf]:
            return (
                f"{ties} Its other stretches hold up to {amount_text(result, min(real))} or more."
            )
        return (
            f"{ties} No detour can win against any other stretch."
            if any(result.holds or ())
            else f"{ties} Every stretch has an equally good way round it."
        )
    first = rivals[tied]
    way, bypassed = detour_texts(result.route, first)
    level, extra = amount_text(result, first.level), cost_text(first.extra_cost, unit_of(result))
    if tied:
        return (
            f"{ties} Elsewhere along the route, the first alternative is {way}, "
            f"which costs {extra} more and can win past {level}."
        )
    weak = f"The weakest stretch is {bypassed}, where the way round costs {extra} more."
    elsewhere = [
        level for place, level in enumerate(result.holds or ()) if place not in first.bypasses
    ]
    if not elsewhere:
        return weak
    if (rest := min(elsewhere)) == math.inf:
        return f"{weak} No detour can win against the rest of the route."
    return f"{weak} The rest of the route holds up to {amount_text(result, rest)} or more."


def _rival_rows(result: Result) -> ReportTable:
    rivals = result.rivals or ()
    cells: list[tuple[str, ...]] = [
        (
            str(rank),
            level_text(result, rival.level),
            cost_text(rival.extra_cost, unit_of(result)),
            *detour_texts(result.route, rival),
        )
        for rank, rival in enumerate(rivals, 1)
    ]
    return ReportTable(
        "Rivals",
        ("#", "Can win past", "Extra cost", "Detour", "Instead of"),
        cells,
        "",
        [Mark(rival.route) for rival in rivals],
        [
            (rank, rival.level, rival.extra_cost, *texts[3:])
            for rank, (rival, texts) in enumerate(zip(rivals, cells, strict=True))
        ],
    )


def _hold_rows(result: Result, most: int | None) -> ReportTable:
    """In the route's order, with a longer bar for a firmer stretch."""
    route, stretches = result.route, list(_stretches(result))
    shown = sorted(
        sorted(stretches, key=lambda each: each[1])[:most], key=lambda each: each[0].start
    )
    longest = max((level for _, level in shown if level < math.inf), default=0) or 1
    cells: list[tuple[str, ...]] = [
        (
            hold_text(result, places, level),
            "█" * math.ceil(_BAR_WIDTH * level / longest)
            if level < math.inf
            else firmness_text(result, places),
            f"{len(places):,}",
            way_text(stretch_of(route, places.start, places.stop), _NAMES_SHOWN),
        )
        for places, level in shown
    ]
    left_out = len(stretches) - len(shown)
    return ReportTable(
        "Holds along the route",
        ("Holds up to", "Firmness", "Edges", "Stretch"),
        cells,
        f"JSON and CSV output list {counted(left_out, 'firmer stretch', 'firmer stretches')} too."
        * bool(left_out),
        [Mark(edges=route.edges[places.start : places.stop]) for places, _ in shown],
        [(level, level, len(places), places.start) for places, level in shown],
    )


def _json(result: Result) -> Json:
    return {
        "holds": list(map(number, result.holds or ())),
        "unavoidable": list(result.unavoidable),
        "bounded_holds": list(result.bounded_holds),
        "rivals": list(map(detour_json, result.rivals or ())),
    }


def _hold_csv(result: Result) -> Iterator[Row]:
    route = result.route
    for place, level in enumerate(result.holds or ()):
        source, target = map(spreadsheet_safe, route.nodes[place : place + 2])
        yield {
            "edge": route.edges[place],
            "source": source,
            "target": target,
            **figure("holds", level),
            **({"holds_is_bound": place in result.bounded_holds} if result.bounded_holds else {}),
        }


def _routes(result: Result) -> list[Drawn]:
    return [
        Drawn(
            "rival",
            rival.route,
            f"rival {rank}, past {amount_text(result, rival.level)}",
            {"rank": rank, "level": rival.level, "extra_cost": rival.extra_cost},
        )
        for rank, rival in enumerate(result.rivals or (), 1)
    ]


def _edges(result: Result) -> list[EdgeFigures]:
    holds = dict(zip(result.route.edges, result.holds or (), strict=True))
    unit = unit_of(result) if result.question.errors == "absolute" else ""
    return [EdgeFigures("holds", "holds up to", holds, in_percent(result), unit=unit)]


SECTION = Section(
    "rivals",
    _sentence,
    _json,
    tables=lambda result, most: (
        [_rival_rows(result), _hold_rows(result, most)] if result.rivals else []
    ),
    rows=lambda result: {"rival": map(detour_row, result.rivals or ()), "holds": _hold_csv(result)},
    routes=_routes,
    edges=_edges,
)
