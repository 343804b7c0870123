"""The cells of a cost matrix, and how to tell them from labels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver.formats.notation import looks_numeric
from solver.formats.source.content import quoted
from solver.formats.tables.rows import Row, Rows

#: What a matrix writes for no edge, besides infinity.
BLANKS = frozenset({"", "-", "--", "–", "—"})

#: These need ``no_edge``, but a table that is full of them is still a matrix.
_MISSING = frozenset({"na", "nan", "n/a", "#n/a", "null", "none", "x", "\\n", "?", "."})
_SAMPLE_SIDE = 50


@dataclass(frozen=True)
class Grid:
    """A square of cells. Row and column ``i`` belong to node ``names[i]``."""

    names: Sequence[str]
    rows: Sequence[Row]
    aliases: Mapping[str, Sequence[int]] = field(default_factory=dict)

    @classmethod
    def numbered(cls, rows: Sequence[Row]) -> Grid:
        return cls([str(number + 1) for number in range(len(rows))], rows)


class _Mark(str):
    """A word that stands for no edge."""


def with_marks(table: list[Row], no_edge: Sequence[str]) -> list[Row]:
    """The table, in which no text of ``no_edge`` passes for a word."""
    marks = {text.strip().lower() for text in no_edge if is_word(text.strip())}
    if len(table) > 3 and len(table) == len(table[0].cells) and has_even_diagonal(table):
        # The only word in such a square is a mark too, which the user will be asked about.
        sample = (cell for row in table[:_SAMPLE_SIDE] for cell in row.cells[:_SAMPLE_SIDE])
        if len(found := {cell.lower() for cell in sample if is_word(cell)}) == 1:
            marks |= found
    if not marks:
        return table
    return [
        Row(line, [_Mark(cell) if cell.lower() in marks else cell for cell in cells])
        for line, cells in table
    ]


def has_even_diagonal(rows: Sequence[Row], start: int = 0) -> bool:
    """Whether the diagonal is all one value, as that of an edge list hardly is."""
    return len({tuple(row.cells[at : at + 1]) for at, row in enumerate(rows, start)}) == 1


def is_cost(cell: str) -> bool:
    return cell in BLANKS or looks_numeric(cell)


def is_word(cell: str) -> bool:
    return not (is_cost(cell) or cell.lower() in _MISSING or isinstance(cell, _Mark))


def mostly_costs(rows: Sequence[Row], start: int = 0) -> bool:
    """A few spoilt cells must not hide a matrix, or they would be reported as something else."""
    cells = [
        cell
        for index, row in enumerate(rows[:_SAMPLE_SIDE])
        for column, cell in enumerate(row.cells[start : start + _SAMPLE_SIDE])
        if column != index
    ]
    return 4 * sum(map(is_word, cells)) < len(cells)


def check_labels(rows: Rows, line: int, names: Sequence[str]) -> None:
    seen = {""}
    for name in names:
        if name in seen:
            fault = f"the label {quoted(name)} is used twice" if name else "a label is missing"
            raise rows.source.error(f"{fault}. Give each node its own.", rows.place(line))
        seen.add(name)
