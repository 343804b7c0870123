"""pgRouting's edge tables, where a row is up to two arcs and a negative cost means none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver.formats.ends import link_ends
from solver.formats.headers import key
from solver.formats.network import Field, Links, Network, Table
from solver.formats.values import read_costs


def network(table: Table, ends: tuple[int, int]) -> Network:
    columns = {key(name): index for index, name in enumerate(table.header)}
    reverses = {
        index: columns[f"reverse{name}"]
        for name, index in columns.items()
        if f"reverse{name}" in columns
    }
    structure = [*ends, columns["cost"], columns["reversecost"]]
    reserved = [*ends, *reverses.values()]
    return Network("pgrouting", table, _link, structure, reserved, (("cost",),), reverses)


def _link(fields: Sequence[Field]) -> Links:
    tails, heads, cost, reverse_cost = fields
    undirected = tails.source.options.directed is False
    links = link_ends(tails, heads, undirected)
    count = len(links.tails)
    both = replace(
        cost,
        name="cost or reverse_cost",
        cells=cost.cells.followed_by(reverse_cost.cells),
        place=lambda row: cost.place(row % count),
    )
    values = read_costs(both, signed=True)
    units = values.units.reshape(2, count)
    exists = ~values.absent.reshape(2, count) & (units >= 0)
    if undirected:
        exists[1] &= ~exists[0] | (units[0] != units[1])
    return links.both_ways(exists.T)
