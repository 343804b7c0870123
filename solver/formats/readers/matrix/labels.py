"""A cost matrix with labels over its columns and beside its rows, where there may be several."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from solver.formats.edges.ends import node_name
from solver.formats.notation import is_whole, looks_numeric
from solver.formats.readers.matrix.grid import (
    BLANKS,
    Grid,
    check_labels,
    has_even_diagonal,
    is_cost,
    is_word,
    mostly_costs,
)
from solver.formats.source.content import quoted
from solver.formats.tables.header_row import PANDAS_EDGE_HEADER, counts_up
from solver.formats.tables.headers import words
from solver.formats.tables.rows import ALIGNED, SPACES, Row, Rows

#: What a pivot table calls its last row and column.
_TOTALS = frozenset({"total", "grand total", "total result", "all", "sum"})
#: Missing cells are filled in, so their number must stay in step with those that are there.
_FREE_CELLS = 2**16
_MOST_CELLS_PER_WRITTEN = 8

_MOST_COLUMNS = 4
_CODE_HEADINGS = re.compile(r"^$|\b(id|no|nr|num|number|index|code|kod[eu]?|codigo|zip|plz)\b")
_CODE = re.compile(r"[A-Z\d]{1,5}")


def labelled_twice(rows: Rows, table: Sequence[Row], is_sure: bool) -> Grid | None:
    """The matrix, if the first row and column are labels. ``is_sure`` if the table is one."""
    top, *below = table
    if len(below) < 2 or not mostly_costs(below, 1):
        return None
    widest = max(len(row.cells) for row in below)
    has_corner = not top.cells[0] or len(top.cells) >= widest
    names = [node_name(cell) for cell in top.cells[has_corner:]]
    while names and not names[-1]:
        names.pop()
    labels = _spelt_as(names, [node_name(row.cells[0]) for row in below])
    if _are_respelt_by_r(names, labels, below):
        names = labels
    if _could_be_costs(table, has_corner):
        corner = top.cells[0] if has_corner else None
        are_labels = _are_numbered_alike(names, labels) and _is_corner(rows, corner, table)
    else:
        shared = set(names) & set(labels) - BLANKS
        are_labels = 2 * len(shared) > len(labels) or (is_sure and not any(map(is_cost, labels)))
    return _matched(rows, top.line, names, labels, below) if are_labels else None


def _could_be_costs(table: Sequence[Row], has_corner: bool) -> bool:
    """Whether the first row is like that of a matrix with no labels, marks for no edge and all."""
    cells = table[0].cells[has_corner:]
    marks = set(filter(is_word, cells))
    is_on_diagonal = has_corner and table[0].cells[0] != "" and has_even_diagonal(table)
    return not marks or (len(marks) == 1 and is_on_diagonal and any(map(looks_numeric, cells)))


def _spelt_as(names: list[str], labels: list[str]) -> list[str]:
    """The labels of the rows, in the case that those of the columns have."""
    spellings = {name.casefold(): name for name in names}
    if len(spellings) < len(names):
        return labels
    return [spellings.get(label.casefold(), label) for label in labels]


def _are_respelt_by_r(names: list[str], labels: list[str], below: Sequence[Row]) -> bool:
    """R heads the column of 1 with V1 or X1, and that of New York with New.York."""
    if len(names) != len(labels):
        return False
    if all(map(is_whole, labels)):
        is_prefixed = any(names == [letter + label for label in labels] for letter in "VX")
        return is_prefixed and has_even_diagonal(below, 1)
    return names == [re.sub(r"\W", ".", label) for label in labels]


def _are_numbered_alike(names: list[str], labels: list[str]) -> bool:
    """Whether both sides have the same numbers, or nearly so and in order as in a pivot table."""
    shared = set(names) & set(labels) - BLANKS
    if len(shared) == len(names) == len(labels):
        return True
    if names == PANDAS_EDGE_HEADER:
        return False
    return len(shared) > 1 and 2 * len(shared) >= len(labels) and all(map(_rise, (names, labels)))


def _rise(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if is_whole(cell)]
    return len(numbers) == len(cells) > 2 and numbers == sorted(set(numbers))


def _is_corner(rows: Rows, corner: str | None, table: Sequence[Row]) -> bool:
    """Whether the numbers beside and under this cell are labels, not the first node's costs."""
    if corner is None:
        return True
    if corner:
        # A mark such as NA may fill the whole diagonal.
        is_mark = has_even_diagonal(table) and not counts_up(table[0].cells[1:])
        return not is_cost(corner) and not is_mark
    if any(any(row.cells[index : index + 1]) for index, row in enumerate(table)):
        return True
    # The first row and column of costs would be alike only in a symmetric matrix.
    cells = [row.cells for row in table]
    is_symmetric = cells == list(map(list, zip_longest(*cells, fillvalue="")))
    are_labels = counts_up(cells[0][1:]) or (len(cells) > 4 and not is_symmetric)
    rows.source.warn(
        f"the first row and column were read as {'labels' if are_labels else 'costs'}. Write a "
        "word in the corner cell if they are labels, and - if they are costs."
    )
    return are_labels


def _matched(
    rows: Rows, top_line: int, names: list[str], labels: list[str], below: Sequence[Row]
) -> Grid:
    """Each row under the column with its label, in whatever order they come."""
    source = rows.source
    check_labels(rows, top_line, names)
    _check_widths(rows, len(names), below)
    if source.options.input_format == "matrix":
        names = list(dict.fromkeys([*names, *filter(None, labels)]))
    size = len(names)
    _check_size(rows, size, below)
    found: dict[str, Row | None] = dict.fromkeys(names)
    for label, row in zip(labels, below, strict=True):
        if not label:
            fault = "the row has no label. Name its node, or delete a row of totals or units."
            raise source.error(fault, rows.place(row.line))
        if label not in found:
            raise source.error(
                f"{quoted(label)} labels a row but no column. Spell it as its column does, or give "
                "`input_format='matrix'` if no edge leads to it.",
                rows.place(row.line),
            )
        if found[label]:
            raise source.error(f"{quoted(label)} has two rows. Keep one.", rows.place(row.line))
        found[label] = Row(row.line, row.cells[1:] + [""] * (size + 1 - len(row.cells)))
    source.compare_count("rows", size, len(below))
    if labels[-1].casefold() in _TOTALS:
        source.warn(
            f"{quoted(labels[-1])} was read as a node. If it holds totals, delete its row and "
            "column.",
            rows.place(below[-1].line),
        )
    return Grid(names, [row or Row(top_line, [""] * size) for row in found.values()])


def _check_widths(rows: Rows, size: int, below: Sequence[Row]) -> None:
    source, widths = rows.source, [len(row.cells) - 1 for row in below]
    is_lower_triangle = widths[0] < 2 and widths == list(range(widths[0], widths[0] + len(below)))
    for row, width in zip(below, widths, strict=True):
        if width > size:
            fault = "the row has more cells than there are labels. Correct it."
            raise source.error(fault, rows.place(row.line))
        if width < size and rows.delimiter in (SPACES, ALIGNED) and not is_lower_triangle:
            fault = "the row lacks cells, and spaces do not show which. Write - for no edge."
            raise source.error(fault, rows.place(row.line))
    if min(widths) < size and not is_lower_triangle:
        short = next(row for row in below if len(row.cells) <= size)
        source.warn("a row is too short. Its last cells count as no edge.", rows.place(short.line))


def _check_size(rows: Rows, size: int, below: Sequence[Row]) -> None:
    rows.source.limit_edges(size * (size - 1))
    written = sum(len(row.cells) for row in below)
    if size * size > max(_FREE_CELLS, _MOST_CELLS_PER_WRITTEN * written):
        raise rows.source.error(
            f"a matrix of {size:,} nodes has {size * size:,} cells, but there are only "
            f"{written:,}. The file may be cut short."
        )


def with_label_columns(rows: Rows, table: Sequence[Row]) -> Grid | None:
    """The matrix, if its rows start with several labels, of which one is also over a column."""
    for count in range(min(_MOST_COLUMNS, len(table[0].cells) - 2), 1, -1):
        top, *below = table
        if len(below) > 2 and _is_second_heading(table, count):
            del below[0]
        if len(below) < 2 or any(len(row.cells) < count for row in below):
            continue
        columns = [[node_name(row.cells[index]) for row in below] for index in range(count)]
        chosen = _matching(top.cells[count:], columns)
        if chosen is None or not mostly_costs(below, count):
            continue
        # The first column never holds costs. Any other might, for a node that has no row.
        if all(at == chosen or _are_labels(top.cells[at], columns[at]) for at in range(1, count)):
            narrowed = [Row(top.line, ["node", *top.cells[count:]])]
            narrowed += [Row(line, [cells[chosen], *cells[count:]]) for line, cells in below]
            if grid := labelled_twice(rows, narrowed, is_sure=False):
                return replace(grid, aliases=_aliases(grid.names, columns.pop(chosen), columns))
    return None


def _matching(headings: Sequence[str], columns: Sequence[Sequence[str]]) -> int | None:
    """The column that holds most of these headings. Of several, the first."""
    wanted = {node_name(heading).casefold() for heading in headings} - {""}
    for index, column in enumerate(columns):
        if 2 * len(wanted.intersection(map(str.casefold, column))) > len(column):
            return index
    return None


def _is_second_heading(table: Sequence[Row], count: int) -> bool:
    """Whether the columns have two labels as well, in the order of the rows."""
    top, second, *below = table
    columns = [["".join(row.cells[at : at + 1]) for row in below] for at in range(count)]
    return top.cells[count:] in columns and second.cells[count:] in columns


def _are_labels(heading: str, cells: Sequence[str]) -> bool:
    filled = list(filter(None, cells))
    if 2 * sum(map(is_word, filled)) > len(filled):
        return True
    are_codes = all(map(is_whole, cells)) and len(set(cells)) == len(cells)
    is_padded = any(len(cell) > 1 and cell[0] == "0" for cell in cells)
    is_counted = counts_up(cells) and is_word(heading) and len(cells) > 3
    return are_codes and (is_padded or is_counted or bool(_CODE_HEADINGS.search(words(heading))))


def _aliases(
    names: Sequence[str], labels: Sequence[str], others: Sequence[Sequence[str]]
) -> dict[str, list[int]]:
    """A node's first alias is what people read, so a name comes before a code or an address."""
    indices = {name.casefold(): index for index, name in enumerate(names)}
    if len(indices) < len(names):
        return {}
    unique = [column for column in others if len(set(column) - {""}) == len(column)]
    worded = [column for column in unique if not any(map(_CODE.fullmatch, column))]
    if worded and all(map(_CODE.fullmatch, names)):
        aliases = {}
    else:
        aliases = {name: [index] for index, name in enumerate(names)}
    for column in worded + unique:
        for alias, label in zip(column, labels, strict=True):
            aliases.setdefault(alias, [indices[label.casefold()]])
    return aliases
