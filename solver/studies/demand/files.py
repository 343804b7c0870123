"""Demand from a file: TNTP trips, Repetita's demands, a list, or a matrix."""

import re
from collections.abc import Mapping
from functools import cache
from itertools import chain, count
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.formats.coordinates.node_table import open_node_table, table_beside
from solver.formats.coordinates.zones import read_zones, zone_name
from solver.formats.edges.ends import node_name
from solver.formats.network import Field
from solver.formats.notation import is_whole
from solver.formats.source.content import Origin, Source, quoted
from solver.formats.source.options import Options, split_names
from solver.formats.tables.headers import key
from solver.formats.values.exact import read_amounts
from solver.studies.demand import tables
from solver.studies.demand.amounts import UNKNOWN, Entries
from solver.studies.pairs.names import Finder, PlaceFinder, node_finder, split_rows

FORMATS = ("edges", "matrix")

#: The options of a network's reader, and what they are called for demand.
_RENAMED = {
    "path": "demand",
    "input_format": "demand_format",
    **{name: f"demand_{name}" for name in ("columns", "decimal", "encoding", "sheet")},
}
_OPTION = re.compile(rf"`({'|'.join(_RENAMED)})(?=[=`])")


def read_demand(graph: Graph, path: str, reading: Mapping[str, Any]) -> Entries:
    """``reading`` has the options by their names for demand."""
    given = {name: reading.get(own) for name, own in _RENAMED.items() if name != "path"}
    try:
        entries = _read(graph, path, given)
    except InputError as fault:
        raise InputError(
            _reworded(str(fault)), _RENAMED.get(fault.option or "", "demand")
        ) from None
    return entries._replace(warnings=list(map(_reworded, entries.warnings)))


def _read(graph: Graph, path: str, given: dict[str, Any]) -> Entries:
    names = given.pop("columns") or ()
    names = split_names(names) if isinstance(names, str) else list(map(str, names))
    if len(names) not in (0, 2, 3):
        raise InputError("`columns` names the columns as FROM,TO or FROM,TO,AMOUNT.", "columns")
    if given["input_format"] not in (None, *FORMATS):
        raise InputError("Give `input_format='edges'` or `input_format='matrix'`.", "input_format")
    source = Origin(path).open(Options.checked(columns=names[:2], **given))
    node = _in_any_case(graph, node_finder(graph))
    # What is looked up only to learn the file's layout must leave no warning.
    places, probe = PlaceFinder(graph, node), PlaceFinder(graph, node)
    find, trial = (node, node) if _is_basic(graph) else (places, probe)
    if tables.is_trips(source):
        listed = tables.read_trips(source)
    elif tables.is_repetita(source):
        listed = tables.read_repetita(source)
        if graph.reading.format == "repetita":
            find = _by_position(graph)
    else:
        rows, line = split_rows(source, node, trial)
        listed = tables.read_table(rows, line, node, trial, next(iter(names[2:]), None))
    if find_zone := _zone_finder(graph, source, listed):
        return _entries(source, listed, find_zone)._replace(noun="zone")
    entries = _entries(source, listed, find)
    return entries._replace(warnings=[*entries.warnings, *places.warnings])


def _entries(source: Source, listed: tables.Listed, find: Finder) -> Entries:
    ends = listed.sources, listed.targets
    sources, targets = (_nodes(field, find) for field in ends)
    amounts = read_amounts(listed.amounts, listed.blanks).column("demand")
    if listed.total is not None:
        tables.compare_total(source, listed.total, amounts)

    def names(row: int) -> list[str]:
        return [field.cells.text(row) for field in ends]

    return Entries(source.name, sources, targets, amounts, names, source.warnings, source.files)


def _nodes(field: Field, find: Finder) -> NDArray[np.int64]:
    texts, codes = field.cells.distinct()
    if (empty := np.array([not text.strip() for text in texts])[codes]).any():
        raise field.error(int(empty.argmax()), "is empty. Name a node, or delete the row.")
    found = [UNKNOWN if (index := find(text)) is None else index for text in texts]
    return np.array(found, dtype=np.int64)[codes]


def _in_any_case(graph: Graph, find: Finder) -> Finder:
    """A matrix's labels are often in capitals. They count where only one node is spelt so."""

    @cache
    def spellings() -> dict[str, int | None]:
        found: dict[str, int | None] = {}
        labels = ((text, at) for text, nodes in graph.nodes.aliases.items() for at in nodes)
        for name, node in chain(zip(map(str, graph.nodes), count()), labels):
            found[name.casefold()] = node if found.get(name.casefold(), node) == node else None
        return found

    def lenient(cell: str) -> int | None:
        if (node := find(cell)) is None and (graph.nodes.aliases or not graph.nodes.are_numbered):
            return spellings().get(node_name(cell).casefold())
        return node

    return find if _is_basic(graph) else lenient


def _is_basic(graph: Graph) -> bool:
    """Whether the demand must be the one that a stored study was started with."""
    return graph.reading.options.get("rules") == "basic"


def _zone_finder(graph: Graph, source: Source, listed: tables.Listed) -> Finder | None:
    """GMNS's demand names zones, and a node table tells which node stands for each."""
    names_zones = all(
        re.search("zone|taz", key(end.name)) for end in (listed.sources, listed.targets)
    )
    if not names_zones and not (graph.zones and graph.reading.format != "tntp"):
        return None
    network = next(iter(graph.reading.files), None)
    path = network and table_beside(Source(Path(network), graph.name, b"", Options()), "gmns")
    if not path and source.files and source.path.with_name("node.csv").is_file():
        path = source.path.with_name("node.csv")
    if not path or not (zones := read_zones(open_node_table(source, path), graph.nodes).nodes):
        if names_zones and graph.reading.format == "gmns":
            source.warn("no node.csv maps its zones to nodes, so they were read as nodes.")
        return None
    if not names_zones or _is_basic(graph):
        if any([graph.nodes.lookup(zone)] != nodes for zone, nodes in zones.items()):
            remedy = (
                "leave out `rules='basic'`"
                if names_zones
                else "list them as o_zone_id and d_zone_id"
            )
            source.warn(
                f"its ends were read as nodes. If they are the zones of {path.name}, {remedy}."
            )
        return None

    def find(cell: str) -> int | None:
        if len(nodes := zones.get(zone_name(cell), [])) > 1:
            raise source.error(
                f"the zone {quoted(cell)} has {len(nodes)} nodes in {path.name}. Give just one of "
                "them the node_type centroid, or list the demand between nodes."
            )
        return next(iter(nodes), None)

    return find


def _by_position(graph: Graph) -> Finder:
    return lambda cell: int(cell) if is_whole(cell) and int(cell) < graph.node_count else None


def _reworded(message: str) -> str:
    message = _OPTION.sub(lambda found: f"`{_RENAMED[found[1]]}", message)
    return message.replace("there are no edges", "there is no demand")
