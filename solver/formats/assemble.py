"""The one way from a network's rows of text to a graph."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from solver.core.column import Column, TextColumn
from solver.core.errors import listing
from solver.core.graph import Graph, Reading
from solver.formats.cells import Indices, Mask, first
from solver.formats.edges import parallel
from solver.formats.edges.cost_columns import HOPS, default_cost, numeric_columns
from solver.formats.network import Field, Links, Network
from solver.formats.source.content import Source, quoted
from solver.formats.tables import headers
from solver.formats.values.exact import Values, read_costs, read_uncertainties

#: A column of the table, one from outside it, or None for hops.
Choice: TypeAlias = int | Field | None

#: Copies of an edge are common in small numbers. From this share on they decide most answers.
_SHARE_OF_COPIES = 0.1


def assemble(read: Callable[[], Network]) -> Graph:
    """The graph keeps no text, and calls ``read`` again when it needs another column."""
    try:
        return _graph(read)
    finally:
        _release_memory()


def _graph(read: Callable[[], Network]) -> Graph:
    network = read()
    source = network.table.source
    links, costs = _edges(network)
    if not len(links.tails):
        raise source.error("there are no edges. Check that this is the right file.")
    if source.options.parallel == "cheapest":
        keys = parallel.pair_keys(links.tails, links.heads, links.two_way)
        kept = parallel.cheapest(keys, [cost.units for cost in costs])
        links = links.take(kept)
        costs = [replace(cost, units=cost.units[kept]) for cost in costs]
    else:
        _warn_of_copies(source, links, costs)
    return Graph(
        source.name,
        links.nodes,
        links.tails,
        links.heads,
        links.two_way,
        tuple(costs),
        Reading(network.format, source.encoding, _usable(network), source.options.as_json()),
        tuple(source.warnings),
        links.ends_only,
        links.zones,
        links.default_pair,
        links.coordinates,
        links.in_degrees,
        links.bends,
        _streets(network, links),
        network.credit,
        _Attributes(
            (lambda: network) if network.keeps_table else read,
            tuple(network.table.header),
            links.rows,
            links.backward,
            len(links.tails),
        ),
    )


def _streets(network: Network, links: Links) -> TextColumn | None:
    if network.streets is None:
        return None
    return _texts(network.table.fields([network.streets])[network.streets].take(links.rows))


def _texts(field: Field) -> TextColumn:
    texts, codes = field.cells.distinct()
    merged = TextColumn.of_texts(field.name, (text.strip() for text in texts))
    return replace(merged, codes=merged.codes[codes])


def _edges(network: Network) -> tuple[Links, list[Column]]:
    source = network.table.source
    choices = _choose_costs(network)
    deciding = [choice for choice in choices if choice is not None]
    if source.options.no_edge and not deciding:
        deciding = [default_cost(network)]
    fields = network.table.fields([*network.structure, *_columns_of(network, deciding)])
    links = network.link([fields[index] for index in network.structure])
    source.limit_edges(len(links.tails))
    chosen = [_field(network, choice, fields, links.rows, links.backward) for choice in deciding]
    values = [read_costs(field) for field in chosen]
    if any(column.absent.any() for column in values):
        absent = np.any([column.absent for column in values], axis=0)
        _warn_of_absent(chosen[0], absent)
        kept = np.flatnonzero(~absent)
        links, values = links.take(kept), [column.take(kept) for column in values]
    columns = map(_cost_column, chosen, values)
    hops = Column.of_ones(HOPS, len(links.tails))
    return links, [hops if choice is None else next(columns) for choice in choices]


def _choose_costs(network: Network) -> list[Choice]:
    source = network.table.source
    choices = [_choose(network, name, "cost") for name in source.options.cost]
    for position, choice in enumerate(choices):
        if choice in choices[:position]:
            name = quoted(source.options.cost[position])
            raise source.error(f"--cost names {name} twice. Give it once.", option="cost")
    return choices or [default_cost(network)]


def _choose(network: Network, name: str, option: str) -> Choice:
    table = network.table
    index = headers.find_column(table, name, option)
    if index is not None and index not in network.reserved:
        return index
    if name.strip().lower() == HOPS:
        return None
    if network.outside and (field := network.outside(name)):
        return field
    known = [*_usable(network), *([HOPS] if option == "cost" else ["absolute", "relative"])]
    if index is None:
        raise headers.no_such_column(table, name, option, known)
    raise table.source.error(
        f"the column {quoted(name)} says where edges run, so --{option} cannot use it. "
        f"It takes {listing(known)}.",
        option=option,
    )


def _usable(network: Network) -> tuple[str, ...]:
    return tuple(network.table.header[index] for index in numeric_columns(network))


def _columns_of(network: Network, choices: Sequence[Choice]) -> list[int]:
    forward = [choice for choice in choices if isinstance(choice, int)]
    return forward + [network.reverses[index] for index in forward if index in network.reverses]


def _field(
    network: Network,
    choice: int | Field,
    fields: Mapping[int, Field],
    rows: Indices | None,
    backward: Mask | None,
) -> Field:
    """The chosen column, with a cell for each edge."""
    if isinstance(choice, Field):
        return choice.take(rows)
    field = fields[choice]
    if rows is None or backward is None or choice not in network.reverses:
        return field.take(rows)
    both = field.cells.followed_by(fields[network.reverses[choice]].cells)
    return replace(field.take(rows), cells=both.take(rows + backward * len(field.cells)))


def _cost_column(field: Field, values: Values) -> Column:
    places = field.source.options.round
    rounded = values.rounded(places)
    if places is not None and (lost := ((rounded.units == 0) & (values.units != 0)).sum()):
        field.source.warn(f"--round {places} makes {lost:,} values of {quoted(field.name)} zero.")
    return rounded.column(field.name)


def _warn_of_absent(field: Field, absent: Mask) -> None:
    cause = "infinite or given as --no-edge" if field.source.options.no_edge else "infinite"
    field.source.warn(
        f"this edge was left out, as its cost is {cause} ({absent.sum():,} in all).",
        field.place(first(absent)),
    )


def _warn_of_copies(source: Source, links: Links, costs: Sequence[Column]) -> None:
    if parallel.share_of_repeats(links.tails, links.heads, links.two_way) < _SHARE_OF_COPIES:
        return
    keys = parallel.pair_keys(links.tails, links.heads, links.two_way)
    copies = parallel.count_copies(keys, [cost.units for cost in costs])
    if copies >= _SHARE_OF_COPIES * len(keys):
        source.warn(
            f"{copies:,} of {len(keys):,} edges repeat another with the same ends and cost, so a "
            "route over one ties with itself. Give --parallel cheapest to keep one of each."
        )


@dataclass(frozen=True)
class _Attributes:
    read: Callable[[], Network]
    names: Sequence[str]
    rows: Indices | None
    backward: Mask | None
    count: int

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        try:
            return [
                Column.of_ones(HOPS, self.count)
                if field is None
                else read_uncertainties(field).column(field.name)
                for field in self._fields(names, option)
            ]
        finally:
            _release_memory()

    def texts(self, name: str, option: str) -> TextColumn:
        try:
            if (field := self._fields([name], option)[0]) is None:
                return TextColumn(HOPS, np.zeros(self.count, dtype=np.int32), ("1",))
            return _texts(field)
        finally:
            _release_memory()

    def _fields(self, names: Sequence[str], option: str) -> list[Field | None]:
        network = self.read()
        choices = [_choose(network, name, option) for name in names]
        fields = network.table.fields(_columns_of(network, choices))
        return [
            None if choice is None else _field(network, choice, fields, self.rows, self.backward)
            for choice in choices
        ]


def _release_memory() -> None:
    if arrow := sys.modules.get("solver.formats.tables.arrow"):
        arrow.release_memory()
