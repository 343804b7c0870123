"""A result as one CSV table. Columns may be added, but never renamed or removed."""

from collections.abc import Iterable, Iterator

from solver import Result, Route
from stabrad_tui.report.csv_values import (
    Row,
    figure,
    label_cells,
    reading_cells,
    route_cell,
    rows_text,
)
from stabrad_tui.report.questions import sections_of, worst_case
from stabrad_tui.report.text import spreadsheet_safe


def csv_text(result: Result) -> str:
    """The questions' own rows, or else a row for each Pareto-optimal route or each method."""
    sections = sections_of(result)
    shared = _labels(result, result.route, result.rival) | _credit(result)
    for section in sections:
        shared |= section.columns(result)
    # Tolerances come last among the sections, and their columns were the first to be released.
    if own := [table for section in reversed(sections) for table in section.rows(result).items()]:
        shared = _answer(result) | shared
        return rows_text(
            *(_with(rows, reading_cells(result) | {"row": name} | shared) for name, rows in own)
        )
    return rows_text(_with(_pareto_rows(result) if result.pareto else _method_rows(result), shared))


def _with(rows: Iterable[Row], shared: Row) -> Iterator[Row]:
    """A row's own cells keep their places and their values."""
    return (row | shared | row for row in rows)


def _answer(result: Result) -> Row:
    return {
        **figure("margin", result.margin),
        "exact": result.exact,
        **figure("route_cost", result.route.cost),
        "route": route_cell(result.route),
        "rival": route_cell(result.rival),
    }


def _labels(result: Result, route: Route, rival: Route | None) -> Row:
    labelled = bool(result.route.labels)
    return label_cells("route", route, labelled=labelled) | label_cells(
        "rival", rival, labelled=labelled
    )


def _credit(result: Result) -> Row:
    return {"credit": result.instance.credit} if result.instance.credit else {}


def _method_rows(result: Result) -> Iterator[Row]:
    at = worst_case.SECTION.columns(result) if result.worst_case else {}
    for method in result.methods:
        yield {
            "method": method.name,
            **_ends(result),
            **_costs(result.route),
            **figure("radius", method.radius),
            **figure("margin", method.margin),
            **figure("cap", result.cap),
            "exact": method.exact,
            "proved": result.proved,
            **figure("cost_bound", result.cost_bound),
            **figure("best_ratio", method.best_ratio),
            **figure("error", method.error),
            **figure("normalized_error", method.normalized_error),
            "seed": method.params.seed if method.params else "",
            "seconds": f"{method.seconds:.6f}",
            "route": route_cell(result.route),
            "rival": route_cell(method.rival),
            **at,
            **reading_cells(result),
            **_labels(result, result.route, method.rival),
        }


def _pareto_rows(result: Result) -> Iterator[Row]:
    for option in result.pareto:
        yield {
            **_ends(result),
            **_costs(option.route),
            **figure("margin", option.margin),
            "exact": option.exact,
            "most_stable": option.route == result.route,
            "route": route_cell(option.route),
            "rival": route_cell(option.rival),
            **reading_cells(result),
            **_labels(result, option.route, option.rival),
        }


def _ends(result: Result) -> Row:
    source, target = result.question.source, result.question.target
    return {"source": spreadsheet_safe(source or ""), "target": spreadsheet_safe(target or "")}


def _costs(route: Route) -> Row:
    """``cost``, then ``cost_2`` and so on for further criteria."""
    cells: Row = {}
    for place, cost in enumerate(route.costs, 1):
        cells |= figure("cost" if place == 1 else f"cost_{place}", cost)
    return cells
