"""Distance tables that name each row more than once, as by a code and a name."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from solver.formats.edges.ends import node_name
from solver.formats.notation import is_whole
from solver.formats.readers.matrix.grid import Grid, is_word, mostly_costs
from solver.formats.readers.matrix.labels import labelled_twice
from solver.formats.tables.header_row import counts_up
from solver.formats.tables.headers import words
from solver.formats.tables.rows import Row, Rows

_MOST_COLUMNS = 4
_CODE_HEADINGS = re.compile(r"^$|\b(id|no|nr|num|number|index|code|kod[eu]?|codigo|zip|plz)\b")
_CODE = re.compile(r"[A-Z\d]{1,5}")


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
