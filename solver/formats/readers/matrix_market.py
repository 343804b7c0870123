"""Matrix Market files, in which entry ``(i, j)`` is the edge from ``i`` to ``j``."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from solver.core.nodes import Nodes, Numbered
from solver.formats.cells import first
from solver.formats.edges.ends import link_ends
from solver.formats.network import Field, Links, Network
from solver.formats.readers.matrix.reader import link_matrix, square_table
from solver.formats.source.content import Source, quoted
from solver.formats.tables.body import Body
from solver.formats.tables.rows import SPACES, Row, TextRows, limit_lines

_BANNER = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


def read(source: Source) -> Network:
    limit_lines(source)
    rows = TextRows(source, SPACES, quoting=False)
    lines = rows.stripped()
    _, layout, kind, symmetry = _banner(source, next(lines, Row(1, [])))
    is_symmetric = symmetry == "symmetric"
    data = (row for row in lines if not row.cells[0].startswith("%"))
    line, cells = next(data, Row(1, []))
    if len(cells) != (2 if layout == "array" else 3):
        raise source.error("the matrix's size is missing. Write ROWS COLUMNS ENTRIES.", line)
    size, columns, *entries = (source.count(cell, line) for cell in cells)
    if size != columns:
        raise source.error(f"the matrix is {size} by {columns}. A network needs a square.", line)
    if layout == "array":
        return _dense(source, list(data), size, is_symmetric)
    source.limit_edges(entries[0])
    header = ("row", "column") if kind == "pattern" else ("row", "column", "cost")
    table = Body(rows, next(data, Row(line + 1, [])).line, header, comment="%").table()
    return Network("mtx", table, partial(_link, size, entries[0], is_symmetric), (0, 1), (0, 1))


def _banner(source: Source, row: Row) -> list[str]:
    words = [word.lower() for word in row.cells[1:]]
    if len(words) != len(_BANNER) or not all(map(tuple.__contains__, _BANNER, words)):
        raise source.error(
            f"{quoted(' '.join(row.cells))} does not describe costs. It must read: %%MatrixMarket "
            "matrix coordinate|array real|integer|pattern general|symmetric.",
            row.line,
        )
    return words


def _dense(source: Source, rows: Sequence[Row], size: int, is_symmetric: bool) -> Network:
    table = square_table(source, rows, size, "LOWER_DIAG_COL" if is_symmetric else "FULL_COL")
    undirected = source.options.is_undirected(is_symmetric)
    nodes = Nodes(Numbered(np.arange(1, size + 1)))
    return Network("mtx", table, partial(link_matrix, nodes, undirected), [0])


def _link(size: int, entries: int, is_symmetric: bool, fields: Sequence[Field]) -> Links:
    tails, heads = fields
    source = tails.source
    undirected = source.options.is_undirected(is_symmetric)
    links = link_ends(tails, heads, undirected, numbered=True)
    source.compare_count("entries", entries, len(links.tails))
    outside = (links.nodes.numbers < 1) | (links.nodes.numbers > size)
    for field, ends in ((tails, links.tails), (heads, links.heads)):
        if outside.any() and outside[ends].any():
            raise field.error(first(outside[ends]), f"is not from 1 to {size}. Correct it.")
    source.compare_nodes(size, len(links.nodes))
    if is_symmetric and not undirected:
        is_loop = links.tails == links.heads
        return links.both_ways(np.stack([np.ones_like(is_loop), ~is_loop], axis=1))
    return links
