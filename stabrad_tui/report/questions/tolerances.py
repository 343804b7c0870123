"""How far each edge's cost alone may move."""

import math
from collections.abc import Iterator

from solver import Result, Tolerance, Tolerances
from stabrad_tui.report.csv_values import Row, figure, reading_cells
from stabrad_tui.report.json_values import Json, number
from stabrad_tui.report.numbers import UNKNOWN, cost_text, counted, number_text
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.section import EdgeFigures, Section
from stabrad_tui.report.text import literal, route_text, spreadsheet_safe, unit_of


def _tolerances(result: Result) -> Tolerances:
    assert result.tolerances is not None
    return result.tolerances


def _sentence(result: Result) -> str:
    for row in _tolerances(result).most_fragile(1):
        edge, move = _between(result, row), _move(result, row)
        return f"The most fragile edge is {edge}, which alone may {move}."
    return "No one edge can change the route alone."


def tolerance_rows(result: Result, most: int | None) -> ReportTable:
    """The most fragile edges first."""
    tolerances = _tolerances(result)
    finite, edges = tolerances.finite_count, len(tolerances)
    fragile = tolerances.most_fragile(finite if most is None else most)
    shares = [row.limit / row.cost if row.cost else math.inf for row in fragile]
    cells: list[tuple[str, ...]] = [
        (
            _between(result, row),
            _move(result, row),
            number_text(share, 3, percent=True) if row.cost else UNKNOWN,
            cost_text(row.cost, unit_of(result)),
            str(row.edge),
        )
        for row, share in zip(fragile, shares, strict=True)
    ]
    notes = [f"{edges - finite:,} of {counted(edges, 'edge')} cannot change the route alone."]
    if finite > len(fragile):
        notes.insert(0, f"JSON and CSV output list {finite - len(fragile):,} more.")
    return ReportTable(
        "Most fragile edges",
        ("Between", "Alone it may", "Of its cost", "Cost", "Edge"),
        cells,
        " ".join(notes),
        [Mark(edges=(row.edge,)) for row in fragile],
        [
            (texts[0], row.limit, share, row.cost, row.edge)
            for row, texts, share in zip(fragile, cells, shares, strict=True)
        ],
    )


def _between(result: Result, row: Tolerance) -> str:
    tolerances = _tolerances(result)
    ends, street = tolerances.labels(row.edge), literal(tolerances.street(row.edge))
    if street and all(map(str.isdigit, ends)):
        return street
    return f"{street} ({route_text(ends)})" if street else route_text(ends)


def _move(result: Result, row: Tolerance) -> str:
    limit = number_text(row.limit, 6, unit=unit_of(result))
    return f"{'rise' if row.on_route else 'fall'} by {limit}"


def _labels(result: Result, row: Tolerance) -> dict[str, str]:
    if not result.route.labels:
        return {}
    source, target = _tolerances(result).labels(row.edge)
    return {"source_label": source, "target_label": target}


def _json(result: Result) -> Json:
    return {
        "tolerances": [
            {
                "edge": row.edge,
                "source": str(row.source),
                "target": str(row.target),
                "cost": number(row.cost),
                "on_route": row.on_route,
                "limit": number(row.limit),
                **_labels(result, row),
            }
            for row in _tolerances(result)
        ]
    }


def _rows(result: Result) -> Iterator[Row]:
    reading = reading_cells(result)
    for row in _tolerances(result):
        yield {
            "edge": row.edge,
            "source": spreadsheet_safe(row.source),
            "target": spreadsheet_safe(row.target),
            **figure("cost", row.cost),
            "on_route": row.on_route,
            **figure("limit", row.limit),
            **reading,
            **{name: spreadsheet_safe(text) for name, text in _labels(result, row).items()},
        }


def _edges(result: Result) -> list[EdgeFigures]:
    tolerances = _tolerances(result)
    limits = {row.edge: row.limit for row in tolerances.most_fragile(tolerances.finite_count)}
    return [EdgeFigures("limit", "how far its cost alone may move", limits, unit=unit_of(result))]


SECTION = Section(
    "tolerances",
    _sentence,
    _json,
    tables=lambda result, most: [tolerance_rows(result, most)],
    rows=lambda result: {"tolerance": _rows(result)},
    edges=_edges,
)
