"""Repetita's ``.graph`` files: a section of nodes, then one of edges between their positions."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from solver.core.geometry import fit_degrees
from solver.core.nodes import Nodes, Numbered
from solver.formats.cells import first
from solver.formats.edges.ends import link_ends, node_name
from solver.formats.network import Field, Links, Network
from solver.formats.source.content import Source
from solver.formats.tables.body import Body
from solver.formats.tables.headers import known_ends
from solver.formats.tables.rows import SPACES, Row, TextRows, limit_lines


def read(source: Source) -> Network:
    limit_lines(source)
    if demands := re.search(rb"[\r\n]DEMANDS[ \t]+\d", source.data):
        source.data = source.data[: demands.start()]
    rows = TextRows(source, SPACES, quoting=False)
    lines = rows.stripped()
    listed = list(takewhile(lambda row: row.cells[0] != "EDGES", lines))
    header, top = next(lines, None), next(lines, None)
    if len(listed) < 2 or listed[0].cells[0] != "NODES" or not (header and top):
        raise source.error("a section NODES and then one EDGES are needed. It may be cut short.")
    if not (ends := known_ends(header.cells)):
        raise source.error("the edges lack their header: label src dest weight.", header.line)
    # An edge names a position, so one node too few would shift all that follow it.
    declared, nodes = source.count(listed[0].cells[-1], listed[0].line), listed[2:]
    if declared != len(nodes):
        fault = f"{declared:,} nodes are declared, but {len(nodes):,} are listed. Correct that."
        raise source.error(fault, listed[0].line)
    count = next(rows.stripped(listed[-1].line + 1))
    link = partial(_link, nodes, source.count(count.cells[-1], count.line))
    table = Body(rows, top.line, header.cells).table()
    return Network("repetita", table, link, ends[0], ends[0], (("weight",),))


def _link(nodes: Sequence[Row], declared: int, fields: Sequence[Field]) -> Links:
    tails, heads = fields
    source = tails.source
    links = link_ends(tails, heads, source.options.directed is False, numbered=True)
    source.compare_count("edges", declared, len(links.tails))
    positions = [links.nodes.numbers[ends] for ends in (links.tails, links.heads)]
    for field, named in zip(fields, positions, strict=True):
        if (outside := named >= len(nodes)).any():
            raise field.error(first(outside), f"is not from 0 to {len(nodes) - 1}. Correct it.")
    labels: dict[str, list[int]] = {}
    for position, (_, cells) in enumerate(nodes):
        labels.setdefault(node_name(" ".join(cells[:-2] or cells[:1])), []).append(position)
    points = _points(nodes)
    return replace(
        links,
        nodes=Nodes(Numbered(np.arange(len(nodes))), labels),
        tails=positions[0].astype(np.int32),
        heads=positions[1].astype(np.int32),
        coordinates=points,
        in_degrees=points is not None and fit_degrees(points),
        guessed=True,
    )


def _points(nodes: Sequence[Row]) -> NDArray[np.float64] | None:
    """None where they are unknown, for which the format writes 0 throughout."""
    try:
        points = np.array([(cells[-2], cells[-1]) for _, cells in nodes], dtype=np.float64)
    except (ValueError, IndexError):
        return None
    return points if points.any() and np.isfinite(points).all() else None
