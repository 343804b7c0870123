"""A result's tables as plain cells, for the printed report and the app alike."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, NamedTuple

from solver import Result, Route
from solver.core.stretches import Stretch, own_stretches
from solver.methods.result import MethodResult
from stabrad_tui.report.numbers import cost_text, counted, number_text, seconds_text
from stabrad_tui.report.text import (
    costs_text,
    kind_of,
    level_text,
    literal,
    unit_of,
    way_text,
)


class Mark(NamedTuple):
    """What a row of a table stands for, so that a map or a plot can light it up."""

    route: Route | None = None
    edges: tuple[int, ...] = ()


@dataclass(frozen=True)
class ReportTable:
    title: str
    header: tuple[str, ...]
    cells: Sequence[tuple[str, ...]]
    note: str = ""
    #: For each row, if given: what it stands for, and the value by which each of its cells sorts.
    marks: Sequence[Mark] = ()
    order: Sequence[tuple[Any, ...]] = ()


def method_rows(result: Result) -> ReportTable:
    """The radius has a column only where it differs from the margin."""
    methods = result.methods
    columns = {"Method": [method.name for method in methods]}
    columns["Margin"] = [level_text(result, m.margin, exact=m.exact) for m in methods]
    if any(method.margin_error is not None for method in methods):
        errors = (method.margin_error for method in methods)
        columns["Too high by"] = ["" if e is None else level_text(result, e) for e in errors]
    if any(method.radius != method.margin for method in methods):
        columns["Radius"] = [level_text(result, m.radius, exact=m.exact) for m in methods]
    columns["Time"] = [seconds_text(method.seconds) for method in methods]
    notes = "\n".join(_method_note(method, result) for method in methods)
    return ReportTable("", tuple(columns), list(zip(*columns.values(), strict=True)), notes)


def _method_note(method: MethodResult, result: Result) -> str:
    """How the method came by its figures."""
    facts = [] if method.exact else ["an estimate from above"]
    if method.stopped:
        facts.append("stopped early")
    if method.searches is not None:
        facts.append(counted(method.searches, "search", "searches"))
    if method.pieces:
        facts.append(f"v(ρ) has {counted(len(method.pieces), 'piece')}")
    if method.routes is not None:
        facts.append(counted(method.routes, kind_of(result).noun))
    if method.best_ratio not in (None, method.margin):
        facts.append(f"least f1/f2 {level_text(result, method.best_ratio)}")
    if method.normalized_error:
        share = number_text(method.normalized_error, 3, percent=True)
        facts.append(f"radius too high by {share} of the cap")
    if params := method.params:
        facts += [
            f"variant {params.variant}",
            f"population {params.population}",
            counted(method.generations or 0, "generation"),
            f"seed {params.seed}",
        ]
    return f"{method.name}: {', '.join(facts)}."


def difference_rows(result: Result, rival: Route, most_nodes: int = 9) -> ReportTable:
    """Only the stretches that the two do not share, side by side."""
    route = result.route
    pairs = zip_longest(own_stretches(route, rival), own_stretches(rival, route))
    cells: list[tuple[str, ...]] = [
        tuple(_stretch_text(own, other, most_nodes) for own, other in (pair, pair[::-1]))
        for pair in pairs
    ]
    shared = len(set(route.edges) & set(rival.edges))
    if not cells:
        # Under turn rules, two routes may differ only in how often they use an edge.
        cells, shared = [(way_text(route, most_nodes), way_text(rival, most_nodes))], 0
    return ReportTable(
        "Where they part",
        (
            f"{kind_of(result).noun.title()}, cost {costs_text(result, route.costs)}",
            f"Rival, cost {costs_text(result, rival.costs)}",
        ),
        cells,
        f"They share the other {counted(shared, 'edge')}." if shared else "",
    )


def pareto_rows(result: Result, most: int | None = None) -> ReportTable:
    """In the list's order. Of more than ``most`` routes, only the most stable."""
    listed, note = list(result.pareto), "* is the most stable."
    if most is not None and len(listed) > most:
        stability = [(each.exact, each.margin or 0) for each in listed]
        kept = heapq.nlargest(most, range(len(listed)), key=stability.__getitem__)
        note += f" These are the {most} most stable; JSON and CSV output list all {len(listed):,}."
        listed = [listed[place] for place in sorted(kept)]
    cells: list[tuple[str, ...]] = [
        (
            "*" if option.route == result.route else "",
            *(cost_text(cost, unit_of(result, n)) for n, cost in enumerate(option.route.costs)),
            level_text(result, option.margin, exact=option.exact),
            way_text(option.route, 7),
        )
        for option in listed
    ]
    header = ("", *map(literal, result.question.costs), "Margin", "Route")
    return ReportTable(
        "Pareto-optimal routes",
        header,
        cells,
        note,
        [Mark(option.route) for option in listed],
        [
            (each.route != result.route, *each.route.costs, each.margin or 0, len(each.route.edges))
            for each in listed
        ],
    )


def _stretch_text(stretch: Stretch | None, other: Stretch | None, most_nodes: int) -> str:
    if stretch is None:
        return ""
    text = way_text(stretch, most_nodes)
    parallel = other is not None and other.nodes == stretch.nodes
    return f"{text} (edge {', '.join(map(str, stretch.edges))})" if parallel else text
