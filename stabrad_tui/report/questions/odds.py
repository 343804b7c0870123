"""How often the route is best, and what it loses, over drawn or observed costs."""

import math
from collections.abc import Iterator

from solver import Result
from solver.questions.odds import EdgeOdds, RouteOdds
from stabrad_tui.report.csv_values import Row, figure, label_cells, route_cell
from stabrad_tui.report.json_values import Json, number, route_json
from stabrad_tui.report.numbers import share_text
from stabrad_tui.report.questions.odds_sentences import odds_of, sentence
from stabrad_tui.report.questions.odds_tables import numbered_routes, tables
from stabrad_tui.report.section import Drawn, EdgeFigures, Section
from stabrad_tui.report.text import spreadsheet_safe


def _losses(odds: RouteOdds) -> dict[str, float]:
    return {"mean_loss": odds.mean_loss, "p95_loss": odds.p95_loss, "max_loss": odds.max_loss}


def _figures_json(odds: RouteOdds) -> Json:
    return {
        "draws": odds.draws,
        "wins": odds.wins,
        "chance": odds.chance,
        "interval": odds.interval and list(odds.interval),
        **{name: loss if loss < math.inf else None for name, loss in _losses(odds).items()},
    }


def _ends(edge: EdgeOdds) -> dict[str, str]:
    labels = zip(("source_label", "target_label"), edge.labels, strict=False)
    return {"source": str(edge.source), "target": str(edge.target), **dict(labels)}


def _json(result: Result) -> Json:
    odds = odds_of(result)
    return {
        "odds": {
            **_figures_json(odds),
            "p95_cost": odds.p95_cost if odds.p95_cost < math.inf else None,
            "estimate": odds.estimate,
            "planned": odds.planned,
            "level": number(odds.level),
            "distribution": odds.distribution,
            "seed": odds.seed,
            "scenarios": list(odds.scenarios),
            "better": [each._asdict() for each in odds.better],
            "routes": [
                _figures_json(each) | {"route": route_json(each.route)} for each in odds.routes
            ],
            "edges": [
                {"edge": each.edge, **_ends(each), "chance": each.chance}
                | ({"street": each.street} if each.street else {})
                for each in odds.edges
            ],
        }
    }


def _figure_cells(odds: RouteOdds) -> Row:
    low, high = odds.interval or ("", "")
    chance = {"chance": odds.chance, "chance_low": low, "chance_high": high}
    return {"draws": odds.draws, "wins": odds.wins, **chance, **_losses(odds)}


def _columns(result: Result) -> Row:
    odds = odds_of(result)
    cells = {
        **_figure_cells(odds),
        "estimate": odds.estimate,
        **figure("level", odds.level),
        "distribution": odds.distribution or "",
        "seed": "" if odds.seed is None else odds.seed,
    }
    return {f"odds_{name}": cell for name, cell in cells.items()}


def _route_rows(result: Result) -> Iterator[Row]:
    for place, each in numbered_routes(result):
        yield {
            "row": "odds_route",
            "rank": place or "",
            "own": each.route == result.route,
            **_figure_cells(each),
            **figure("cost", each.route.cost),
            "winner": route_cell(each.route),
            **label_cells("winner", each.route, labelled=bool(result.route.labels)),
        }


def _edge_rows(result: Result) -> Iterator[Row]:
    on_route = set(result.route.edges)
    for each in odds_of(result).edges:
        yield {
            "edge": each.edge,
            **{name: spreadsheet_safe(text) for name, text in _ends(each).items()},
            "on_route": each.edge in on_route,
            "chance": each.chance,
        }


def _routes(result: Result) -> list[Drawn]:
    odds = odds_of(result)
    about = "about " if odds.estimate else ""
    others = [
        Drawn(
            "winner",
            each.route,
            f"route {place} wins {about}{share_text(each.chance)}",
            {"rank": place, **_map_figures(each)},
        )
        for place, each in enumerate(odds.routes, 1)
        if each.route != result.route
    ]
    return [Drawn("route", result.route, "", _map_figures(odds)), *others]


def _map_figures(odds: RouteOdds) -> dict[str, float]:
    return {"wins": odds.wins, "chance": odds.chance, **_losses(odds)}


def _edges(result: Result) -> list[EdgeFigures]:
    odds = odds_of(result)
    title = f"{'estimated ' if odds.estimate else ''}chance of being on the best route"
    chances = {each.edge: each.chance for each in odds.edges}
    return [EdgeFigures("chance", title, chances, percent=True, least_matters=False)]


SECTION = Section(
    "odds",
    sentence,
    _json,
    tables=tables,
    columns=_columns,
    rows=lambda result: {"odds_route": _route_rows(result), "odds_edge": _edge_rows(result)},
    routes=_routes,
    edges=_edges,
)
