"""Columns of observed costs, whose mean stands in where a file has no cost of its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.core.column import Column
from solver.core.errors import InputError
from solver.core.patterns import matching_columns
from solver.formats.assemble.columns import edge_fields, read_numbers
from solver.formats.cells import Mask
from solver.formats.network import Links, Network
from solver.formats.source.content import quoted
from solver.formats.values.exact import read_costs

_MOST_NAMED = 3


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
