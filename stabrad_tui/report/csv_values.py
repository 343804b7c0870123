"""Numbers, routes and rows as CSV."""

import csv
import io
from collections.abc import Iterable
from itertools import chain

from solver import Result, Route
from solver.core.numbers import Level
from solver.core.text import decimal_text
from stabrad_tui.report.text import spreadsheet_safe

CSV_VERSION = 1
DIGITS = 17

Row = dict[str, object]


def rows_text(*tables: Iterable[Row]) -> str:
    """The tables one below the other, under the columns of them all."""
    started = [(first, rest) for rest in map(iter, tables) if (first := next(rest, None))]
    header = list(dict.fromkeys(name for first, _ in started for name in first))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([header] if header else [])
    for first, rest in started:
        for row in chain([first], rest):
            cells = row.values() if len(started) == 1 else (row.get(name, "") for name in header)
            writer.writerow(str(cell).lower() if isinstance(cell, bool) else cell for cell in cells)
    return text.getvalue()


def figure(name: str, value: Level | None) -> Row:
    """A number twice: as a decimal, and exactly."""
    if value is None:
        return {name: "", f"{name}_exact": ""}
    return {name: decimal_text(value, DIGITS), f"{name}_exact": str(value)}


def route_cell(route: Route | None) -> str:
    return "" if route is None else spreadsheet_safe(" > ".join(map(str, route.nodes)))


def label_cells(name: str, route: Route | None, *, labelled: bool) -> Row:
    """The route by its labels, in a column that only a network with labels has."""
    labels = " > ".join(route.labels) if route else ""
    return {f"{name}_labels": spreadsheet_safe(labels)} if labelled else {}


def reading_cells(result: Result) -> Row:
    instance, question = result.instance, result.question
    return {
        "instance": spreadsheet_safe(instance.name),
        "format": instance.format,
        "direction": instance.direction,
        "cost_column": spreadsheet_safe(", ".join(question.costs)),
        "errors": spreadsheet_safe(question.errors),
        "slack": decimal_text(question.slack, DIGITS),
        "version": CSV_VERSION,
    }
