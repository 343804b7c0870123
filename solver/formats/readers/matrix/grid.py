"""The cells of a cost matrix, and how to tell them from labels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from solver.formats.notation import looks_numeric
from solver.formats.source.content import quoted
from solver.formats.tables.rows import Row, Rows

#: What a matrix writes for no edge, besides infinity.
BLANKS = frozenset({"", "-", "--", "–", "—"})

#: These need --no-edge, but a table that is full of them is still a matrix.
_MISSING = frozenset({"na", "nan", "n/a", "#n/a", "null", "none", "x", "\\n"})
_SAMPLE_SIDE = 50


@dataclass(frozen=True)
class Grid:
    """A square of cells. Row and column ``i`` belong to node ``names[i]``."""

    names: Sequence[str]
    rows: Sequence[Row]

    @classmethod
    def numbered(cls, rows: Sequence[Row]) -> Grid:
        return cls([str(number + 1) for number in range(len(rows))], rows)


def has_even_diagonal(rows: Sequence[Row], start: int = 0) -> bool:
    """Whether the diagonal is all one value, as that of an edge list hardly is."""
    return len({tuple(row.cells[at : at + 1]) for at, row in enumerate(rows, start)}) == 1


def is_cost(cell: str) -> bool:
    return cell in BLANKS or looks_numeric(cell)


def is_word(cell: str) -> bool:
    return not is_cost(cell) and cell.lower() not in _MISSING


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
