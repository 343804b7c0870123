"""The ``.gr`` files of the ninth DIMACS challenge: ``a FROM TO COST`` on each line."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from solver.core.geometry import Indices
from solver.formats.cells import first
from solver.formats.edges.ends import link_ends
from solver.formats.network import Field, Links, Network
from solver.formats.source.content import Source, quoted
from solver.formats.source.options import Options
from solver.formats.tables.body import Body
from solver.formats.tables.rows import SPACES, TextRows, limit_lines

_HEADER = ("kind", "from", "to", "cost")


def read(source: Source) -> Network:
    limit_lines(source)
    rows = TextRows(source, SPACES, quoting=False)
    nodes, declared = 0, None
    for line, cells in rows.starting(1):
        if cells[0] == "p" and len(cells) == 4 and cells[1] != "min":
            nodes, declared = (source.count(cell, line) for cell in cells[2:])
            source.limit_edges(declared)
            if cells[1] == "max":
                source.warn("this is a flow problem. Its capacities were read as costs.", line)
        elif cells[0] in ("a", "e"):
            # The colouring benchmarks write an undirected edge as "e FROM TO".
            header = _HEADER[:3] if cells[0] == "e" and len(cells) == 3 else _HEADER
            table = Body(rows, line, header, comment="c").table()
            link = partial(_link, cells[0], nodes, declared)
            network = Network("dimacs", table, link, (0, 1, 2), (0, 1, 2))
            return replace(network, outside=partial(_other_file, network))
        elif not cells[0].startswith(("c", "#")) and cells[0] != "n":
            raise source.error(
                f"{quoted(' '.join(cells))} is no line of a DIMACS network. Write 'c COMMENT', "
                "'p sp NODES ARCS' or 'a FROM TO COST'.",
                line,
            )
    raise source.error("there are no arcs. Check that the file is complete.")


def _link(kind: str, nodes: int, declared: int | None, fields: Sequence[Field]) -> Links:
    kinds, tails, heads = fields
    source = kinds.source
    texts, codes = kinds.cells.distinct()
    if texts != [kind]:
        row = first(codes != texts.index(kind))
        raise kinds.error(row, f"is out of place. Write each arc as '{kind} FROM TO COST'.")
    source.compare_count("arcs", declared, len(codes))
    two_way = source.options.is_undirected(kind == "e")
    links = link_ends(tails, heads, two_way, numbered=True)
    source.compare_nodes(nodes, len(links.nodes))
    return links


def _other_file(network: Network, name: str) -> Field | None:
    """The costs in another file, which is looked for beside this one too."""
    source = network.table.source
    beside = str(source.path.parent / name)
    # A pipe will do too.
    found = (path for path in (name, beside) if source.finds(path) or os.path.exists(path))  # noqa: PTH110
    path = next(found, None)
    if path is None or not name:
        return None
    other = read(source.open_other(path, Options(decimal=source.options.decimal)))
    ours = list(network.table.fields(network.structure).values())
    *theirs, cost = other.table.fields(range(len(other.table.header))).values()
    if len(theirs) < len(ours):
        raise cost.source.error("there are no costs. Give a file of arcs.", option="cost")
    _check_same_arcs(source, _arcs(network.link(ours)), _arcs(other.link(theirs)), cost)
    source.warnings += [text for text in cost.source.warnings if text not in source.warnings]
    # Its faults are its own, but ``no_edge`` and ``round`` hold for it too.
    cost.source.options, cost.source.warnings = source.options, source.warnings
    return replace(cost, name=name)


def _arcs(links: Links) -> Indices:
    return links.nodes.numbers[np.stack([links.tails, links.heads], axis=1)]


def _check_same_arcs(source: Source, ours: Indices, theirs: Indices, cost: Field) -> None:
    advice = "Both files must list the same arcs in the same order."
    if len(ours) != len(theirs):
        fault = f"there are {len(theirs):,} arcs, but {source.name} has {len(ours):,}."
        raise cost.source.error(f"{fault} {advice}", option="cost")
    if (differs := (ours != theirs).any(axis=1)).any():
        row = first(differs)
        fault = "the arc runs from {} to {}, but that of {} from {} to {}.".format(
            *theirs[row], source.name, *ours[row]
        )
        raise cost.source.error(f"{fault} {advice}", cost.place(row), "cost")
