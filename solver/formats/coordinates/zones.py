"""The zones of a GMNS network, which the node table beside it lists."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.core.errors import InputError
from solver.core.nodes import Nodes
from solver.formats.coordinates.node_table import (
    nodes_named,
    open_node_table,
    table_beside,
    text_table,
)
from solver.formats.edges.cost_columns import is_missing
from solver.formats.network import Links, Network
from solver.formats.notation import whole_float
from solver.formats.source.content import Source
from solver.formats.tables.headers import key

_TRUE = ("1", "1.0", "true", "t", "yes")


class Zones(NamedTuple):
    #: For each zone's id, its centroids, or all its nodes if it has none.
    nodes: dict[str, list[int]]
    centroids: frozenset[int]


def zone_name(text: str) -> str:
    """pandas writes 7.0 in a column that has gaps."""
    return whole_float(text.strip()) or text.strip()


def read_zones(source: Source, nodes: Nodes) -> Zones:
    table = text_table(source)
    keys = list(map(key, table.header))
    names = [name for name in ("nodeid", "zoneid", "nodetype", "iscentroid") if name in keys]
    if "nodeid" not in names or len(names) < 2:
        return Zones({}, frozenset())
    fields = dict(zip(names, table.fields(list(map(keys.index, names))).values(), strict=True))
    owners = nodes_named(fields["nodeid"], nodes)
    is_centroid = np.zeros(len(owners), dtype=bool)
    for name in fields.keys() & {"nodetype", "iscentroid"}:
        texts, codes = fields[name].cells.distinct()
        says = [
            "centroid" in it.lower() if name == "nodetype" else it.strip().lower() in _TRUE
            for it in texts
        ]
        is_centroid |= np.array(says)[codes]
    centroids = frozenset(owners[is_centroid & (owners >= 0)].tolist())
    members: dict[str, list[int]] = {}
    if "zoneid" in fields:
        zones = fields["zoneid"].texts()
        has_zone = ~np.array(list(map(is_missing, zones.texts)))[zones.codes]
        for row in np.flatnonzero(has_zone & (owners >= 0)).tolist():
            members.setdefault(zone_name(zones[row]), []).append(owners.item(row))
    chosen = {
        zone: sorted(centroids.intersection(own) or set(own)) for zone, own in members.items()
    }
    return Zones(chosen, centroids)


def with_zones(network: Network, links: Links) -> Links:
    """Only a node that is marked as a centroid is closed. Any other in a zone may be a junction."""
    source = network.table.source
    if source.options.rules == "basic" or "fromnodeid" not in map(key, network.table.header):
        return links
    if (path := table_beside(source, network.format)) is None:
        return links
    try:
        zones, centroids = read_zones(open_node_table(source, path), links.nodes)
    except InputError as fault:
        source.warn(f"the zones and centroids beside it were left out. {fault}")
        return links
    lone = {own[0] for own in zones.values() if len(own) == 1}
    if not centroids and 0 < len(lone) == len(zones) < len(links.nodes):
        source.warn(
            f"{path.name} gives each zone one node, but marks none as a centroid, so routes may "
            "pass through them. If they must not, write centroid as their node_type."
        )
    return replace(links, ends_only=centroids, zones=tuple(sorted(lone | centroids)))
