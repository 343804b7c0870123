"""A square matrix written as a stream of numbers, whatever the line breaks."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solver.formats.cells import TextCells
from solver.formats.network import Table
from solver.formats.source.content import Source
from solver.formats.tables.rows import Row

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
