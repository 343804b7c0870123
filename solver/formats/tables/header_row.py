"""Which row of an edge list is its header, if any is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from solver.formats.notation import is_whole, looks_numeric
from solver.formats.tables.body import is_comment
from solver.formats.tables.headers import is_numeric, key, known_ends
from solver.formats.tables.rows import Row

#: What pandas writes over a list of edges whose columns have no names.
PANDAS_EDGE_HEADER = ["0", "1", "2"]

_MOST_TITLE_ROWS = 60
_SPOILT_NUMBER = re.compile(r"\W*(\d.*|nan|na|n/a|null|none|)", re.IGNORECASE)


def is_remark(row: Row) -> bool:
    return is_comment(row.cells) or row.cells[0].startswith(("%", "//"))


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of cells. Of equally common ones, that of the latest row."""
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these are 0, 1, 2 and so on, or 1, 2, 3."""
    counts = [str(number) for number in range(len(cells) + 1)]
    return len(cells) > 1 and list(cells) in (counts[:-1], counts[1:])


def is_pandas_header(row: Row) -> bool:
    return row.cells in (PANDAS_EDGE_HEADER, ["", *PANDAS_EDGE_HEADER])


def named_header(head: Sequence[Row], columns: Sequence[str]) -> Row | None:
    """The row that names an edge's ends, by well-known names or by the given ``columns``."""
    data = [row for row in head if not is_remark(row)]
    if not data:
        return None
    width = usual_width(data)
    # Columns are numbered from 1, so beside a 0 a number is a name.
    wanted = {key(name) for name in columns if not name.isdigit() or "0" in columns}
    commented = None
    for position, row in enumerate(head[:_MOST_TITLE_ROWS]):
        cells = _uncommented(row.cells, width) if is_remark(row) else row.cells
        ends = known_ends(cells)
        is_named = wanted <= set(map(key, cells)) if wanted else bool(ends)
        if is_named and not wanted and any(map(looks_numeric, cells)):
            is_named = _are_labels(cells, ends[0], head[position + 1 :])
        if is_remark(row):
            if is_named and len(cells) == width:
                commented = Row(row.line, cells)
        elif is_named:
            return Row(row.line, [cells[0].lstrip("#"), *cells[1:]])
        elif _is_edge(row, width, head[position + 1 : position + 2]):
            break
    return commented


def _uncommented(cells: list[str], width: int) -> list[str]:
    start = cells[0].lstrip("#%/ ")
    # On its own, # may head a column of row numbers.
    return [start, *cells[1:]] if start or len(cells) == width else cells[1:]


def _are_labels(cells: list[str], ends: tuple[int, int], below: Sequence[Row]) -> bool:
    """Whether a row like ``from,to,2024`` is a header. ``u,v,3`` is an edge."""
    names = {cells[index] for index in ends}
    return min(map(len, names)) > 1 and not any(names & set(row.cells) for row in below)


def _is_edge(row: Row, width: int, following: Sequence[Row]) -> bool:
    """Whether a row is too like the next one to be a title."""

    def shape(cells: list[str]) -> list[bool | None]:
        return [looks_numeric(cell) if cell else None for cell in cells]

    is_full = len(row.cells) == width and sum(map(bool, row.cells)) > 2
    is_alike = any(shape(row.cells) == shape(other.cells) for other in following)
    return is_full and is_alike and any(map(looks_numeric, row.cells))


def unnamed_header(data: Sequence[Row]) -> Row | None:
    """The row of words that stands over a column of numbers."""
    width = usual_width(data)
    later = [row.cells for row in data[len(data) // 2 :] if len(row.cells) == width]
    numeric = [index for index in range(width) if is_numeric([cells[index] for cells in later])]
    for position, row in enumerate(data[:_MOST_TITLE_ROWS]):
        below = data[position + 1 :]
        if not numeric or sum(map(bool, row.cells)) < 2:
            continue
        if len(row.cells) == width:
            over = row.cells[numeric[-1]]
            if _SPOILT_NUMBER.fullmatch(over) or looks_numeric(over):
                return row if is_pandas_header(row) and _is_unlike(row, below) else None
        elif not _is_one_name_short(row, below, width):
            continue
        # An edge with a spoilt cost shares a node with other edges.
        names = set(filter(None, row.cells))
        return None if any(names.intersection(other.cells) for other in below) else row
    return None


def _is_one_name_short(row: Row, below: Sequence[Row], width: int) -> bool:
    is_words = len(row.cells) == width - 1 > 2 and not any(map(looks_numeric, row.cells))
    return is_words and any(looks_numeric(other.cells[-1]) for other in below[:1])


def _is_unlike(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row of whole numbers cannot be an edge like those below it."""
    if not row.cells[0]:
        return any(other.cells[0] for other in below)
    return bool(below) and not any(is_whole(cell) for other in below for cell in other.cells[:2])
