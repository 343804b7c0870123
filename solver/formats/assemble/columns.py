"""A table's columns as options name them, with a cell for each edge."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TypeAlias

from solver.core.column import Column, TextColumn
from solver.core.components import Mask
from solver.core.errors import listing
from solver.core.geometry import Indices
from solver.formats.assemble.arithmetic import differing
from solver.formats.cells import first
from solver.formats.edges.cost_columns import GEOMETRY, HOPS, numeric_columns
from solver.formats.edges.units import unit_of
from solver.formats.network import Field, Network
from solver.formats.source.content import quoted
from solver.formats.source.progress import watched
from solver.formats.tables import headers
from solver.formats.values.exact import read_uncertainties


class Measure(Enum):
    """A cost that no one column holds."""

    HOPS = auto()
    GEOMETRY = auto()
    MEAN = auto()


#: A column of the table, one from outside it, or a measure.
Choice: TypeAlias = int | Field | Measure

_MANY_EDGES = 10**6
_WORDS = {"cost": [HOPS], "errors": ["absolute", "relative"]}


def choose(network: Network, name: str, option: str) -> Choice:
    table, word = network.table, name.strip().lower()
    index = headers.find_column(table, name, option)
    is_free = index is not None and index not in network.reserved
    # A column of that name mostly holds the lines themselves.
    if option == "cost" and word == GEOMETRY and index not in numeric_columns(network):
        return Measure.GEOMETRY
    if index is not None and is_free:
        return index
    if word == HOPS and option in _WORDS:
        return Measure.HOPS
    if network.outside and (field := network.outside(name)):
        return field
    known = [*usable_columns(network), *_WORDS.get(option, ())]
    if index is None:
        raise headers.no_such_column(table, name, option, known)
    raise table.source.error(
        f"the column {quoted(name)} says where edges run, so `{option}` cannot use it. "
        f"It takes {listing(known)}.",
        option=option,
    )


def usable_columns(network: Network) -> tuple[str, ...]:
    return tuple(network.table.header[index] for index in numeric_columns(network))


def edge_fields(
    network: Network, choices: Sequence[int | Field], rows: Indices | None, backward: Mask | None
) -> list[Field]:
    """These columns of numbers, read in one pass."""
    read = network.table.fields(with_reverses(network, choices))
    fields = {}
    for index, field in read.items():
        unit = network.units.get(field.name) or unit_of(field.name, network.table.header)
        fields[index] = network.divide(replace(field, unit=unit))

    def for_edges(choice: int | Field) -> Field:
        if isinstance(choice, Field):
            return choice.take(rows)
        field = fields[choice]
        if rows is None or backward is None or choice not in network.reverses:
            return field.take(rows)
        both = field.cells.followed_by(fields[network.reverses[choice]].cells)
        return replace(field.take(rows), cells=both.take(rows + backward * len(field.cells)))

    return list(map(for_edges, choices))


def with_reverses(network: Network, choices: Sequence[Choice]) -> list[int]:
    forward = [choice for choice in choices if isinstance(choice, int)]
    return forward + [network.reverses[index] for index in forward if index in network.reverses]


@dataclass(frozen=True)
class EdgeColumns:
    """A graph's ``attributes``."""

    read: Callable[[], Network]
    #: All of the table's columns, and those that do not say where edges run.
    header: Sequence[str]
    names: Sequence[str]
    rows: Indices | None
    backward: Mask | None
    #: The two-way edges that stand for both directions of their row.
    merged: Indices | None
    count: int
    #: The columns that were read with the graph.
    known: Mapping[str, Column]

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        missing = [name for name in names if name not in self.known]
        try:
            read = dict(zip(missing, self._numbers(missing, option), strict=True))
        finally:
            release_memory()
        return [self.known.get(name) or read[name] for name in names]

    def texts(self, name: str, option: str) -> TextColumn:
        try:
            table = self.read().table
            if (index := headers.find_column(table, name, option)) is None:
                raise headers.no_such_column(table, name, option, self.names)
            return table.fields([index])[index].take(self.rows).texts()
        finally:
            release_memory()

    def _numbers(self, names: Sequence[str], option: str) -> list[Column]:
        if not names:
            return []
        network = self.read()
        choices = [choose(network, name, option) for name in names]
        held = [choice for choice in choices if not isinstance(choice, Measure)]
        columns = read_numbers(network, held, self.rows, self.backward, option)
        for choice, column in zip(held, columns, strict=True):
            self._check_one_value(network, choice, column, option)
        rest, ones = iter(columns), Column.of_ones(HOPS, self.count)
        return [ones if isinstance(choice, Measure) else next(rest) for choice in choices]

    def _check_one_value(
        self, network: Network, choice: int | Field, column: Column, option: str
    ) -> None:
        if self.merged is None or self.rows is None or isinstance(choice, Field):
            return
        if (reverse := network.reverses.get(choice)) is None:
            return
        (field,) = edge_fields(network, [reverse], self.rows[self.merged], None)
        other = read_uncertainties(field, option).column(field.name)
        if (differs := differing(replace(column, units=column.units[self.merged]), other)).any():
            raise field.error(
                first(differs),
                f"differs from that of {quoted(column.name)}, but a two-way edge has only one. "
                "Give `directed=True` to read each direction as an edge.",
                option,
            )


def read_numbers(
    network: Network,
    choices: Sequence[int | Field],
    rows: Indices | None,
    backward: Mask | None,
    option: str,
) -> list[Column]:
    """Columns in which every edge has a number, and none is negative."""
    fields = edge_fields(network, choices, rows, backward)
    return [read_uncertainties(field, option).column(field.name) for field in watched(fields, 1)]


def release_memory(edge_count: int = 0) -> None:
    """Give the system back what has been freed. Taking it again is slow, so small graphs don't."""
    if edge_count >= _MANY_EDGES and sys.platform == "linux":
        with suppress(AttributeError):  # Only the GNU C library has it.
            ctypes.CDLL(None).malloc_trim(0)
    if arrow := sys.modules.get("solver.formats.tables.arrow"):
        arrow.release_memory()
