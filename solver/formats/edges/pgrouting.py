"""pgRouting's edge tables, where a row is up to two arcs and a negative cost means none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver.formats.edges.cost_columns import count_marked, is_named_as_cost
from solver.formats.edges.ends import link_ends, without_node_rows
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
    # Tools add the cost columns first, and may leave them empty.
    filled = [index for index in costs if any(table.samples[index])] or costs
    deciding = columns["cost"] if columns.get("cost") in filled else filled[0]
    structure = [*ends, deciding, reverses[deciding]]
    reserved = [*ends, *reverses.values()]
    usual = (("cost",),)
    return Network(
        "pgrouting", table, _link, structure, reserved, usual, reverses, negative_is_absent=True
    )


def has_its_columns(table: Table, ends: tuple[int, int]) -> bool:
    """Whether these are pgRouting's columns, short of the optional ``reverse_cost``."""
    names = [name.lower() for name in table.header]
    has_id = not {"id", "gid", "fid", "ogc_fid", "edge_id"}.isdisjoint(names)
    return has_id and "cost" in names and [names[end] for end in ends] == ["source", "target"]


def _link(fields: Sequence[Field]) -> Links:
    (tails, heads, cost, reverse_cost), rows = without_node_rows(fields)
    source, count = tails.source, len(tails.cells)
    links = replace(link_ends(tails, heads, source.options.directed is False), rows=rows)
    both = replace(
        cost,
        name=f"{cost.name} or {reverse_cost.name}",
        cells=cost.cells.followed_by(reverse_cost.cells),
        place=lambda row: cost.place(row % count),
    )
    values = read_costs(both, signed=True)
    exists = ~values.absent & (values.units >= 0)
    left_out = len(fields[0].cells) - count + count_marked([both], values.absent, signed=True)
    return replace(links.both_ways(exists.reshape(2, count).T), left_out=left_out)
