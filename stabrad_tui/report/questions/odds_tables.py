"""The odds as tables: the routes that win, and the stretches that are in doubt."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from solver import Result, Route
from solver.core.stretches import Stretch, own_stretches, stretch_of
from solver.questions.odds import RouteOdds
from stabrad_tui.report.numbers import cost_text, counted, share_text
from stabrad_tui.report.questions.odds_sentences import loss_text, odds_of, winning_text
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.text import unit_of, way_text

_NODES_SHOWN = 5
#: A short table leaves out the stretches that are less often in doubt than this.
_LEAST_DOUBT = 0.01


def tables(result: Result, most: int | None) -> list[ReportTable]:
    """None where the route always won, since they would say nothing more."""
    if not odds_of(result).max_loss:
        return []
    return [rows for rows in (_route_rows(result), _stretch_rows(result, most)) if rows.cells]


def numbered_routes(result: Result) -> list[tuple[int | None, RouteOdds]]:
    """The listed routes, and after them the route under study if it is not one of them."""
    odds = odds_of(result)
    listed: list[tuple[int | None, RouteOdds]] = list(enumerate(odds.routes, 1))
    unlisted = all(each.route != odds.route for each in odds.routes)
    return [*listed, (None, odds)] if unlisted else listed


def _route_rows(result: Result) -> ReportTable:
    odds, routes = odds_of(result), numbered_routes(result)
    figures = [
        (each.chance, each.mean_loss, each.p95_loss, each.max_loss, each.route.cost)
        for _, each in routes
    ]
    cells: list[tuple[str, ...]] = [
        (
            str(place or ""),
            share_text(chance),
            *(loss_text(result, loss) for loss in losses),
            cost_text(cost, unit_of(result)),
            _way(result, each.route),
        )
        for (place, each), (chance, *losses, cost) in zip(routes, figures, strict=True)
    ]
    source = (
        f"Estimates from {counted(odds.draws, 'draw')}, {odds.distribution}, seed {odds.seed}."
        if odds.estimate
        else f"Exact counts over {counted(odds.draws, 'scenario')}."
    )
    wins = f"A route wins when it is {winning_text(result)}, ties included"
    return ReportTable(
        "Winners, most frequent first",
        ("", "Wins", "Mean loss", "95% loss", "Most loss", "Cost", "Route"),
        cells,
        f"{source} {wins}; its loss is its cost less the best.",
        [Mark(each.route) for _, each in routes],
        [(place, *row, cells[place][-1]) for place, row in enumerate(figures)],
    )


def _way(result: Result, route: Route) -> str:
    """Another route is known by where it leaves this one."""
    if route == result.route:
        return "this route"
    first, *others = own_stretches(route, result.route) or [stretch_of(route, 0, len(route.edges))]
    more = f" and {counted(len(others), 'other change')}" if others else ""
    return f"by {_stretch_text(result, first)}{more}"


def _stretch_text(result: Result, stretch: Stretch) -> str:
    """With its number where only that tells it from a parallel edge of the route."""
    text, route = way_text(stretch, _NODES_SHOWN), result.route
    parallel = stretch.edges[0] not in route.edges and any(
        step == stretch.nodes[:2] for step in pairwise(route.nodes)
    )
    return f"{text} (edge {stretch.edges[0]})" if parallel else text


def _stretch_rows(result: Result, most: int | None) -> ReportTable:
    """First those of the route that are most often left, and the others most often taken."""
    rows = sorted(_stretches(result), key=_doubt, reverse=True)
    shown = rows if most is None else [row for row in rows if _doubt(row) >= _LEAST_DOUBT][:most]
    cells: list[tuple[str, ...]] = [
        (_stretch_text(result, stretch), "yes" if own else "no", share_text(chance))
        for stretch, own, chance in shown
    ]
    edges = counted(len(odds_of(result).edges), "edge")
    return ReportTable(
        "Corridor: the stretches in doubt",
        ("Stretch", "On this route", "On the best route"),
        cells,
        f"JSON and CSV output give the chance of each of the {edges} ever on the best route.",
        [Mark(edges=stretch.edges) for stretch, _, _ in shown],
        [(texts[0], *row[1:]) for texts, row in zip(cells, shown, strict=True)],
    )


def _doubt(row: tuple[Stretch, bool, float]) -> float:
    _, own, chance = row
    return 1 - chance if own else chance


def _stretches(result: Result) -> Iterator[tuple[Stretch, bool, float]]:
    """The listed routes' runs of edges with one chance below 1, and whether each is the route's."""
    odds = odds_of(result)
    chances: dict[int, float | None] = dict.fromkeys(result.route.edges, 0.0)
    chances |= {each.edge: each.chance for each in odds.edges}
    for route in (result.route, *(each.route for each in odds.routes)):
        start = 0
        for chance, run in groupby([chances.pop(edge, None) for edge in route.edges]):
            end = start + len(list(run))
            if chance is not None and chance < 1:
                yield stretch_of(route, start, end), route == result.route, chance
            start = end
