"""Whether a table is a cost matrix, and where its labels are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from solver.formats.ends import node_name
from solver.formats.header_row import is_remark
from solver.formats.notation import looks_numeric
from solver.formats.rows import Row, Rows
from solver.formats.source import is_whole, quoted

#: What a matrix writes for no edge, besides infinity.
BLANKS = frozenset({"", "-", "--", "–", "—"})

#: A table with this many rows more than columns is no matrix, whatever titles and gaps it has.
_SPARE_ROWS = 100


@dataclass(frozen=True)
class Grid:
    """A square of cells. Row and column ``i`` belong to node ``names[i]``."""

    names: Sequence[str]
    rows: Sequence[Row]

    @classmethod
    def numbered(cls, rows: Sequence[Row]) -> Grid:
        return cls([str(number + 1) for number in range(len(rows))], rows)

    @property
    def has_even_diagonal(self) -> bool:
        """Whether the diagonal is all one value, as that of an edge list hardly is."""
        return len({row.cells[index] for index, row in enumerate(self.rows)}) == 1


def find_grid(rows: Rows, line: int, head: Sequence[Row], has_edge_header: bool) -> Grid | None:
    """The matrix, or None for an edge list. A table that could be either is refused."""
    is_stated = rows.source.options.input_format == "matrix"
    most = 2 * max(len(row.cells) for row in head) + _SPARE_ROWS
    table = list(islice((row for row in rows.stripped(line) if not _is_aside(row)), most + 1))
    grid = None
    if len(table) <= most and (trimmed := _trimmed(table)):
        grid = _labelled_twice(rows, trimmed, is_sure=is_stated and not has_edge_header)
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


def _is_cost(cell: str) -> bool:
    return cell in BLANKS or looks_numeric(cell)


def _mostly_costs(rows: Sequence[Row], start: int = 0) -> bool:
    """A few spoilt cells must not hide a matrix, or they would be reported as something else."""
    cells = [cell for row in rows[:50] for cell in row.cells[start : start + 50]]
    return 4 * sum(map(_is_cost, cells)) > 3 * len(cells)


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
        return not _is_cost(texts[0])
    return len(row.cells) < len(last.cells) - 1 and not _is_cost(texts[0])


def _labelled_twice(rows: Rows, table: list[Row], is_sure: bool) -> Grid | None:
    top, *below = table
    if len(below) < 2 or not _mostly_costs(below, 1):
        return None
    has_corner = len(top.cells) >= max(len(row.cells) for row in below)
    corner = top.cells[0] if has_corner else "none"
    names = [node_name(cell) for cell in top.cells[has_corner:]]
    labels = _spelt_as(names, [node_name(row.cells[0]) for row in below])
    shared = set(names) & set(labels) - BLANKS
    are_numbers = all(map(_is_cost, names))
    if are_numbers:
        if not (len(shared) == len(names) == len(labels) and _is_corner(rows, corner, table)):
            return None
    elif not (2 * len(shared) > len(labels) or (is_sure and not any(map(_is_cost, labels)))):
        return None
    return _matched(rows, top.line, names, labels, below)


def _spelt_as(names: list[str], labels: list[str]) -> list[str]:
    """The labels of the rows, in the case that those of the columns have."""
    spellings = {name.casefold(): name for name in names}
    if len(spellings) < len(names):
        return labels
    return [spellings.get(label.casefold(), label) for label in labels]


def _is_corner(rows: Rows, corner: str, table: list[Row]) -> bool:
    """Whether the numbers beside and under this cell are labels, not the first node's costs."""
    if corner:
        return not _is_cost(corner)
    if any(any(row.cells[index : index + 1]) for index, row in enumerate(table)):
        return True
    are_labels = _counts(table[0].cells[1:])
    rows.source.warn(
        f"the first row and column were read as {'labels' if are_labels else 'costs'}. Write a "
        "word in the corner cell if they are labels, and - if they are costs."
    )
    return are_labels


def _counts(cells: Sequence[str]) -> bool:
    numbers = [str(number) for number in range(len(cells) + 1)]
    return list(cells) in (numbers[:-1], numbers[1:])


def _matched(
    rows: Rows, top_line: int, names: list[str], labels: list[str], below: Sequence[Row]
) -> Grid:
    """Each row under the column with its label, in whatever order they come."""
    _check_labels(rows, top_line, names)
    source, size = rows.source, len(names)
    found: dict[str, Row | None] = dict.fromkeys(names)
    for label, row in zip(labels, below, strict=True):
        cells = row.cells[1:]
        if len(cells) > size:
            raise source.error(
                "the row has more cells than there are labels. Correct it.", rows.place(row.line)
            )
        if label not in found or found[label]:
            fault = "has two rows" if label in found else "labels a row but no column"
            raise source.error(
                f"{quoted(label)} {fault}. A matrix has the same labels on both sides.",
                rows.place(row.line),
            )
        found[label] = Row(row.line, cells + [""] * (size - len(cells)))
    source.compare_count("rows", size, len(below))
    source.limit_edges(size * (size - 1))
    if short := next((row for row in below if len(row.cells) <= size), None):
        source.warn("a row is too short. Its last cells count as no edge.", rows.place(short.line))
    return Grid(names, [row or Row(top_line, [""] * size) for row in found.values()])


def _check_labels(rows: Rows, line: int, names: Sequence[str]) -> None:
    seen = {""}
    for name in names:
        if name in seen:
            fault = f"the label {quoted(name)} is used twice" if name else "a label is missing"
            raise rows.source.error(f"{fault}. Give each node its own.", rows.place(line))
        seen.add(name)


def _labelled_once_at_most(
    rows: Rows, table: list[Row], trimmed: list[Row], is_stated: bool
) -> Grid | None:
    # Without labels, an empty row or column may be a node that no edge leaves or reaches.
    untitled = [row for row in table if row.line >= trimmed[0].line or not any(row.cells)]
    for candidate in (untitled, trimmed):
        if grid := _square(rows, candidate):
            if not is_stated and _could_be_edges(grid, candidate):
                raise rows.source.error(
                    f"this table of {len(candidate)} rows could be a list of edges or a cost "
                    "matrix. Give --input-format edges or --input-format matrix.",
                    option="input_format",
                )
            return grid
    _refuse_ragged(rows, trimmed)
    return None


def _square(rows: Rows, table: list[Row]) -> Grid | None:
    top, *below = table
    width = len(top.cells)
    if width < 2 or any(len(row.cells) != width for row in below):
        return None
    has_words = [not _is_cost(row.cells[0]) for row in table]
    if len(table) == width and _mostly_costs(table) and 2 * sum(has_words) < width:
        has_header = 2 * sum(map(_is_cost, top.cells)) < width
        return None if has_header else Grid.numbered(table)
    if len(below) == width and _mostly_costs(below) and 2 * sum(has_words[1:]) < width:
        grid = Grid(list(map(node_name, top.cells)), below)
        are_ids = all(map(is_whole, top.cells)) and (width > 3 or _counts(top.cells))
        if (are_ids and grid.has_even_diagonal) or not any(map(_is_cost, top.cells)):
            _check_labels(rows, top.line, grid.names)
            return grid
    if len(table) == width - 1 > 1 and all(has_words) and _mostly_costs(table, 1):
        names = [node_name(row.cells[0]) for row in table]
        grid = Grid(names, [Row(row.line, row.cells[1:]) for row in table])
        if all(_is_cost(row.cells[1]) for row in table) and len(set(names)) == len(names):
            return grid
    return None


def _could_be_edges(grid: Grid, table: list[Row]) -> bool:
    if not all(is_whole(cell) for row in grid.rows for cell in row.cells[:2]):
        return False
    has_labels = not _is_cost(table[0].cells[0])
    return not (grid.has_even_diagonal and (has_labels or len(grid.names) > 3))


def _refuse_ragged(rows: Rows, table: list[Row]) -> None:
    """Name the row that spoils what is plainly a matrix."""
    widths = [len(row.cells) for row in table]
    width = max(set(widths), key=widths.count)
    if width > 4 and abs(len(table) - width) < 2 and _mostly_costs(table):
        for row in table:
            if len(row.cells) != width:
                raise rows.source.error(
                    f"this row of the matrix has {len(row.cells)} cells, but the others have "
                    f"{width}. Write - or inf where there is no edge.",
                    rows.place(row.line),
                )
        if all(_is_cost(cell) for row in table for cell in row.cells) and not all(
            is_whole(cell) for row in table for cell in row.cells[:2]
        ):
            raise rows.source.error(
                f"this matrix has {len(table)} rows and {width} columns. Make it square, or give "
                "--input-format edges for a list of edges.",
                option="input_format",
            )
