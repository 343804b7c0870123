"""A result as one CSV table. Columns may be added, but never renamed or removed."""

import csv
import io
from collections.abc import Iterable, Iterator

from solver import Result, Route
from solver.numbers import Level
from solver.text import decimal_text
from stabrad_tui.report.text import spreadsheet_safe

CSV_VERSION = 1
_DIGITS = 17

Row = dict[str, object]


def csv_text(result: Result) -> str:
    """A row for each edge with tolerances, or each Pareto-optimal route, or else each method."""
    if result.tolerances is not None:
        return rows_text(_tolerance_rows(result))
    return rows_text(_pareto_rows(result) if result.pareto else _method_rows(result))


def rows_text(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for place, row in enumerate(rows):
        if not place:
            writer.writerow(row)
        writer.writerow(
            str(cell).lower() if isinstance(cell, bool) else cell for cell in row.values()
        )
    return text.getvalue()


def figure(name: str, value: Level | None) -> Row:
    """A number twice: as a decimal, and exactly."""
    if value is None:
        return {name: "", f"{name}_exact": ""}
    return {name: decimal_text(value, _DIGITS), f"{name}_exact": str(value)}


def _method_rows(result: Result) -> Iterator[Row]:
    worst = result.worst_case
    at: Row = {}
    if worst is not None:
        at = figure("level", worst.level) | figure("loss", worst.loss)
        at["loss_rival"] = _nodes(worst.rival)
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
            "route": _nodes(result.route),
            "rival": _nodes(method.rival),
            **at,
            **_reading(result),
        }


def _tolerance_rows(result: Result) -> Iterator[Row]:
    reading = _reading(result)
    for row in result.tolerances or ():
        yield {
            "edge": row.edge,
            "source": spreadsheet_safe(row.source),
            "target": spreadsheet_safe(row.target),
            **figure("cost", row.cost),
            "on_route": row.on_route,
            **figure("limit", row.limit),
            **reading,
        }


def _pareto_rows(result: Result) -> Iterator[Row]:
    for option in result.pareto:
        yield {
            **_ends(result),
            **_costs(option.route),
            **figure("margin", option.margin),
            "exact": option.exact,
            "most_stable": option.route == result.route,
            "route": _nodes(option.route),
            "rival": _nodes(option.rival),
            **_reading(result),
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


def _nodes(route: Route | None) -> str:
    return "" if route is None else spreadsheet_safe(" > ".join(map(str, route.nodes)))


def _reading(result: Result) -> Row:
    instance, question = result.instance, result.question
    return {
        "instance": spreadsheet_safe(instance.name),
        "format": instance.format,
        "direction": instance.direction,
        "cost_column": spreadsheet_safe(", ".join(question.costs)),
        "errors": spreadsheet_safe(question.errors),
        "slack": decimal_text(question.slack, _DIGITS),
        "version": CSV_VERSION,
    }
