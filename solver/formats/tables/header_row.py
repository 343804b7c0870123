"""Which row of an edge list is its header, if any is, and the table that lies under it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from solver.formats.network import Table
from solver.formats.notation import is_whole, looks_numeric
from solver.formats.source.content import quoted
from solver.formats.tables.body import Body, is_comment
from solver.formats.tables.headers import is_numeric, key, known_ends
from solver.formats.tables.rows import Row, Rows

#: What pandas writes over a list of edges whose columns have no names.
PANDAS_EDGE_HEADER = ["0", "1", "2"]

_MOST_TITLE_ROWS = 60
_SPOILT_NUMBER = re.compile(r"\W*(\d.*|nan|na|n/a|null|none|)", re.IGNORECASE)

_ARROWS = frozenset({"->", "-->", "=>", "→", "-", "--", "<->", "↔"})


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


def edge_table(rows: Rows, data: Sequence[Row], header: Row | None) -> Table:
    """``data`` holds the first rows, without the comments."""
    return (_headed(rows, data, header) if header else _headless(rows, data)).table()


def _headed(rows: Rows, data: Sequence[Row], header: Row) -> Body:
    below = [row for row in data if row.line > header.line]
    if not below:
        raise rows.source.error(
            "there are no edges under the header. Check that the file is complete."
        )
    names = [" ".join(name.split()) for name in header.cells]
    if _has_row_names(rows, below, len(names)):
        names.insert(0, "")
    elif rows.delimiter == ",":
        _warn_of_spilt_digits(rows, below, names)
    following = rows.starting(header.line)
    next(following)
    return Body(rows, next(following)[0], names)


def _has_row_names(rows: Rows, below: Sequence[Row], width: int) -> bool:
    """Whether each row starts with its number, over which R writes no name."""
    if not all(len(row.cells) == width + 1 and row.cells[-1] for row in below):
        return False
    starts = [row.cells[0] for row in below]
    if rows.starts_with_quote(below[0].line):
        return all(map(is_whole, starts)) and len(set(starts)) == len(starts)
    # Between commas, the surplus is more likely the decimals of a cost.
    if rows.delimiter == "," or not counts_up(starts):
        return False
    rows.source.warn("the header is one name short, so the first column was read as row numbers.")
    return True


def _warn_of_spilt_digits(rows: Rows, below: Sequence[Row], names: Sequence[str]) -> None:
    named = max(index + 1 for index, name in enumerate(names) if name)
    for row in below if named < len(names) else ():
        if len(pair := row.cells[named - 1 : named + 1]) == 2 and all(map(is_whole, pair)):
            rows.source.warn(
                f"{quoted(pair[1])} is in a column with no name, and was left out. If "
                f"{quoted(','.join(pair))} is one number, put quotes round it.",
                rows.place(row.line),
            )
            return


def _headless(rows: Rows, data: Sequence[Row]) -> Body:
    width = max(usual_width(data), 2)
    below = _without_titles(rows, data, width)
    if is_pandas_header(below[0]) and not rows.source.options.columns:
        rows.source.warn(
            f"{quoted(','.join(below[0].cells))} was read as an edge. If it is the header that "
            "pandas writes, give `columns='0,1'`. If it is an edge, `columns='1,2'` confirms that.",
            rows.place(below[0].line),
        )
    used = [index for index in range(width) if _is_used(below, index)]
    names = [str(index + 1) if index in used else "" for index in range(width)]
    if len(used) == 3 and not rows.source.options.columns:
        names[used[0]], names[used[1]], names[used[2]] = "from", "to", "cost"
    return Body(rows, below[0].line, names)


def _is_used(below: Sequence[Row], column: int) -> bool:
    texts = {cell for row in below for cell in row.cells[column : column + 1] if cell}
    return not texts <= _ARROWS


def _without_titles(rows: Rows, data: Sequence[Row], width: int) -> Sequence[Row]:
    start = next((at for at, row in enumerate(data) if not _is_title(row, width)), None)
    top = quoted(rows.delimiter.join(filter(None, data[0].cells)))
    if start is None:
        raise rows.source.error(
            f"{top} is not an edge, and no known format fits. Write FROM,TO,COST on each line, "
            "or name the format with `input_format`.",
            rows.place(data[0].line),
            "input_format",
        )
    if not start and len(data) > 1 and _gives_counts(rows, data[0], width):
        start = 1
    if start:
        rows.source.warn(f"{top} was left out as a title.", rows.place(data[0].line))
    return data[start:]


def _is_title(row: Row, width: int) -> bool:
    is_sentence = len(row.cells) > width and not any(map(looks_numeric, row.cells[: width + 1]))
    return sum(map(bool, row.cells)) < 2 or (is_sentence and width > 2)


def _gives_counts(rows: Rows, top: Row, width: int) -> bool:
    """Whether this is ``NODES EDGES``, or ``NODES NODES EDGES`` as over a sparse matrix."""
    cells = top.cells
    fits = len(cells) == 2 < width or (len(cells) == 3 and cells[0] == cells[1])
    if not fits or not all(map(is_whole, cells)):
        return False
    return int(cells[-1]) == sum(any(row.cells) for row in rows.stripped(top.line + 1))
