"""Columns of observed costs, whose mean stands in where a file has no cost of its own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.core.column import Column
from solver.core.components import Mask
from solver.core.errors import InputError
from solver.core.patterns import matching_columns
from solver.formats.assemble.columns import edge_fields, read_numbers
from solver.formats.edges.parallel import count_repeats, pair_keys
from solver.formats.network import Links, Network
from solver.formats.source.content import quoted
from solver.formats.tables.headers import key
from solver.formats.values.exact import read_costs

_MOST_NAMED = 3
_PERIOD_NAMES = re.compile(
    r"(hour|day|weekday|date|week|month|year|period|interval|slot|scenario|run|draw|sample|tod)"
    r"(id|no|ofday|ofweek)?|time(ofday|stamp|period|slot|step|interval|bin)|datetime"
)


def scenario_columns(network: Network) -> list[int]:
    table = network.table
    if not (patterns := table.source.options.scenarios):
        return []
    free = [at for at, name in enumerate(table.header) if name and at not in network.reserved]
    try:
        names = set(matching_columns(patterns, [table.header[at] for at in free], "scenarios"))
    except InputError as fault:
        raise table.source.error(str(fault), option="scenarios") from None
    columns = [index for index in free if table.header[index] in names]
    if len(columns) > len(names):
        chosen = [table.header[index] for index in columns]
        twice = next(name for name in chosen if chosen.count(name) > 1)
        fault_text = f"two scenarios are called {quoted(twice)}. Rename one."
        raise table.source.error(fault_text, option="scenarios")
    return columns


def check_for_long_form(network: Network, links: Links) -> None:
    """With a row for each edge and hour, each row would pass for a parallel edge."""
    table, scenarios = network.table, scenario_columns(network)
    named = [at for at, name in enumerate(table.header) if _PERIOD_NAMES.fullmatch(key(name))]
    if len(scenarios) > 1 or not (named or scenarios):
        return
    pairs = pair_keys(links.tails, links.heads, links.two_way)
    count = len(pairs) - count_repeats(pairs)
    if count < 2 or 3 * count > 2 * len(pairs):
        return
    _, pairs = np.unique(pairs, return_inverse=True)
    for field in table.fields([*named, *scenarios]).values():
        periods, codes = field.take(links.rows).cells.distinct()
        # Nearly every pair of nodes has each period, and none has one twice.
        if count_repeats(pairs << 32 | codes) or 4 * len(pairs) < 3 * count * len(periods):
            continue
        fault = (
            f"it has a row for each edge and {quoted(field.name)}, but observed costs need a row "
            f'for each edge, with a column for each {quoted(field.name)}. The recipe "From a '
            'row for each edge and period" in docs/formats.md writes that.'
        )
        if scenarios:
            raise table.source.error(fault, option="scenarios")
        table.source.warn(f"{fault} Here each row was read as an edge of its own.")
        return


def mean_name(patterns: Sequence[str]) -> str:
    return f"mean of {', '.join(patterns) if len(patterns) <= _MOST_NAMED else 'the scenarios'}"


def read_scenarios(
    network: Network, columns: Sequence[int], links: Links
) -> tuple[list[Column], Mask]:
    """The columns, and the edges that ``no_edge`` marks in every one of them."""
    absent = np.zeros(len(links.tails), dtype=bool)
    if network.table.source.options.no_edge:
        fields = edge_fields(network, columns, links.rows, links.backward)
        marks = np.array([read_costs(field).absent for field in fields])
        absent = np.asarray(marks.all(axis=0))
        if (partly := np.argwhere(marks & ~absent)).size:
            column, edge = partly[0].tolist()
            fault = "means no edge, but other scenarios have the edge. Give it a cost in each."
            raise fields[column].error(edge, fault, "scenarios")
    if not absent.any():
        return read_numbers(network, columns, links.rows, links.backward, "scenarios"), absent
    kept = links.take(np.flatnonzero(~absent))
    days = read_numbers(network, columns, kept.rows, kept.backward, "scenarios")
    return [_spread(day, ~absent) for day in days], absent


def _spread(column: Column, present: Mask) -> Column:
    units = np.zeros(len(present), dtype=column.units.dtype)
    units[present] = column.units
    return replace(column, units=units)
