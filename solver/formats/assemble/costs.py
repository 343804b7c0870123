"""The edges that a network's costs leave standing, and those costs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.core.column import Column
from solver.core.components import Mask
from solver.core.errors import InputError
from solver.core.geometry import Indices
from solver.formats.assemble import arithmetic
from solver.formats.assemble.columns import Choice, Measure, choose, edge_fields, with_reverses
from solver.formats.assemble.effects import counted, effect
from solver.formats.assemble.lengths import measure
from solver.formats.assemble.scenarios import (
    check_for_long_form,
    mean_name,
    read_scenarios,
    scenario_columns,
)
from solver.formats.cells import first
from solver.formats.coordinates.locate import locate, takes_long
from solver.formats.coordinates.zones import with_zones
from solver.formats.edges import parallel
from solver.formats.edges.cost_columns import (
    GEOMETRY,
    HOPS,
    cost_beside,
    count_marked,
    default_cost,
    warn_of_zeros,
)
from solver.formats.network import Field, Links, Network
from solver.formats.source.content import Source, quoted
from solver.formats.values.exact import Values, read_costs


@dataclass(frozen=True)
class Edges:
    links: Links
    costs: tuple[Column, ...]
    #: Whether ``links`` has the coordinates, if there are any.
    is_located: bool
    #: The columns of which the cost is the mean.
    scenarios: tuple[Column, ...] = ()
    #: Whether each edge stands for both directions of its row.
    is_merged: Mask | None = None
    effects: tuple[str, ...] = ()

    @property
    def merged(self) -> Indices | None:
        return None if self.is_merged is None else np.flatnonzero(self.is_merged)

    def take(self, kept: Indices) -> Edges:
        return replace(
            self,
            links=self.links.take(kept),
            costs=tuple(replace(cost, units=cost.units[kept]) for cost in self.costs),
            scenarios=tuple(replace(day, units=day.units[kept]) for day in self.scenarios),
            is_merged=None if self.is_merged is None else self.is_merged[kept],
        )

    def noting(self, source: Source, option: str, count: int, what: str, fate: str) -> Edges:
        if not count:
            return self
        noted = effect(source.options, option, f"{counted(count, what)} {fate}")
        return replace(self, effects=(*self.effects, noted))


def choose_costs(network: Network) -> list[Choice]:
    source = network.table.source
    choices = [choose(network, name, "cost") for name in source.options.cost]
    for position, choice in enumerate(choices):
        if choice in choices[:position]:
            name = quoted(source.options.cost[position])
            raise source.error(f"`cost` names {name} twice. Give it once.", option="cost")
    return choices or [_default(network)]


def _default(network: Network) -> Choice:
    if scenarios := scenario_columns(network):
        own = cost_beside(network, scenarios)
        return Measure.MEAN if own is None else own
    return choose(network, network.own_cost, "cost") if network.own_cost else default_cost(network)


def read_edges(network: Network, choices: Sequence[Choice]) -> Edges:
    source = network.table.source
    edges = _present(network, choices)
    if not len(edges.links.tails):
        raise source.error("there are no edges. Check that this is the right file.")
    if not source.options.cost and isinstance(choices[0], int):
        warn_of_zeros(network, choices[0], edges.costs[0])
    if network.reverses and source.options.directed is False:
        edges = _directions_merged(edges)
    if source.options.round is not None:
        edges = _rounded(source, edges, source.options.round)
    if source.options.parallel == "cheapest":
        links = edges.links
        keys = parallel.pair_keys(links.tails, links.heads, links.two_way)
        kept = parallel.cheapest(keys, [cost.units for cost in edges.costs])
        count = len(keys) - len(kept)
        edges = edges.take(kept).noting(source, "parallel", count, "edge", "left out")
    return edges


def _present(network: Network, choices: Sequence[Choice]) -> Edges:
    """The edges that have every cost.

    A cost is either held in a column or made by a ``Measure``. Each is first found for all links,
    with a mask of those that lack it. Only then are the links in any mask left out.
    """
    source = network.table.source
    held = [choice for choice in choices if not isinstance(choice, Measure)]
    scenarios = scenario_columns(network) if Measure.MEAN in choices else []
    deciding = held or ([] if scenarios else _marking_no_edge(network, choices))
    network.table.fields(with_reverses(network, [*deciding, *scenarios]))  # All in one pass.
    links = with_zones(network, network.links())
    source.limit_edges(len(links.tails))
    check_for_long_form(network, links)
    fields = edge_fields(network, deciding, links.rows, links.backward)
    values = [_read(network, field) for field in fields]
    columns = iter([value.column(field.name) for field, value in zip(fields, values, strict=True)])
    absent = [value.absent for value in values]
    made = {Measure.HOPS: Column.of_ones(HOPS, len(links.tails))}
    days: list[Column] = []
    if scenarios:
        days, missing = read_scenarios(network, scenarios, links)
        made[Measure.MEAN] = arithmetic.mean(mean_name(source.options.scenarios), days)
        absent.append(missing)
    if is_located := Measure.GEOMETRY in choices or not takes_long(network, links):
        geometry = locate(network, links)
        if Measure.GEOMETRY in choices:
            lengths = measure(source, links, geometry)
            made[Measure.GEOMETRY] = lengths.column(GEOMETRY)
            absent.append(lengths.absent)
        links = links.located(geometry)
    costs = tuple(made[one] if isinstance(one, Measure) else next(columns) for one in choices)
    edges, left_out = Edges(links, costs, is_located, tuple(days)), links.left_out
    if any(mask.any() for mask in absent):
        gone = np.any(absent, axis=0)
        _warn_of_absent(network, links, gone)
        edges = edges.take(np.flatnonzero(~gone))
        left_out += (
            count_marked(fields, gone, network.negative_is_absent) if source.options.no_edge else 0
        )
    if scenarios:
        edges = edges.noting(source, "scenarios", len(days), "column", "averaged for the cost")
    return edges.noting(source, "no_edge", left_out, "edge", "left out")


def _marking_no_edge(network: Network, choices: Sequence[Choice]) -> list[int | Field]:
    """Where no column is the cost, ``no_edge`` looks at the one that would be."""
    no_edge = network.table.source.options.no_edge
    if not no_edge or network.own_cost or (no_edge == ("",) and Measure.GEOMETRY in choices):
        return []
    try:
        return [default_cost(network)]
    except InputError:
        if no_edge == ("",):
            return []
        raise


def _read(network: Network, field: Field) -> Values:
    if not network.negative_is_absent:
        return read_costs(field)
    values = read_costs(field, signed=True)
    if not (negative := values.units < 0).any():
        return values
    if not network.reverses and (odd := negative & (values.units != -(10**values.places))).any():
        read_costs(field.take(np.flatnonzero(odd)))  # Refuses them: only -1 is a mark.
    return replace(
        values, units=np.where(negative, 0, values.units), absent=values.absent | negative
    )


def _warn_of_absent(network: Network, links: Links, gone: Mask) -> None:
    source, edge = network.table.source, first(gone)
    causes = ["infinite"]
    causes += ["negative, which is no edge in pgRouting"] if network.negative_is_absent else []
    causes += ["given as `no_edge`"] if source.options.no_edge else []
    source.warn(
        f"this edge was left out, as its cost is {' or '.join(causes)} ({gone.sum():,} in all).",
        network.table.place(edge if links.rows is None else int(links.rows[edge])),
    )


def _directions_merged(edges: Edges) -> Edges:
    """One edge for each row whose two directions cost the same."""
    rows = edges.links.rows
    assert rows is not None
    same = rows[1:] == rows[:-1]
    for column in (*edges.costs, *edges.scenarios):
        same &= column.units[1:] == column.units[:-1]
    kept = np.flatnonzero(~np.concatenate([[False], same]))
    return replace(edges, is_merged=np.concatenate([same, [False]])).take(kept)


def _rounded(source: Source, edges: Edges, places: int) -> Edges:
    costs = tuple(arithmetic.rounded(cost, places) for cost in edges.costs)
    changed = 0
    for before, after in zip(edges.costs, costs, strict=True):
        changed += int(arithmetic.differing(before, after).sum())
        if lost := int(((after.units == 0) & (before.units != 0)).sum()):
            source.warn(f"`round={places}` makes {lost:,} values of {quoted(before.name)} zero.")
    return replace(edges, costs=costs).noting(source, "round", changed, "cost", "changed")
