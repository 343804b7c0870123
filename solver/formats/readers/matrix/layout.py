"""Whether a table is a cost matrix, and where its labels are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from solver.formats.edges.ends import node_name
from solver.formats.notation import is_whole, whole_float
from solver.formats.readers.matrix.grid import (
    Grid,
    check_labels,
    has_even_diagonal,
    is_cost,
    is_word,
    mostly_costs,
    with_marks,
)
from solver.formats.readers.matrix.labels import labelled_twice, with_label_columns
from solver.formats.tables.header_row import counts_up, is_pandas_header, is_remark
from solver.formats.tables.rows import Row, Rows

#: A table with this many rows more than columns is no matrix, whatever titles and gaps it has.
_SPARE_ROWS = 100


def find_grid(rows: Rows, line: int, head: Sequence[Row], has_edge_header: bool) -> Grid | None:
    """The matrix, or None for an edge list. A table that could be either is refused."""
    is_stated = rows.source.options.input_format == "matrix"
    most = 2 * max(len(row.cells) for row in head) + _SPARE_ROWS
    table = list(islice((row for row in rows.stripped(line) if not _is_aside(row)), most + 1))
    grid = None
    table = with_marks(table, rows.source.options.no_edge)
    if len(table) <= most and (trimmed := _trimmed(table)):
        grid = with_label_columns(rows, trimmed) or labelled_twice(
            rows, trimmed, is_sure=is_stated and not has_edge_header
        )
        if grid and not is_stated and is_pandas_header(trimmed[0]):
            _refuse_if_edges(rows, grid, is_labelled=True)
        if grid is None and (is_stated or not has_edge_header):
            grid = _labelled_once_at_most(rows, table, trimmed, is_stated)
    if grid is None and is_stated:
        raise rows.source.error(
            "this is no square matrix. It needs a row and a column of costs for each node, with "
            "or without labels.",
            option="input_format",
        )
    return grid


def _is_aside(row: Row) -> bool:
    return is_remark(row) and (len(row.cells) < 2 or row.cells[0] != "#" or " " in row.cells[1])


def _trimmed(table: Sequence[Row]) -> list[Row]:
    """Without titles, empty rows and empty columns."""
    filled = [row for row in table if any(row.cells)]
    while filled and _is_title(filled[0], filled[-1]):
        del filled[0]
    used = {index for row in filled for index, cell in enumerate(row.cells) if cell}
    return [
        Row(row.line, [cell for index, cell in enumerate(row.cells) if index in used])
        for row in filled
    ]


def _is_title(row: Row, last: Row) -> bool:
    texts = list(filter(None, row.cells))
    if len(texts) == 1 and len(row.cells) == 1:
        return len(last.cells) > 1
    if len(texts) == 1:
        return not is_cost(texts[0])
    return len(row.cells) < len(last.cells) - 1 and not is_cost(texts[0])


def _labelled_once_at_most(
    rows: Rows, table: list[Row], trimmed: list[Row], is_stated: bool
) -> Grid | None:
    # Without labels, an empty row or column may be a node that no edge leaves or reaches.
    untitled = [row for row in table if row.line >= trimmed[0].line or not any(row.cells)]
    for candidate in (untitled, trimmed):
        if grid := _square(rows, candidate):
            if not is_stated:
                _refuse_if_edges(rows, grid, is_labelled=not is_cost(candidate[0].cells[0]))
            return grid
    _refuse_ragged(rows, trimmed)
    return None


def _square(rows: Rows, table: list[Row]) -> Grid | None:
    width = len(table[0].cells)
    if width < 2 or any(len(row.cells) != width for row in table):
        return None
    if len(table) == width:
        return _unlabelled(table)
    if len(table) == width + 1:
        return _labelled_on_top(rows, table)
    return _labelled_on_the_left(table) if len(table) == width - 1 > 1 else None


def _unlabelled(table: list[Row]) -> Grid | None:
    top, *below = table
    # A word in the corner heads labels, unless it marks the whole diagonal.
    has_corner = is_word(top.cells[0]) and not has_even_diagonal(table)
    if has_corner or _are_words(top.cells[1:]) or _are_words([row.cells[0] for row in below]):
        return None
    return Grid.numbered(table) if mostly_costs(table) else None


def _labelled_on_top(rows: Rows, table: list[Row]) -> Grid | None:
    top, *below = table
    if not mostly_costs(below) or _are_words([row.cells[0] for row in below[1:]]):
        return None
    are_ids = all(map(is_whole, top.cells)) and (len(below) > 3 or counts_up(top.cells))
    if any(map(is_cost, top.cells)) and not (are_ids and has_even_diagonal(below)):
        return None
    names = list(map(node_name, top.cells))
    check_labels(rows, top.line, names)
    return Grid(names, below)


def _labelled_on_the_left(table: list[Row]) -> Grid | None:
    names = [node_name(row.cells[0]) for row in table]
    if len(set(names)) < len(names) or not mostly_costs(table, 1):
        return None
    # Numbers are labels only as the index of pandas or R, beside a diagonal.
    is_index = counts_up(names) and len(names) > 3 and has_even_diagonal(table, 1)
    if (any(map(is_cost, names)) and not is_index) or any(is_word(row.cells[1]) for row in table):
        return None
    return Grid(names, [Row(row.line, row.cells[1:]) for row in table])


def _are_words(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_word, cells)) > len(cells)


def _starts_with_nodes(rows: Sequence[Row]) -> bool:
    return all(is_whole(cell) or whole_float(cell) for row in rows for cell in row.cells[:2])


def _refuse_if_edges(rows: Rows, grid: Grid, is_labelled: bool) -> None:
    is_plainly_matrix = has_even_diagonal(grid.rows) and (is_labelled or len(grid.names) > 3)
    if _starts_with_nodes(grid.rows) and not is_plainly_matrix:
        raise rows.source.error(
            f"this table of {len(grid.rows)} rows could be a list of edges or a cost matrix. "
            "Give `input_format='edges'` or `input_format='matrix'`.",
            option="input_format",
        )


def _refuse_ragged(rows: Rows, table: list[Row]) -> None:
    """Name the row that spoils what is plainly a matrix."""
    width = Counter(len(row.cells) for row in table).most_common(1)[0][0]
    if width < 5 or abs(len(table) - width) > 1 or not mostly_costs(table):
        return
    for row in table:
        if len(row.cells) != width:
            raise rows.source.error(
                f"the rows of the matrix have {width} cells, but this one has "
                f"{len(row.cells)}. Write - or inf where there is no edge.",
                rows.place(row.line),
            )
    if all(is_cost(cell) for row in table for cell in row.cells) and not _starts_with_nodes(table):
        raise rows.source.error(
            f"this matrix has {len(table)} rows and {width} columns. Make it square, or give "
            "`input_format='edges'` for a list of edges.",
            option="input_format",
        )
