"""pgRouting's edge tables, where a row is up to two arcs and a negative cost means none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver.formats.edges.cost_columns import is_named_as_cost
from solver.formats.edges.ends import link_ends
from solver.formats.network import Field, Links, Network, Table
from solver.formats.tables.headers import key
from solver.formats.values.exact import read_costs


def network(table: Table, ends: tuple[int, int]) -> Network | None:
    """The network, if the table has a cost and its reverse, as ``cost`` and ``reverse_cost``."""
    columns = {key(name): index for index, name in enumerate(table.header) if index not in ends}
    reverses = {
        index: columns[f"reverse{name}"]
        for name, index in columns.items()
        if name and f"reverse{name}" in columns
    }
    costs = [index for index in reverses if is_named_as_cost(table.header[index])]
    if not costs:
        return None
    deciding = columns["cost"] if columns.get("cost") in costs else costs[0]
    structure = [*ends, deciding, reverses[deciding]]
    reserved = [*ends, *reverses.values()]
    return Network("pgrouting", table, _link, structure, reserved, (("cost",),), reverses)


def _link(fields: Sequence[Field]) -> Links:
    tails, heads, cost, reverse_cost = fields
    undirected = tails.source.options.directed is False
    links = link_ends(tails, heads, undirected)
    count = len(links.tails)
    both = replace(
        cost,
        name=f"{cost.name} or {reverse_cost.name}",
        cells=cost.cells.followed_by(reverse_cost.cells),
        place=lambda row: cost.place(row % count),
    )
    values = read_costs(both, signed=True)
    units = values.units.reshape(2, count)
    exists = ~values.absent.reshape(2, count) & (units >= 0)
    if undirected:
        exists[1] &= ~exists[0] | (units[0] != units[1])
    return links.both_ways(exists.T)
