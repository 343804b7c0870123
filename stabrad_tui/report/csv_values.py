"""Numbers, routes and rows as CSV, and the cells of stored rows as they are read back."""

import csv
import io
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain

from solver import Result, Route
from solver.core.numbers import Level
from solver.core.text import decimal_text
from stabrad_tui.report.text import spreadsheet_safe

CSV_VERSION = 1
_DIGITS = 17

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
    return {name: decimal_cell(value), f"{name}_exact": str(value)}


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
        "slack": decimal_cell(question.slack),
        "version": CSV_VERSION,
    }


def quoted(text: str) -> str:
    """A cell for text that has no line break."""
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def decimal_cell(value: Level) -> str:
    return decimal_text(value, _DIGITS)


def units_cell(scale: int) -> Callable[[int], str]:
    """Writes ``units / scale`` with every digit, or where it has no end, with all that matter."""
    if scale == 1:
        return str
    places = next((n for n in range(scale.bit_length() + 1) if 10**n % scale == 0), None)
    if places is None:
        return lambda units: decimal_text(Fraction(units, scale), _DIGITS + len(str(units)))
    factor = 10**places // scale

    def cell(units: int) -> str:
        digits = str(units * factor).zfill(places + 1)
        return f"{digits[:-places]}.{digits[-places:].rstrip('0')}".rstrip(".")

    return cell


def units_of(cell: str, scale: int) -> int:
    """Undoes ``units_cell``."""
    if "e" in cell:
        return round(Fraction(cell) * scale)
    whole, _, decimals = cell.partition(".")
    below: int = 10 ** len(decimals)
    return (2 * int(whole + decimals) * scale + below) // (2 * below)


def level_of(cell: str) -> Level:
    """The value of an exact cell, such as ``14/5`` or ``inf``."""
    if cell == "inf":
        return math.inf
    above, _, below = cell.partition("/")
    if "-" in cell:
        raise ValueError(cell)
    return Fraction(int(above), int(below or 1))
