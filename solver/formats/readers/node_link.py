"""Node-link JSON, as NetworkX and D3 write it, or a bare list of edges."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from solver.core.errors import listing
from solver.formats.edges.directions import is_two_way
from solver.formats.edges.ends import node_name
from solver.formats.edges.records import Records
from solver.formats.network import Network
from solver.formats.source.content import Source, quoted
from solver.formats.source.json_text import json_text, read_documents
from solver.formats.source.progress import watched
from solver.formats.tables.headers import key, known_ends

_LISTS = ("edges", "links")
_ADVICE = 'Save a graph with networkx.node_link_data, or a table with to_json(orient="records").'


def read(source: Source) -> Network:
    document, *more = read_documents(source)
    if more:
        raise source.error(f"the JSON has several values, one after another. {_ADVICE}")
    if is_table := not isinstance(document, dict):
        document = {"edges": document}
    lists = [name for name in _LISTS if document.get(name)]
    if len(lists) != 1:
        raise source.error(f'JSON needs one filled list, called "edges" or "links". {_ADVICE}')
    edges = _objects(source, document[lists[0]], lists[0])
    tail, head = _end_keys(source, edges[0])
    ends = [(_name(edge.pop(tail, None)), _name(edge.pop(head, None))) for edge in watched(edges)]
    records = Records(source)
    nodes, renamed = _nodes(source, document, {end for pair in watched(ends) for end in pair})
    for index, (name, node) in enumerate(watched(nodes)):
        records.add_node(name, {**node, **_texts(node)}, f"nodes[{index}]")
    for index, (pair, edge) in enumerate(watched(zip(ends, edges, strict=True))):
        records.add_edge(
            renamed.get(pair[0], pair[0]),
            renamed.get(pair[1], pair[1]),
            _texts(edge),
            f"{lists[0]}[{index}]",
        )
    if isinstance(about := document.get("graph"), dict):
        records.crs = _texts(about).get("crs")
    two_way = None if is_table else _is_undirected(source, document.get("directed"))
    return records.network("json", two_way)


def _objects(source: Source, items: Any, name: str) -> list[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise source.error(f'"{name}" is not a list of objects. {_ADVICE}')
    return items


def _end_keys(source: Source, edge: Mapping[str, Any]) -> tuple[str, str]:
    names = list(edge)
    if given := source.options.columns:
        by_key = {key(name): name for name in names}
        found = [name if name in edge else by_key.get(key(name)) for name in given]
        if found[0] and found[1] and found[0] != found[1]:
            return found[0], found[1]
    elif "source" in edge and "target" in edge:
        return "source", "target"
    elif len(known := known_ends(names)) == 1:
        return names[known[0][0]], names[known[0][1]]
    raise source.error(
        f"it is not clear which of {listing(names, 30)} hold an edge's ends. "
        "Give two of them as `columns`.",
        option="columns",
    )


def _nodes(
    source: Source, document: Mapping[str, Any], ends: set[str]
) -> tuple[Sequence[tuple[str, Mapping[str, Any]]], dict[str, str]]:
    """Each node with its name, and the name for each end that is not one. D3's may be positions."""
    items = document.get("nodes") or []
    if isinstance(items, list):
        items = [item if isinstance(item, dict) else {"id": item} for item in watched(items)]
    nodes = _objects(source, items, "nodes")
    ids, names = ([_name(node.get(field)) for node in watched(nodes)] for field in ("id", "name"))
    positions = [str(index) for index in watched(range(len(nodes)))]
    ends = ends - {""}
    fit_positions = ends <= set(positions)
    if all(ids) and ends <= set(ids):
        # NetworkX, which writes "multigraph", means ids.
        if fit_positions and ids != positions and "multigraph" not in document:
            source.warn(
                "the edges' ends were read as the nodes' ids. If they are positions in the list "
                "of nodes, as D3 may have them, take the ids out."
            )
    elif all(names) and ends <= set(names) and not (all(ids) and ends & set(ids)):
        return list(zip(names, nodes, strict=True)), {}
    elif fit_positions:
        if all(ids) and ends & set(ids):
            source.warn(
                f"no node has the id {quoted(min(ends - set(ids)))}, so the edges' ends were read "
                "as positions in the list of nodes, from 0."
            )
            return list(zip(ids, nodes, strict=True)), dict(zip(positions, ids, strict=True))
        labelled = [
            {"label": name or own, **node, "name": own or name}
            for own, name, node in zip(ids, names, nodes, strict=True)
        ]
        return list(zip(positions, labelled, strict=True)), {}
    return list(zip(ids, nodes, strict=True)), {}


def _name(value: Any) -> str:
    if isinstance(value, dict):
        return next(filter(None, (_name(value.get(it)) for it in ("id", "name", "index"))), "")
    if isinstance(value, list):  # A tuple, as in NetworkX's grids.
        return f"({', '.join(map(_name, value))})"
    return node_name(json_text(value))


def _texts(item: Mapping[str, Any]) -> dict[str, str]:
    return {
        json_text(name): json_text(value)
        for name, value in item.items()
        if not isinstance(value, list | dict)
    }


def _is_undirected(source: Source, directed: Any) -> bool:
    if directed is None:
        if source.options.directed is None:
            source.warn(
                'nothing says whether it is "directed", so its edges were read as one-way. Give '
                "`directed=False` if they run both ways."
            )
        return False
    if (two_way := is_two_way(str(directed))) is None:
        raise source.error(f'"directed" is {quoted(str(directed))}. Write true or false.')
    return two_way
