"""The one way from a network's rows of text to a graph."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from solver.core.components import with_all_behind
from solver.core.errors import InputError
from solver.core.graph import Graph, Reading
from solver.formats.assemble.columns import EdgeColumns, Measure, release_memory, usable_columns
from solver.formats.assemble.costs import Edges, choose_costs, read_edges
from solver.formats.assemble.lengths import can_measure, replaces_degrees
from solver.formats.coordinates.locate import DeferredGraph, locate
from solver.formats.edges import parallel
from solver.formats.edges.directions import warn_of_assumed_direction
from solver.formats.edges.streets import credit_of, id_column, read_streets, street_column
from solver.formats.edges.unused import suspect_columns, warn_of_unused
from solver.formats.network import Geometry, Links, Network
from solver.formats.source.options import CostChoiceError, Options

_NEEDS = {
    "snap": "a layer of lines that has no node ids",
    "one_way": "a layer of lines or an edge list, with no reverse_cost",
}


def assemble(read: Callable[[], Network], first: Network | None = None) -> Graph:
    """The graph keeps no text, and calls ``read`` again when it needs another column.

    ``first`` is what an earlier call of ``read`` returned.
    """
    try:
        network = first or read()
        return _graph(network, (lambda: network) if network.keeps_table else read)
    finally:
        release_memory()


def _graph(network: Network, read: Callable[[], Network]) -> Graph:
    source = network.table.source
    for option, need in _NEEDS.items():
        is_given = getattr(source.options, option) != getattr(Options(), option)
        if is_given and option not in network.heeds:
            raise source.error(f"`{option}` applies only to {need}. Leave it out.", option=option)
    streets, suspects = street_column(network), suspect_columns(network)
    along = [*network.structure, *suspects, *([] if streets is None else [streets])]
    # Columns that are joined later must come from one pass, to be of one kind.
    along += [*network.reverses, *network.reverses.values()]
    network = replace(network, table=network.table.remembering(along))
    try:
        choices = choose_costs(network)
    except InputError as fault:
        if fault.option != "cost":
            raise
        raise _cost_choice_error(network, fault) from None
    edges = read_edges(network, choices)
    is_default_column = not source.options.cost and isinstance(choices[0], int)
    if is_default_column and replaces_degrees(network, edges.links, edges.costs[0]):
        edges = read_edges(network, choices := [Measure.GEOMETRY])
    links = edges.links
    if source.options.parallel == "keep":
        parallel.warn_of_copies(source, links, [cost.units for cost in edges.costs])
    warn_of_unused(network, [index for index in suspects if index not in choices])
    warn_of_assumed_direction(network, links)
    street_names = None if streets is None else read_streets(network.table, streets, links.rows)
    reading = Reading(
        network.format,
        source.encoding,
        usable_columns(network),
        _deciding_options(network, choices),
        edges.effects,
        tuple(source.files),
        id_column(network),
    )
    release_memory(len(links.tails))
    rules = network.rules(links)
    graph = Graph(
        source.name,
        links.nodes,
        links.tails,
        links.heads,
        links.two_way,
        edges.costs,
        reading,
        tuple(source.warnings),
        ends_only=links.ends_only,
        zones=links.zones,
        default_pair=links.default_pair,
        coordinates=links.coordinates,
        in_degrees=links.in_degrees,
        bends=links.bends,
        streets=street_names,
        credit=network.credit or credit_of(network.table),
        attributes=_attributes(network, read, edges),
        rules=rules and with_all_behind(rules, links.tails, links.heads, links.two_way),
        gazetteer=network.gazetteer,
        crs=network.projection,
    )
    if edges.is_located:
        return graph
    return DeferredGraph.of(graph, partial(locate_later, read, links))


def _cost_choice_error(network: Network, fault: InputError) -> CostChoiceError:
    offers_geometry = not network.table.source.options.cost and can_measure(network)
    advice = " `cost='geometry'` measures the edges on the map." if offers_geometry else ""
    return CostChoiceError(f"{fault}{advice}", usable_columns(network))


def _deciding_options(network: Network, choices: Sequence[object]) -> dict[str, Any]:
    """Coordinates and scenarios belong to a certificate only if the cost was made from them."""
    options = network.table.source.options.as_json()
    for name, measure in (("coordinates", Measure.GEOMETRY), ("scenarios", Measure.MEAN)):
        if measure not in choices:
            options.pop(name, None)
    return options


def _attributes(network: Network, read: Callable[[], Network], edges: Edges) -> EdgeColumns:
    header, links = network.table.header, edges.links
    names = tuple(name for at, name in enumerate(header) if name and at not in network.reserved)
    known = {column.name: column for column in edges.scenarios}
    return EdgeColumns(
        read,
        tuple(header),
        names,
        links.rows,
        links.backward,
        edges.merged,
        len(links.tails),
        known,
    )


def locate_later(read: Callable[[], Network], links: Links) -> tuple[Geometry, list[str]]:
    """The coordinates that were deferred, and the warnings that reading them gives."""
    try:
        network = read()
        warnings = network.table.source.warnings
        earlier = len(warnings)
        return locate(network, links), warnings[earlier:]
    except InputError as fault:
        return Geometry(), [f"The coordinates were left out. {fault}"]
    finally:
        release_memory()
