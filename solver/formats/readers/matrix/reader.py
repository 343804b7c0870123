"""Cost matrices, whose cell in row ``i`` and column ``j`` is the edge from ``i`` to ``j``."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from solver.core.components import Mask
from solver.core.nodes import Nodes
from solver.formats.cells import TextCells, first
from solver.formats.network import Field, Links, Network, Table
from solver.formats.notation import INFINITIES
from solver.formats.readers.matrix.grid import BLANKS, Grid
from solver.formats.source.content import Source, quoted
from solver.formats.tables.rows import Row, Rows
from solver.formats.values.exact import read_costs

#: How many diagonals from the main one each triangle starts, row by row, and whether it is upper.
_TRIANGLES = {
    "UPPER_ROW": (1, True),
    "UPPER_DIAG_ROW": (0, True),
    "LOWER_ROW": (1, False),
    "LOWER_DIAG_ROW": (0, False),
    "UPPER_COL": (1, False),
    "UPPER_DIAG_COL": (0, False),
    "LOWER_COL": (1, True),
    "LOWER_DIAG_COL": (0, True),
}
LAYOUTS = ("FULL_MATRIX", *_TRIANGLES)


def read_matrix(rows: Rows, grid: Grid) -> Network:
    size = len(grid.names)

    def place(cell: int) -> str:
        tail, head = divmod(cell, size)
        ends = f"from {quoted(grid.names[tail])} to {quoted(grid.names[head])}"
        return f"{rows.place(grid.rows[tail].line)}, {ends}"

    cells = TextCells.of(chain.from_iterable(row.cells for row in grid.rows))
    table = replace(Table.of_costs(rows.source, cells, place), delimiter=rows.delimiter)
    undirected = rows.source.options.directed is False
    nodes = Nodes(grid.names, grid.aliases)
    return Network("matrix", table, partial(link_matrix, nodes, undirected), [0])


def link_matrix(
    nodes: Nodes, undirected: bool, fields: Sequence[Field], warns: bool = True
) -> Links:
    """An edge for each cell off the diagonal that holds a cost, or for each pair if undirected."""
    (field,) = fields
    source, size = field.source, len(nodes)
    source.limit_edges(size * (size - 1) // 2)
    off_diagonal = ~np.eye(size, dtype=bool)
    values = read_costs(field.take(np.flatnonzero(off_diagonal)), BLANKS)
    units = np.zeros((size, size), dtype=values.units.dtype)
    exists = np.zeros((size, size), dtype=bool)
    units[off_diagonal], exists[off_diagonal] = values.units, ~values.absent
    is_triangle = not (np.triu(exists).any() and np.tril(exists).any())
    if warns:
        _warn(field, exists & (units == 0), is_triangle and size > 2)
    if undirected and not is_triangle:
        rounded = values.rounded(source.options.round).units
        units = np.zeros((size, size), dtype=rounded.dtype)
        units[off_diagonal] = rounded
        _refuse_asymmetry(field, (exists != exists.T) | (units != units.T))
        exists = np.triu(exists)
    cells = np.flatnonzero(exists)
    tails, heads = (ends.astype(np.int32) for ends in np.divmod(cells, size))
    two_way = np.full(len(cells), undirected)
    links = Links(nodes, tails, heads, two_way, cells, default_pair=(0, size - 1))
    if not source.options.no_edge:
        return links
    texts, codes = field.cells.distinct()
    is_written = np.array([text.strip().lower() not in BLANKS | INFINITIES for text in texts])
    dropped = is_written[codes].reshape(size, size) & off_diagonal
    dropped[off_diagonal] &= values.absent
    return replace(
        links, left_out=int((np.triu(dropped | dropped.T) if undirected else dropped).sum())
    )


def _warn(field: Field, zeros: Mask, is_triangle: bool) -> None:
    if zeros.any():
        field.source.warn(
            f"a 0 off the diagonal was read as an edge of cost 0 ({zeros.sum():,} in all). "
            "Give `no_edge='0'` if it means that there is no edge.",
            field.place(first(zeros)),
        )
    if is_triangle and field.source.options.directed is None:
        field.source.warn(
            "only one triangle of the matrix is filled, and its edges were read as one-way. "
            "Give `directed=False` if they run both ways, or `directed=True` to confirm."
        )


def _refuse_asymmetry(field: Field, differs: Mask) -> None:
    if differs.any():
        tail, head = divmod(first(differs), len(differs))
        mirror = head * len(differs) + tail
        raise field.error(
            first(differs),
            f"differs from {quoted(field.cells.text(mirror))} in the other direction "
            f"({field.place(mirror)}). Make them equal, or give `directed=True`.",
            "directed",
        )


def square_table(source: Source, rows: Sequence[Row], size: int, layout: str) -> Table:
    """All its cells, row by row. A triangle is mirrored. FULL_COL is the transpose."""
    source.limit_edges(size * (size - 1) // 2)
    ends = np.cumsum([len(row.cells) for row in rows])
    found = int(ends[-1]) if rows else 0
    offset, is_upper = _TRIANGLES.get(layout, (None, True))
    needed = size * size if offset is None else size * (size + 1) // 2 - offset * size
    if size < 2:
        raise source.error("there are no edges. A matrix needs at least two nodes.")
    if found != needed:
        cause = "The file may be cut short." if found < needed else "Check its size and layout."
        raise source.error(
            f"a matrix of {size:,} nodes in this layout has {needed:,} numbers, but there are "
            f"{found:,}. {cause}"
        )
    if offset is None:
        order = np.arange(needed).reshape(size, size, order="F" if layout == "FULL_COL" else "C")
    else:
        tails, heads = np.triu_indices(size, offset) if is_upper else np.tril_indices(size, -offset)
        order = np.zeros((size, size), dtype=np.int64)
        order[tails, heads] = order[heads, tails] = np.arange(needed)
    positions = order.ravel()

    def place(cell: int) -> str:
        line = rows[int(ends.searchsorted(positions[cell], "right"))].line
        return f"line {line}, from {cell // size + 1} to {cell % size + 1}"

    stream = TextCells.of(cell for row in rows for cell in row.cells)
    return Table.of_costs(source, stream.take(positions), place)
