"""Routes to read: step by step, against the answer's route, and in full."""

from dataclasses import replace
from itertools import accumulate, groupby

from solver import Graph, Result, Route
from solver.core.stretches import stretch_of
from stabrad_tui.app.results.rulers import write_line
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import HEADING, MUTED, RIVAL, ROUTE
from stabrad_tui.report.numbers import cost_text, counted
from stabrad_tui.report.rows import Mark, ReportTable, difference_rows
from stabrad_tui.report.sentences import costs_with_names
from stabrad_tui.report.text import by_streets, kind_of, literal, route_text, unit_of, way_text

_CELLS_PER_NODE = 7


def step_rows(graph: Graph, result: Result) -> ReportTable:
    """A row for each street of the route, or else for each edge."""
    route, columns = result.route, kind_of(result).prepare(graph).costs
    named, start = by_streets(route), 0
    steps = []
    for _, run in groupby(route.streets if named else route.edges):
        steps.append(stretch_of(route, start, start := start + len(list(run))))
    costs = [tuple(column.total(step.edges) for column in columns) for step in steps]
    ways = [literal(step.streets[0] or "(no name)") if named else way_text(step) for step in steps]
    totals = accumulate(own[0] for own in costs)
    figures = [(*own, total) for own, total in zip(costs, totals, strict=True)]
    rows = list(enumerate(zip(figures, ways, strict=True), 1))
    units = [unit_of(result, place) for place in (*range(len(columns)), 0)]
    names = (literal(column.name) for column in columns)
    return ReportTable(
        kind_of(result).noun.title(),
        ("#", *names, "So far", "Street" if named else "Step"),
        [(str(number), *map(cost_text, own, units), way) for number, (own, way) in rows],
        marks=[Mark(edges=step.edges) for step in steps],
        order=[(number, *own, way) for number, (own, way) in rows],
    )


def write_differences(
    sheet: TextSheet, result: Result, rival: Route, *, drawn: bool = True
) -> None:
    rows = difference_rows(result, rival, max(sheet.width // _CELLS_PER_NODE, 7))
    sheet.paragraph((rows.title, HEADING))
    if drawn:
        write_line(sheet, result.route, Mark(rival))
    sheet.table(replace(rows, title=""), [ROUTE, RIVAL])
    sheet.paragraph((rows.note, MUTED))


def write_in_full(sheet: TextSheet, result: Result, route: Route) -> None:
    """Where it differs from the answer's route, and then every street and node."""
    is_own = route.edges == result.route.edges
    if not is_own:
        sheet.gap()
        write_differences(sheet, result, route)
    sheet.gap()
    facts = f"  {counted(len(route.edges), 'edge')}, cost {costs_with_names(result, route)}"
    sheet.paragraph(("In full", HEADING), (facts, MUTED))
    style, nodes = ROUTE if is_own else RIVAL, route.labels or route.nodes
    if by_streets(route):
        sheet.paragraph((way_text(route, len(nodes)), style))
        sheet.gap()
        sheet.paragraph(("Node by node", HEADING))
    sheet.paragraph((route_text(nodes, len(nodes)), style))
